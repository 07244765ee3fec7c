//! What its attributes make of a node.

use super::attributes::Attributes;
use super::graph::Root;
use super::labels::{self, Context, Names};
use super::lexer::Word;
use super::look::{DotStyles, FONT_SIZE, LIGHT_GREY};
use super::parsed::DotElement;
use super::{records, shapes, tables};
use crate::formats::reading::builder::Builder;
use crate::formats::reading::notes::{Note, Notes};
use crate::geometry::Size;
use crate::geometry::shape::Shape;
use crate::model::colors::Colors;
use crate::model::extras::Extras;
use crate::model::look::NodeExtras;
use crate::model::markup::Icon;
use crate::model::request::Node;
use crate::model::table::TablePart;
use crate::support::error::Error;
use crate::support::limits;

/// Graphviz's point of 0.05 inches.
const POINT_SIZE: f64 = 3.6;
/// The room for an image, whose file is never opened.
const IMAGE_SIZE: Size = Size::new(48.0, 48.0);
/// Graphviz's default label, which stands for the node's name.
const DEFAULT_LABEL: Word = Word { text: std::borrow::Cow::Borrowed("\\N"), is_html: false };

pub fn describe(index: usize, item: &DotElement, root: &Root, builder: &mut Builder) -> Result<(), Error> {
    let attributes: &Attributes = &item.attributes;
    let id = builder.nodes[index].id.clone();
    if attributes.is_empty() && !id.as_str().contains(['\\', '&']) {
        builder.nodes[index].shape = root.has_shapes.then_some(Shape::Ellipse);
        return Ok(());
    }
    let names = Names { graph: Some(root.name), node: Some(id.as_str()), ..Names::default() };
    attributes.spend(builder, names, item.at)?;
    let context = attributes.context(names, &mut builder.notes);
    let mut styles = attributes.styles(&mut builder.notes);
    let mut node = Node::new(id.clone());
    let mut extras = NodeExtras::default();
    node.shape = shape(attributes, root, &mut styles, &mut builder.notes);
    if node.shape != Some(Shape::Point) {
        node.label = label(item, root, context, &mut extras, builder)?;
    }

    let notes = &mut builder.notes;
    let context = context.with_label(node.label.as_deref().or(names.node));
    let outer_label = attributes.text("xlabel", context, notes);
    extras.outer_label = outer_label.text;
    extras.outer_markup = outer_label.markup;
    extras.font_size = Some(context.font_size).filter(|&size| size != FONT_SIZE);
    extras.stroke_width = styles.stroke_width;
    extras.tooltip = attributes.tooltip(&["tooltip"], context);
    extras.href = attributes.href(&["href", "URL"], context);
    if attributes.get("image").is_some() {
        extras.markup.icon = Some(Icon { size: IMAGE_SIZE, is_above: true });
        notes.add(Note::Styles, "images");
    }
    set_size(attributes, &mut node, &mut extras, notes);
    node.colors = colors(attributes, node.shape, &styles, notes).unless_empty();
    node.class = attributes.class(&styles);
    attributes.not_honoured("shapefile", Note::Styles, notes);
    attributes.not_honoured("ordering", Note::Constraints, notes);
    if attributes.number("orientation", notes).is_some_and(|degrees| degrees != 0.0) {
        notes.add(Note::Styles, "orientation");
    }

    node.extras = Extras::unless_empty(extras);
    builder.spend_extras(node.extras.is_set().into())?;
    builder.nodes[index] = node;
    Ok(())
}

fn shape(attributes: &Attributes, root: &Root, styles: &mut DotStyles, notes: &mut Notes) -> Option<Shape> {
    let name = if root.has_shapes { attributes.lowercase("shape") } else { "box".to_owned() };
    let ours = shapes::node(&name, |name| attributes.number(name, notes));
    if !ours.is_exact {
        attributes.not_honoured("shape", Note::Styles, notes);
    }
    let outlines = attributes.number("peripheries", notes);
    if outlines.map_or(ours.is_double, |count| count >= 2.0) && ours.shape != Shape::DoubleCircle {
        styles.add_class("double");
    }
    match ours.shape {
        Shape::Point => Some(Shape::Point),
        _ if outlines == Some(0.0) => Some(Shape::Plain),
        Shape::Box if styles.is_rounded => Some(Shape::Rounded),
        shape => root.has_shapes.then_some(shape),
    }
}

fn colors(attributes: &Attributes, shape: Option<Shape>, styles: &DotStyles, notes: &mut Notes) -> Colors {
    let stroke = attributes.color("color", notes);
    let mut fill = None;
    if shape == Some(Shape::Point) {
        fill = attributes.color("fillcolor", notes).or(stroke);
    } else if styles.is_filled {
        fill = attributes.color("fillcolor", notes).or(stroke).or(Some(LIGHT_GREY));
    }
    Colors { fill, stroke, text: attributes.color("fontcolor", notes) }
}

/// `None` if it is simply the node's name. Its markup or its table goes into `extras`.
fn label(
    item: &DotElement,
    root: &Root,
    context: Context,
    extras: &mut NodeExtras,
    builder: &mut Builder,
) -> Result<Option<String>, Error> {
    let label = item.attributes.word("label").unwrap_or(&DEFAULT_LABEL);
    let is_default = label.text == DEFAULT_LABEL.text;
    let mut table = if label.is_html && labels::has_table(&label.text) {
        builder.spend_cells(tables::most_parts(&label.text), item.at)?;
        tables::read(&label.text, context, &mut builder.notes)
    } else if !is_default && item.attributes.lowercase("shape").ends_with("record") {
        builder.spend_cells(records::most_parts(&label.text), item.at)?;
        records::read(label, root.is_sideways(), context, &mut builder.notes)
    } else {
        let styled = labels::to_text(label, context, &mut builder.notes);
        if is_default && context.names.node == Some(&styled.text) {
            return Ok(None);
        }
        extras.markup = styled.markup;
        return Ok(Some(styled.text));
    };
    let text = table.text();
    match &mut table.parts[..] {
        [] => {}
        // A record of one field is a plain box.
        [_, TablePart { text: Some(only), port: None, .. }] if table.fills_node => {
            extras.markup = std::mem::take(&mut only.markup)
        }
        _ => extras.table = Some(table),
    }
    Ok(Some(text))
}

fn set_size(attributes: &Attributes, node: &mut Node, extras: &mut NodeExtras, notes: &mut Notes) {
    let mut width = attributes.inches("width", notes).map(|width| width.max(0.0));
    let mut height = attributes.inches("height", notes).map(|height| height.max(0.0));
    let given = [width, height].into_iter().flatten();
    extras.is_regular = attributes.is_true("regular") || attributes.lowercase("shape").ends_with("square");
    if node.shape == Some(Shape::Point) {
        // It must still be seen.
        width = Some(given.reduce(f64::min).unwrap_or(POINT_SIZE).max(1.0));
        height = width;
    } else if extras.is_regular || matches!(node.shape, Some(Shape::Circle | Shape::DoubleCircle)) {
        width = given.reduce(f64::max);
        height = width;
    }
    let is_blank = node.label.as_deref() == Some("") && extras.table.is_none() && extras.markup.icon.is_none();
    let is_fixed = attributes.is_true("fixedsize") || attributes.lowercase("fixedsize") == "shape";
    let is_exact = is_fixed || is_blank || node.shape == Some(Shape::Point);
    // Otherwise a size is a minimum. One that is out of range is passed on as it is, to be refused.
    let exact = |extent: Option<f64>| extent.filter(|&extent| is_exact || extent > limits::MAGNITUDE);
    node.width = exact(width);
    node.height = exact(height);
    if !is_exact {
        extras.least_size = Size::new(width.unwrap_or(0.0), height.unwrap_or(0.0));
    }
}
