//! What stands at the top of a request beside the graph or the figure.

use serde::Deserialize;
use serde::de::{self, MapAccess};

use super::raw::Raw;
use crate::formats::reading::document::{Content, Document, OptionMap};
use crate::formats::reading::option_map;
use crate::model::deserialize::split::PickedFields;
use crate::support::error::Error;

/// More keys than any real request has, and few enough to take no memory to speak of.
const KEYS_KEPT: usize = 1000;

/// The graph or the figure of a request.
pub trait RequestContent<'a>: Deserialize<'a> {
    /// If not, it may be in another dialect.
    fn has_ids(&self) -> bool;
    fn into_document(self, content: Content) -> Result<Document, Error>;
}

#[derive(Default)]
pub struct Envelope<'a> {
    pub options: Raw<'a>,
    /// The first of the other keys. They tell what a request with nothing to draw may have meant.
    pub keys: Vec<String>,
}

impl Envelope<'_> {
    pub fn has(&self, key: &str) -> bool {
        self.keys.iter().any(|sent| sent == key)
    }
}

impl<'de> PickedFields<'de> for Envelope<'de> {
    fn pick<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<bool, A::Error> {
        if key != "options" {
            if self.keys.len() < KEYS_KEPT {
                self.keys.push(key.to_owned());
            }
            return Ok(false);
        }
        if self.options.is_some() {
            return Err(de::Error::duplicate_field("options"));
        }
        self.options = map.next_value()?;
        Ok(true)
    }
}

/// A request without `options` has an empty map.
pub fn read_options(options: Raw) -> Result<OptionMap, Error> {
    match options {
        Some(options) => option_map::from_json(options.get()),
        None => Ok(OptionMap::new()),
    }
}
