//! The attributes that are honoured, and what becomes of the others.

use std::rc::Rc;

use serde_json::Value;

use super::labels;
use super::lexer::Word;
use crate::input::builder::{Builder, Note, Notes};
use crate::input::scanner::located;
use crate::model::error::{Error, ErrorCode, quoted};
use crate::model::geometry::round2;
use crate::model::shape::Shape;
use crate::text::{self, Holder};

const POINTS_PER_INCH: f64 = 72.0;
const CONSTRAINTS: [&str; 10] =
    ["rank", "constraint", "minlen", "weight", "group", "samehead", "sametail", "newrank", "len", "pin"];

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

    /// Words such as the `equally` of `ranksep` may follow the number. An empty value is the default.
    fn inches(&self, text: &str) -> Result<Option<f64>, Error> {
        let number = self.value.text.split([' ', ':']).find(|word| !word.is_empty() && *word != "equally");
        number
            .map(|number| {
                number
                    .parse()
                    .map(|inches: f64| round2(inches * POINTS_PER_INCH))
                    .map_err(|_| self.refusal(text, "a number of inches, with a decimal point"))
            })
            .transpose()
    }

    fn ignore(&self, notes: &mut Notes) {
        let note = match &*self.name.text {
            "headport" | "tailport" => Note::Ports,
            "lhead" | "ltail" | "compound" | "cluster" => Note::Groups,
            name if CONSTRAINTS.contains(&name) => Note::Constraints,
            _ => Note::Styles,
        };
        notes.add(note, &self.name.text);
    }
}

/// A node's or an edge's attributes, or their defaults.
#[derive(Clone, Default)]
pub struct Attributes<'a> {
    label: Option<Rc<Word<'a>>>,
    shape: Option<Shape>,
    is_record: bool,
    size: [Option<f64>; 2],
    is_fixed: bool,
    position: Option<[f64; 2]>,
    class: Option<Rc<Word<'a>>>,
    arrows: Option<&'static str>,
}

impl<'a> Attributes<'a> {
    pub fn set(&mut self, attribute: &Attribute<'a>, text: &str, notes: &mut Notes) -> Result<(), Error> {
        let value = attribute.value.text.get(..40).unwrap_or(&attribute.value.text).to_ascii_lowercase();
        match &*attribute.name.text {
            "label" => self.label = Some(attribute.value.clone()),
            "class" => self.class = Some(attribute.value.clone()),
            "width" => self.size[0] = attribute.inches(text)?,
            "height" => self.size[1] = attribute.inches(text)?,
            "fixedsize" => self.is_fixed = ["true", "yes", "1", "shape"].contains(&&*value),
            "dir" if value != "back" => {
                self.arrows = [("none", "open"), ("both", "both")]
                    .into_iter()
                    .find(|(name, _)| *name == value)
                    .map(|(_, class)| class)
            }
            "pos" => {
                let mut numbers =
                    value.trim_end_matches('!').split(',').map(|number| number.trim().parse::<f64>().ok());
                // Graphviz's y grows upwards.
                self.position = numbers.next().flatten().zip(numbers.next().flatten()).map(|(x, y)| [x, 0.0 - y]);
            }
            "shape" => {
                let (shape, is_exact) = match &*value {
                    "box" | "rect" | "rectangle" | "record" | "" => (Shape::Box, true),
                    "mrecord" => (Shape::Rounded, true),
                    "ellipse" | "oval" => (Shape::Ellipse, true),
                    "diamond" => (Shape::Diamond, true),
                    "circle" | "doublecircle" | "mcircle" | "egg" | "point" => (Shape::Ellipse, false),
                    "mdiamond" => (Shape::Diamond, false),
                    _ => (Shape::Box, false),
                };
                (self.shape, self.is_record) = (Some(shape), value.ends_with("record"));
                if !is_exact {
                    notes.add(Note::Styles, &format!("shape={value}"));
                }
            }
            "key" => {}
            _ => attribute.ignore(notes),
        }
        Ok(())
    }

    /// Counts the text that a node or an edge is about to get.
    fn spend(&self, builder: &mut Builder, longest_name: usize, at: usize) -> Result<(), Error> {
        let bytes = [&self.label, &self.class].into_iter().flatten().map(|word| labels::most_bytes(word, longest_name));
        builder.spend_text(bytes.fold(0, usize::saturating_add), at)
    }

    pub fn apply_to_node(&self, builder: &mut Builder, node: usize, graph: &str, at: usize) -> Result<(), Error> {
        self.spend(builder, builder.nodes[node].id.as_str().len().max(graph.len()), at)?;
        let node = &mut builder.nodes[node];
        let name = |escape: char| {
            [('N', node.id.as_str()), ('G', graph)]
                .into_iter()
                .find(|&(own, _)| own == escape)
                .map(|(_, name)| name.to_owned())
        };
        // The default label is the name, whose escapes count too.
        let own = Some(Word { text: node.id.as_str().into(), is_html: false }).filter(|own| own.text.contains("\\n"));
        node.label = self
            .label
            .as_deref()
            .filter(|label| label.text != "\\N")
            .map(|label| labels::to_text(label, self.is_record, name))
            .or_else(|| own.map(|own| labels::to_text(&own, false, |_| None)));
        (node.shape, node.class) = (self.shape, self.class.as_ref().map(|class| class.text.to_string()));
        (node.x, node.y) = self.position.map(Into::into).unzip();
        [node.width, node.height] = self.size;
        if !self.is_fixed && self.size != [None; 2] {
            // Without `fixedsize` a size is a minimum.
            let needed = text::set(
                node.label.as_deref().unwrap_or(node.id.as_str()),
                Holder::Node(self.shape.unwrap_or_default()),
                None,
                None,
                1000,
            )
            .size;
            [node.width, node.height] = [(self.size[0], needed.width), (self.size[1], needed.height)]
                .map(|(given, needed)| given.filter(|&given| given >= needed || given.is_nan()));
        }
        Ok(())
    }

    pub fn apply_to_edge(&self, builder: &mut Builder, edge: usize, graph: &str, at: usize) -> Result<(), Error> {
        let ends = builder.edges[edge].source.as_str().len() + builder.edges[edge].target.as_str().len();
        self.spend(builder, (ends + 2).max(graph.len()), at)?;
        let edge = &mut builder.edges[edge];
        let name = |escape: char| match escape {
            'T' => Some(edge.source.to_string()),
            'H' => Some(edge.target.to_string()),
            'E' => Some(format!("{}->{}", edge.source, edge.target)),
            'G' => Some(graph.to_owned()),
            _ => None,
        };
        edge.label =
            self.label.as_ref().map(|label| labels::to_text(label, false, name)).filter(|label| !label.is_empty());
        let classes: Vec<&str> = self.class.iter().map(|class| &*class.text).chain(self.arrows).collect();
        edge.class = Some(classes.join(" ")).filter(|class| !class.is_empty());
        Ok(())
    }
}

/// Only the outermost graph's attributes are options.
pub fn set_on_graph(attribute: &Attribute, is_outermost: bool, text: &str, builder: &mut Builder) -> Result<(), Error> {
    let value = attribute.value.text.to_ascii_lowercase();
    let choice =
        |choices: &[(&str, &str)]| choices.iter().find(|(own, _)| *own == value).map(|&(_, ours)| Value::from(ours));
    let option = match &*attribute.name.text {
        "charset" => return Ok(()),
        _ if !is_outermost => None,
        "rankdir" => {
            let direction =
                choice(&[("tb", "down"), ("td", "down"), ("", "down"), ("bt", "up"), ("lr", "right"), ("rl", "left")]);
            Some(("direction", direction.ok_or_else(|| attribute.refusal(text, "TB, BT, LR or RL"))?))
        }
        "nodesep" => attribute.inches(text)?.map(|gap| ("nodeGap", gap.into())),
        "ranksep" => attribute.inches(text)?.map(|gap| ("levelGap", gap.into())),
        "ordering" if value == "out" => Some(("keepOrder", true.into())),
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
