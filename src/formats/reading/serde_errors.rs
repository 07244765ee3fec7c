//! serde's errors in the words of the API.

use serde::Deserialize;
use serde_path_to_error::{Path, Segment};

use crate::support::error::{Error, ErrorCode};

/// serde quotes the whole offending string, however long.
const LONGEST_MESSAGE: usize = 240;

pub fn syntax(error: &serde_json::Error) -> Error {
    let detail = format!("this is not valid JSON: {}; correct the text at that place", message(error));
    Error { line: Some(error.line()), column: Some(error.column().max(1)), ..Error::new(ErrorCode::Syntax, detail) }
}

/// For readable JSON that has the wrong content. `base` is the pointer to what was being read.
pub fn invalid(error: &serde_path_to_error::Error<serde_json::Error>, base: &str) -> Error {
    let message = message(error.inner());
    let mut pointer = pointer(base, error.path());
    let detail = if let Some(field) = message.strip_prefix("missing field `").and_then(|rest| rest.strip_suffix('`')) {
        pointer = format!("{pointer}/{field}");
        format!("`{field}` is missing; add it")
    } else if let Some((found, expected)) = message.rsplit_once(", expected ") {
        let found = ["invalid type: ", "invalid value: ", "unknown variant "]
            .iter()
            .fold(found, |text, prefix| text.trim_start_matches(prefix));
        let found = match found {
            "sequence" => "an array",
            "map" => "an object",
            other => other,
        };
        let expected = match expected {
            "f64" => "a number",
            "i64" => "an integer",
            "a sequence" => "an array",
            "a boolean" => "true or false",
            "string or map" => "one of the named choices, as a string",
            other => other,
        };
        format!("{} is not allowed here; send {expected}", shortened(found))
    } else if message == "expected value" {
        "send one of the named choices, as a string".to_owned()
    } else {
        format!("{}; correct this value", shortened(&message))
    };
    Error::new(ErrorCode::InvalidValue, detail).at(pointer)
}

/// A key as one part of a JSON pointer.
pub fn pointer_part(key: &str) -> String {
    shortened(key).replace('~', "~0").replace('/', "~1")
}

fn pointer(base: &str, path: &Path) -> String {
    let parts = path.iter().filter_map(|segment| match segment {
        Segment::Seq { index } => Some(format!("/{index}")),
        Segment::Map { key } => Some(format!("/{}", pointer_part(key))),
        Segment::Enum { .. } | Segment::Unknown => None,
    });
    parts.fold(base.to_owned(), |pointer, part| pointer + &part)
}

fn message(error: &serde_json::Error) -> String {
    let mut message = error.to_string();
    let position = format!(" at line {} column {}", error.line(), error.column());
    message.truncate(message.strip_suffix(&position).map_or(message.len(), str::len));
    message
}

/// Cut short, and with no control character that could forge a line in a log or terminal.
fn shortened(text: &str) -> String {
    let shown =
        text.chars().take(LONGEST_MESSAGE).map(|character| if character.is_control() { '\u{fffd}' } else { character });
    shown.chain(text.chars().nth(LONGEST_MESSAGE).map(|_| '…')).collect()
}

/// For valid JSON that stands at `pointer`. Tracking the path costs time, so it is done only to explain a failure.
pub fn parse<'a, T: Deserialize<'a>>(text: &'a str, pointer: &str) -> Result<T, Error> {
    let explained = |_| serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_str(text));
    serde_json::from_str(text).or_else(explained).map_err(|error| invalid(&error, pointer))
}
