//! Subgraphs. While the text is read each is a node, so that links, classes and styles can name it.

use foldhash::HashMap;

use crate::input::builder::{Builder, Note};
use crate::model::error::Error;
use crate::model::group::Group;
use crate::model::look::NodeExtras;
use crate::model::markup::StyledText;
use crate::model::options::Direction;
use crate::model::request::Node;

/// One whose `end` is still to come.
pub struct Open {
    pub at: usize,
    /// `None` for a title of several words, which gets an id when it ends.
    pub id: Option<String>,
    pub title: StyledText,
    pub direction: Option<Direction>,
    pub mentioned: Vec<usize>,
}

#[derive(Default)]
pub struct Subgraphs {
    pub open: Vec<Open>,
    /// Each with its node.
    closed: Vec<(usize, Open)>,
    /// A node is in the first subgraph to end that mentions it.
    parents: HashMap<usize, usize>,
}

impl Subgraphs {
    pub fn count(&self) -> usize {
        self.open.len() + self.closed.len()
    }

    pub fn mention(&mut self, node: usize) {
        self.open.last_mut().into_iter().for_each(|open| open.mentioned.push(node));
    }

    /// Returns false if none is open. Without groups, a subgraph is a node only if a link names it.
    pub fn close(&mut self, builder: &mut Builder, is_flow: bool) -> Result<bool, Error> {
        let Some(mut open) = self.open.pop() else { return Ok(false) };
        let id = open.id.get_or_insert_with(|| format!("subGraph{}", self.closed.len()));
        let node = if is_flow { builder.node(id.as_str(), open.at)? } else { usize::MAX };
        for member in std::mem::take(&mut open.mentioned).into_iter().filter(|&member| member != node) {
            self.parents.entry(member).or_insert(node);
        }
        self.mention(node);
        self.closed.push((node, open));
        Ok(true)
    }

    /// Gives each subgraph's node its title, for styles to work on.
    pub fn add_titles(&self, builder: &mut Builder, is_flow: bool) -> Result<(), Error> {
        for (_, open) in self.closed.iter().rev() {
            let id = open.id.as_deref().unwrap_or_default();
            if let Some(node) = builder.find(&id.into()).filter(|&node| is_flow || builder.nodes[node].label.is_none())
            {
                builder.spend_extras(1)?;
                (builder.nodes[node].label, builder.nodes[node].extras.markup) =
                    (Some(open.title.text.clone()), open.title.markup.clone());
            }
            if !is_flow {
                builder.notes.add(Note::Groups, id);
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
        self.closed.sort_by_key(|(_, open)| open.at);
        let (mut is_group, mut groups) = (vec![false; builder.nodes.len()], Vec::new());
        for (index, open) in self.closed {
            if !std::mem::replace(&mut is_group[index], true) {
                let Node { id, label, class, colors, extras, .. } = builder.nodes[index].clone();
                let NodeExtras { parent_id, font_size, tooltip, href, markup, .. } = (*extras).clone();
                let (direction, is_direction_tentative) = (open.direction, true);
                groups.push(Group {
                    id,
                    label,
                    parent_id,
                    direction,
                    ports: None,
                    class,
                    colors,
                    font_size,
                    stroke_width: None,
                    dashes: None,
                    tooltip,
                    href,
                    markup,
                    is_direction_tentative,
                });
            }
        }
        builder.remove_nodes(&is_group);
        builder.document.graph.extras.groups = Some(groups);
        Ok(())
    }
}
