//! The text of a label that is a React element, as React Flow allows and `JSON.stringify` writes it.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use crate::model::deserialize::remarks::Remark;

/// Elements that begin a line of their own.
const BLOCKS: [&str; 13] = ["br", "div", "p", "li", "tr", "hr", "section", "h1", "h2", "h3", "h4", "h5", "h6"];

/// A string, a number, or the text within an element or a list of such.
pub struct ReactLabel {
    text: String,
    /// It was an element, whose text its component may make up in ways that cannot be seen here.
    is_element: bool,
}

impl From<ReactLabel> for String {
    fn from(label: ReactLabel) -> Self {
        label.text
    }
}

/// Skips an element in which no text was found, with a remark on the field `key`.
pub fn unless_textless(label: Option<ReactLabel>, key: &'static str, remarks: &mut Vec<Remark>) -> Option<ReactLabel> {
    let label = label?;
    if label.is_element && label.text.is_empty() {
        remarks.push(Remark::new(key, "is an element with no text in it, and was skipped; send a string"));
        return None;
    }
    Some(label)
}

impl<'de> de::Deserialize<'de> for ReactLabel {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut label = Self { text: String::new(), is_element: false };
        TextCollector { label: &mut label, is_top: true }.deserialize(deserializer)?;
        if label.is_element {
            let lines: Vec<&str> = label.text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
            label.text = lines.join("\n");
        }
        Ok(label)
    }
}

/// It recurses, but serde_json stops at a depth of 128.
struct TextCollector<'a> {
    label: &'a mut ReactLabel,
    is_top: bool,
}

impl TextCollector<'_> {
    fn inner(&mut self) -> TextCollector<'_> {
        TextCollector { label: self.label, is_top: false }
    }

    fn number<E>(self, number: impl fmt::Display) -> Result<(), E> {
        self.label.text.push_str(&number.to_string());
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for TextCollector<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for TextCollector<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_str<E>(self, text: &str) -> Result<(), E> {
        self.label.text.push_str(text);
        Ok(())
    }

    fn visit_i64<E>(self, number: i64) -> Result<(), E> {
        self.number(number)
    }

    fn visit_u64<E>(self, number: u64) -> Result<(), E> {
        self.number(number)
    }

    fn visit_f64<E>(self, number: f64) -> Result<(), E> {
        self.number(number)
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        Ok(())
    }

    /// React draws nothing for `condition && …` that is false.
    fn visit_bool<E: de::Error>(self, value: bool) -> Result<(), E> {
        if self.is_top && value { Err(E::invalid_type(de::Unexpected::Bool(value), &self)) } else { Ok(()) }
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        self.label.is_element = true;
        while items.next_element_seed(self.inner())?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<(), A::Error> {
        let follows_text = !self.label.text.is_empty();
        let mut is_block = false;
        let mut has_props = false;
        while let Some(key) = map.next_key::<String>()? {
            match key.as_str() {
                "props" | "children" => {
                    has_props = true;
                    map.next_value_seed(self.inner())?;
                }
                "type" if !has_props => {
                    let tag = map.next_value::<ElementType>()?;
                    is_block = matches!(tag, ElementType::Html(name) if BLOCKS.contains(&name.as_str()));
                    if is_block && follows_text {
                        self.label.text.push('\n');
                    }
                }
                _ => {
                    map.next_value::<IgnoredAny>()?;
                }
            }
        }
        if self.is_top && !has_props {
            return Err(de::Error::invalid_type(de::Unexpected::Map, &self));
        }
        self.label.is_element = true;
        if is_block {
            self.label.text.push('\n');
        }
        Ok(())
    }
}

#[derive(serde::Deserialize)]
#[serde(untagged)]
enum ElementType {
    Html(String),
    Component(IgnoredAny),
}
