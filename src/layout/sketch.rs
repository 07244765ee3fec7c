//! Layouts in levels work downwards only. This file turns sizes on the way in and the result on the way out.

use crate::indexed::{IndexedEdge, IndexedGraph};
use crate::model::drawing::{Drawing, EdgeKind, PlacedNode, RoutedEdge};
use crate::model::error::Error;
use crate::model::geometry::{Point, Rect, Size, round2};
use crate::model::memory::{self, Use};
use crate::model::options::Direction;
use crate::model::route::Route;
use crate::model::{check, limits};

/// A drawing that points down, anywhere in the plane.
#[derive(Default, Clone)]
pub struct Sketch {
    pub boxes: Vec<Rect>,
    pub edges: Vec<SketchedEdge>,
}

#[derive(Default, Clone)]
pub struct SketchedEdge {
    pub route: Route,
    pub kind: Option<EdgeKind>,
    pub label_centre: Option<Point>,
    pub main: bool,
    /// The bundle's number and junction.
    pub bundle: Option<(usize, Point)>,
}

impl Direction {
    /// A size as the downward layout sees it, or back.
    pub(super) fn turn_size(self, size: Size) -> Size {
        match self {
            Self::Down | Self::Up => size,
            Self::Right | Self::Left => Size::new(size.height, size.width),
        }
    }

    /// Whether edges point to smaller coordinates.
    pub(super) fn is_backwards(self) -> bool {
        matches!(self, Self::Up | Self::Left)
    }

    /// A point of a finished drawing as the downward layout would see it.
    pub(super) fn unturn(self, [x, y]: Point) -> Point {
        if self == Self::Left { [y, -x] } else { self.turn([x, y]) }
    }

    fn turn(self, [x, y]: Point) -> Point {
        match self {
            Self::Down => [x, y],
            Self::Up => [x, -y],
            Self::Right => [y, x],
            Self::Left => [-y, x],
        }
    }
}

impl IndexedGraph<'_> {
    /// The nodes' sizes as the downward layout sees them.
    pub(super) fn turned_sizes(&self, direction: Direction) -> Vec<Size> {
        self.nodes.iter().map(|node| direction.turn_size(node.text.size)).collect()
    }

    pub(super) fn turned_label(&self, edge: usize, direction: Direction) -> Option<Size> {
        self.edges[edge].label_size().map(|size| direction.turn_size(size))
    }
}

impl Sketch {
    /// The least rectangle that holds everything, given the size of each edge's label.
    pub fn extent(&self, label: impl Fn(usize) -> Option<Size>) -> Rect {
        let labels = self
            .edges
            .iter()
            .enumerate()
            .filter_map(|(index, edge)| Some(Rect::centred(edge.label_centre?, label(index)?)));
        let corners = self.boxes.iter().copied().chain(labels).flat_map(|rect| rect.corners());
        Rect::around(corners.chain(self.edges.iter().flat_map(|edge| edge.route.hull())))
    }

    /// Turns the sketch into `direction` and moves it to the origin, by whole units so that integers stay integers.
    pub fn finish<Stats>(
        self,
        graph: IndexedGraph,
        direction: Direction,
        stats: Stats,
    ) -> Result<Drawing<Stats>, Error> {
        let extent = self.extent(|edge| graph.turned_label(edge, direction));
        let extent = Rect::around(extent.corners().map(|point| direction.turn(point)));
        let origin = [round2(extent.x).floor(), round2(extent.y).floor()];
        let place = |point: Point| {
            let [x, y] = direction.turn(point);
            [round2(x - origin[0]), round2(y - origin[1])]
        };

        let nodes = graph.nodes.into_iter().zip(self.boxes).map(|(node, rect)| {
            let [x, y] = place([rect.x, if direction.is_backwards() { rect.bottom() } else { rect.y }]);
            let Size { width, height } = node.text.size;
            let (id, label) = (node.id.clone(), node.label.to_owned());
            PlacedNode {
                id,
                x,
                y,
                width,
                height,
                shape: node.shape,
                label,
                lines: node.text.lines,
                class: node.class.map(str::to_owned),
                colors: node.colors,
                hidden_children: None,
                hidden: false,
            }
        });
        Ok(Drawing {
            bounds: Rect::new(0.0, 0.0, extent.right() - origin[0], extent.bottom() - origin[1]).rounded(),
            nodes: nodes.collect(),
            edges: finish_edges(self.edges, graph.edges, place)?,
            appearance: graph.appearance,
            stats,
            warnings: graph.warnings,
            changed: None,
            removed: None,
        })
    }
}

/// The edges as they are answered, with every point put through `place`.
pub fn finish_edges(
    sketched: Vec<SketchedEdge>,
    edges: Vec<IndexedEdge>,
    place: impl Fn(Point) -> Point,
) -> Result<Vec<RoutedEdge>, Error> {
    let (mut routed, mut points) = (Vec::with_capacity(edges.len()), 0);
    for (sketched, edge) in sketched.into_iter().zip(edges) {
        let edge = sketched.finish(edge, &place, limits::ROUTE_POINTS - points);
        points += edge.points.len();
        check::count(points, limits::ROUTE_POINTS, "points on its routes", "/edges")?;
        memory::claim(Use::Points, points)?;
        routed.push(edge);
    }
    Ok(routed)
}

impl SketchedEdge {
    pub fn moved(self, [right, down]: Point) -> Self {
        let moved = |[x, y]: Point| [x + right, y + down];
        let bundle = self.bundle.map(|(number, junction)| (number, moved(junction)));
        Self { route: self.route.mapped(moved), label_centre: self.label_centre.map(moved), bundle, ..self }
    }

    fn finish(self, edge: IndexedEdge, place: impl Fn(Point) -> Point, most_points: usize) -> RoutedEdge {
        let (points, path) = self.route.mapped(&place).into_points_and_path(most_points);
        let label_box = self.label_centre.zip(edge.label_size());
        RoutedEdge {
            kind: self.kind,
            points,
            path,
            lines: edge.label.map(|text| text.lines).unwrap_or_default(),
            label_box: label_box.map(|(centre, size)| Rect::centred(place(centre), size).rounded()),
            main: self.main,
            bundle: self.bundle.map(|(number, _)| number),
            junction: self.bundle.map(|(_, junction)| place(junction)),
            ..RoutedEdge::echoing(edge.sent)
        }
    }
}
