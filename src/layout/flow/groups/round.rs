//! One round: draws each container once, from the innermost outwards.

use foldhash::HashMap;

use super::border::{GroupPort, PlacedGroupPort};
use super::containers::{Container, Containers};
use super::frame::{BorderExit, GroupConstraints, GroupFrame};
use super::hints::{self, BorderHints};
use crate::geometry::{Rect, Side, Size, hundredths, round2};
use crate::graph::ResolvedGraph;
use crate::graph::ports::{Anchor, NodePort, Position, declared};
use crate::layout::flow::drawing::ComponentDrawing;
use crate::layout::flow::graph::{FlowGraph, FlowNode, PreviousPlace};
use crate::layout::flow::margins;
use crate::layout::flow::settings::Settings;
use crate::model::options::{Effort, Style};
use crate::model::port::Port;
use crate::support::budget::Budget;
use crate::support::error::Error;
use crate::support::limits::MAGNITUDE;

pub type Method = fn(&FlowGraph, &Settings, &Budget) -> Result<ComponentDrawing, Error>;

/// A container may use its pieces' share of the budget that is left, or this if that is more. Most searches end long
/// before that, but at the best effort each takes all that it is given.
const LEAST_SHARE: f64 = 0.3;

/// What differs between rounds.
pub struct Round<'a> {
    pub seed: u64,
    pub effort: Effort,
    /// Whether the order in which edges left a group from within binds the drawing around that group.
    pub are_ports_binding: bool,
    pub hints: &'a BorderHints,
    /// The frames of an earlier round, or none. Each serves again if its container's graph is the same.
    pub reusable: &'a [GroupFrame],
}

pub struct ContainerDrawer<'a> {
    pub resolved: &'a ResolvedGraph<'a>,
    /// In the picture's frame.
    pub whole: &'a FlowGraph,
    pub method: Method,
    pub settings: &'a Settings,
    pub containers: &'a Containers,
}

impl ContainerDrawer<'_> {
    /// A frame for each container.
    pub fn draw_all(&self, round: &Round, budget: &Budget) -> Result<Vec<GroupFrame>, Error> {
        let mut frames: Vec<Option<GroupFrame>> = vec![None; self.containers.list.len()];
        let mut pieces_left = self.containers.piece_count();
        let mut levels_passed = 0;
        for (number, container) in self.containers.list.iter().enumerate().rev() {
            let graph = self.graph_to_draw(number, &frames, round);
            let frame = match round.reusable.get(number) {
                Some(earlier) if earlier.is_of(&graph) => earlier.clone(),
                _ => {
                    let settings = self.settings_for(container, round, levels_passed);
                    let drawing = self.draw(&graph, &settings, pieces_left, budget)?;
                    GroupFrame::new(container, graph.into(), drawing, self.constraints(container))
                }
            };
            pieces_left -= container.graph.edges.len();
            levels_passed += frame.drawing.dummy_count;
            frames[number] = Some(frame);
        }
        Ok(frames.into_iter().flatten().collect())
    }

    fn draw(
        &self,
        graph: &FlowGraph,
        settings: &Settings,
        pieces_left: usize,
        budget: &Budget,
    ) -> Result<ComponentDrawing, Error> {
        if graph.nodes.is_empty() && graph.columns.is_empty() {
            return Ok(ComponentDrawing::default());
        }
        let mut share = graph.edges.len() as f64 / pieces_left.max(1) as f64;
        if settings.effort != Effort::Best {
            share = share.max(LEAST_SHARE);
        }
        budget.sharing(share, |budget| margins::draw_with(graph, |graph| (self.method)(graph, settings, budget)))
    }

    /// `None` for the outermost container.
    fn group_of(&self, container: &Container) -> Option<&FlowNode> {
        self.whole.nodes.get(container.group)
    }

    fn settings_for(&self, container: &Container, round: &Round, levels_passed: usize) -> Settings {
        let group = self.group_of(container);
        let interior = group.map_or(self.settings.interior, |group| group.framing.interior);
        let usual = self.settings.style;
        Settings {
            style: Style {
                direction: container.direction,
                node_gap: interior.node_gap.unwrap_or(usual.node_gap),
                level_gap: interior.level_gap.unwrap_or(usual.level_gap),
                edges: interior.edge_style.unwrap_or(usual.edges),
            },
            canvas: if group.is_some() { None } else { self.settings.canvas },
            seed: round.seed,
            is_group: group.is_some(),
            interior,
            effort: round.effort,
            levels_passed,
            ..*self.settings
        }
    }

    fn constraints(&self, container: &Container) -> Option<GroupConstraints<'_>> {
        let node = self.group_of(container)?;
        let sent = &self.resolved.nodes[container.group].sent?.extras;
        let mut ports = Vec::new();
        if !container.named_ports.is_empty() {
            for (number, port) in node.ports.iter().enumerate() {
                let sent_port = sent.ports.as_ref().and_then(|sent| sent.get(number));
                ports.push(group_port(port.anchors[0], sent_port));
            }
        }
        Some(GroupConstraints { node, least_size: sent.least_size, ports })
    }

    /// A container's graph, turned to point down. Each group in it has the size and the ports of its frame, and its
    /// borders have their ports in the order of the hints.
    fn graph_to_draw(&self, number: usize, frames: &[Option<GroupFrame>], round: &Round) -> FlowGraph {
        let container = &self.containers.list[number];
        let mut graph = container.graph.clone();
        for (member, &group) in container.members.iter().enumerate() {
            if let Some(inner) = container.inside(self.containers, member)
                && let Some(frame) = &frames[inner]
            {
                let node = &mut graph.nodes[member];
                self.take_frame(node, group, frame, round.are_ports_binding);
                let [x, y] = frame.corner;
                if frame.graph.has_pinned_nodes() {
                    node.is_pinned = true;
                    node.previous = Some(PreviousPlace::dragged(
                        node.previous,
                        Rect::new(x, y, frame.size.width, frame.size.height),
                    ));
                } else if let Some(previous) = &mut node.previous
                    && self.containers.list[inner].graph.is_update()
                {
                    previous.goal = [x + frame.size.width / 2.0, y + frame.size.height / 2.0];
                }
            }
        }
        self.add_exit_ports(&mut graph, container, frames, round.are_ports_binding);

        let mut graph = graph.turned(container.direction);
        round.hints.apply(number, &mut graph, container.direction, frames);
        if let Some(previous) = self.group_of(container).and_then(|group| group.previous) {
            hints::follow_previous_routes(&mut graph, previous.rect, container.direction);
        }
        graph
    }

    /// Gives the node that stands for a `group` the size of its frame, and puts the ports that were sent on that.
    fn take_frame(&self, node: &mut FlowNode, group: usize, frame: &GroupFrame, is_binding: bool) {
        let resolved = &self.resolved.nodes[group];
        let sent: &[Port] = resolved.sent.and_then(|sent| sent.extras.ports.as_deref()).unwrap_or_default();
        let mut with_sides = Vec::with_capacity(sent.len());
        for (port, placed) in sent.iter().zip(&resolved.details.ports) {
            with_sides.push(Port { side: Some(placed.side), ..port.clone() });
        }
        node.size = frame.size;
        node.ports.splice(..with_sides.len(), declared(&with_sides, frame.size, |_| Side::Top));
        for &PlacedGroupPort { port, along } in &frame.ports {
            let port = &mut node.ports[port];
            let side = port.anchors[0].side;
            let position = Position::At(offset_from_middle(frame.size, side, along));
            *port = NodePort { is_binding, is_sent: port.is_sent, ..NodePort::on(side, position) };
        }
    }

    /// Gives each edge that goes on inside a group a port where it crosses that group's border.
    fn add_exit_ports(
        &self,
        graph: &mut FlowGraph,
        container: &Container,
        frames: &[Option<GroupFrame>],
        is_binding: bool,
    ) {
        /// Edges that have merged inside a group cross its border at one port.
        #[derive(PartialEq, Eq, Hash)]
        struct ExitPoint {
            member: usize,
            side: Side,
            hundredths: i64,
        }
        let mut ports = HashMap::default();
        for (piece, edge) in graph.edges.iter_mut().enumerate() {
            for (end, member) in edge.ends().into_iter().enumerate() {
                let Some(inner) = self.containers.inner_piece(container, piece, end) else { continue };
                let Some(frame) = &frames[inner.container] else { continue };
                let Some(BorderExit { side, along }) = frame.exits[inner.piece] else { continue };
                let node = &mut graph.nodes[member];
                let offset = offset_from_middle(node.size, side, along);
                let point = ExitPoint { member, side, hundredths: hundredths(offset) };
                let port = *ports.entry(point).or_insert(node.ports.len());
                if port == node.ports.len() {
                    node.ports.push(NodePort { is_binding, ..NodePort::on(side, Position::At(offset)) });
                }
                edge.constraints.ports[end] = Some(port);
            }
        }
    }
}

fn group_port(Anchor { side, position }: Anchor, sent: Option<&Port>) -> GroupPort {
    let mut port = GroupPort { side, order: None, at: None };
    match (position, sent) {
        (Position::Ordered(_), _) => port.order = Some(position.offset()),
        (Position::At(_), Some(sent)) => {
            let along = if side.axis() == 0 { sent.x } else { sent.y };
            port.at = along.map(|along| along.min(MAGNITUDE));
        }
        _ => {}
    }
    port
}

/// `along` counts from the corner of a box of this size.
fn offset_from_middle(size: Size, side: Side, along: f64) -> f64 {
    let length = if side.axis() == 0 { size.width } else { size.height };
    round2(along - length / 2.0)
}
