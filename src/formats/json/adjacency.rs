//! networkx's `adjacency_data`: beside `nodes`, a list of each node's neighbours.

use foldhash::HashMap;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::cursor::Cursor;
use super::raw::loose_text;
use crate::model::id::Id;
use crate::model::request::{Edge, Node};
use crate::support::error::{Error, ErrorCode};
use crate::support::memory::{self, Use};
use crate::support::{check, limits};

#[derive(Deserialize)]
struct AdjacentNode<'a> {
    id: Id,
    #[serde(borrow)]
    label: Option<&'a RawValue>,
}

/// `None` if the field holds anything else, such as a caller's own matrix.
pub fn edges(adjacency: &RawValue, nodes: &[Node], is_directed: bool) -> Result<Option<Vec<Edge>>, Error> {
    let mut cursor = Cursor::new(adjacency.get())?;
    let places: HashMap<&Id, usize> = nodes.iter().map(|node| &node.id).zip(0..).collect();
    let mut edges = Vec::new();
    let mut copied_bytes = 0;
    if !cursor.eat("[") {
        return Ok(None);
    }
    for (place, node) in nodes.iter().enumerate() {
        if !cursor.eat("[") {
            return Ok(None);
        }
        while !cursor.eat("]") {
            let Some(AdjacentNode { id, label }) = cursor.take_object() else { return Ok(None) };
            let Some(&other) = places.get(&id) else { return Ok(None) };
            // An undirected edge is listed at both of its ends.
            if is_directed || other >= place {
                copied_bytes += node.id.as_str().len();
                check::count(edges.len() + 1, limits::EDGES, "edges", "/adjacency")?;
                if copied_bytes > limits::REPEATED_TEXT {
                    let detail = "the ids are too long to repeat for each edge; shorten them";
                    return Err(Error::new(ErrorCode::TooLarge, detail).at("/adjacency"));
                }
                memory::claim(Use::Edges, edges.len() + 1)?;
                memory::claim(Use::RepeatedText, copied_bytes)?;
                edges.push(Edge { label: loose_text(label), ..Edge::new(node.id.clone(), id) });
            }
        }
    }
    Ok(cursor.eat("]").then_some(edges))
}
