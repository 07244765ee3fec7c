//! Attributes as they are set. `look.rs` gives them their meaning, once the whole graph is read.

use std::rc::Rc;

use serde_json::Value;

use super::colors;
use super::lexer::Word;
use crate::input::builder::{Builder, Note, Notes};
use crate::input::scanner::located;
use crate::model::error::{Error, ErrorCode, quoted};
use crate::model::geometry::round2;

const POINTS_PER_INCH: f64 = 72.0;
/// A smaller `ranksep` would leave no room for an arrowhead.
const LEAST_LEVEL_GAP: f64 = 18.0;

/// Those that nodes, edges and clusters keep.
const HONOURED: [&str; 42] = [
    "bgcolor",
    "pencolor",
    "headport",
    "tailport",
    "minlen",
    "weight",
    "constraint",
    "lhead",
    "ltail",
    "label",
    "xlabel",
    "headlabel",
    "taillabel",
    "class",
    "width",
    "height",
    "fixedsize",
    "pos",
    "shape",
    "sides",
    "skew",
    "distortion",
    "peripheries",
    "image",
    "style",
    "color",
    "fillcolor",
    "fontcolor",
    "colorscheme",
    "penwidth",
    "fontsize",
    "dir",
    "arrowhead",
    "arrowtail",
    "tooltip",
    "edgetooltip",
    "labeltooltip",
    "URL",
    "href",
    "edgeURL",
    "edgehref",
    "labelURL",
];

#[derive(Clone)]
pub struct Attribute<'a> {
    pub name: Word<'a>,
    pub value: Rc<Word<'a>>,
    pub at: usize,
}

impl Attribute<'_> {
    fn refusal(&self, text: &str, what: &str) -> Error {
        let detail = format!("{} is no value for {}; write {what}", quoted(&self.value.text), quoted(&self.name.text));
        located(Error::new(ErrorCode::InvalidValue, detail), text, self.at)
    }

    fn inches(&self, text: &str) -> Result<Option<f64>, Error> {
        inches(&self.value.text).transpose().map_err(|_| self.refusal(text, "a number of inches, with a decimal point"))
    }

    /// Warns if it would change what the picture says. Any other only tunes Graphviz's engines or its page, or is
    /// unknown to Graphviz too.
    fn ignore(&self, notes: &mut Notes) {
        let note = match &*self.name.text {
            "cluster" => Note::Groups,
            "ordering" => Note::Constraints,
            "orientation" | "shapefile" | "layer" | "headURL" | "tailURL" | "headhref" | "tailhref" | "headtooltip"
            | "tailtooltip" => Note::Styles,
            _ => return,
        };
        if !self.value.text.is_empty() {
            notes.add(note, &self.name.text);
        }
    }
}

/// In points. Words such as the `equally` of `ranksep` may follow the number. An empty value is the default.
pub fn inches(value: &str) -> Option<Result<f64, std::num::ParseFloatError>> {
    let number = value.split([' ', ':']).find(|word| !word.is_empty() && *word != "equally")?;
    Some(number.parse().map(|inches: f64| round2(inches * POINTS_PER_INCH)))
}

/// A node's or an edge's attributes, or their defaults.
#[derive(Clone, Default)]
pub struct Attributes<'a>(Vec<(&'static str, Rc<Word<'a>>)>);

impl<'a> Attributes<'a> {
    pub fn set(&mut self, attribute: &Attribute<'a>, text: &str, notes: &mut Notes) -> Result<(), Error> {
        match &*attribute.name.text {
            "width" | "height" => _ = attribute.inches(text)?,
            _ => attribute.ignore(notes),
        }
        self.keep(attribute);
        Ok(())
    }

    /// With no check and no warning.
    pub fn keep(&mut self, attribute: &Attribute<'a>) {
        if let Some(name) = HONOURED.into_iter().find(|&name| name == attribute.name.text) {
            self.0.retain(|&(own, _)| own != name);
            self.0.push((name, attribute.value.clone()));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn words(&self) -> impl Iterator<Item = &Word<'a>> {
        self.0.iter().map(|(_, value)| &**value)
    }

    pub fn word(&self, name: &str) -> Option<&Word<'a>> {
        debug_assert!(HONOURED.contains(&name));
        self.0.iter().find(|&&(own, _)| own == name).map(|(_, value)| &**value)
    }

    /// An empty value is the default.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.word(name).map(|word| &*word.text).filter(|value| !value.is_empty())
    }

    pub fn number(&self, name: &str) -> Option<f64> {
        self.get(name)?.trim().parse().ok().filter(|number: &f64| number.is_finite())
    }
}

/// What the outermost graph's attributes mean for its nodes and edges.
#[derive(Default)]
pub struct GraphAttributes {
    pub is_sideways: bool,
    pub is_compound: bool,
    /// Only a flow can merge edges.
    pub is_flow: bool,
}

impl GraphAttributes {
    /// Only the outermost graph's attributes are options.
    pub fn set(
        &mut self,
        attribute: &Attribute,
        is_outermost: bool,
        text: &str,
        builder: &mut Builder,
    ) -> Result<(), Error> {
        let value = attribute.value.text.to_ascii_lowercase();
        let choice = |choices: &[(&str, &str)]| {
            choices.iter().find(|(own, _)| *own == value).map(|&(_, ours)| Value::from(ours))
        };
        let option = match &*attribute.name.text {
            _ if !is_outermost => None,
            "orientation" => return Ok(()),
            "compound" => {
                self.is_compound = ["true", "yes", "1"].contains(&&*value);
                None
            }
            "bgcolor" => colors::parse(&value, "").map(|color| ("background", color.to_string().into())),
            "rankdir" => {
                self.is_sideways = value == "lr" || value == "rl";
                let direction = choice(&[
                    ("tb", "down"),
                    ("td", "down"),
                    ("", "down"),
                    ("bt", "up"),
                    ("lr", "right"),
                    ("rl", "left"),
                ]);
                Some(("direction", direction.ok_or_else(|| attribute.refusal(text, "TB, BT, LR or RL"))?))
            }
            "nodesep" => attribute.inches(text)?.map(|gap| ("nodeGap", gap.into())),
            "ranksep" => attribute.inches(text)?.map(|gap| {
                ("levelGap", if (0.0..LEAST_LEVEL_GAP).contains(&gap) { LEAST_LEVEL_GAP } else { gap }.into())
            }),
            "ordering" if value == "out" => Some(("keepOrder", true.into())),
            "concentrate" if self.is_flow && ["true", "yes", "1"].contains(&&*value) => {
                Some(("merge", "always".into()))
            }
            "splines" => {
                let styles = [
                    ("ortho", "orthogonal"),
                    ("polyline", "straight"),
                    ("line", "straight"),
                    ("false", "straight"),
                    ("true", "curved"),
                    ("spline", "curved"),
                    ("curved", "curved"),
                ];
                choice(&styles).map(|style| ("edgeStyle", style))
            }
            _ => None,
        };
        match option {
            Some(option) => {
                builder.document.format_options.retain(|known| known.0 != option.0);
                builder.document.format_options.push(option);
            }
            None => attribute.ignore(&mut builder.notes),
        }
        Ok(())
    }
}
