//! d3's nested `children` and its rows with a `parentId`, and arrays of edges or of points.

use foldhash::HashSet;

use super::cursor::{Cursor, Members};
use super::wire::{Draft, End, Text, WireEdge, loosely};
use crate::input::builder::Builder;
use crate::input::document::Document;
use crate::input::options;
use crate::model::error::Error;
use crate::model::id::Id;
use crate::model::limits;
use crate::model::request::Edge;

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
    let (is_array, mut is_nested) = (cursor.eat("["), false);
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
        let has = |members: &Members, keys: [&str; 2]| keys.iter().all(|key| members.get(key).is_some());
        if cursor.gather(&mut members, &["children"])?.is_some() {
            open.push((number, members));
            is_nested = true;
        } else if open.is_empty()
            && number + 1 == records.len()
            && (has(&members, ["source", "target"]) || has(&members, ["from", "to"]))
        {
            records.pop();
            builder.push_edge(cursor.read::<WireEdge>(&members)?.0, members.at)?;
        } else {
            records[number].draft = Some(cursor.read(&members)?);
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
    Ok(builder.finish())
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
        (node.label, node.in_group) = (node.label.take().or_else(|| loosely::<Text>(name).map(|text| text.0)), false);
        let named = || loosely::<End>(parent).map(|end| end.0).filter(|id| !is_nested && !id.as_str().is_empty());
        if let Some(parent) = holder.map(|holder| builder.nodes[holder].id.clone()).or_else(named) {
            builder.push_edge(Edge::new(parent, node.id.clone()), at)?;
        }
        builder.push(node, at)?;
    }
    Ok(())
}
