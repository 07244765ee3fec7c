//! The default method: Sugiyama's framework (Sugiyama, Tagawa and Toda, 1981), with the phases of Gansner,
//! Koutsofios, North and Vo, "A Technique for Drawing Directed Graphs" (1993).
//!
//! Each phase has a module of its name, which opens with what it needs and what it guarantees. Each also has a quick
//! form, which it falls back on when the budget ends.

use super::drawing::{Alternatives, ComponentDrawing};
use super::edges::{self, Spacing};
use super::fit::{self, Wrapper};
use super::graph::FlowGraph;
use super::layered_graph::LayeredGraph;
use super::outer::OuterRoutes;
use super::place::Placement;
use super::settings::{Aim, Settings};
use super::{bundles, components, order, place, ports, rank, update};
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

fn draw_connected(graph: &FlowGraph, settings: &Settings, budget: &Budget) -> Result<Alternatives, Error> {
    let (orientation, ranks) = budget.sharing(RANK_SHARE, |budget| {
        rank::orient_and_rank(graph, budget, |orientation| rank::shortest_edges(graph, orientation, budget))
    });
    let bundles = budget.sharing(BUNDLE_SHARE, |budget| bundles::find(graph, &orientation, &ranks, settings, budget));

    let order = |ranks: &[usize], aim: Aim, budget: &Budget| {
        let layered = LayeredGraph::new(graph, &orientation, ranks, &bundles, settings)?;
        Ok::<_, Error>(order::reduce_crossings(graph, &orientation, layered, aim, settings, budget))
    };
    let draw_ranked = |ranks: &[usize], aim: Aim, budget: &Budget| {
        let mut ordered = order(ranks, aim, budget)?;
        if graph.is_update() && ordered.crossings > 0 && !graph.has_level_constraints() {
            let other =
                rank::between_previous_levels(graph, &orientation).and_then(|ranks| order(&ranks, aim, budget).ok());
            ordered = other.filter(|other| other.crossings < ordered.crossings).unwrap_or(ordered);
        }
        let graph = ordered.rearranged.as_ref().unwrap_or(graph);
        let (straight, mut grown) = (place::arcs_to_straighten(graph, &ordered.layered, &orientation), None);
        let levels =
            ports::OrderedLevels { graph, layered: &ordered.layered, rows: &ordered.rows, is_straight: &straight };
        let assigned = ports::assign(levels, &mut grown, OuterRoutes::on_nearer_sides, settings);
        let Placement { xs, column_walls } =
            place::assign_x(&assigned, &straight, ordered.dominators.as_ref(), (aim, settings), budget);
        let heights = update::rows::heights_to_keep(&assigned.layering, settings);
        let drawing = edges::draw(&assigned, &xs, settings, heights.as_ref().map_or(Spacing::Tight, Spacing::Kept));
        Ok(ComponentDrawing { overruled: ordered.overruled.clone(), column_walls, ..drawing })
    };

    let aim = Aim { effort: settings.effort, is_narrow: false };
    let share = if settings.canvas.is_some() { PLAIN_SHARE } else { 1.0 };
    let plain = budget.sharing(share, |budget| draw_ranked(&ranks, aim, budget))?;
    let fitted = settings.canvas.and_then(|canvas| {
        let wrapper = Wrapper::new(graph, &orientation, &ranks, settings.style.node_gap);
        fit::to_canvas(&plain, canvas, &wrapper, draw_ranked, settings, budget)
    });
    Ok(Alternatives { plain, fitted })
}
