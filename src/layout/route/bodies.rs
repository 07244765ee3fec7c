//! The boxes of nodes and groups, from the request's positions.

use crate::geometry::outline::Outline;
use crate::geometry::spatial::cuts;
use crate::geometry::{Point, Rect, Size, distance};
use crate::graph::nesting::Nesting;
use crate::graph::{ResolvedGraph, SentAt};
use crate::layout::group_box::{self, PADDING};
use crate::layout::sketch::SketchedLabel;
use crate::model::request::Node;
use crate::support::check;
use crate::support::error::{Error, ErrorCode};
use crate::support::lists::NONE;

/// A group with neither members nor a box stands this far to the right of everything else, which leaves routes a way between.
const EMPTY_GAP: f64 = 3.0 * PADDING;

pub struct PlacedBoxes {
    /// Of nodes and groups.
    pub of_nodes: Vec<Rect>,
    pub titles: Vec<SketchedLabel>,
}

/// A group that was sent as a node with a position and a size keeps that box. Any other surrounds its members. Groups
/// get their sizes in `graph` too.
pub fn place(graph: &mut ResolvedGraph) -> Result<PlacedBoxes, Error> {
    if graph.selection.lacks_nodes() {
        return Err(Error::new(ErrorCode::InvalidValue, "send `nodes`, each with its `x` and `y`").at("/nodes"));
    }
    let mut given = Vec::with_capacity(graph.nodes.len());
    for node in 0..graph.nodes.len() {
        given.push(given_box(graph, node)?);
    }
    Ok(match graph.nesting() {
        Some(nesting) => with_groups(given, graph, nesting),
        None => PlacedBoxes { of_nodes: given.into_iter().flatten().collect(), titles: Vec::new() },
    })
}

/// Only a group can have none.
fn given_box(graph: &ResolvedGraph, index: usize) -> Result<Option<Rect>, Error> {
    let node = &graph.nodes[index];
    let sent_at = node.sent_at;
    if !graph.is_group(index) {
        let sent = node.sent.ok_or_else(|| missing(sent_at, "x"))?;
        return box_at_position(sent, sent_at, node.size).map(Some);
    }
    match graph.selection.node_as_sent(sent_at) {
        Some(sent @ &Node { x: Some(_), y: Some(_), width: Some(width), height: Some(height), .. })
            if width > 0.0 && height > 0.0 =>
        {
            check::length(width, format_args!("{sent_at}/width"))?;
            check::length(height, format_args!("{sent_at}/height"))?;
            box_at_position(sent, sent_at, Size::new(width, height)).map(Some)
        }
        _ => Ok(None),
    }
}

fn box_at_position(node: &Node, sent_at: SentAt, size: Size) -> Result<Rect, Error> {
    let x = check::coordinate(node.x.ok_or_else(|| missing(sent_at, "x"))?, format_args!("{sent_at}/x"))?;
    let y = check::coordinate(node.y.ok_or_else(|| missing(sent_at, "y"))?, format_args!("{sent_at}/y"))?;
    let rect = if node.is_centred { Rect::centred([x, y], size) } else { Rect::new(x, y, size.width, size.height) };
    Ok(Rect { width: size.width, height: size.height, ..rect.rounded() })
}

fn missing(node: SentAt, coordinate: &str) -> Error {
    let detail = format!("the node has no `{coordinate}`; send where it is, or let `flow` place it");
    Error::new(ErrorCode::InvalidValue, detail).at(format_args!("{node}/{coordinate}"))
}

/// Finds the boxes that were not `given`, from the innermost group outwards.
fn with_groups(given: Vec<Option<Rect>>, graph: &mut ResolvedGraph, nesting: &Nesting) -> PlacedBoxes {
    let mut boxes = PlacedBoxes { of_nodes: vec![Rect::default(); given.len()], titles: Vec::new() };
    let mut around_members: Vec<Option<Rect>> = vec![None; given.len()];
    let mut taken = Rect::around(given.iter().flatten().flat_map(Rect::corners));
    let plain_nodes = (0..given.len()).filter(|&node| !nesting.is_group[node]);
    for node in plain_nodes.chain(nesting.groups.iter().rev().copied()) {
        let title = graph.nodes[node].outer_label_size();
        let rect = given[node].unwrap_or_else(|| {
            let title = title.unwrap_or_default();
            let inside = around_members[node].unwrap_or_else(|| inside_of_empty_group(&mut taken, title));
            group_box::around(inside, title)
        });
        boxes.of_nodes[node] = rect;
        if nesting.is_group[node] {
            graph.nodes[node].size = rect.size();
            if let Some(title) = title {
                boxes.titles.push(SketchedLabel { node, rect: group_box::title_of(&rect, title) });
            }
        }
        if nesting.parents[node] != NONE {
            let around = &mut around_members[nesting.parents[node]];
            *around = Some(around.map_or(rect, |around| around.union(&rect)));
        }
    }
    boxes
}

/// It stands beside all the room that is `taken`, and is added to that.
fn inside_of_empty_group(taken: &mut Rect, title: Size) -> Rect {
    let Size { width, height } = group_box::stand_in(title);
    let rect = Rect::new(taken.right() + EMPTY_GAP, taken.y, width, height);
    *taken = taken.union(&rect);
    rect.padded(-PADDING / 2.0, -PADDING / 2.0)
}

/// A node or a group as routes see it.
pub struct Body {
    pub rect: Rect,
    pub outline: Outline,
    /// The lines on which routes pass it: at the clearance, or midway to its neighbours.
    pub ring: Rect,
    pub is_group: bool,
    /// The group that it is in, or `NONE`. A swimlane counts as none.
    pub parent: usize,
    /// How many groups it is in.
    pub depth: usize,
    /// Whether routes must keep out of it, unless they have an end in it.
    pub is_closed: bool,
    /// It is no group, and another node or a title reaches into its box.
    pub is_overlapped: bool,
}

impl Body {
    /// Whether a slanted line from `end` on its outline to `next` leads away, without cutting or grazing it.
    pub fn is_left_cleanly(&self, end: Point, next: Point) -> bool {
        /// The cosine of the widest angle between the line and the ray from the centre.
        const LEAST_COSINE: f64 = 0.4;
        /// So little of a corner may be cut, since it does not show.
        const GRAZE: f64 = 0.3;
        if self.is_group {
            return true;
        }
        let centre = self.rect.centre();
        let outwards: f64 = (0..2).map(|axis| (end[axis] - centre[axis]) * (next[axis] - end[axis])).sum();
        let cuts_box = self.outline.fills_its_box() && cuts([end, next], &self.rect.padded(-GRAZE, -GRAZE));
        !cuts_box && outwards >= LEAST_COSINE * distance(end, next) * distance(end, centre)
    }
}
