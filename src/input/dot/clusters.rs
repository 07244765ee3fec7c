//! Subgraphs that are clusters, and the nodes in each.

use super::attributes::Attributes;
use super::look::Whole;
use crate::input::builder::{Builder, Note};
use crate::model::error::Error;
use crate::model::group::Group;
use crate::model::id::Id;

struct Cluster<'a> {
    name: String,
    parent: Option<usize>,
    attributes: Attributes<'a>,
    at: usize,
    is_open: bool,
}

#[derive(Default)]
pub struct Clusters<'a> {
    list: Vec<Cluster<'a>>,
    /// The innermost that is open.
    current: Option<usize>,
    of_nodes: Vec<Option<usize>>,
}

impl<'a> Clusters<'a> {
    /// Opens a new one, unless its `number` is known. Returns its number.
    pub fn open(&mut self, number: Option<usize>, name: &str, at: usize) -> usize {
        let number = number.unwrap_or(self.list.len());
        if number == self.list.len() {
            self.list.push(Cluster {
                name: name.to_owned(),
                parent: self.current,
                attributes: Attributes::default(),
                at,
                is_open: true,
            });
        }
        (self.list[number].is_open, self.current) = (true, Some(number));
        number
    }

    pub fn close(&mut self, number: usize, attributes: Attributes<'a>) {
        let cluster = &mut self.list[number];
        (cluster.attributes, cluster.is_open, self.current) = (attributes, false, cluster.parent);
    }

    /// A node stays in the first cluster that mentions it, unless one within that does too.
    pub fn mention(&mut self, node: usize) {
        if self.current.is_some() {
            self.of_nodes.resize(self.of_nodes.len().max(node + 1), None);
            if self.of_nodes[node].is_none_or(|known| self.list[known].is_open) {
                self.of_nodes[node] = self.current;
            }
        }
    }

    /// As in Graphviz, one with no node in it is not drawn.
    pub fn add_groups(&self, builder: &mut Builder, whole: &Whole) -> Result<(), Error> {
        if !whole.is_flow {
            self.list.iter().for_each(|cluster| builder.notes.add(Note::Groups, &cluster.name));
            return Ok(());
        }
        let mut is_used = vec![false; self.list.len()];
        self.of_nodes.iter().flatten().for_each(|&cluster| is_used[cluster] = true);
        for (number, parent) in
            self.list.iter().enumerate().rev().filter_map(|(number, cluster)| Some((number, cluster.parent?)))
        {
            is_used[parent] |= is_used[number];
        }
        let (mut ids, mut taken, mut groups) = (Vec::<Id>::new(), foldhash::HashSet::default(), Vec::new());
        for (number, cluster) in self.list.iter().enumerate() {
            // DOT lets a node, or a cluster elsewhere, have the same name.
            let is_free = builder.find(&cluster.name.as_str().into()).is_none() && taken.insert(&cluster.name);
            ids.push(if is_free { cluster.name.as_str().into() } else { format!("{}#{number}", cluster.name).into() });
            if is_used[number] {
                let parent_id = cluster.parent.map(|parent| ids[parent].clone());
                builder.spend_text(parent_id.as_ref().map_or(0, |id| id.as_str().len()), cluster.at)?;
                groups.push(Group {
                    id: ids[number].clone(),
                    parent_id,
                    ..cluster.attributes.to_group(builder, &cluster.name, cluster.at)?
                });
            }
        }
        for (node, &cluster) in
            self.of_nodes.iter().enumerate().filter_map(|(node, cluster)| Some((node, cluster.as_ref()?)))
        {
            builder.spend_text(ids[cluster].as_str().len(), self.list[cluster].at)?;
            builder.spend_extras(1)?;
            builder.nodes[node].extras.parent_id = Some(ids[cluster].clone());
        }
        builder.document.graph.extras.groups = Some(groups);
        Ok(())
    }
}
