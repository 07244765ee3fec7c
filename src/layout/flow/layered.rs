//! A layered drawing with few crossings. The phases: split into components, break cycles, rank, order, place, route,
//! fit the canvas, pack.

use super::dominators::Dominators;
use super::graph::FlowGraph;
use super::layered_graph::{DOWN, LayeredGraph, UP, close_up};
use super::order::precedence::Precedence;
use super::order::{self, OrderingGraph};
use super::orient::Orientation;
use super::proper::ProperLayering;
use super::route::outer::OuterRoutes;
use super::route::{self, ComponentDrawing, Spacing};
use super::{Settings, bundles, components, fit, place, rank};
use crate::model::budget::Budget;
use crate::model::check;
use crate::model::error::Error;
use crate::model::options::Effort;

pub fn layout(chart: &FlowGraph, brief: &Settings) -> Result<ComponentDrawing, Error> {
    let components = components::split(chart);
    let (mut pieces, mut edges_left, mut passes) = (Vec::with_capacity(components.len()), chart.edges.len(), 0);
    for component in &components {
        let own = component.chart.edges.len();
        // A tiny part's share could run out during any pause of the thread.
        let share = (own as f64 / edges_left.max(1) as f64).max(if brief.effort == Effort::Best { 0.0 } else { 0.5 });
        edges_left -= own;
        let piece = match component.chart.nodes[..] {
            [node] if own == 0 => ComponentDrawing::of_box(node.size),
            _ => brief
                .budget
                .sharing(share, |budget| Connected::new(&component.chart, &Settings { budget, ..*brief }).layout())?,
        };
        passes += piece.passes;
        check::passes(passes)?;
        pieces.push(piece);
    }
    Ok(components::pack(chart, &components, pieces, brief))
}

/// A connected chart, with what all of its drawings have in common.
pub struct Connected<'a> {
    pub chart: &'a FlowGraph,
    pub brief: &'a Settings<'a>,
    pub orientation: Orientation,
    pub ranks: Vec<usize>,
    bundles: Vec<Vec<usize>>,
}

impl<'a> Connected<'a> {
    fn new(chart: &'a FlowGraph, brief: &'a Settings) -> Self {
        let orientation = Orientation::new(chart);
        let ranks = brief.budget.sharing(0.4, |budget| rank::shortest(chart, &orientation, budget));
        let bundles = if brief.bundle {
            brief.budget.sharing(0.3, |budget| bundles::find(chart, &orientation, budget))
        } else {
            Vec::new()
        };
        Self { chart, brief, orientation, ranks, bundles }
    }

    fn layout(&self) -> Result<ComponentDrawing, Error> {
        let share = if self.brief.canvas.is_some() { 0.5 } else { 1.0 };
        let plain =
            self.brief.budget.sharing(share, |budget| self.draw(&self.ranks, false, self.brief.effort, budget))?;
        Ok(match self.brief.canvas {
            Some(canvas) => fit::fit(self, plain, canvas),
            None => plain,
        })
    }

    /// With `narrow`, width counts for more than anything but crossings, and nodes keep their ranks.
    pub fn draw(
        &self,
        ranks: &[usize],
        narrow: bool,
        effort: Effort,
        budget: &Budget,
    ) -> Result<ComponentDrawing, Error> {
        let (chart, orientation, style) = (self.chart, &self.orientation, self.brief.style);
        let mut strands = LayeredGraph::new(chart, orientation, ranks, &self.bundles, self.brief.flanks)?;
        let precedence = budget.sharing(0.3, |budget| Precedence::new(chart, &strands, budget));
        let dominators = Dominators::new(&strands, UP, budget)
            .and_then(|up| Ok([up, Dominators::new(&strands, DOWN, budget)?]))
            .ok();

        let mut net = OrderingGraph::new(
            chart,
            &strands,
            allowed_levels(chart, orientation, &strands, narrow),
            &precedence,
            style.node_gap,
        );
        if narrow {
            net.nest_strands(&strands.levels);
        }
        let mut order = budget.sharing(net.search_share(), |budget| {
            order::search(&net, &strands.levels, dominators.as_ref(), effort, budget)
        });
        order.rows.retain(|row| row.iter().any(|&key| (key as usize) < net.vertices));
        close_up(&mut order.levels);
        strands.levels = order.levels;

        let ladder = ProperLayering::new(chart, &strands, &order.rows, style.node_gap);
        let pulls = place::auxiliary::find(chart, orientation, &strands, &ladder, dominators.as_ref());
        let xs = place::place(&strands, &ladder, &pulls, narrow, budget);

        let middle = xs.iter().copied().fold(0.0, f64::max).midpoint(xs.iter().copied().fold(f64::MAX, f64::min));
        let flanks = OuterRoutes::new(chart, &strands, &ladder, |slot| xs[slot] - middle);
        let piece = route::piece(chart, &strands, &ladder, &flanks, &xs, style, Spacing::Tight);
        Ok(ComponentDrawing { overruled: precedence.overruled, ..piece })
    }
}

/// The levels to which the ordering may move each vertex.
fn allowed_levels(
    chart: &FlowGraph,
    orientation: &Orientation,
    strands: &LayeredGraph,
    narrow: bool,
) -> Vec<[usize; 2]> {
    if narrow {
        return strands.levels.iter().map(|&level| [level; 2]).collect();
    }
    let reserved = usize::from(orientation.terminals.is_some());
    let mut allowed = vec![[reserved, strands.level_count() - 1 - reserved]; strands.levels.len()];
    // Wishes about order were resolved for these levels.
    let ordered = chart.edges.iter().filter(|edge| edge.order.is_some()).flat_map(|edge| [edge.source, edge.target]);
    let junctions = chart.nodes.len()..strands.levels.len();
    for vertex in ordered.chain(junctions).chain(orientation.terminals.into_iter().flatten()) {
        allowed[vertex] = [strands.levels[vertex]; 2];
    }
    allowed
}
