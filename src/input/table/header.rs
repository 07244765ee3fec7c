//! Finds a table's header, and with it the delimiter and what the rows are.

use unicode_normalization::UnicodeNormalization;

/// The header must be within this many lines of the start.
const MOST_TITLE_LINES: usize = 50;
const LONGEST_HEADER: usize = 100_000;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Column {
    Source,
    Target,
    Id,
    Parent,
    Label,
    X,
    Y,
    Width,
    Height,
    Shape,
    Kind,
    Order,
    Class,
}

/// Each column's names, the likeliest first. `name` is the label if there is an id, and else the id.
const NAMES: [(Column, &[&str]); 13] = [
    (Column::Source, &["source", "from", "sourceid"]),
    (Column::Target, &["target", "to", "targetid"]),
    (Column::Id, &["id", "child", "node", "name"]),
    (Column::Parent, &["parent", "parentid", "manager", "managerid", "reportsto"]),
    (Column::Label, &["label", "name"]),
    (Column::X, &["x"]),
    (Column::Y, &["y"]),
    (Column::Width, &["width"]),
    (Column::Height, &["height"]),
    (Column::Shape, &["shape"]),
    (Column::Kind, &["kind"]),
    (Column::Order, &["order"]),
    (Column::Class, &["class"]),
];

pub struct Header {
    /// Where its line begins.
    pub start: usize,
    pub delimiter: u8,
    /// As written.
    pub names: Vec<String>,
    pub columns: Vec<Option<Column>>,
}

/// Without case, spaces or punctuation, and in ASCII where the letters were full-width.
pub fn key(name: &str) -> String {
    name.nfkc().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl Header {
    pub fn find(text: &str) -> Option<Self> {
        let starts = text
            .split_inclusive('\n')
            .scan(0, |start, line| Some((std::mem::replace(start, *start + line.len()), line)));
        let lines = starts.take(MOST_TITLE_LINES).filter(|(_, line)| line.len() <= LONGEST_HEADER);
        lines.flat_map(|line| [b',', b';', b'\t', b'|'].map(|delimiter| (line, delimiter))).find_map(
            |((start, line), delimiter)| {
                let record = super::reader(line, delimiter).into_records().next()?.ok()?;
                let mut header = Self {
                    start,
                    delimiter,
                    names: record.iter().map(|name| name.trim().to_owned()).collect(),
                    columns: vec![None; record.len()],
                };
                let keys: Vec<String> = record.iter().map(key).collect();
                for (column, names) in NAMES {
                    let place = names.iter().find_map(|name| {
                        (0..keys.len()).find(|&place| keys[place] == *name && header.columns[place].is_none())
                    });
                    place.into_iter().for_each(|place| header.columns[place] = Some(column));
                }
                let has = |columns: [Column; 2]| columns.iter().all(|&column| header.place(column).is_some());
                (header.has_edges() || has([Column::Id, Column::Parent]) || has([Column::X, Column::Y]))
                    .then_some(header)
            },
        )
    }

    pub fn place(&self, column: Column) -> Option<usize> {
        self.columns.iter().position(|&own| own == Some(column))
    }

    pub fn has_edges(&self) -> bool {
        self.place(Column::Source).and(self.place(Column::Target)).is_some()
    }
}
