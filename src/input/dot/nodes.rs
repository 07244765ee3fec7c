//! What its attributes make of a node.

use super::attributes::{Attributes, inches};
use super::labels::{self, Context};
use super::lexer::Word;
use super::look::{FONT_SIZE, LIGHT_GREY, Styles, Whole};
use super::{records, shapes, tables};
use crate::input::builder::{Builder, Note, Notes};
use crate::model::colors::Colors;
use crate::model::error::Error;
use crate::model::extras::Extras;
use crate::model::geometry::Size;
use crate::model::id::Id;
use crate::model::limits;
use crate::model::look::NodeExtras;
use crate::model::markup::Icon;
use crate::model::request::Node;
use crate::model::shape::Shape;
use crate::model::table::Part;

const POINT_SIZE: f64 = 3.6;
const IMAGE_SIZE: Size = Size::new(48.0, 48.0);

impl Attributes<'_> {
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
        node.is_centred = true;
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
}
