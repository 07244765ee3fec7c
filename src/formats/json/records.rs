//! d3's nested `children` and its rows with a `parentId`, and arrays of edges or of points.

use foldhash::HashSet;

use super::cursor::Cursor;
use super::edge::{EdgeDraft, EndOrNode};
use super::geographic;
use super::members::{Members, RawMember};
use super::node::NodeDraft;
use super::raw::{loose_text, loosely};
use crate::formats::reading::builder::Builder;
use crate::formats::reading::document::{Degrees, Document};
use crate::formats::reading::namesakes::Namesakes;
use crate::formats::reading::notes::Note;
use crate::formats::reading::{option_map, parents};
use crate::model::deserialize::remarks::Remarks;
use crate::model::id::Id;
use crate::model::request::Edge;
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::Error;
use crate::support::limits;

/// Further names for an edge's ends. A node's own data may have them too, so they count only without an id or a name.
const OTHER_ENDS: [EndKeys; 5] = [
    EndKeys { source: "src", target: "dst" },
    EndKeys { source: "src", target: "dest" },
    EndKeys { source: "v", target: "w" },
    EndKeys { source: "u", target: "v" },
    EndKeys { source: "Source", target: "Target" },
];
const OUR_ENDS: EndKeys = EndKeys { source: "source", target: "target" };

/// The keys under which an edge has its ends.
#[derive(Clone, Copy)]
struct EndKeys {
    source: &'static str,
    target: &'static str,
}

/// An object that is a node.
struct NodeRecord<'a> {
    /// `None` while it is being read.
    draft: Option<NodeDraft<'a>>,
    at: usize,
    /// The record in whose `children` it stands.
    holder: Option<usize>,
}

/// A record whose closing brace is yet to come.
struct OpenRecord<'a> {
    record: usize,
    members: Members<'a>,
}

struct RecordReader<'a> {
    cursor: Cursor<'a>,
    builder: Builder<'a>,
    records: Vec<NodeRecord<'a>>,
    remarks: Remarks,
    /// Whether any record has `children`.
    is_nested: bool,
    /// Whether positions are `x` and `y`, and not degrees.
    has_coordinates: bool,
    /// What is wrong with the first degrees that cannot be read.
    bad_degrees: Option<Warning>,
}

pub fn read(cursor: Cursor) -> Result<Document, Error> {
    let mut reader = RecordReader {
        cursor,
        builder: Builder::new(cursor.scanner.text),
        records: Vec::new(),
        remarks: Remarks::default(),
        is_nested: false,
        has_coordinates: false,
        bad_degrees: None,
    };
    if reader.cursor.eat("[") {
        while !reader.cursor.eat("]") {
            reader.read_tree()?;
        }
    } else {
        let root = reader.read_tree()?;
        if let Some(options) = root.get("options") {
            reader.builder.document.options = option_map::from_json(options.get())?;
        }
    }
    reader.finish()
}

impl<'a> RecordReader<'a> {
    /// Reads the next object with all that is in its `children`, and returns its other members.
    fn read_tree(&mut self) -> Result<Members<'a>, Error> {
        let mut holders: Vec<OpenRecord> = Vec::new();
        let mut current = self.open_record(&holders)?;
        loop {
            if self.cursor.gather_until_children(&mut current.members)? {
                self.is_nested = true;
                holders.push(current);
            } else {
                self.close_record(&mut current, holders.is_empty())?;
                if holders.is_empty() {
                    return Ok(current.members);
                }
            }
            // The cursor is in an array of children: at its end, or at the next one.
            if self.cursor.eat("]")
                && let Some(holder) = holders.pop()
            {
                current = holder;
            } else {
                current = self.open_record(&holders)?;
            }
        }
    }

    fn open_record(&mut self, holders: &[OpenRecord]) -> Result<OpenRecord<'a>, Error> {
        let members = self.cursor.open_object()?;
        self.builder.check(self.records.len() + 1, limits::NODES, "nodes", members.at)?;
        self.builder.check(holders.len(), limits::NESTING, "levels of nested `children`", members.at)?;
        self.records.push(NodeRecord {
            draft: None,
            at: members.at,
            holder: holders.last().map(|holder| holder.record),
        });
        Ok(OpenRecord { record: self.records.len() - 1, members })
    }

    fn close_record(&mut self, current: &mut OpenRecord<'a>, is_outermost: bool) -> Result<(), Error> {
        let is_childless = current.record + 1 == self.records.len();
        if is_outermost
            && is_childless
            && let Some(ends) = names_of_ends(&current.members)
        {
            self.records.pop();
            return self.add_edge(&mut current.members, ends);
        }
        let members = &current.members;
        let mut draft: NodeDraft = self.cursor.read(members)?;
        self.remarks.add(&draft.remarks, || None);
        // The first record with a position decides whether all are in degrees.
        if draft.node.x.is_some() && self.builder.document.degrees.is_none() {
            self.has_coordinates = true;
        } else if !self.has_coordinates {
            draft.node.x = None;
            self.read_degrees(members, &mut draft);
        }
        // Nothing but a number would be drawn of it.
        if !draft.has_id && draft.name.is_none() && draft.node.label.is_none() && draft.node.x.is_none() {
            for RawMember { key, .. } in &members.list {
                if !["width", "height", "options"].contains(&key.as_str()) {
                    self.builder.notes.add(Note::UnknownFields, key);
                }
            }
        }
        self.records[current.record].draft = Some(draft);
        Ok(())
    }

    fn add_edge(&mut self, members: &mut Members<'a>, EndKeys { source, target }: EndKeys) -> Result<(), Error> {
        for RawMember { key, .. } in &mut members.list {
            if key == source {
                *key = "source".into();
            } else if key == target {
                *key = "target".into();
            }
        }
        let draft: EdgeDraft = self.cursor.read(members)?;
        self.remarks.add(&draft.remarks, || None);
        self.builder.push_edge(draft.edge, members.at)?;
        Ok(())
    }

    /// Makes a place of a record with a latitude and a longitude. A tree has no use for them, so bad ones are no error.
    fn read_degrees(&mut self, members: &Members<'a>, draft: &mut NodeDraft<'a>) {
        match geographic::degrees_of(members) {
            Ok(Some([east, north])) => {
                draft.node.x = Some(east);
                draft.node.y = Some(north);
            }
            Ok(None) => return,
            Err(detail) => {
                self.bad_degrees.get_or_insert(Warning::new(WarningCode::InputSkipped, detail));
                return;
            }
        }
        if draft.name.is_none() && draft.node.label.is_none() {
            draft.node.label = geographic::name_of(members);
        }
        geographic::drop_elevation(draft.node.width, &mut draft.node.height, &mut self.builder.notes);
        let has_name = draft.has_id || draft.name.is_some() || draft.node.label.is_some();
        self.builder.document.degrees.get_or_insert(Degrees { have_names: false }).have_names |= has_name;
    }

    fn finish(mut self) -> Result<Document, Error> {
        let has_only_rows = self.builder.edges.is_empty();
        self.add_nodes()?;
        let mut builder = self.builder;
        if has_only_rows {
            parents::resolve(&mut builder);
        }
        builder.add_missing_ends()?;
        builder.document.warnings.extend(self.bad_degrees);
        builder.document.warnings.extend(self.remarks.into_warnings());
        Ok(builder.finish())
    }

    /// Ids are given only now, when it is known which numbers are free.
    fn add_nodes(&mut self) -> Result<(), Error> {
        let records = std::mem::take(&mut self.records);
        let drafts = records.iter().filter_map(|record| record.draft.as_ref());
        let taken: HashSet<Id> = drafts.filter(|draft| draft.has_id).map(|draft| draft.node.id.clone()).collect();
        let mut free_numbers = (0..).map(Id::from).filter(|id| !taken.contains(id));
        let mut namesakes = Namesakes::default();

        for NodeRecord { draft, at, holder } in records {
            let Some(NodeDraft { mut node, has_id, name, parent, .. }) = draft else { continue };
            if !has_id {
                // Rows may name their parent by its name, but names within a nested tree repeat.
                let name: Option<Id> = if self.is_nested { None } else { loosely(name) };
                match name {
                    Some(name) if node.x.is_some() && self.builder.find(&name).is_some() => {
                        node.id = namesakes.next_id(&name, &self.builder);
                    }
                    Some(name) => node.id = name,
                    None => node.id = free_numbers.next().unwrap_or(node.id),
                }
            }
            if node.label.is_none() {
                node.label = loose_text(name);
            }
            let parent = match holder {
                Some(holder) => Some(self.builder.nodes[holder].id.clone()),
                None if self.is_nested => None,
                None => loosely::<EndOrNode>(parent).map(Id::from).filter(|id| !id.as_str().is_empty()),
            };
            if let Some(parent) = parent {
                self.builder.push_edge(Edge::new(parent, node.id.clone()), at)?;
            }
            self.builder.push(node, at)?;
        }
        Ok(())
    }
}

/// `None` unless the record is an edge.
fn names_of_ends(record: &Members) -> Option<EndKeys> {
    let has_both = |keys: &EndKeys| record.has(keys.source) && record.has(keys.target);
    // The edge's own reader knows `from` and `to`, so they need no renaming.
    if has_both(&OUR_ENDS) || has_both(&EndKeys { source: "from", target: "to" }) {
        return Some(OUR_ENDS);
    }
    if record.has_any(&["id", "name", "x", "source", "target"]) {
        return None;
    }
    OTHER_ENDS.into_iter().find(has_both)
}
