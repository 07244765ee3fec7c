//! A look at the keys of a JSON file, without reading it.

use serde_json::value::RawValue;

/// What tells one kind of JSON from another.
#[derive(Default)]
pub struct JsonObject {
    first_keys: Vec<String>,
    /// Its `type`, or nothing.
    pub kind: String,
}

impl JsonObject {
    /// The text's object, or the first in its array. What follows that is not looked at.
    pub fn first_in(text: &str) -> Option<Self> {
        /// The telling keys are among the first, or there are few.
        const MOST_KEYS: usize = 100;
        let text = text.trim_start();
        let mut rest = text.strip_prefix('[').unwrap_or(text).trim_start().strip_prefix('{')?;
        let mut object = Self::default();
        while object.first_keys.len() < MOST_KEYS
            && let Some(key) = next_json_value(&mut rest)
            && let Some(value) = next_json_value(&mut rest)
        {
            let key = key.trim_matches('"');
            if key == "type" {
                object.kind = value.trim_matches('"').to_owned();
            }
            object.first_keys.push(key.to_owned());
        }
        Some(object)
    }

    /// With one of these it is meant for us, whatever else it has.
    pub fn has_a_key_of_ours(&self) -> bool {
        let keys = ["nodes", "edges", "links", "sites", "children", "parentId", "parent", "target"];
        keys.iter().any(|key| self.has(key))
    }

    pub fn has(&self, key: &str) -> bool {
        self.first_keys.iter().any(|known| known == key)
    }
}

/// Takes the next key or value of an object off `rest`, as it is written.
fn next_json_value<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let text = rest.trim_start_matches(|letter: char| letter.is_whitespace() || letter == ',' || letter == ':');
    let mut values = serde_json::Deserializer::from_str(text).into_iter::<&RawValue>();
    let value = values.next()?.ok()?;
    *rest = &text[values.byte_offset()..];
    Some(value.get())
}
