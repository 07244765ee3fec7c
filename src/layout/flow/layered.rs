//! The default method: Sugiyama's framework (Sugiyama, Tagawa and Toda, 1981), with the phases of Gansner,
//! Koutsofios, North and Vo, "A Technique for Drawing Directed Graphs" (1993).
//!
//! Each phase has a module of its name, which opens with what it needs and what it guarantees. Each also has a quick
//! form, which it falls back on when the budget ends. What an earlier drawing asks of a phase comes from `update`, as
//! constraints in that phase's terms.

use super::drawing::{Alternatives, ComponentDrawing};
use super::edges::{self, Spacing};
use super::graph::FlowGraph;
use super::layered_graph::LayeredGraph;
use super::order::Ordered;
use super::orient::{Orientation, Skeleton};
use super::outer::OuterRoutes;
use super::rank::{HeldLevels, Ranking};
use super::settings::{Aim, Settings};
use super::{bundles, components, fit, order, orient, place, ports, rank, update};
use crate::support::budget::Budget;
use crate::support::error::Error;

// What a phase may use of the budget that is left. More helps that phase on a huge graph, and starves the later ones.
const RANK_SHARE: f64 = 0.4;
const BUNDLE_SHARE: f64 = 0.3;
/// Of the drawing that ignores the canvas. The rest is for fitting it.
const PLAIN_SHARE: f64 = 0.5;

pub fn draw(graph: &FlowGraph, settings: &Settings, budget: &Budget) -> Result<ComponentDrawing, Error> {
    components::draw_each(graph, settings, budget, draw_connected)
}

pub fn draw_connected(graph: &FlowGraph, settings: &Settings, budget: &Budget) -> Result<Alternatives, Error> {
    let skeleton = Skeleton::of(graph);
    let orientation = orient::break_cycles(&skeleton, update::back_edges::of(&skeleton));
    let held = update::levels::to_hold(graph);
    let Ranking { orientation, ranks } =
        budget.sharing(RANK_SHARE, |budget| rank::shortest_edges(&skeleton, orientation, &held, budget));
    let bundles = budget.sharing(BUNDLE_SHARE, |budget| bundles::find(graph, &orientation, &ranks, settings, budget));
    let later = LaterPhases { graph, settings, orientation: &orientation, held: &held, bundles: &bundles };
    let draw = |ranks: &[usize], aim: Aim, budget: &Budget| later.draw(ranks, aim, budget);

    let aim = Aim { effort: settings.effort, is_narrow: false };
    let share = if settings.canvas.is_some() { PLAIN_SHARE } else { 1.0 };
    let plain = budget.sharing(share, |budget| draw(&ranks, aim, budget))?;
    let fitted = fit::to_canvas(graph, &orientation, &ranks, &plain, draw, settings, budget);
    Ok(Alternatives { plain, fitted })
}

/// Phases 3 to 6, which fitting a canvas runs again with other ranks.
struct LaterPhases<'a> {
    graph: &'a FlowGraph,
    settings: &'a Settings,
    orientation: &'a Orientation,
    held: &'a HeldLevels,
    bundles: &'a [Vec<usize>],
}

impl LaterPhases<'_> {
    fn draw(&self, ranks: &[usize], aim: Aim, budget: &Budget) -> Result<ComponentDrawing, Error> {
        let Self { graph, settings, orientation, .. } = *self;
        let ordered = self.order(ranks, aim, budget)?;
        let Ordered { layered, rows, dominators, overruled, displaced, .. } = self.try_new_levels(ordered, aim, budget);
        let straight = place::arcs_to_straighten(graph, &layered, orientation);
        let mut grown = None;
        let levels = ports::OrderedLevels { graph, layered: &layered, rows: &rows, is_straight: &straight };
        let assigned = ports::assign(levels, &mut grown, OuterRoutes::on_nearer_sides, settings);
        let goals = update::goals::of(&assigned.layering, &displaced, settings);
        let placed = place::assign_x(&assigned, &straight, dominators.as_ref(), goals.as_ref(), aim, settings, budget);
        let heights = update::rows::heights_to_keep(&assigned.layering, settings);
        let drawing =
            edges::draw(&assigned, &placed.xs, settings, heights.as_ref().map_or(Spacing::Tight, Spacing::Kept));
        Ok(ComponentDrawing { overruled, column_walls: placed.column_walls, ..drawing })
    }

    fn order(&self, ranks: &[usize], aim: Aim, budget: &Budget) -> Result<Ordered, Error> {
        let Self { graph, settings, orientation, bundles, .. } = *self;
        let layered = LayeredGraph::new(graph, orientation, ranks, bundles, settings)?;
        let seed = update::seed::of(graph, &layered, settings);
        Ok(order::reduce_crossings(graph, orientation, layered, seed.as_ref(), aim, settings, budget))
    }

    /// Gives the nodes that are not held new levels between the held ones, if that saves crossings.
    fn try_new_levels(&self, ordered: Ordered, aim: Aim, budget: &Budget) -> Ordered {
        if ordered.crossings > 0
            && let Some(ranks) = rank::between_held_levels(self.graph, self.orientation, self.held)
            && let Ok(other) = self.order(&ranks, aim, budget)
            && other.crossings < ordered.crossings
        {
            return other;
        }
        ordered
    }
}
