//! Groups. Each is drawn alone, from the innermost outwards, and is then one node with fixed ports in the drawing
//! around it. So an edge crosses only the borders that it must, and each of those once.
//!
//! Source: nested layout with ports on the borders, as in ELK (Schelten, 2016). In place of its sweeps that descend
//! into groups, whole rounds of drawing alternate here: each tells the next in which order edges should cross borders.

mod border;
mod containers;
mod frame;
mod hints;
mod join;
pub mod lanes;
mod round;
mod search;
mod title;

use containers::Containers;
use frame::GroupFrame;
use round::{ContainerDrawer, Method};
use search::Figures;

use super::drawing::ComponentDrawing;
use super::graph::FlowGraph;
use super::settings::Settings;
use crate::geometry::distance;
use crate::graph::ResolvedGraph;
use crate::graph::nesting::GroupDirection;
use crate::support::budget::Budget;
use crate::support::error::Error;
use crate::support::memory::{self, Use};

pub use crate::graph::nesting::Nesting;

/// What cutting the graph into containers may use of the budget. It ranks each, to tell which edges go back.
const PLAN_SHARE: f64 = 0.2;
/// What the first of two plans may use.
const FIRST_PLAN_SHARE: f64 = 0.5;

pub struct Grouped<'a> {
    pub resolved: &'a ResolvedGraph<'a>,
    /// In the picture's frame.
    pub whole: &'a FlowGraph,
    pub nesting: &'a Nesting,
    pub lanes: &'a [usize],
    pub method: Method,
    pub settings: &'a Settings,
}

impl Grouped<'_> {
    /// The drawing points down, like any other. If the directions of some groups are doubtful, the graph is drawn both
    /// with and without them.
    pub fn draw(&self, budget: &Budget) -> Result<ComponentDrawing, Error> {
        let as_sent = self.plan(&|_| true, budget)?;
        if !self.nesting.groups.iter().any(|&group| self.is_doubtful(group, &as_sent)) {
            let frames = self.search(&as_sent, budget)?;
            return Ok(self.assemble(&as_sent, frames));
        }
        // Both plans and their drawings are held at once.
        memory::claim(Use::Pieces, 2 * as_sent.piece_count())?;
        let plain = self.plan(&|group| !self.is_doubtful(group, &as_sent), budget)?;
        let plain_frames = budget.sharing(FIRST_PLAN_SHARE, |budget| self.search(&plain, budget))?;
        let frames = self.search(&as_sent, budget)?;
        if self.settings.update.is_some() {
            let drawing = self.assemble(&as_sent, frames);
            let plain_drawing = self.assemble(&plain, plain_frames);
            let is_plain_calmer = self.movement(&plain_drawing) < self.movement(&drawing);
            return Ok(if is_plain_calmer { plain_drawing } else { drawing });
        }
        if Figures::of(&frames).is_hardly_worse_than(Figures::of(&plain_frames)) {
            Ok(self.assemble(&as_sent, frames))
        } else {
            Ok(self.assemble(&plain, plain_frames))
        }
    }

    /// Cuts the graph into containers. A group that does not keep its direction takes that of the container around it.
    fn plan(&self, keeps_direction: &dyn Fn(usize) -> bool, budget: &Budget) -> Result<Containers, Error> {
        let outermost_direction = self.settings.style.direction;
        let direction_of = |group: usize| {
            let direction = self.nesting.directions.get(&group)?.direction;
            keeps_direction(group).then_some(direction)
        };
        let mut containers = budget.sharing(PLAN_SHARE, |budget| {
            Containers::new(self.whole, self.nesting, self.lanes, outermost_direction, direction_of, budget)
        })?;
        let outermost = &mut containers.list[0].graph;
        outermost.columns = lanes::least_widths(self.whole, self.lanes, outermost_direction);
        outermost.wall_goals = lanes::previous_sides(self.whole, self.lanes, outermost_direction);
        Ok(containers)
    }

    /// Whether a group has a direction that its author may never have seen: a tentative one, which other programs
    /// ignore once an edge crosses the group's border.
    fn is_doubtful(&self, group: usize, containers: &Containers) -> bool {
        let Some(&GroupDirection { direction, is_tentative }) = self.nesting.directions.get(&group) else {
            return false;
        };
        let is_crossed = containers.of_group.get(&group).is_some_and(|&number| containers.list[number].is_crossed());
        is_tentative && direction != self.settings.style.direction && is_crossed
    }

    fn search(&self, containers: &Containers, budget: &Budget) -> Result<Vec<GroupFrame>, Error> {
        let &Self { resolved, whole, method, settings, .. } = self;
        search::best_round(&ContainerDrawer { resolved, whole, method, settings, containers }, budget)
    }

    /// How far the known nodes are from their previous places, in all.
    fn movement(&self, drawing: &ComponentDrawing) -> f64 {
        let mut movement = 0.0;
        for (node, rect) in self.whole.nodes.iter().zip(&drawing.sketch.boxes) {
            if let Some(previous) = node.previous {
                movement += distance(previous.goal, self.settings.style.direction.turn(rect.centre()));
            }
        }
        movement
    }

    fn assemble(&self, containers: &Containers, frames: Vec<GroupFrame>) -> ComponentDrawing {
        let mut drawing = join::join(self.whole, containers, frames);
        lanes::draw(&mut drawing, self.whole, self.lanes, self.settings.style.direction);
        drawing
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;
    use std::ops::Range;

    use super::*;
    use crate::graph::Selection;
    use crate::layout::flow::fixtures::cases;
    use crate::layout::flow::{layered, read};
    use crate::model::group::Group;
    use crate::model::options::{Effort, FlowOptions};
    use crate::model::request::{Edge, Graph, Node};

    /// One container, drawn by the method.
    struct MethodCall {
        /// It counts from 1.
        round: u64,
        node_count: usize,
    }

    thread_local! {
        static CALLS: RefCell<Vec<MethodCall>> = const { RefCell::new(Vec::new()) };
    }

    fn recording_method(graph: &FlowGraph, settings: &Settings, budget: &Budget) -> Result<ComponentDrawing, Error> {
        CALLS.with_borrow_mut(|calls| calls.push(MethodCall { round: settings.seed, node_count: graph.nodes.len() }));
        layered::draw(graph, settings, budget)
    }

    struct Recording {
        calls: Vec<MethodCall>,
        crossings: u64,
    }

    /// Draws numbered nodes. Each range of `groups` is the members of one, and together they are all nodes.
    fn record(groups: &[Range<i64>], edges: Vec<Edge>, effort: Effort) -> Recording {
        let mut nodes = Vec::new();
        for members in groups {
            for id in members.clone() {
                let mut node = Node::new(id);
                node.extras.parent_id = Some(format!("g{}", members.start).into());
                nodes.push(node);
            }
        }
        let mut request = Graph::new(nodes, edges);
        request.extras.groups = Some(groups.iter().map(|members| Group::new(format!("g{}", members.start))).collect());

        let options = FlowOptions::default();
        let usual = cases().next().unwrap().settings;
        let settings =
            Settings { effort, style: options.style().unwrap(), merge: options.merge, bundle: false, ..usual };
        let selection = Selection::with_groups(&request).unwrap();
        let appearance = options.appearance().unwrap();
        let mut resolved = ResolvedGraph::with_previous(&selection, appearance, settings.style.direction).unwrap();
        let whole = read::read(&mut resolved, &options, &[]).unwrap().graph;
        let grouped = Grouped {
            resolved: &resolved,
            whole: &whole,
            nesting: resolved.nesting().unwrap(),
            lanes: &[],
            method: recording_method,
            settings: &settings,
        };
        let crossings = grouped.draw(&Budget::work(u64::MAX)).unwrap().crossings;
        Recording { calls: CALLS.take(), crossings }
    }

    /// An edge from each source to each target. With two of either, no order avoids a crossing.
    fn all_edges(sources: Range<i64>, targets: Range<i64>) -> Vec<Edge> {
        let mut edges = Vec::new();
        for source in sources {
            edges.extend(targets.clone().map(|target| Edge::new(source, target)));
        }
        edges
    }

    fn last_round(calls: &[MethodCall]) -> u64 {
        calls.iter().map(|call| call.round).max().unwrap()
    }

    #[test]
    fn quick_rounds_reuse_the_drawing_of_a_group_that_has_not_changed() {
        const LONERS: usize = 9;
        let calls = |effort: Effort| record(&[0..3, 3..6, 6..6 + LONERS as i64], all_edges(0..3, 3..6), effort).calls;
        let drawings_of_loners = |calls: &[MethodCall]| calls.iter().filter(|call| call.node_count == LONERS).count();

        let quick = calls(Effort::Fast);
        assert_eq!((last_round(&quick), drawings_of_loners(&quick)), (2, 1));
        let thorough = calls(Effort::Normal);
        assert!(last_round(&thorough) > 2);
        assert_eq!(drawings_of_loners(&thorough) as u64, last_round(&thorough));
    }

    #[test]
    fn one_round_of_hints_orders_the_members_of_a_group_to_suit_the_next() {
        let edges = [3, 0, 4, 1, 2].into_iter().zip(5..).map(|(source, target)| Edge::new(source, target)).collect();
        assert_eq!(record(&[0..5, 5..10], edges, Effort::Fast).crossings, 0);
    }
}
