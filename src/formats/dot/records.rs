//! The label of a record, such as `{Name|<id> id|size}`, as a table.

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
    let (mut level, mut outer) = (FieldList { part: 0, is_column: is_sideways, count: 0 }, Vec::new());
    let (mut field, mut letters) = (RecordField::default(), label.text.chars());
    loop {
        match letters.next() {
            Some('\\') => match letters.next() {
                Some(' ') => field.text.push_str("\\ "),
                Some(escaped @ ('{' | '}' | '|' | '<' | '>')) if label.is_html => field.text.push(escaped),
                escaped => field.text.extend(['\\'].into_iter().chain(escaped)),
            },
            Some('<') if label.is_html => {
                field.text.push('<');
                field.text.extend(letters.by_ref().take_while(|&letter| letter != '>').chain(['>']));
            }
            Some('<') => field.port = Some(letters.by_ref().take_while(|&letter| letter != '>').collect()),
            Some('{') => {
                parts.push(level.next_part());
                let inner = FieldList { part: parts.len() - 1, is_column: !level.is_column, count: 0 };
                outer.push(std::mem::replace(&mut level, inner));
                field = RecordField::default();
            }
            end @ (Some('|' | '}') | None) => {
                let RecordField { text, port, is_nested } = std::mem::take(&mut field);
                if !is_nested {
                    let end = text.trim_end_matches(' ').len()
                        + usize::from(text.trim_end_matches(' ').ends_with('\\') && text.ends_with(' '));
                    let text =
                        labels::to_text(&Word { text: text[..end].into(), is_html: label.is_html }, context, notes);
                    let port = port.map(|port| port.trim().into());
                    parts.push(TablePart { text: Some(text), port, padding: Table::PADDING, ..level.next_part() });
                }
                if end.is_none() {
                    return Table { parts, fills_node: true };
                } else if end == Some('}') {
                    (level, field.is_nested) = (outer.pop().unwrap_or(level), true);
                }
            }
            Some(space) if space.is_ascii_whitespace() => {
                let is_needed = !field.text.is_empty() && !field.text.ends_with(' ');
                field.text.extend(is_needed.then_some(' '));
            }
            Some(letter) => field.text.push(letter),
        }
    }
}

impl FieldList {
    fn next_part(&mut self) -> TablePart {
        let (own, side) = (self.count..self.count + 1, if self.is_column { Side::Top } else { Side::Left });
        let borders = if self.count > 0 { vec![side] } else { Vec::new() };
        let (rows, columns) = if self.is_column { (own, 0..1) } else { (0..1, own) };
        self.count += 1;
        TablePart { parent: self.part, rows, columns, borders, ..TablePart::default() }
    }
}
