//! A table with a column for each level, so that each row is a path from a root.
//!
//! ```text
//! Division  Department  Team
//! Product   Design      Research
//!                       Brand      Empty cells on the left mean "as above".
//! Sales     Europe                 Empty cells on the right end the path.
//! Sales                 Events     An empty cell between two is a level that is passed.
//! ```

use foldhash::HashMap;

use super::items;
use super::role::ColumnRole;
use super::rows::{CsvRow, CsvTable};
use super::totals::is_total_word;
use crate::formats::reading::builder::Builder;
use crate::formats::reading::namesakes::Namesakes;
use crate::formats::reading::notes::Note;
use crate::formats::reading::placeholders::is_written_by_a_program;
use crate::model::id::Id;
use crate::model::request::{Edge, Node};
use crate::support::error::Error;

/// A node's id is its path, so that two teams of one name are two nodes.
pub fn read(table: &CsvTable, builder: &mut Builder) -> Result<(), Error> {
    let mut rows = LevelRows {
        places: &table.header.columns.levels,
        has_members: table.header.columns.has_names(),
        path: Vec::new(),
        units: HashMap::default(),
        namesakes: Namesakes::default(),
    };
    table.for_each_row(|row| rows.add(row, builder))
}

/// A row's name on each level. Those after the last that is filled are left out.
pub fn names_on_levels<'a>(cell_at: impl Fn(usize) -> Option<&'a str>, places: &[usize]) -> Vec<Option<&'a str>> {
    let is_name = |cell: &&str| !is_written_by_a_program(cell) && !matches!(*cell, "" | "-" | "–" | "—");
    let mut names: Vec<Option<&str>> = places.iter().map(|&place| cell_at(place).filter(is_name)).collect();
    while names.last() == Some(&None) {
        names.pop();
    }
    names
}

/// A node that a level's cell names.
#[derive(Clone, Copy)]
struct OrgUnit {
    node: usize,
    level: usize,
}

#[derive(PartialEq, Eq, Hash)]
struct UnitName {
    parent: Option<usize>,
    level: usize,
    name: String,
}

struct LevelRows<'a> {
    places: &'a [usize],
    /// Each row also has a label or an id, and so is a member of the unit at which its path ends.
    has_members: bool,
    /// That of the row above.
    path: Vec<OrgUnit>,
    units: HashMap<UnitName, usize>,
    namesakes: Namesakes,
}

impl LevelRows<'_> {
    fn add(&mut self, row: &CsvRow, builder: &mut Builder) -> Result<(), Error> {
        let names = names_on_levels(|place| row.cell_at(place), self.places);
        if let [Some(word)] = names[..]
            && is_total_word(word)
        {
            builder.notes.add(Note::Skipped, &format!("the row {word}"));
            return Ok(());
        }
        if let Some(first_level) = names.iter().position(Option::is_some) {
            self.path.retain(|unit| unit.level < first_level);
        }
        for (level, name) in names.iter().enumerate() {
            if let Some(name) = name {
                let is_described = level + 1 == names.len() && !self.has_members;
                let node = self.unit(name, level, row, is_described, builder)?;
                self.path.push(OrgUnit { node, level });
            }
        }
        if self.has_members { self.add_member(row, builder) } else { Ok(()) }
    }

    /// The node of this name below the end of the path. If it is new and `is_described`, the other cells are about it.
    fn unit(
        &mut self,
        name: &str,
        level: usize,
        row: &CsvRow,
        is_described: bool,
        builder: &mut Builder,
    ) -> Result<usize, Error> {
        let parent = self.path.last().copied();
        let unit_name = UnitName { parent: parent.map(|parent| parent.node), level, name: name.to_owned() };
        if let Some(&node) = self.units.get(&unit_name) {
            if is_described {
                let Node { id, label, .. } = builder.nodes[node].clone();
                builder.nodes[node] = Node { label, ..items::node(row, id, builder)? };
            }
            return Ok(node);
        }
        let id = self.id_below_path(name, row.at, builder)?;
        if let Some(parent) = parent {
            let source = builder.nodes[parent.node].id.clone();
            let mut edge = Edge::new(source.clone(), id.clone());
            if is_described {
                edge = items::edge(row, source, id.clone(), builder)?;
            }
            if level > parent.level + 1 {
                builder.notes.add(Note::PassedLevels, name);
                builder.spend_extras(1)?;
                edge.extras.min_length = Some((level - parent.level) as u32);
            }
            builder.push_edge(edge, row.at)?;
        }
        let node = if is_described { items::node(row, id, builder)? } else { Node::new(id) };
        let node = builder.push(Node { label: Some(name.to_owned()), ..node }, row.at)?;
        self.units.insert(unit_name, node);
        Ok(node)
    }

    fn add_member(&mut self, row: &CsvRow, builder: &mut Builder) -> Result<(), Error> {
        let label = row.label();
        let id = match (row.cell(ColumnRole::Id), &label) {
            (Some(id), _) => Id::from(id),
            (None, Some(label)) => self.id_below_path(label.lines().next().unwrap_or(label), row.at, builder)?,
            (None, None) => return Ok(()),
        };
        if let Some(unit) = self.path.last() {
            let edge = items::edge(row, builder.nodes[unit.node].id.clone(), id.clone(), builder)?;
            builder.push_edge(edge, row.at)?;
        }
        let node = Node { label, ..items::node(row, id, builder)? };
        builder.push(node, row.at)?;
        Ok(())
    }

    /// A free id such as `Sales/Europe`.
    fn id_below_path(&mut self, name: &str, at: usize, builder: &mut Builder) -> Result<Id, Error> {
        let id: Id = match self.path.last() {
            Some(parent) => format!("{}/{name}", builder.nodes[parent.node].id).into(),
            None => name.into(),
        };
        builder.spend_text(id.as_str().len(), at)?;
        Ok(if builder.find(&id).is_some() { self.namesakes.next_id(&id, builder) } else { id })
    }
}
