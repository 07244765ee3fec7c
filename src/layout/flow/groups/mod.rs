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
mod lanes;

use border::GroupPort;
use containers::{Container, Containers};
use frame::{Frame, GroupWishes};
use hints::Hints;

use super::drawing::ComponentDrawing;
use super::graph::FlowGraph;
use super::margins;
use super::settings::Settings;
use crate::geometry::hundredths;
use crate::geometry::{Side, distance, round2};
use crate::graph::ResolvedGraph;
use crate::graph::ports::{Anchor, NodePort, Position, declared};
use crate::model::options::{Effort, Style};
use crate::model::port::Port;
use crate::support::budget::Budget;
use crate::support::error::Error;
use crate::support::limits::MAGNITUDE;
use crate::support::lists::NONE;
use crate::support::memory::{self, Use};

pub use crate::graph::nesting::Nesting;

pub type Method = fn(&FlowGraph, &Settings, &Budget) -> Result<ComponentDrawing, Error>;

/// Every so many rounds, groups' ports count as free, so that the drawings around them can start afresh.
const CYCLE: usize = 3;
/// A usual effort ends after so many rounds that have saved no crossing.
const PATIENCE: usize = CYCLE + 1;
/// With more pieces, a usual effort is one cycle of quick searches. Full ones would save about a tenth of the crossings,
/// in four times the time.
const FEW_PIECES: usize = 60;
/// How much larger a drawing may get for a direction that its author may never have seen.
const TOLERATED_GROWTH: f64 = 1.1;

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
    /// The drawing points down, like any other.
    pub fn draw(&self, budget: &Budget) -> Result<ComponentDrawing, Error> {
        let own = |group: usize| self.nesting.directions.get(&group).copied();
        let plan = |keeps: &dyn Fn(usize) -> bool| {
            let direction = |group: usize| {
                if group == NONE {
                    Some(self.settings.style.direction)
                } else {
                    own(group).map(|own| own.0).filter(|_| keeps(group))
                }
            };
            let mut containers = budget
                .sharing(0.2, |budget| Containers::new(self.whole, self.nesting, self.lanes, direction, budget))?;
            containers.list[0].graph.columns =
                lanes::least_widths(self.whole, self.lanes, self.settings.style.direction);
            containers.list[0].graph.wall_goals =
                lanes::previous_sides(self.whole, self.lanes, self.settings.style.direction);
            Ok::<_, Error>(containers)
        };
        let wished = plan(&|_| true)?;
        let is_doubtful = |group: usize| {
            let is_crossed = |container: &Container| container.graph.nodes.len() > container.members.len();
            own(group)
                .is_some_and(|(direction, is_tentative)| is_tentative && direction != self.settings.style.direction)
                && wished.of_group.get(&group).is_some_and(|&number| is_crossed(&wished.list[number]))
        };
        if !self.nesting.groups.iter().any(|&group| is_doubtful(group)) {
            return Ok(self.assemble(&wished, self.search(&wished, budget)?));
        }
        // Both plans and their drawings are held at once.
        memory::claim(Use::Pieces, 2 * wished.pieces.items().len())?;
        let plain = plan(&|group| !is_doubtful(group))?;
        let without = budget.sharing(0.5, |budget| self.search(&plain, budget))?;
        let with = self.search(&wished, budget)?;
        if self.settings.update.is_some() {
            let drawings = [self.assemble(&wished, with), self.assemble(&plain, without)];
            return Ok(drawings
                .into_iter()
                .min_by(|a, b| self.movement(a).total_cmp(&self.movement(b)))
                .unwrap_or_default());
        }
        let ([crossings, bends, area], [other_crossings, other_bends, other_area]) =
            (figures(&with), figures(&without));
        let is_no_worse = crossings <= other_crossings
            && bends <= TOLERATED_GROWTH * other_bends
            && area <= TOLERATED_GROWTH * other_area;
        Ok(if is_no_worse { self.assemble(&wished, with) } else { self.assemble(&plain, without) })
    }

    /// How far the known nodes are from their previous places, in all.
    fn movement(&self, drawing: &ComponentDrawing) -> f64 {
        let pairs = self.whole.nodes.iter().zip(&drawing.sketch.boxes);
        pairs
            .filter_map(|(node, rect)| {
                Some(distance(node.previous?.goal, self.settings.style.direction.turn(rect.centre())))
            })
            .sum()
    }

    fn assemble(&self, containers: &Containers, frames: Vec<Frame>) -> ComponentDrawing {
        let mut drawing = join::join(self.whole, containers, frames);
        lanes::draw(&mut drawing, self.whole, self.lanes, self.settings.style.direction);
        drawing
    }

    fn search(&self, containers: &Containers, budget: &Budget) -> Result<Vec<Frame>, Error> {
        let pieces = containers.pieces.items().len().max(1);
        let rounds = match self.settings.effort {
            _ if !containers.are_linked() || self.settings.update.is_some() => 1,
            Effort::Fast => CYCLE - 1,
            Effort::Normal if self.effort(containers) == Effort::Fast => CYCLE,
            Effort::Normal => 4 * CYCLE,
            Effort::Best => 10 * CYCLE,
        };
        let mut hints = Hints::default();
        let mut best = budget
            .sharing(1.0 / rounds.min(CYCLE) as f64, |budget| self.draw_all(containers, &hints, (0, &[]), budget))?;
        hints = Hints::new(containers, &best);
        let mut last_gain = 0;
        for round in 1..rounds {
            if figures(&best)[0] == 0.0 || self.settings.effort == Effort::Normal && round > last_gain + PATIENCE {
                break;
            }
            // The last quick round pays only in a tangle.
            if round + 1 == CYCLE && self.effort(containers) == Effort::Fast && figures(&best)[0] < pieces as f64 {
                break;
            }
            // Placing and routing cannot be cut short.
            let finish = std::time::Duration::from_micros(20) * pieces as u32;
            let share = 1.0 / (rounds - round) as f64;
            let Some(frames) =
                budget.attempting(share, finish, |budget| self.draw_all(containers, &hints, (round, &best), budget))
            else {
                break;
            };
            let frames = frames?;
            hints = if (round + 1) % (2 * CYCLE) == CYCLE { Hints::default() } else { Hints::new(containers, &frames) };
            if figures(&frames) < figures(&best) {
                last_gain = if figures(&frames)[0] < figures(&best)[0] { round } else { last_gain };
                best = frames;
            }
        }
        Ok(best)
    }

    /// That of each search in a round.
    fn effort(&self, containers: &Containers) -> Effort {
        let is_large = containers.are_linked() && containers.pieces.items().len() > FEW_PIECES;
        if self.settings.effort == Effort::Normal && is_large { Effort::Fast } else { self.settings.effort }
    }

    fn constraints(&self, container: &Container) -> Option<GroupWishes<'_>> {
        let (node, sent) = (self.whole.nodes.get(container.group)?, &self.resolved.nodes[container.group].sent?.extras);
        let ports =
            node.ports.iter().enumerate().filter(|_| !container.named_ports.is_empty()).map(|(number, port)| {
                let (Anchor { side, position }, sent) =
                    (port.anchors[0], sent.ports.as_ref().and_then(|sent| sent.get(number)));
                GroupPort {
                    side,
                    order: matches!(position, Position::Ordered(_)).then(|| position.offset()),
                    at: sent
                        .filter(|_| matches!(position, Position::At(_)))
                        .and_then(|sent| [sent.x, sent.y][side.axis()])
                        .map(|at| at.min(MAGNITUDE)),
                }
            });
        Some(GroupWishes { node, least_size: sent.least_size, ports: ports.collect() })
    }

    fn draw_all(
        &self,
        containers: &Containers,
        hints: &Hints,
        (round, best): (usize, &[Frame]),
        budget: &Budget,
    ) -> Result<Vec<Frame>, Error> {
        let mut frames: Vec<Option<Frame>> = vec![None; containers.list.len()];
        let mut pieces_left = containers.pieces.items().len();
        let mut levels_passed = 0;
        let effort = self.effort(containers);
        for (number, container) in containers.list.iter().enumerate().rev() {
            let mut graph = self
                .with_frames(
                    containers,
                    container,
                    &frames,
                    !round.is_multiple_of(CYCLE) || self.settings.update.is_some(),
                )
                .turned(container.direction);
            hints.apply(number, &mut graph, container.direction, &frames);
            if let Some(previous) = self.whole.nodes.get(container.group).and_then(|group| group.previous) {
                hints::follow_previous_routes(&mut graph, previous.rect, container.direction);
            }
            // A quick search seldom does better on the same graph with another seed.
            if let Some(same) = best.get(number).filter(|frame| effort == Effort::Fast && frame.is_of(&graph)) {
                pieces_left -= graph.edges.len();
                levels_passed += same.drawing.dummy_count;
                frames[number] = Some(same.clone());
                continue;
            }
            let (is_group, usual) = (number > 0, self.settings.style);
            let group = self.whole.nodes.get(container.group);
            let interior = group.map_or(self.settings.interior, |group| group.framing.interior);
            let style = Style {
                direction: container.direction,
                node_gap: interior.node_gap.unwrap_or(usual.node_gap),
                level_gap: interior.level_gap.unwrap_or(usual.level_gap),
                edges: interior.edge_style.unwrap_or(usual.edges),
            };
            let settings = Settings {
                style,
                canvas: self.settings.canvas.filter(|_| !is_group),
                seed: 1 + round as u64,
                is_group,
                interior,
                effort,
                levels_passed,
                ..*self.settings
            };
            let share = (graph.edges.len() as f64 / pieces_left.max(1) as f64)
                .max(if settings.effort == Effort::Best { 0.0 } else { 0.3 });
            pieces_left -= graph.edges.len();
            let drawing = if graph.nodes.is_empty() && graph.columns.is_empty() {
                ComponentDrawing::default()
            } else {
                budget.sharing(share, |budget| {
                    margins::draw_with(&graph, |graph| (self.method)(graph, &settings, budget))
                })?
            };
            levels_passed += drawing.dummy_count;
            frames[number] = Some(Frame::new(container, graph.into(), drawing, self.constraints(container)));
        }
        Ok(frames.into_iter().flatten().collect())
    }

    /// A container's graph, in which each group has its size, and a port for each edge that crosses its border.
    fn with_frames(
        &self,
        containers: &Containers,
        container: &Container,
        frames: &[Option<Frame>],
        is_binding: bool,
    ) -> FlowGraph {
        let mut graph = container.graph.clone();
        let frame = |member: usize| frames[container.inside(containers, member)?].as_ref();
        for (member, frame) in (0..container.members.len()).filter_map(|member| Some((member, frame(member)?))) {
            let (node, own) = (&mut graph.nodes[member], &self.resolved.nodes[container.members[member]]);
            let sent: &[Port] = own.sent.and_then(|sent| sent.extras.ports.as_deref()).unwrap_or_default();
            let sent: Vec<Port> = sent
                .iter()
                .zip(&own.details.ports)
                .map(|(port, placed)| Port { side: Some(placed.side), ..port.clone() })
                .collect();
            node.size = frame.size;
            let has_known_members =
                container.inside(containers, member).is_some_and(|inner| containers.list[inner].graph.is_update());
            if let Some(previous) = node.previous.as_mut().filter(|_| has_known_members) {
                previous.goal = [frame.corner[0] + frame.size.width / 2.0, frame.corner[1] + frame.size.height / 2.0];
            }
            node.ports.splice(..sent.len(), declared(&sent, frame.size, |_| Side::Top));
            for &(number, along) in &frame.ports {
                let port = &mut node.ports[number];
                let (side, is_sent) = (port.anchors[0].side, port.is_sent);
                let offset = round2(along - [frame.size.width, frame.size.height][side.axis()] / 2.0);
                *port = NodePort { is_binding, is_sent, ..NodePort::on(side, Position::At(offset)) };
            }
        }
        // Edges that have merged inside a group cross its border at one port.
        let mut numbers = foldhash::HashMap::default();
        for (edge, inner) in graph.edges.iter_mut().zip(&container.inner_pieces) {
            for (end, member) in edge.ends().into_iter().enumerate() {
                let Some((side, along)) = inner[end].and_then(|piece| frame(member)?.exits[piece]) else { continue };
                let node = &mut graph.nodes[member];
                let offset = round2(along - [node.size.width, node.size.height][side.axis()] / 2.0);
                let number = *numbers.entry((member, side, hundredths(offset))).or_insert_with(|| {
                    node.ports.push(NodePort { is_binding, ..NodePort::on(side, Position::At(offset)) });
                    node.ports.len() - 1
                });
                edge.constraints.ports[end] = Some(number);
            }
        }
        graph
    }
}

/// The crossings, the bends and the area. Less of an earlier one matters more.
fn figures(frames: &[Frame]) -> [f64; 3] {
    let crossings = frames.iter().map(|frame| frame.drawing.crossings).sum::<u64>();
    let routes = frames.iter().flat_map(|frame| &frame.drawing.sketch.edges).map(|edge| &edge.route);
    [
        crossings as f64,
        routes.map(|route| route.steps().count().saturating_sub(2)).sum::<usize>() as f64,
        frames[0].size.width * frames[0].size.height,
    ]
}
