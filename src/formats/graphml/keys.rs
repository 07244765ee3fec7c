//! A file's `<key>` elements, which name its properties and give their defaults, and the `<data>` that refer to them.

use foldhash::HashMap;

use super::graphics;
use crate::formats::property_graph::{Properties, Property, PropertyGraph};
use crate::formats::reading::notes::{Note, Notes};
use crate::formats::reading::xml::{XmlElement, XmlReader};
use crate::support::error::Error;

#[derive(Default)]
pub struct Keys {
    by_id: HashMap<String, DeclaredKey>,
    pub node_defaults: Properties,
    pub edge_defaults: Properties,
}

struct DeclaredKey {
    name: String,
    meaning: KeyMeaning,
}

#[derive(Clone, Copy)]
enum KeyMeaning {
    Property(Property),
    /// Its data are elements in yWorks' namespaces.
    Graphics,
    Unknown,
}

impl Keys {
    pub fn declare(
        &mut self,
        xml: &mut XmlReader,
        element: &XmlElement,
        graph: &mut PropertyGraph,
    ) -> Result<(), Error> {
        let id = element.attribute("id").unwrap_or_default();
        let name = element.attribute("attr.name").unwrap_or(id);
        // yEd marks its keys with a type, and yEd Live with an address.
        let is_of_yworks = element.attribute("yfiles.type").is_some() || element.attribute("y:attr.uri").is_some();
        let meaning = match graph.property_named(name) {
            Some(property) => KeyMeaning::Property(property),
            None if is_of_yworks => KeyMeaning::Graphics,
            None => KeyMeaning::Unknown,
        };
        let key = DeclaredKey { name: name.to_owned(), meaning };

        let owner = element.attribute("for").unwrap_or("all");
        while let Some(child) = xml.next_child(element)? {
            if child.name == "default"
                && let KeyMeaning::Property(property) = meaning
            {
                let value = xml.text_of(&child)?;
                if matches!(owner, "node" | "all") {
                    self.node_defaults.set(property, name, &value, &mut graph.builder.notes);
                }
                if matches!(owner, "edge" | "all") {
                    self.edge_defaults.set(property, name, &value, &mut graph.builder.notes);
                }
            }
        }
        self.by_id.insert(id.to_owned(), key);
        Ok(())
    }

    pub fn property_of(&self, data: &XmlElement) -> Option<Property> {
        match self.by_id.get(data.attribute("key")?)?.meaning {
            KeyMeaning::Property(property) => Some(property),
            _ => None,
        }
    }

    pub fn read_data(
        &self,
        xml: &mut XmlReader,
        data: &XmlElement,
        properties: &mut Properties,
        notes: &mut Notes,
    ) -> Result<(), Error> {
        let id = data.attribute("key").unwrap_or_default();
        let key = self.by_id.get(id);
        let name = key.map_or(id, |key| &key.name);
        let meaning = match key {
            Some(key) => key.meaning,
            // Files that are written by hand use a name without declaring it.
            None => Property::named(id).map_or(KeyMeaning::Unknown, KeyMeaning::Property),
        };
        match meaning {
            KeyMeaning::Property(property) => properties.set(property, name, &xml.text_of(data)?, notes),
            KeyMeaning::Graphics => graphics::read(xml, data, properties, notes)?,
            KeyMeaning::Unknown => notes.add(Note::Properties, name),
        }
        Ok(())
    }
}
