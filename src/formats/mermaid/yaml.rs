//! YAML as a flat list of values. Mermaid has it in front matter, in directives and in `@{ … }`.

use std::ops::Range;

use foldhash::HashMap;
use saphyr_parser::{Event, Parser, ScalarStyle};

/// Mermaid refuses a whole diagram of this length.
const LONGEST_TEXT: usize = 64 << 10;
/// Mermaid's settings nest four deep.
const DEEPEST: usize = 16;
/// Paths repeat their keys and aliases repeat values, so the list outgrows the text. This is by how much it may.
const MOST_GROWTH: usize = 32;

/// A scalar and the keys that lead to it.
pub struct YamlEntry {
    /// Keys and places in lists, joined by dots: `flowchart.curve`.
    pub path: String,
    /// Empty for null.
    pub value: String,
}

/// The value at a path. Of several, the last counts.
pub fn get<'e>(entries: &'e [YamlEntry], path: &str) -> Option<&'e str> {
    entries.iter().rfind(|entry| entry.path == path).map(|entry| entry.value.as_str())
}

/// The scalars in the order written, with aliases spelt out. The error is a reason to show to the author.
pub fn read(text: &str) -> Result<Vec<YamlEntry>, String> {
    if text.len() > LONGEST_TEXT {
        return Err(format!("it is longer than {LONGEST_TEXT} bytes"));
    }
    let mut reader = YamlReader { bytes_left: text.len().saturating_mul(MOST_GROWTH), ..YamlReader::default() };
    for event in Parser::new_from_str(text) {
        let (event, _) = event.map_err(|error| error.info().to_owned())?;
        match event {
            Event::Scalar(value, style, anchor, _) => {
                let is_null = style == ScalarStyle::Plain && matches!(&*value, "~" | "null");
                reader.scalar(if is_null { "" } else { &value }, anchor)?;
            }
            Event::MappingStart(anchor, _) => reader.open(Next::Key, anchor)?,
            Event::SequenceStart(anchor, _) => reader.open(Next::Item(0), anchor)?,
            Event::MappingEnd | Event::SequenceEnd => reader.close(),
            Event::Alias(anchor) => reader.alias(anchor)?,
            _ => {}
        }
    }
    Ok(reader.entries)
}

/// What a mapping or a sequence expects next.
enum Next {
    Key,
    ValueOf(String),
    Item(usize),
}

/// A mapping or a sequence whose end is still to come.
struct Collection {
    path: String,
    next: Next,
    anchor: usize,
    first_entry: usize,
}

/// What an anchor names.
#[derive(Clone)]
struct Anchored {
    entries: Range<usize>,
    /// So much of each of their paths leads to the anchor.
    path_length: usize,
}

#[derive(Default)]
struct YamlReader {
    entries: Vec<YamlEntry>,
    open: Vec<Collection>,
    /// By the parser's number for the anchor. Values without one have 0, which no alias names.
    anchors: HashMap<usize, Anchored>,
    bytes_left: usize,
}

impl YamlReader {
    fn spend(&mut self, bytes: usize) -> Result<(), String> {
        self.bytes_left = self.bytes_left.checked_sub(bytes).ok_or("its aliases or keys repeat too much text")?;
        Ok(())
    }

    /// The path of the value that begins now.
    fn next_path(&mut self) -> Result<String, String> {
        let Some(parent) = self.open.last_mut() else { return Ok(String::new()) };
        let step = match std::mem::replace(&mut parent.next, Next::Key) {
            Next::Key => return Err("one of its keys is not plain text".to_owned()),
            Next::ValueOf(key) => key,
            Next::Item(place) => {
                parent.next = Next::Item(place + 1);
                place.to_string()
            }
        };
        let path = if parent.path.is_empty() { step } else { format!("{}.{step}", parent.path) };
        self.spend(path.len())?;
        Ok(path)
    }

    fn scalar(&mut self, value: &str, anchor: usize) -> Result<(), String> {
        if let Some(Collection { next: next @ Next::Key, .. }) = self.open.last_mut() {
            *next = Next::ValueOf(value.to_owned());
            return Ok(());
        }
        let path = self.next_path()?;
        let place = self.entries.len();
        self.anchors.insert(anchor, Anchored { entries: place..place + 1, path_length: path.len() });
        self.entries.push(YamlEntry { path, value: value.to_owned() });
        Ok(())
    }

    fn open(&mut self, next: Next, anchor: usize) -> Result<(), String> {
        if self.open.len() == DEEPEST {
            return Err(format!("it nests deeper than {DEEPEST} levels"));
        }
        let path = self.next_path()?;
        self.open.push(Collection { path, next, anchor, first_entry: self.entries.len() });
        Ok(())
    }

    fn close(&mut self) {
        if let Some(Collection { path, anchor, first_entry, .. }) = self.open.pop() {
            self.anchors.insert(anchor, Anchored { entries: first_entry..self.entries.len(), path_length: path.len() });
        }
    }

    fn alias(&mut self, anchor: usize) -> Result<(), String> {
        let anchored = self.anchors.get(&anchor).cloned().ok_or("an alias names no finished value")?;
        let path = self.next_path()?;
        for place in anchored.entries {
            let original = &self.entries[place];
            let below_anchor = &original.path[anchored.path_length..];
            let copy = YamlEntry { path: format!("{path}{below_anchor}"), value: original.value.clone() };
            self.spend(size_of::<YamlEntry>() + copy.path.len() + copy.value.len())?;
            self.entries.push(copy);
        }
        Ok(())
    }
}
