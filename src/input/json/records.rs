//! d3's nested `children` and its rows with a `parentId`, and arrays of edges or of points.

use foldhash::HashSet;

use super::cursor::{Cursor, Members};
use super::wire::{Draft, End, Text, WireEdge, loosely};
use crate::input::builder::{Builder, Note};
use crate::input::document::Document;
use crate::input::options;
use crate::model::error::Error;
use crate::model::id::Id;
use crate::model::limits;
use crate::model::remarks::Remarks;
use crate::model::request::Edge;

/// Further names for an edge's ends. A node's own data may have them too, so they count only without an id or a name.
const OTHER_ENDS: [[&str; 2]; 5] = [["src", "dst"], ["src", "dest"], ["v", "w"], ["u", "v"], ["Source", "Target"]];

struct Record<'a> {
    /// `None` while it is being read.
    draft: Option<Draft<'a>>,
    at: usize,
    /// The record in whose `children` it stands.
    holder: Option<usize>,
}

pub fn read(mut cursor: Cursor) -> Result<Document, Error> {
    let mut builder = Builder::new(cursor.scanner.text);
    let (mut records, mut open): (Vec<Record>, Vec<(usize, Members)>) = (Vec::new(), Vec::new());
    let (is_array, mut is_nested, mut remarks) = (cursor.eat("["), false, Remarks::default());
    // Each turn stands at an array's next item or its end.
    while !open.is_empty()
        || if is_array { !cursor.eat("]") } else { cursor.eat("") && !cursor.scanner.rest().is_empty() }
    {
        let (number, mut members) = match open.pop_if(|_| cursor.eat("]")) {
            Some(resumed) => resumed,
            None => {
                let members = cursor.open_object()?;
                builder.check(records.len() + 1, limits::NODES, "nodes", members.at)?;
                builder.check(open.len(), limits::NESTING, "levels of nested `children`", members.at)?;
                records.push(Record { draft: None, at: members.at, holder: open.last().map(|&(number, _)| number) });
                (records.len() - 1, members)
            }
        };
        if cursor.gather(&mut members, &["children"])?.is_some() {
            open.push((number, members));
            is_nested = true;
        } else if let Some(ends) = names_of_ends(&members).filter(|_| open.is_empty() && number + 1 == records.len()) {
            records.pop();
            for (key, _) in &mut members.pairs {
                if let Some(end) = ends.iter().position(|name| name == key) {
                    *key = ["source", "target"][end].into();
                }
            }
            let wire: WireEdge = cursor.read(&members)?;
            remarks.add(&wire.remarks, || None);
            builder.push_edge(wire.edge, members.at)?;
        } else {
            let draft: Draft = cursor.read(&members)?;
            remarks.add(&draft.remarks, || None);
            // Nothing but a number would be drawn of it.
            if !draft.has_id && draft.name.is_none() && draft.node.label.is_none() && draft.node.x.is_none() {
                let unused =
                    members.pairs.iter().filter(|(key, _)| !["width", "height", "options"].contains(&key.as_str()));
                unused.for_each(|(key, _)| builder.notes.add(Note::UnknownFields, key));
            }
            records[number].draft = Some(draft);
            if let Some(own) = members.get("options").filter(|_| !is_array && number == 0) {
                builder.document.options = options::from_json(own.get())?;
            }
        }
    }
    let has_only_rows = builder.edges.is_empty();
    add(records, is_nested, &mut builder)?;
    if has_only_rows {
        builder.resolve_parents();
    }
    builder.add_missing_ends()?;
    builder.document.warnings.extend(remarks.into_warnings());
    Ok(builder.finish())
}

/// `None` unless the record is an edge.
fn names_of_ends(record: &Members) -> Option<[&'static str; 2]> {
    let has = |key: &str| record.get(key).is_some();
    let is_plain = !["id", "name", "x", "source", "target"].into_iter().any(has);
    let others = OTHER_ENDS.into_iter().filter(|_| is_plain);
    let ends =
        [["source", "target"], ["from", "to"]].into_iter().chain(others).find(|ends| ends.map(has) == [true; 2])?;
    // The edge's own reader knows `from` and `to`.
    Some(if ends[0] == "from" { ["source", "target"] } else { ends })
}

fn add(records: Vec<Record>, is_nested: bool, builder: &mut Builder) -> Result<(), Error> {
    let drafts = records.iter().filter_map(|record| record.draft.as_ref());
    let taken: HashSet<Id> = drafts.filter(|draft| draft.has_id).map(|draft| draft.node.id.clone()).collect();
    let mut unused = (0..).map(Id::from).filter(|id| !taken.contains(id));
    for Record { draft, at, holder } in records {
        let Some(Draft { mut node, has_id, name, parent, .. }) = draft else { continue };
        // Rows may name their parent by its name, but names within a nested tree repeat.
        if let Some(id) = (!has_id).then(|| loosely(name).filter(|_| !is_nested).or_else(|| unused.next())).flatten() {
            node.id = id;
        }
        node.label = node.label.take().or_else(|| loosely::<Text>(name).map(|text| text.0));
        let named = || loosely::<End>(parent).map(|end| end.0).filter(|id| !is_nested && !id.as_str().is_empty());
        if let Some(parent) = holder.map(|holder| builder.nodes[holder].id.clone()).or_else(named) {
            builder.push_edge(Edge::new(parent, node.id.clone()), at)?;
        }
        builder.push(node, at)?;
    }
    Ok(())
}
