//! The drawing that is snapped: the one that was sent, or else one that `network` makes.

use crate::geometry::{Point, Rect, Size};
use crate::graph::{ResolvedGraph, ResolvedNode, SentAt};
use crate::layout::network;
use crate::model::options::{Anchor, GridMethod, GridOptions};
use crate::model::request::Node;
use crate::model::warning::WarningCode;
use crate::support::budget::Budget;
use crate::support::check;
use crate::support::error::{Error, ErrorCode};

/// `network` gets this share of the time.
const PLACING_SHARE: f64 = 0.6;
/// Nodes that are placed anew get one size, unless their area would grow more than this.
const MOST_GROWTH: f64 = 2.0;

pub struct StartingDrawing {
    /// The point of each node that goes to a grid point.
    pub positions: Vec<Point>,
    /// Any other node is a bare point.
    pub is_box: Vec<bool>,
    pub anchor: Anchor,
    pub is_placed_anew: bool,
}

impl StartingDrawing {
    pub fn new(graph: &mut ResolvedGraph, options: &GridOptions, budget: &Budget) -> Result<Self, Error> {
        let is_placed_anew = is_placed_anew(graph);
        let are_all_boxes = is_placed_anew || options.method == GridMethod::Tiles;
        let is_box = graph.nodes.iter().map(|node| are_all_boxes || has_look(node)).collect();
        let mut start =
            Self { positions: Vec::with_capacity(graph.nodes.len()), is_box, anchor: options.anchor, is_placed_anew };
        let share = options.anchor.share();

        if is_placed_anew {
            if options.anchor == Anchor::Corner {
                even_out_sizes(graph)?;
            }
            let centres = budget.sharing(PLACING_SHARE, |budget| network::centres(graph, budget))?;
            for (node, centre) in graph.nodes.iter().zip(centres) {
                start.positions.push(within(centre, node.size, share - 0.5));
            }
            return Ok(start);
        }
        for (index, node) in graph.nodes.iter().enumerate() {
            let x = coordinate(node.sent.and_then(|sent| sent.x), node.sent_at, "x")?;
            let y = coordinate(node.sent.and_then(|sent| sent.y), node.sent_at, "y")?;
            // A tile's size comes from the grid, so it says nothing about where its place is.
            let is_the_point = node.sent.is_some_and(|sent| sent.is_centred) || options.method == GridMethod::Tiles;
            let size = if is_the_point { Size::default() } else { start.size(graph, index) };
            start.positions.push(within([x, y], size, share));
        }
        Ok(start)
    }

    /// A bare point has none.
    pub fn size(&self, graph: &ResolvedGraph, node: usize) -> Size {
        if self.is_box[node] { graph.nodes[node].size } else { Size::default() }
    }

    pub fn sizes(&self, graph: &ResolvedGraph) -> Vec<Size> {
        (0..graph.nodes.len()).map(|node| self.size(graph, node)).collect()
    }

    pub fn has_boxes(&self) -> bool {
        self.is_box.contains(&true)
    }

    /// The box of this size that has its anchor at a point.
    pub fn box_at(&self, point: Point, size: Size) -> Rect {
        let [x, y] = within(point, size, -self.anchor.share());
        Rect::new(x, y, size.width, size.height)
    }
}

/// A point, moved by this share of a size.
fn within([x, y]: Point, size: Size, share: f64) -> Point {
    // Adding zero makes -0 and 0 one point.
    [x + share * size.width + 0.0, y + share * size.height + 0.0]
}

fn has_look(node: &ResolvedNode) -> bool {
    let has_look = |sent: &Node| sent.label.is_some() || sent.width.or(sent.height).is_some() || sent.shape.is_some();
    node.sent.is_some_and(has_look) || !node.details.cells.is_empty()
}

/// A graph in which some nodes have no position is placed anew, with a warning if others have one. Without edges, there
/// would be nothing to place those by, so a missing position is an error there unless all are missing.
fn is_placed_anew(graph: &mut ResolvedGraph) -> bool {
    let has_position = |node: &ResolvedNode| node.sent.is_some_and(|sent| sent.x.or(sent.y).is_some());
    let Some(unplaced) = graph.nodes.iter().position(|node| !has_position(node)) else { return false };
    if !graph.nodes.iter().any(has_position) {
        return true;
    }
    if graph.edges.is_empty() {
        return false;
    }
    let message = format!(
        "{} has no position, so all nodes were placed anew; to snap your own drawing, give each its `x` and `y`",
        graph.name(unplaced)
    );
    graph.warn_at(graph.nodes[unplaced].sent_at.to_string(), WarningCode::ConstraintsIgnored, message);
    true
}

/// Boxes of one size have their centres in line where their corners are, and so edges that are level or upright. Nodes that
/// differ in shape, or much in size, stay as they are.
fn even_out_sizes(graph: &mut ResolvedGraph) -> Result<(), Error> {
    let sizes = || graph.nodes.iter().map(|node| node.size);
    let largest = largest_size(sizes());
    let mean_area = sizes().map(|size| size.width * size.height).sum::<f64>() / graph.nodes.len() as f64;
    let are_alike = graph.nodes.iter().all(|node| node.can_be_filled() && node.shape == graph.nodes[0].shape);
    if are_alike && largest.width * largest.height <= MOST_GROWTH * mean_area {
        graph.fill(largest)?;
    }
    Ok(())
}

/// The least size that holds each of these.
pub fn largest_size(sizes: impl Iterator<Item = Size>) -> Size {
    let mut largest = Size::default();
    for size in sizes {
        largest = Size::new(largest.width.max(size.width), largest.height.max(size.height));
    }
    largest
}

fn coordinate(value: Option<f64>, node: SentAt, name: &str) -> Result<f64, Error> {
    let Some(value) = value else {
        let detail = format!("the node has no `{name}`; send the point to snap");
        return Err(Error::new(ErrorCode::InvalidValue, detail).at(format_args!("{node}/{name}")));
    };
    check::coordinate(value, format_args!("{node}/{name}"))
}
