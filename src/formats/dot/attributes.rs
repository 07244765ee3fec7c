//! Attributes as they are set. They get their meaning once the whole graph is read.

use std::borrow::Cow;
use std::rc::Rc;

use super::lexer::Word;
use super::values;
use crate::formats::reading::notes::{Note, Notes};
use crate::geometry::round2;

pub const POINTS_PER_INCH: f64 = 72.0;

/// Those that are kept, to be honoured or warned of. Any other only tunes Graphviz's engines or its page, or is unknown
/// to Graphviz too.
#[rustfmt::skip]
const KEPT: &[&str] = &[
    // Text and links
    "label", "xlabel", "headlabel", "taillabel", "fontsize", "fontcolor", "labelfontsize", "labelfontcolor", "class",
    "tooltip", "edgetooltip", "labeltooltip", "headtooltip", "tailtooltip",
    "URL", "edgeURL", "labelURL", "headURL", "tailURL", "href", "edgehref", "labelhref", "headhref", "tailhref",
    // Paint
    "style", "color", "fillcolor", "bgcolor", "pencolor", "colorscheme", "penwidth", "layer",
    // Nodes
    "shape", "width", "height", "fixedsize", "regular", "sides", "skew", "distortion", "orientation", "peripheries",
    "image", "shapefile", "pos", "pin",
    // Edges
    "dir", "arrowhead", "arrowtail", "arrowsize", "headport", "tailport", "headclip", "tailclip", "lhead", "ltail",
    "minlen", "weight", "constraint", "len",
    // Graphs
    "rankdir", "nodesep", "ranksep", "splines", "ordering", "concentrate", "compound", "rank", "newrank", "cluster",
    "clusterrank", "layout", "inputscale", "bb",
];

/// One `name=value` of a statement.
pub struct Attribute<'a> {
    pub name: Cow<'a, str>,
    pub value: Rc<Word<'a>>,
}

#[derive(Clone)]
struct AttributeEntry<'a> {
    name: &'static str,
    value: Rc<Word<'a>>,
}

/// Those of a node, an edge or a graph, or the defaults for nodes or edges.
#[derive(Clone, Default)]
pub struct Attributes<'a>(Vec<AttributeEntry<'a>>);

impl<'a> Attributes<'a> {
    pub fn set(&mut self, name: &str, value: &Rc<Word<'a>>) {
        if let Some(&name) = KEPT.iter().find(|&&kept| kept == name) {
            self.0.retain(|entry| entry.name != name);
            self.0.push(AttributeEntry { name, value: value.clone() });
        }
    }

    pub fn set_all(&mut self, list: &[Attribute<'a>]) {
        for attribute in list {
            self.set(&attribute.name, &attribute.value);
        }
    }

    /// Those of `other` win.
    pub fn overlay(&mut self, other: &Self) {
        for entry in &other.0 {
            self.set(entry.name, &entry.value);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn words(&self) -> impl Iterator<Item = &Word<'a>> {
        self.0.iter().map(|entry| &*entry.value)
    }

    pub fn word(&self, name: &str) -> Option<&Word<'a>> {
        debug_assert!(KEPT.contains(&name), "{name}");
        self.0.iter().find(|entry| entry.name == name).map(|entry| &*entry.value)
    }

    /// An empty value is the default.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.word(name).map(|word| &*word.text).filter(|value| !value.is_empty())
    }

    /// The value of the first of these that is set.
    pub fn first_of(&self, names: &[&str]) -> Option<&str> {
        names.iter().find_map(|name| self.get(name))
    }

    /// Graphviz knows most keywords in one case only, and ignores them in another. We take what the author meant.
    pub fn lowercase(&self, name: &str) -> String {
        self.get(name).unwrap_or_default().to_ascii_lowercase()
    }

    pub fn is_true(&self, name: &str) -> bool {
        self.get(name).is_some_and(values::is_true)
    }

    /// For those that are true unless they are set.
    pub fn is_false(&self, name: &str) -> bool {
        self.get(name).is_some_and(|value| !values::is_true(value))
    }

    /// A count, a factor, or a length in points.
    pub fn number(&self, name: &str, notes: &mut Notes) -> Option<f64> {
        self.number_in(&["", "pt", "px"], name, notes)
    }

    /// A length that is written in inches, in points.
    pub fn inches(&self, name: &str, notes: &mut Notes) -> Option<f64> {
        // `equally` belongs to `ranksep`. Our levels are as far apart as their edges need.
        let inches = self.number_in(&["", "in", "equally"], name, notes)?;
        Some(round2(inches * POINTS_PER_INCH))
    }

    /// Graphviz skips what follows the number. Unless that is one of `units`, as in `1,5` or `2cm`, the author meant
    /// something else, and is told.
    fn number_in(&self, units: &[&str], name: &str, notes: &mut Notes) -> Option<f64> {
        let value = self.get(name)?;
        let leading = values::leading_number(value);
        if !units.contains(&leading.as_ref().map_or(value.trim(), |leading| leading.rest)) {
            self.not_honoured(name, Note::Styles, notes);
        }
        Some(leading?.number)
    }

    /// Names the attribute and its value in a warning, if it is set.
    pub fn not_honoured(&self, name: &str, note: Note, notes: &mut Notes) {
        if let Some(value) = self.get(name) {
            notes.add(note, &format!("{name}={value}"));
        }
    }
}
