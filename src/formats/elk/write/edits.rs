//! Changes to the text of a request, which leave all else as it was.

use std::ops::Range;

use serde::Serialize;

use crate::formats::elk::template::object::{AnswerField, SentObject};
use crate::formats::json::write::to_bytes;
use crate::geometry::{Point, Rect, round2};

#[derive(Default)]
pub struct Edits(Vec<TextEdit>);

/// A part of the text, and what takes its place.
struct TextEdit {
    range: Range<usize>,
    replacement: Vec<u8>,
}

impl Edits {
    pub fn set(&mut self, object: &SentObject, field: AnswerField, value: &impl Serialize) {
        let mut value = to_bytes(value, 0);
        // It ends with a line feed.
        value.pop();
        if let Some(range) = object.range_of(field) {
            self.0.push(TextEdit { range, replacement: value });
            return;
        }
        // A new field goes just after the opening brace.
        let start = object.at + 1..object.at + 1;
        let is_first = self.0.last().is_none_or(|edit| edit.range != start);
        // The last field of an object has no comma after it.
        let before: &[u8] = if object.is_empty && !is_first { b"," } else { b"" };
        let after: &[u8] = if object.is_empty { b"" } else { b"," };
        let replacement = [before, b"\"", field.name().as_bytes(), b"\":", &value, after].concat();
        self.0.push(TextEdit { range: start, replacement });
    }

    pub fn set_corner(&mut self, object: &SentObject, rect: Rect, origin: Point) {
        self.set(object, AnswerField::X, &round2(rect.x - origin[0]));
        self.set(object, AnswerField::Y, &round2(rect.y - origin[1]));
    }

    pub fn set_box(&mut self, object: &SentObject, rect: Rect, origin: Point) {
        self.set_corner(object, rect, origin);
        self.set(object, AnswerField::Width, &rect.width);
        self.set(object, AnswerField::Height, &rect.height);
    }

    pub fn apply(mut self, text: &str) -> Vec<u8> {
        self.0.sort_by_key(|edit| edit.range.start);
        let mut answer = Vec::with_capacity(2 * text.len());
        let mut copied = 0;
        for TextEdit { range, replacement } in self.0 {
            answer.extend_from_slice(&text.as_bytes()[copied..range.start]);
            answer.extend(replacement);
            copied = range.end;
        }
        answer.extend(&text.as_bytes()[copied..]);
        answer
    }
}
