//! The label of a record, such as `{Name|<id> id|size}`, as a table.

use std::str::Chars;

use super::labels::{self, Context};
use super::lexer::Word;
use crate::formats::reading::notes::Notes;
use crate::geometry::Side;
use crate::model::table::{Table, TablePart};

/// The fields within one pair of braces.
struct FieldList {
    part: usize,
    is_column: bool,
    count: usize,
}

#[derive(Default)]
struct RecordField {
    text: String,
    port: Option<String>,
    /// Braces have taken its place.
    is_nested: bool,
}

/// No record has more parts.
pub fn most_parts(label: &str) -> usize {
    2 + label.matches(['|', '{']).count()
}

/// Its outermost fields stand across the flow. Each pair of braces turns a row into a column, or back.
pub fn read(label: &Word, is_sideways: bool, context: Context, notes: &mut Notes) -> Table {
    let mut parts = vec![TablePart::default()];
    let mut list = FieldList { part: 0, is_column: is_sideways, count: 0 };
    let mut outer_lists = Vec::new();
    let mut field = RecordField::default();
    let mut letters = label.text.chars();
    loop {
        match letters.next() {
            Some('{') => {
                parts.push(list.next_part());
                let inner = FieldList { part: parts.len() - 1, is_column: !list.is_column, count: 0 };
                outer_lists.push(std::mem::replace(&mut list, inner));
                field = RecordField::default();
            }
            end @ (Some('|' | '}') | None) => {
                let ended = std::mem::take(&mut field);
                if !ended.is_nested {
                    let word = Word { text: ended.trimmed_text().into(), is_html: label.is_html };
                    let text = Some(labels::to_text(&word, context, notes));
                    let port = ended.port.as_deref().map(|port| port.trim().into());
                    parts.push(TablePart { text, port, padding: Table::PADDING, ..list.next_part() });
                }
                if end.is_none() {
                    return Table { parts, fills_node: true };
                }
                if end == Some('}') {
                    list = outer_lists.pop().unwrap_or(list);
                    field.is_nested = true;
                }
            }
            Some(letter) => field.add(letter, &mut letters, label.is_html),
        }
    }
}

impl RecordField {
    /// Adds a letter that has no say in the record's structure, with what belongs to it in the `rest`.
    fn add(&mut self, letter: char, rest: &mut Chars, is_html: bool) {
        match letter {
            '\\' => match rest.next() {
                Some(escaped @ ('{' | '}' | '|' | '<' | '>')) if is_html => self.text.push(escaped),
                // The label's own escapes are resolved later.
                escaped => {
                    self.text.push('\\');
                    self.text.extend(escaped);
                }
            },
            '<' => {
                let within: String = rest.take_while(|&letter| letter != '>').collect();
                if is_html {
                    self.text += &format!("<{within}>");
                } else {
                    self.port = Some(within);
                }
            }
            _ if letter.is_ascii_whitespace() => {
                if !self.text.is_empty() && !self.text.ends_with(' ') {
                    self.text.push(' ');
                }
            }
            _ => self.text.push(letter),
        }
    }

    /// Without the spaces at its end, but for one that is escaped.
    fn trimmed_text(&self) -> &str {
        let trimmed = self.text.trim_end_matches(' ');
        let has_escaped_space = trimmed.ends_with('\\') && trimmed.len() < self.text.len();
        &self.text[..trimmed.len() + usize::from(has_escaped_space)]
    }
}

impl FieldList {
    fn next_part(&mut self) -> TablePart {
        let place = self.count..self.count + 1;
        let side = if self.is_column { Side::Top } else { Side::Left };
        let borders = if self.count > 0 { vec![side] } else { Vec::new() };
        let (rows, columns) = if self.is_column { (place, 0..1) } else { (0..1, place) };
        self.count += 1;
        TablePart { parent: self.part, rows, columns, borders, ..TablePart::default() }
    }
}
