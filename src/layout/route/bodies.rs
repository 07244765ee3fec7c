//! The boxes of nodes and groups, from the request's positions.

use crate::geometry::outline::Outline;
use crate::geometry::{Rect, Size};
use crate::graph::ResolvedGraph;
use crate::graph::nesting::Nesting;
use crate::model::request::{Graph, Node};
use crate::support::check;
use crate::support::error::{Error, ErrorCode};
use crate::support::lists::NONE;

/// Between a group that has no box of its own and its members. It holds a route and its arrowhead.
const PADDING: f64 = 16.0;
const TITLE_MARGIN: f64 = 5.0;
/// Of a group with neither members nor a box.
const EMPTY: Size = Size::new(36.0, 28.0);

/// Each node's box, and the titles of groups with their nodes.
type Bodies = (Vec<Rect>, Vec<(usize, Rect)>);

/// A group that was sent as a node with a position and a size keeps that box. Any other surrounds its members.
pub fn place(request: &Graph, resolved: &mut ResolvedGraph, nesting: Option<&Nesting>) -> Result<Bodies, Error> {
    if request.nodes.is_none() && !request.edges.is_empty() {
        return Err(Error::new(ErrorCode::InvalidValue, "send `nodes`, each with its `x` and `y`").at("/nodes"));
    }
    let sent = request.nodes.as_deref().unwrap_or_default();
    let mut rects: Vec<Option<Rect>> = vec![None; resolved.nodes.len()];
    for (place, node) in sent.iter().enumerate() {
        let is_group = nesting.is_some_and(|nesting| nesting.is_group[place]);
        let given = node
            .width
            .zip(node.height)
            .filter(|&(width, height)| width > 0.0 && height > 0.0 && node.x.and(node.y).is_some());
        rects[place] = match given {
            _ if !is_group => Some(rect_of(node, place, resolved.nodes[place].size)?),
            Some((width, height)) => {
                let length = |name: &str, value: f64| check::length(value, format_args!("/nodes/{place}/{name}"));
                Some(rect_of(node, place, Size::new(length("width", width)?, length("height", height)?))?)
            }
            None => None,
        };
    }
    let Some(nesting) = nesting else { return Ok((rects.into_iter().flatten().collect(), Vec::new())) };

    let mut members: Vec<Option<Rect>> = vec![None; rects.len()];
    let mut spare = Rect::around(rects.iter().flatten().flat_map(Rect::corners));
    let mut titles = Vec::new();
    for node in (0..rects.len()).filter(|&node| !nesting.is_group[node]).chain(nesting.groups.iter().rev().copied()) {
        let title = resolved.nodes[node].outer_label_size().filter(|_| nesting.is_group[node]);
        let rect = rects[node].unwrap_or_else(|| {
            // An empty group stands beside everything else.
            let inner = members[node].unwrap_or_else(|| {
                let rect = Rect::new(
                    spare.right() + 3.0 * PADDING,
                    spare.y,
                    EMPTY.width.max(title.map_or(0.0, |title| title.width)),
                    EMPTY.height,
                );
                spare = spare.union(&rect);
                rect.padded(-PADDING / 2.0, -PADDING / 2.0)
            });
            let (padded, title) = (inner.padded(PADDING, PADDING), title.unwrap_or_default());
            let head = (title.height + 2.0 * TITLE_MARGIN - PADDING / 2.0).max(0.0);
            Rect::new(
                padded.x,
                padded.y - head,
                padded.width.max(title.width + 2.0 * TITLE_MARGIN),
                padded.height + head,
            )
            .rounded()
        });
        if nesting.is_group[node] {
            resolved.nodes[node].size = rect.size();
            titles.extend(
                title.map(|size| {
                    (node, Rect::new(rect.x + TITLE_MARGIN, rect.y + TITLE_MARGIN, size.width, size.height))
                }),
            );
        }
        if nesting.parents[node] != NONE {
            let around = &mut members[nesting.parents[node]];
            *around = Some(around.map_or(rect, |around| around.union(&rect)));
        }
        rects[node] = Some(rect);
    }
    Ok((rects.into_iter().flatten().collect(), titles))
}

fn rect_of(node: &Node, place: usize, size: Size) -> Result<Rect, Error> {
    let read = |name: &str, value: Option<f64>| {
        let detail = || format!("the node has no `{name}`; send where it is, or let `flow` place it");
        let missing = || Error::new(ErrorCode::InvalidValue, detail()).at(format_args!("/nodes/{place}/{name}"));
        check::coordinate(value.ok_or_else(missing)?, format_args!("/nodes/{place}/{name}"))
    };
    let (x, y) = (read("x", node.x)?, read("y", node.y)?);
    let rect = if node.is_centred { Rect::centred([x, y], size) } else { Rect::new(x, y, size.width, size.height) };
    Ok(Rect { width: size.width, height: size.height, ..rect.rounded() })
}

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
}
