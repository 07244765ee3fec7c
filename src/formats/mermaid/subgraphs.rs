//! Subgraphs. While the text is read each is a node, so that links, classes and styles can name it.

use foldhash::{HashMap, HashSet};

use super::headings::SubgraphHeading;
use super::nodes;
use super::text::{self, MermaidLabel};
use crate::formats::reading::builder::Builder;
use crate::formats::reading::notes::Note;
use crate::geometry::direction::Direction;
use crate::model::group::Group;
use crate::model::request::Node;
use crate::support::error::Error;
use crate::support::limits;

/// One whose `end` is still to come.
struct OpenSubgraph {
    at: usize,
    /// `None` for a title of several words, which gets an id when it ends.
    id: Option<String>,
    title: MermaidLabel,
    direction: Option<Direction>,
    mentioned: Vec<usize>,
}

struct ClosedSubgraph {
    at: usize,
    id: String,
    title: MermaidLabel,
    direction: Option<Direction>,
    /// `None` where groups are not drawn. There a subgraph is a node only if a link names it.
    node: Option<usize>,
}

#[derive(Default)]
pub struct Subgraphs {
    open: Vec<OpenSubgraph>,
    closed: Vec<ClosedSubgraph>,
    /// A node is in the first subgraph to end that mentions it.
    parents: HashMap<usize, usize>,
}

impl Subgraphs {
    pub fn open(&mut self, builder: &mut Builder, heading: &SubgraphHeading, at: usize) -> Result<(), Error> {
        builder.check(self.open.len() + 1, limits::NESTING, "levels of nested subgraphs", at)?;
        builder.check(self.open.len() + self.closed.len() + 1, limits::GROUPS, "named subgraphs", at)?;
        let title = text::label(&heading.title, &mut builder.notes);
        self.open.push(OpenSubgraph {
            at,
            id: heading.id.map(str::to_owned),
            title,
            direction: None,
            mentioned: Vec::new(),
        });
        Ok(())
    }

    /// Where the innermost open subgraph begins.
    pub fn innermost_open(&self) -> Option<usize> {
        self.open.last().map(|open| open.at)
    }

    pub fn mention(&mut self, node: usize) {
        if let Some(open) = self.open.last_mut() {
            open.mentioned.push(node);
        }
    }

    /// Outside a subgraph it has no effect, in Mermaid either.
    pub fn set_direction(&mut self, direction: Direction) {
        if let Some(open) = self.open.last_mut() {
            open.direction = Some(direction);
        }
    }

    pub fn close(&mut self, builder: &mut Builder, has_groups: bool) -> Result<(), Error> {
        let Some(OpenSubgraph { at, id, title, direction, mentioned }) = self.open.pop() else { return Ok(()) };
        let id = id.unwrap_or_else(|| format!("subGraph{}", self.closed.len()));
        let node = if has_groups { Some(builder.node(id.as_str(), at)?) } else { None };
        if let Some(node) = node {
            for member in mentioned {
                if member != node {
                    self.parents.entry(member).or_insert(node);
                }
            }
            self.mention(node);
        }
        self.closed.push(ClosedSubgraph { at, id, title, direction, node });
        Ok(())
    }

    pub fn ids(&self) -> HashSet<&str> {
        self.closed.iter().map(|subgraph| subgraph.id.as_str()).collect()
    }

    /// The nodes that will become groups.
    pub fn nodes(&self) -> HashSet<usize> {
        self.closed.iter().filter_map(|subgraph| subgraph.node).collect()
    }

    /// Gives each subgraph's node its title, for styles to work on. Of two with one id, the first counts.
    pub fn add_titles(&self, builder: &mut Builder) -> Result<(), Error> {
        for subgraph in self.closed.iter().rev() {
            if let Some(node) = subgraph.node {
                nodes::set_label(builder, node, subgraph.title.clone())?;
                continue;
            }
            builder.notes.add(Note::Groups, &subgraph.id);
            if let Some(node) = builder.find(&subgraph.id.as_str().into())
                && builder.nodes[node].label.is_none()
            {
                nodes::set_label(builder, node, subgraph.title.clone())?;
            }
        }
        Ok(())
    }

    /// Takes their nodes out of the graph.
    pub fn into_groups(mut self, builder: &mut Builder) -> Result<(), Error> {
        for (&member, &parent) in &self.parents {
            let id = builder.nodes[parent].id.clone();
            builder.spend_text(id.as_str().len(), 0)?;
            builder.spend_extras(1)?;
            builder.nodes[member].extras.parent_id = Some(id);
        }
        self.closed.sort_by_key(|subgraph| subgraph.at);
        let mut is_group = vec![false; builder.nodes.len()];
        let mut groups = Vec::new();
        for subgraph in self.closed {
            if let Some(node) = subgraph.node
                && !is_group[node]
            {
                builder.spend_extras(1)?;
                is_group[node] = true;
                groups.push(group(&builder.nodes[node], subgraph.direction));
            }
        }
        builder.remove_nodes(&is_group);
        builder.document.graph.extras.groups = Some(groups);
        Ok(())
    }
}

fn group(node: &Node, direction: Option<Direction>) -> Group {
    Group {
        label: node.label.clone(),
        parent_id: node.extras.parent_id.clone(),
        direction,
        is_direction_tentative: true,
        class: node.class.clone(),
        colors: node.colors,
        font_size: node.extras.font_size,
        stroke_width: node.extras.stroke_width,
        dashes: node.extras.dashes.clone(),
        tooltip: node.extras.tooltip.clone(),
        href: node.extras.href.clone(),
        markup: node.extras.markup.clone(),
        ..Group::new(node.id.clone())
    }
}
