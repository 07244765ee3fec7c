//! Layouts in levels work downwards only. This file turns sizes on the way in and the result on the way out.

use foldhash::HashMap;

use crate::geometry::axes::LeftOrRight;
use crate::geometry::direction::Direction;
use crate::geometry::outline::Outline;
use crate::geometry::path::Path;
use crate::geometry::{Point, Rect, Size, round2};
use crate::graph::{ResolvedEdge, ResolvedGraph, ResolvedNode};
use crate::model::details::Caption;
use crate::model::drawing::{Drawing, EdgeKind, PlacedNode, RoutedEdge};
use crate::support::error::Error;
use crate::support::memory::{self, Use};
use crate::support::{check, limits};

/// Between a node and its outer label, and below the title.
pub const OUTER_LABEL_GAP: f64 = 2.0;
const TITLE_GAP: f64 = 16.0;

/// Where a finished drawing has its origin.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// At the top left of all that is drawn.
    Corner,
    /// Where the sketch has it.
    Kept,
}

/// A drawing that points down, anywhere in the plane.
#[derive(Default, Clone)]
pub struct Sketch {
    pub boxes: Vec<Rect>,
    pub edges: Vec<SketchedEdge>,
    pub outer_labels: Vec<SketchedLabel>,
    /// Each port that was sent.
    pub ports: Vec<SketchedPort>,
}

/// The outer label of a node, or the title of a group.
#[derive(Clone, Copy)]
pub struct SketchedLabel {
    pub node: usize,
    pub rect: Rect,
}

#[derive(Clone, Copy)]
pub struct SketchedBundle {
    pub number: usize,
    /// The point that all its edges run through.
    pub junction: Point,
}

#[derive(Clone, Copy)]
pub struct SketchedPort {
    pub node: usize,
    /// Its number among the node's ports.
    pub port: usize,
    /// From the node's centre.
    pub point: Point,
}

#[derive(Default, Clone)]
pub struct SketchedEdge {
    pub route: Path,
    pub kind: Option<EdgeKind>,
    /// Of all its labels in one stack, unless those at its ends have places of their own.
    pub label_centre: Option<Point>,
    /// Those places, at its source and its target.
    pub end_labels: Option<Box<[Option<Rect>; 2]>>,
    pub main: bool,
    pub bundle: Option<SketchedBundle>,
}

impl ResolvedGraph<'_> {
    /// The room for each node, as the downward layout sees it. An outer label has its room on both sides, so that the
    /// node stays in the middle.
    pub(super) fn turned_rooms(&self) -> Vec<Size> {
        let room = |node: &ResolvedNode| {
            let size = self.direction.turn_size(node.size);
            let margin = self.margin(node);
            Size::new(size.width + 2.0 * margin.width, size.height + 2.0 * margin.height)
        };
        self.nodes.iter().map(room).collect()
    }

    #[inline]
    fn margin(&self, node: &ResolvedNode) -> Size {
        self.turned_outer_label(node).map_or(Size::default(), |label| {
            let lacking = (label.height - self.direction.turn_size(node.size).height).max(0.0);
            Size::new((label.width + OUTER_LABEL_GAP).ceil(), (lacking / 2.0).ceil())
        })
    }

    #[inline]
    pub(super) fn turned_outer_label(&self, node: &ResolvedNode) -> Option<Size> {
        node.outer_label_size().map(|size| self.direction.turn_size(size))
    }

    /// Within the node's room.
    #[inline]
    pub(super) fn outline(&self, node: usize) -> Outline {
        let node = &self.nodes[node];
        Outline::new(node.shape, self.direction).within_margin(self.margin(node))
    }

    /// The size of all of an edge's labels in one stack.
    pub(super) fn turned_labels(&self, edge: usize) -> Option<Size> {
        stack_size(self.edges[edge].labels.as_ref()?.sizes(self.direction))
    }

    /// What the title leaves of a canvas, as the downward layout sees it.
    pub(super) fn turned_canvas(&self, canvas: Size) -> Size {
        let taken = self.title.as_ref().map_or(0.0, |title| title.height + TITLE_GAP);
        self.direction.turn_size(Size::new(canvas.width, (canvas.height - taken).max(canvas.height / 2.0)))
    }
}

/// The size of labels one below the other.
pub fn stack_size(sizes: [Option<Size>; 3]) -> Option<Size> {
    sizes.into_iter().flatten().reduce(|stack, size| Size::new(stack.width.max(size.width), stack.height + size.height))
}

/// Where a label of this size stands beside a node's box.
pub fn beside(node: &Rect, side: LeftOrRight, label: Size) -> Rect {
    let [x, y] = node.centre();
    Rect::centred([x + side.sign() * (node.width.midpoint(label.width) + OUTER_LABEL_GAP), y], label)
}

impl Sketch {
    /// `boxes` are the `turned_rooms` in their places.
    pub fn of_rooms(graph: &ResolvedGraph, mut boxes: Vec<Rect>, edges: Vec<SketchedEdge>) -> Self {
        let mut outer_labels = Vec::new();
        let loops = graph.edges.iter().filter(|edge| edge.source == edge.target);
        let has_loop: foldhash::HashSet<usize> = loops.map(|edge| edge.source).collect();
        for (index, node) in graph.nodes.iter().enumerate() {
            if let Some(label) = graph.turned_outer_label(node) {
                boxes[index] = graph.outline(index).own_box(&boxes[index]);
                let side = if has_loop.contains(&index) { LeftOrRight::Left } else { LeftOrRight::Right };
                outer_labels.push(SketchedLabel { node: index, rect: beside(&boxes[index], side, label) });
            }
        }
        Self { boxes, edges, outer_labels, ports: Vec::new() }
    }

    /// Turned, mirrored or moved as a whole.
    pub fn mapped(mut self, map: impl Fn(Point) -> Point) -> Self {
        let rects = self.boxes.iter_mut().chain(self.outer_labels.iter_mut().map(|label| &mut label.rect));
        for rect in rects {
            *rect = Rect::around(rect.corners().map(&map));
        }
        let origin = map([0.0; 2]);
        for SketchedPort { point, .. } in &mut self.ports {
            let [x, y] = map(*point);
            *point = [x - origin[0], y - origin[1]];
        }
        let edges = self.edges.into_iter().map(|mut edge| {
            edge.route = edge.route.mapped(&map);
            edge.with_marks_moved(&map)
        });
        Self { edges: edges.collect(), ..self }
    }

    /// With a place of its own for each label of a stack, so that it can be turned.
    pub fn with_labels_apart(mut self, labels: impl Fn(usize) -> [Option<Size>; 3]) -> Self {
        for (index, edge) in self.edges.iter_mut().enumerate().filter(|(_, edge)| edge.label_centre.is_some()) {
            let [source, middle, target] = edge.label_boxes(labels(index));
            edge.label_centre = middle.map(|rect| rect.centre());
            edge.end_labels = (source.is_some() || target.is_some()).then(|| Box::new([source, target]));
        }
        self
    }

    /// The least rectangle that holds everything, given the sizes of each edge's labels.
    pub fn extent(&self, labels: impl Fn(usize) -> [Option<Size>; 3]) -> Rect {
        let labelled =
            self.edges.iter().enumerate().filter(|(_, edge)| edge.label_centre.is_some() || edge.end_labels.is_some());
        let labels = labelled.flat_map(|(index, edge)| edge.label_boxes(labels(index))).flatten();
        let labels = labels.chain(self.outer_labels.iter().map(|label| label.rect));
        let corners = self.boxes.iter().copied().chain(labels).flat_map(|rect| rect.corners());
        Rect::around(corners.chain(self.edges.iter().flat_map(|edge| edge.route.hull())))
    }

    /// Turns the sketch into its direction and moves it to the origin, by whole units so that integers stay integers.
    pub fn finish<Stats>(self, graph: ResolvedGraph, stats: Stats) -> Result<Drawing<Stats>, Error> {
        self.finish_in(Origin::Corner, graph, stats)
    }

    pub fn finish_in<Stats>(
        self,
        frame: Origin,
        mut graph: ResolvedGraph,
        stats: Stats,
    ) -> Result<Drawing<Stats>, Error> {
        let direction = graph.direction;
        let extent = self.extent(|edge| graph.edges[edge].label_sizes(direction));
        let extent = Rect::around(extent.corners().map(|point| direction.turn(point)));
        let title = graph.title.as_ref().map(|title| title_box(title, &extent));
        let extent = title.map_or(extent, |title| Rect::around(title.corners().into_iter().chain(extent.corners())));
        let corner = [round2(extent.x).floor(), round2(extent.y).floor()];
        let origin = if frame == Origin::Corner { corner } else { [0.0; 2] };
        let place = |point: Point| {
            let [x, y] = direction.turn(point);
            [round2(x - origin[0]), round2(y - origin[1])]
        };

        for &SketchedPort { node, port, point } in &self.ports {
            let node = &mut graph.nodes[node];
            let [x, y] = direction.turn(point);
            node.details.ports[port].x = node.size.width / 2.0 + x;
            node.details.ports[port].y = node.size.height / 2.0 + y;
        }
        let outer_labels: HashMap<usize, Rect> =
            self.outer_labels.iter().map(|label| (label.node, label.rect)).collect();
        let nodes = graph.nodes.into_iter().zip(self.boxes).enumerate().map(|(index, (node, rect))| {
            let [x, y] = place([rect.x, if direction.is_backwards() { rect.bottom() } else { rect.y }]);
            let outer_label = node.outer_label_size().and_then(|_| outer_labels.get(&index));
            PlacedNode {
                id: node.id.clone(),
                x,
                y,
                width: node.size.width,
                height: node.size.height,
                shape: node.shape,
                label: node.label.to_owned(),
                lines: node.lines,
                class: node.sent.and_then(|sent| sent.class.clone()),
                colors: node.sent.and_then(|sent| sent.colors),
                hidden_children: None,
                hidden: false,
                extras: node.details.placed([x, y], outer_label.map(|rect| place(rect.centre()))),
            }
        });
        Ok(Drawing {
            bounds: Rect::around([corner, [extent.right(), extent.bottom()]]).moved(origin.map(|at| -at)).rounded(),
            title: graph.title.zip(title).map(|(title, rect)| title.centred(rect.moved(origin.map(|at| -at)).centre())),
            nodes: nodes.collect(),
            groups: Vec::new(),
            edges: finish_edges(self.edges, graph.edges, direction, place)?,
            legend: None,
            scale_bar: None,
            appearance: graph.appearance,
            stats,
            warnings: graph.warnings,
            changed: None,
            removed: None,
        })
    }
}

/// Above the middle of what it heads.
pub fn title_box(title: &Caption, headed: &Rect) -> Rect {
    Rect::centred([headed.centre()[0], headed.y - TITLE_GAP - title.height / 2.0], title.size())
}

/// The edges as they are answered, with every point put through `place`.
pub fn finish_edges(
    sketched: Vec<SketchedEdge>,
    edges: Vec<ResolvedEdge>,
    direction: Direction,
    place: impl Fn(Point) -> Point,
) -> Result<Vec<RoutedEdge>, Error> {
    let mut routed = Vec::with_capacity(edges.len());
    let mut points = 0;
    for (sketched, edge) in sketched.into_iter().zip(edges) {
        let edge = sketched.finish(edge, direction, &place, limits::ROUTE_POINTS - points);
        points += edge.points.len();
        check::count(points, limits::ROUTE_POINTS, "points on its routes", "/edges")?;
        memory::claim(Use::Points, points)?;
        routed.push(edge);
    }
    Ok(routed)
}

impl SketchedEdge {
    pub fn moved(mut self, [right, down]: Point) -> Self {
        let moved = |[x, y]: Point| [x + right, y + down];
        self.route = self.route.mapped(moved);
        self.with_marks_moved(moved)
    }

    /// Moves its labels and its junction, and not its route.
    pub fn with_marks_moved(mut self, moved: impl Fn(Point) -> Point) -> Self {
        for rect in self.end_labels.iter_mut().flat_map(|labels| labels.iter_mut()).flatten() {
            *rect = Rect::around(rect.corners().map(&moved));
        }
        let bundle = self.bundle.map(|bundle| SketchedBundle { junction: moved(bundle.junction), ..bundle });
        Self { label_centre: self.label_centre.map(moved), bundle, ..self }
    }

    /// The boxes of its labels, given their sizes, from its source to its target.
    pub fn label_boxes(&self, mut sizes: [Option<Size>; 3]) -> [Option<Rect>; 3] {
        let mut boxes = [None; 3];
        if let Some(&[at_source, at_target]) = self.end_labels.as_deref() {
            // Only the middle label is left in the stack.
            boxes = [at_source, None, at_target];
            sizes = [None, sizes[1], None];
        }
        if let Some(([x, y], stack)) = self.label_centre.zip(stack_size(sizes)) {
            let sign = if self.route.start()[1] <= self.route.end()[1] { 1.0 } else { -1.0 };
            let mut passed = 0.0;
            for (rect, size) in boxes.iter_mut().zip(sizes).filter_map(|(rect, size)| Some((rect, size?))) {
                *rect = Some(Rect::centred([x, y + sign * (passed + (size.height - stack.height) / 2.0)], size));
                passed += size.height;
            }
        }
        boxes
    }

    fn finish(
        self,
        edge: ResolvedEdge,
        direction: Direction,
        place: impl Fn(Point) -> Point,
        most_points: usize,
    ) -> RoutedEdge {
        let mut routed = RoutedEdge::echoing(edge.sent);
        if let Some(labels) = edge.labels {
            let [source, middle, target] =
                self.label_boxes(labels.sizes(direction)).map(|rect| Some(place(rect?.centre())));
            if let Some((text, centre)) = labels.middle.zip(middle) {
                routed.lines = text.lines;
                routed.label_box = Some(Rect::centred(centre, text.size).rounded());
                if !text.styled.is_empty() {
                    routed.extras.styled_lines = text.styled;
                }
            }
            if let Some(ends) = labels.ends {
                let [at_source, at_target] = *ends;
                routed.extras.source_label_box = at_source.zip(source).map(|(label, centre)| label.centred(centre));
                routed.extras.target_label_box = at_target.zip(target).map(|(label, centre)| label.centred(centre));
            }
        }
        let (points, path) = self.route.mapped(&place).into_points_and_path(most_points);
        RoutedEdge {
            kind: self.kind,
            points,
            path,
            main: self.main,
            bundle: self.bundle.map(|bundle| bundle.number),
            junction: self.bundle.map(|bundle| place(bundle.junction)),
            ..routed
        }
    }
}
