//! What both kinds of outline do with a line.

use crate::formats::reading::builder::Builder;
use crate::model::request::Node;
use crate::support::error::Error;

/// As in Markdown.
const TAB_WIDTH: usize = 4;

/// The column, from 0, at which a line goes on after `start`.
pub fn column_after(start: &str) -> usize {
    let mut column = 0;
    for letter in start.chars() {
        column += if letter == '\t' { TAB_WIDTH - column % TAB_WIDTH } else { 1 };
    }
    column
}

/// Adds the next node, and the edge from its parent.
pub fn add(label: &str, parent: Option<usize>, at: usize, builder: &mut Builder) -> Result<usize, Error> {
    let number = builder.nodes.len() as i64 + 1;
    let node = builder.push(Node { label: Some(label.to_owned()), ..Node::new(number) }, at)?;
    if let Some(parent) = parent {
        builder.edge(parent, node, at)?;
    }
    Ok(node)
}
