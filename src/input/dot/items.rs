//! What its attributes make of a node, an edge, a cluster or the title.

use super::attributes::{Attributes, inches};
use super::labels::{self, Context};
use super::lexer::Word;
use super::{colors, records, shapes, tables};
use crate::input::builder::{Builder, Note, Notes};
use crate::model::colors::{Color, Colors};
use crate::model::error::Error;
use crate::model::extras::Extras;
use crate::model::geometry::{Side, Size};
use crate::model::group::Group;
use crate::model::id::Id;
use crate::model::limits;
use crate::model::limits::FONT_SIZES;
use crate::model::look::{EdgeExtras, LONGEST_MIN_LENGTH, NodeExtras, WIDEST_STROKE};
use crate::model::markup::{Icon, Markup, StyledText};
use crate::model::request::Node;
use crate::model::shape::{Arrow, Shape};
use crate::model::table::{Part, Table};

const FONT_SIZE: f64 = 14.0;
const POINT_SIZE: f64 = 3.6;
const IMAGE_SIZE: Size = Size::new(48.0, 48.0);
/// Of a node that is `filled` and names no colour.
const LIGHT_GREY: Color = Color::opaque(0xd3d3d3);

/// What holds for the whole graph.
pub struct Whole<'a> {
    pub name: &'a str,
    pub is_directed: bool,
    /// It is for `flow`, which alone has ports, levels and groups.
    pub is_flow: bool,
    pub is_sideways: bool,
    /// Edges may end at clusters.
    pub is_compound: bool,
    /// Some node has a shape, so the others are ellipses, as in Graphviz.
    pub has_shapes: bool,
}

/// From `name`, `compass point` or `name:compass point`. A diagonal point counts as the side that faces along the flow.
fn port_and_side(value: &str, table: Option<&Table>, is_sideways: bool) -> (Option<Id>, Option<Side>) {
    /// The cells among which a name such as `n` is looked for.
    const MOST_CELLS: usize = 1000;
    let compass = |point: &str| match point {
        "c" | "_" | "" => Some(None),
        "n" | "e" | "s" | "w" | "ne" | "se" | "sw" | "nw" => {
            let letter = if is_sideways { point.chars().last() } else { point.chars().next() };
            Some("nesw".chars().zip(Side::ALL).find(|&(own, _)| Some(own) == letter).map(|(_, side)| side))
        }
        _ => None,
    };
    let is_cell = || {
        table.is_some_and(|table| {
            table
                .parts
                .iter()
                .take(MOST_CELLS)
                .any(|part| part.port.as_ref().is_some_and(|port| port.as_str() == value))
        })
    };
    match (value.rsplit_once(':').and_then(|(name, point)| Some((name, compass(point)?))), compass(value)) {
        (Some((name, side)), _) => ((!name.is_empty()).then(|| name.into()), side),
        (_, Some(side)) if !is_cell() => (None, side),
        _ => (Some(value.into()), None),
    }
}

/// The words of `style`.
#[derive(Default)]
struct Styles {
    classes: Vec<&'static str>,
    is_filled: bool,
    is_rounded: bool,
    line_width: Option<f64>,
}

impl Attributes<'_> {
    /// Counts the text that a node or an edge is about to get.
    fn spend(&self, builder: &mut Builder, longest_name: usize, at: usize) -> Result<(), Error> {
        builder.spend_text(
            self.words().map(|word| labels::most_bytes(word, longest_name)).fold(0, usize::saturating_add),
            at,
        )
    }

    fn context<'a>(&'a self, name: &'a dyn Fn(char) -> Option<String>) -> Context<'a> {
        Context {
            name,
            scheme: self.get("colorscheme").unwrap_or_default(),
            font_size: self.font_size().unwrap_or(FONT_SIZE),
        }
    }

    fn lowercase(&self, name: &str) -> String {
        self.get(name).unwrap_or_default().to_ascii_lowercase()
    }

    fn font_size(&self) -> Option<f64> {
        self.number("fontsize").map(|size| size.clamp(FONT_SIZES[0], FONT_SIZES[1]))
    }

    fn stroke_width(&self, styles: &Styles) -> Option<f64> {
        self.number("penwidth")
            .or(styles.line_width)
            .filter(|&width| width != 1.0)
            .map(|width| width.clamp(0.0, WIDEST_STROKE))
    }

    fn color(&self, name: &str, notes: &mut Notes) -> Option<Color> {
        let (value, scheme) = (self.get(name)?, self.get("colorscheme").unwrap_or_default());
        let color = colors::parse(value, scheme);
        if color.is_none() || value.split(':').any(|other| colors::parse(other, scheme) != color) {
            notes.add(Note::Styles, &format!("{name}={value}"));
        }
        color
    }

    fn styles(&self, notes: &mut Notes) -> Styles {
        let mut styles = Styles::default();
        for word in self.lowercase("style").split([',', ' ']).filter(|word| !word.is_empty()) {
            let class = match word {
                "dashed" => "dashed",
                "dotted" => "dotted",
                "bold" => "thick",
                "invis" | "invisible" => "invisible",
                _ => "",
            };
            match (word, word.strip_prefix("setlinewidth(")) {
                _ if !class.is_empty() => {
                    styles.classes.extend(Some(class).filter(|class| !styles.classes.contains(class)))
                }
                ("filled" | "radial", _) => styles.is_filled = true,
                ("rounded", _) => styles.is_rounded = true,
                ("solid", _) => styles.classes.retain(|class| !["dashed", "dotted"].contains(class)),
                (_, Some(width)) => {
                    styles.line_width = width.trim_end_matches(')').parse().ok().filter(|width: &f64| width.is_finite())
                }
                _ => notes.add(Note::Styles, &format!("style={word}")),
            }
        }
        styles
    }

    fn class(&self, ours: &[&str]) -> Option<String> {
        let classes: Vec<&str> = self.get("class").into_iter().chain(ours.iter().copied()).collect();
        (!classes.is_empty()).then(|| classes.join(" "))
    }

    /// The first of these attributes that is set.
    fn plain_text(&self, names: &[&str], context: Context) -> Option<String> {
        names.iter().find_map(|name| self.get(name)).map(|text| labels::unescaped(text, context).text)
    }

    fn text(&self, name: &str, context: Context, notes: &mut Notes) -> (Option<String>, Markup) {
        let Some(word) = self.word(name) else { return Default::default() };
        if word.is_html && tables::has_table(&word.text) {
            notes.add(Note::Styles, "the lines and fills of a table outside a node");
        }
        let StyledText { text, markup } = labels::to_text(word, context, notes);
        (Some(text).filter(|text| !text.is_empty()), markup)
    }

    pub fn apply_to_title(&self, builder: &mut Builder, whole: &Whole) -> Result<(), Error> {
        self.spend(builder, whole.name.len(), 0)?;
        let name = |escape: char| (escape == 'G').then(|| whole.name.to_owned());
        let (title, mut markup) = self.text("label", self.context(&name), &mut builder.notes);
        if let Some(color) = self.color("fontcolor", &mut builder.notes) {
            markup.restyle(|style| style.color = style.color.or(Some(color)));
        }
        let extras = &mut *builder.document.graph.extras;
        (extras.title, extras.title_markup, extras.has_own_line_styles) = (title, markup, true);
        Ok(())
    }

    pub fn to_group(&self, builder: &mut Builder, name: &str, at: usize) -> Result<Group, Error> {
        self.spend(builder, name.len(), at)?;
        let escape = |escape: char| (escape == 'G').then(|| name.to_owned());
        let (context, notes) = (self.context(&escape), &mut builder.notes);
        let (styles, (label, markup)) = (self.styles(notes), self.text("label", context, notes));
        let mut first = |names: &[&str]| names.iter().find_map(|name| self.color(name, notes));
        let fill = if styles.is_filled {
            first(&["fillcolor", "color", "bgcolor"]).or(Some(LIGHT_GREY))
        } else {
            first(&["bgcolor"])
        };
        let has_border = self.number("peripheries") != Some(0.0) && self.stroke_width(&styles) != Some(0.0);
        let stroke = if has_border { first(&["pencolor", "color"]) } else { Some(Color::new([0; 4])) };
        Ok(Group {
            label,
            markup,
            class: self.class(&styles.classes),
            colors: Some(Colors { fill, stroke, text: first(&["fontcolor"]) })
                .filter(|colors| *colors != Colors::default()),
            font_size: self.font_size(),
            tooltip: self.plain_text(&["tooltip"], context),
            href: self.plain_text(&["href", "URL"], context),
            ..Group::new(name)
        })
    }

    pub fn apply_to_node(&self, builder: &mut Builder, index: usize, whole: &Whole, at: usize) -> Result<(), Error> {
        let id = builder.nodes[index].id.clone();
        if self.is_empty() && !id.as_str().contains('\\') {
            builder.nodes[index].shape = whole.has_shapes.then_some(Shape::Ellipse);
            return Ok(());
        }
        self.spend(builder, id.as_str().len().max(whole.name.len()), at)?;
        let name = |escape: char| {
            [('N', id.as_str()), ('G', whole.name)]
                .into_iter()
                .find(|&(own, _)| own == escape)
                .map(|(_, name)| name.to_owned())
        };
        let context = self.context(&name);
        let mut styles = self.styles(&mut builder.notes);
        let mut node = Node { shape: self.shape(whole, &mut styles, &mut builder.notes), ..Node::new(id.clone()) };
        let (outer_label, outer_markup) = self.text("xlabel", context, &mut builder.notes);
        let mut extras = NodeExtras {
            outer_label,
            outer_markup,
            font_size: self.font_size().filter(|&size| size != FONT_SIZE),
            stroke_width: self.stroke_width(&styles),
            tooltip: self.plain_text(&["tooltip"], context),
            href: self.plain_text(&["href", "URL"], context),
            ..NodeExtras::default()
        };
        if node.shape != Some(Shape::Point) {
            node.label = self.label(&id, whole, &mut extras, builder, context, at)?;
        }
        if self.get("image").is_some() {
            extras.markup.icon = Some(Icon { size: IMAGE_SIZE, is_above: true });
            builder.notes.add(Note::Styles, "images");
        }
        self.size(&mut node, &mut extras);

        let stroke = self.color("color", &mut builder.notes);
        let is_filled = styles.is_filled || node.shape == Some(Shape::Point);
        let fill = is_filled.then(|| self.color("fillcolor", &mut builder.notes).or(stroke)).flatten();
        let fill = fill.or((styles.is_filled && node.shape != Some(Shape::Point)).then_some(LIGHT_GREY));
        node.colors = Some(Colors { fill, stroke, text: self.color("fontcolor", &mut builder.notes) })
            .filter(|colors| *colors != Colors::default());
        let mut numbers = self
            .get("pos")
            .unwrap_or_default()
            .trim_end_matches('!')
            .split(',')
            .map(|number| number.trim().parse::<f64>().ok());
        // Graphviz's y grows upwards.
        (node.x, node.y) = numbers.next().flatten().zip(numbers.next().flatten()).map(|(x, y)| (x, 0.0 - y)).unzip();
        (node.class, node.extras) = (self.class(&styles.classes), Extras::unless_empty(extras));
        builder.spend_extras(node.extras.is_set().into())?;
        builder.nodes[index] = node;
        Ok(())
    }

    fn shape(&self, whole: &Whole, styles: &mut Styles, notes: &mut Notes) -> Option<Shape> {
        let name = self.lowercase("shape");
        let own = shapes::node(if whole.has_shapes { &name } else { "box" }, |name| self.number(name));
        if !own.is_exact {
            notes.add(Note::Styles, &format!("shape={name}"));
        }
        let outlines = self.number("peripheries");
        if outlines.map_or(own.is_double, |count| count >= 2.0) && own.shape != Shape::DoubleCircle {
            styles.classes.push("double");
        }
        match own.shape {
            Shape::Point => Some(Shape::Point),
            _ if outlines == Some(0.0) => Some(Shape::Plain),
            Shape::Box if styles.is_rounded => Some(Shape::Rounded),
            shape => whole.has_shapes.then_some(shape),
        }
    }

    /// Its markup or its table goes into `extras`.
    fn label(
        &self,
        id: &Id,
        whole: &Whole,
        extras: &mut NodeExtras,
        builder: &mut Builder,
        context: Context,
        at: usize,
    ) -> Result<Option<String>, Error> {
        // The default label is the name, whose escapes count too.
        let (own, is_record) =
            (Word { text: id.as_str().into(), is_html: false }, self.lowercase("shape").ends_with("record"));
        let is_special =
            ["\\n", "\\l", "\\r"].iter().any(|escape| own.text.contains(escape)) || is_record && own.text.contains('|');
        let Some(label) = self.word("label").filter(|label| label.text != "\\N").or(is_special.then_some(&own)) else {
            return Ok(None);
        };
        let mut table = if label.is_html && tables::has_table(&label.text) {
            builder.spend_cells(tables::most_parts(&label.text), at)?;
            tables::read(&label.text, context, &mut builder.notes)
        } else if is_record {
            builder.spend_cells(records::most_parts(&label.text), at)?;
            records::read(label, whole.is_sideways, context, &mut builder.notes)
        } else {
            let text = labels::to_text(label, context, &mut builder.notes);
            extras.markup = text.markup;
            return Ok(Some(text.text));
        };
        let text = table.text();
        match &mut table.parts[..] {
            [] => {}
            [_, Part { text: Some(only), port: None, .. }] if table.fills_node => {
                extras.markup = std::mem::take(&mut only.markup)
            }
            _ => extras.table = Some(table),
        }
        Ok(Some(text))
    }

    fn size(&self, node: &mut Node, extras: &mut NodeExtras) {
        let mut size = ["width", "height"].map(|name| inches(self.get(name)?)?.ok());
        match node.shape {
            Some(Shape::Point) => {
                size = [Some(size.into_iter().flatten().reduce(f64::min).unwrap_or(POINT_SIZE).max(1.0)); 2]
            }
            Some(Shape::Circle | Shape::DoubleCircle) => size = [size.into_iter().flatten().reduce(f64::max); 2],
            _ => {}
        }
        let is_bare = node.shape == Some(Shape::Point)
            || node.label.as_deref() == Some("") && extras.table.is_none() && extras.markup.icon.is_none();
        let is_fixed = ["true", "yes", "1", "shape"].contains(&&*self.lowercase("fixedsize"));
        // Without `fixedsize` a size is a minimum. One that is out of range is passed on, to be refused.
        [node.width, node.height] = size.map(|extent| {
            extent
                .filter(|&extent| is_fixed || is_bare && extent >= 0.0 || extent.is_nan() || extent > limits::MAGNITUDE)
        });
        let [width, height] = [(size[0], node.width), (size[1], node.height)]
            .map(|(least, given)| least.filter(|_| given.is_none()).unwrap_or(0.0).max(0.0));
        extras.least_size = Size::new(width, height);
    }

    pub fn apply_to_edge(&self, builder: &mut Builder, index: usize, whole: &Whole, at: usize) -> Result<(), Error> {
        if self.is_empty() && whole.is_directed {
            return Ok(());
        }
        let [source, target] = [&builder.edges[index].source, &builder.edges[index].target].map(Id::clone);
        self.spend(builder, (source.as_str().len() + target.as_str().len() + 2).max(whole.name.len()), at)?;
        let name = |escape: char| match escape {
            'T' => Some(source.to_string()),
            'H' => Some(target.to_string()),
            'E' => Some(format!("{source}{}{target}", if whole.is_directed { "->" } else { "--" })),
            'G' => Some(whole.name.to_owned()),
            _ => None,
        };
        let (context, notes) = (self.context(&name), &mut builder.notes);
        let mut styles = self.styles(notes);
        let [(label, markup), (outer, outer_markup), (source_label, source_markup), (target_label, target_markup)] =
            ["label", "xlabel", "taillabel", "headlabel"].map(|name| self.text(name, context, notes));
        // An outer label has room of its own here, so it is simply a label.
        let (label, markup) = match (label, outer) {
            (Some(label), Some(outer)) => (Some(format!("{label}\n{outer}")), markup),
            (None, outer @ Some(_)) => (outer, outer_markup),
            (label, None) => (label, markup),
        };
        let [source_arrow, target_arrow] = match self.arrows(whole, notes) {
            [Arrow::None, Arrow::Arrow] => [None; 2],
            [source @ (Arrow::None | Arrow::Arrow), target] if source == target => {
                styles.classes.push(if source == Arrow::None { "open" } else { "both" });
                [None; 2]
            }
            arrows => arrows.map(Some),
        };
        let colors = Colors { fill: None, stroke: self.color("color", notes), text: self.color("fontcolor", notes) };
        let extras = Extras::unless_empty(EdgeExtras {
            source_arrow,
            target_arrow,
            font_size: self
                .font_size()
                .filter(|_| label.as_ref().or(source_label.as_ref()).or(target_label.as_ref()).is_some()),
            source_label,
            target_label,
            markup,
            source_markup,
            target_markup,
            stroke_width: self.stroke_width(&styles),
            tooltip: self.plain_text(&["edgetooltip", "tooltip", "labeltooltip"], context),
            href: self.plain_text(&["edgehref", "edgeURL", "href", "URL", "labelURL"], context),
            ..self.structure(builder, index, whole)
        });
        builder.spend_extras(extras.is_set().into())?;
        let edge = &mut builder.edges[index];
        (edge.label, edge.class, edge.extras) = (label, self.class(&styles.classes), extras);
        edge.colors = Some(colors).filter(|colors| *colors != Colors::default());
        Ok(())
    }

    /// An edge's ports and its wishes about levels.
    fn structure(&self, builder: &mut Builder, index: usize, whole: &Whole) -> EdgeExtras {
        if !whole.is_flow {
            let kinds = [
                (Note::Ports, &["tailport", "headport"][..]),
                (Note::Constraints, &["minlen", "weight", "constraint"]),
                (Note::Groups, &["ltail", "lhead"]),
            ];
            for (note, names) in kinds {
                names.iter().filter(|name| self.get(name).is_some()).for_each(|name| builder.notes.add(note, name));
            }
            return EdgeExtras::default();
        }
        let edge = &builder.edges[index];
        let [(source_port, source_side), (target_port, target_side)] =
            [("tailport", &edge.source), ("headport", &edge.target)].map(|(name, id)| {
                let table = || builder.nodes[builder.find(id)?].extras.table.as_ref();
                self.get(name).map_or((None, None), |port| port_and_side(port, table(), whole.is_sideways))
            });
        let constraint = self.lowercase("constraint");
        EdgeExtras {
            source_port,
            source_side,
            target_port,
            target_side,
            shares_sides: source_side.or(target_side).is_some(),
            source_group: self.get("ltail").filter(|_| whole.is_compound).map(Into::into),
            target_group: self.get("lhead").filter(|_| whole.is_compound).map(Into::into),
            min_length: self
                .number("minlen")
                .map(|length| (length as u32).min(LONGEST_MIN_LENGTH))
                .filter(|&length| length != 1),
            weight: self.number("weight").map(|weight| weight.max(0.0)).filter(|&weight| weight != 1.0),
            constraint: ["false", "no", "0"].contains(&&*constraint).then_some(false),
            ..EdgeExtras::default()
        }
    }

    /// At the tail and the head.
    fn arrows(&self, whole: &Whole, notes: &mut Notes) -> [Arrow; 2] {
        let has_arrow = match &*self.lowercase("dir") {
            "forward" => [false, true],
            "back" => [true, false],
            "both" => [true; 2],
            "none" => [false; 2],
            _ => [false, whole.is_directed],
        };
        [("arrowtail", has_arrow[0]), ("arrowhead", has_arrow[1])].map(|(name, has_arrow)| {
            let value = self.lowercase(name);
            let (arrow, is_exact) = if has_arrow { shapes::arrow(&value) } else { (Arrow::None, true) };
            if !is_exact {
                notes.add(Note::Styles, &format!("{name}={value}"));
            }
            arrow
        })
    }
}
