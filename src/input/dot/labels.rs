//! DOT's three kinds of label, as plain text.

use super::lexer::Word;
use crate::input::markup;

/// The length of a label once `\N` and its like stand for names of up to this length.
pub fn most_bytes(label: &Word, longest_name: usize) -> usize {
    label.text.len().saturating_add(label.text.matches('\\').count().saturating_mul(longest_name))
}

/// `name` gives what `\N`, `\G`, `\E`, `\T` and `\H` stand for.
pub fn to_text(label: &Word, is_record: bool, name: impl Fn(char) -> Option<String>) -> String {
    if label.is_html {
        return markup::to_text(&label.text);
    }
    let (mut fields, mut letters, mut depth) = (vec![(String::new(), "")], label.text.chars(), 0usize);
    while let Some(letter) = letters.next() {
        let Some((text, _)) = fields.last_mut() else { break };
        match letter {
            '\\' => match letters.next() {
                Some('n' | 'l' | 'r') => text.push('\n'),
                Some(escaped) => text.push_str(&name(escaped).unwrap_or_else(|| escaped.to_string())),
                None => {}
            },
            '{' if is_record => depth += 1,
            '}' if is_record => depth = depth.saturating_sub(1),
            // Each pair of braces turns a record's fields from a row into a column, or back.
            '|' if is_record => fields.push((String::new(), if depth % 2 == 0 { " | " } else { "\n" })),
            '<' if is_record => _ = letters.by_ref().find(|&letter| letter == '>'),
            '\n' if is_record => text.push(' '),
            _ => text.push(letter),
        }
    }
    let mut text = String::new();
    for (field, separator) in fields.iter().filter(|(field, _)| !is_record || !field.trim().is_empty()) {
        text.push_str(if text.is_empty() { "" } else { separator });
        text.push_str(if is_record { field.trim() } else { field });
    }
    markup::decode_entities(text.strip_suffix('\n').unwrap_or(&text))
}
