//! An edge's `tailport` and `headport`: a cell of its node's table, a point of the compass, or both.

use foldhash::HashMap;

use crate::geometry::Side;
use crate::model::id::Id;
use crate::model::table::Table;

#[derive(Default)]
pub struct DotPort {
    pub cell: Option<Id>,
    pub side: Option<Side>,
}

pub struct DotPorts {
    is_sideways: bool,
    /// For each node whose ports have been named: its cells' ids, by `key`.
    cells: HashMap<usize, HashMap<String, Id>>,
}

impl DotPorts {
    pub fn new(is_sideways: bool) -> Self {
        Self { is_sideways, cells: HashMap::default() }
    }

    /// From `name`, `point` or `name:point`. A cell that is called like a point of the compass wins over it.
    pub fn resolve(&mut self, value: &str, node: usize, table: Option<&Table>) -> DotPort {
        if let Some(cell) = self.find_cell(value, node, table) {
            return DotPort { cell: Some(cell), side: None };
        }
        let (name, point) = match value.rsplit_once(':') {
            Some((name, point)) if is_compass_point(point) => (name, point),
            _ if is_compass_point(value) => ("", value),
            _ => (value, ""),
        };
        // An unknown name is passed on, for the layout to warn of.
        let cell = (!name.is_empty()).then(|| self.find_cell(name, node, table).unwrap_or_else(|| name.into()));
        DotPort { cell, side: self.side(point) }
    }

    fn find_cell(&mut self, name: &str, node: usize, table: Option<&Table>) -> Option<Id> {
        let table = table?;
        let cells = self.cells.entry(node).or_insert_with(|| {
            let mut cells = HashMap::default();
            for id in table.parts.iter().filter_map(|part| part.port.as_ref()) {
                cells.entry(key(id.as_str(), table)).or_insert_with(|| id.clone());
            }
            cells
        });
        cells.get(&key(name, table)).cloned()
    }

    /// A diagonal point counts as the side that faces along the flow.
    fn side(&self, point: &str) -> Option<Side> {
        let letter = if self.is_sideways { point.chars().last() } else { point.chars().next() };
        match letter? {
            'n' => Some(Side::Top),
            'e' => Some(Side::Right),
            's' => Some(Side::Bottom),
            'w' => Some(Side::Left),
            _ => None,
        }
    }
}

fn is_compass_point(word: &str) -> bool {
    matches!(word, "n" | "e" | "s" | "w" | "ne" | "se" | "sw" | "nw" | "c" | "_" | "")
}

/// Graphviz compares the ports of HTML tables in any case, but not those of records, which fill their node.
fn key(name: &str, table: &Table) -> String {
    if table.fills_node { name.to_owned() } else { name.to_ascii_lowercase() }
}
