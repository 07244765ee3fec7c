//! What its attributes make of an edge.

use super::attributes::Attributes;
use super::graph::Root;
use super::labels::{Context, Names};
use super::look::DotLabel;
use super::parsed::DotElement;
use super::ports::{DotPort, DotPorts};
use super::shapes;
use crate::formats::reading::builder::Builder;
use crate::formats::reading::document::Content;
use crate::formats::reading::notes::{Note, Notes};
use crate::geometry::shape::Arrow;
use crate::model::colors::Colors;
use crate::model::extras::Extras;
use crate::model::id::Id;
use crate::model::look::{EdgeExtras, LONGEST_MIN_LENGTH};
use crate::support::error::Error;

pub fn describe(
    index: usize,
    item: &DotElement,
    root: &Root,
    ports: &mut DotPorts,
    builder: &mut Builder,
) -> Result<(), Error> {
    let attributes: &Attributes = &item.attributes;
    if attributes.is_empty() && root.is_directed && !root.hides_edges() {
        return Ok(());
    }
    let source = builder.edges[index].source.clone();
    let target = builder.edges[index].target.clone();
    let name = format!("{source}{}{target}", if root.is_directed { "->" } else { "--" });
    let names = Names {
        graph: Some(root.name),
        edge: Some(&name),
        tail: Some(source.as_str()),
        head: Some(target.as_str()),
        ..Names::default()
    };
    attributes.spend(builder, names, item.at)?;

    let mut extras = EdgeExtras::default();
    if root.content.has_structure() {
        let from = port(attributes.get("tailport"), &source, ports, builder);
        let to = port(attributes.get("headport"), &target, ports, builder);
        extras.shares_sides = from.side.is_some() || to.side.is_some();
        (extras.source_port, extras.source_side) = (from.cell, from.side);
        (extras.target_port, extras.target_side) = (to.cell, to.side);
        add_constraints(attributes, root, &mut extras, &mut builder.notes);
    } else {
        warn_of_structure(attributes, &mut builder.notes);
    }

    let notes = &mut builder.notes;
    let min_length = attributes.number("minlen", notes).map(|length| (length as u32).min(LONGEST_MIN_LENGTH));
    extras.min_length = min_length.filter(|&length| length != 1);
    if root.content == Content::Network {
        extras.length = attributes.inches("len", notes).map(|points| points.max(0.0) / root.usual_edge_length());
    }
    let label = add_text(attributes, names, &mut extras, notes);
    let mut styles = attributes.styles(notes);
    if root.hides_edges() {
        styles.add_class("invisible");
    }
    match arrows(attributes, root, notes) {
        [Arrow::None, Arrow::Arrow] => {}
        [Arrow::None, Arrow::None] => styles.add_class("open"),
        [Arrow::Arrow, Arrow::Arrow] => styles.add_class("both"),
        [at_source, at_target] => (extras.source_arrow, extras.target_arrow) = (Some(at_source), Some(at_target)),
    }
    extras.stroke_width = styles.stroke_width;
    let colors =
        Colors { fill: None, stroke: attributes.color("color", notes), text: attributes.color("fontcolor", notes) };
    for name in ["headURL", "tailURL", "headhref", "tailhref", "headtooltip", "tailtooltip"] {
        attributes.not_honoured(name, Note::Styles, notes);
    }
    // Our edges always end on their nodes' outlines.
    for name in ["tailclip", "headclip"] {
        if attributes.is_false(name) {
            attributes.not_honoured(name, Note::Styles, notes);
        }
    }

    let extras = Extras::unless_empty(extras);
    builder.spend_extras(extras.is_set().into())?;
    let edge = &mut builder.edges[index];
    edge.label = label;
    edge.class = attributes.class(&styles);
    edge.colors = colors.unless_empty();
    edge.extras = extras;
    Ok(())
}

fn port(value: Option<&str>, node: &Id, ports: &mut DotPorts, builder: &Builder) -> DotPort {
    let Some(value) = value else { return DotPort::default() };
    let Some(node) = builder.find(node) else { return DotPort::default() };
    ports.resolve(value, node, builder.nodes[node].extras.table.as_ref())
}

fn add_constraints(attributes: &Attributes, root: &Root, extras: &mut EdgeExtras, notes: &mut Notes) {
    if root.is_compound() {
        extras.source_group = attributes.get("ltail").map(Into::into);
        extras.target_group = attributes.get("lhead").map(Into::into);
    }
    extras.weight = attributes.number("weight", notes).map(|weight| weight.max(0.0)).filter(|&weight| weight != 1.0);
    if attributes.is_false("constraint") {
        extras.constraint = Some(false);
    }
}

/// For the problems that have no ports, weights or groups.
fn warn_of_structure(attributes: &Attributes, notes: &mut Notes) {
    for name in ["tailport", "headport", "weight", "constraint", "ltail", "lhead"] {
        let note = match name {
            "tailport" | "headport" => Note::Ports,
            "ltail" | "lhead" => Note::Groups,
            _ => Note::Constraints,
        };
        if attributes.get(name).is_some() {
            notes.add(note, name);
        }
    }
}

/// Returns the label. All other text goes into `extras`.
fn add_text(attributes: &Attributes, names: Names, extras: &mut EdgeExtras, notes: &mut Notes) -> Option<String> {
    let context = attributes.context(names, notes);
    let mut label = attributes.text("label", context, notes);
    let context = context.with_label(label.text.as_deref());
    let outer = attributes.text("xlabel", context, notes);
    let at_source = end_label(attributes, "taillabel", context, notes);
    let at_target = end_label(attributes, "headlabel", context, notes);
    extras.tooltip = attributes.tooltip(&["edgetooltip", "tooltip", "labeltooltip"], context);
    extras.href = attributes.href(&["edgehref", "edgeURL", "href", "URL", "labelhref", "labelURL"], context);

    // An outer label has room of its own here, so it is simply a label.
    match (&mut label.text, &outer.text) {
        (Some(text), Some(outer)) => *text = format!("{text}\n{outer}"),
        (None, Some(_)) => label = outer,
        (_, None) => {}
    }
    if label.text.is_some() || at_source.text.is_some() || at_target.text.is_some() {
        extras.font_size = attributes.font_size("fontsize", notes);
    }
    extras.markup = label.markup;
    (extras.source_label, extras.source_markup) = (at_source.text, at_source.markup);
    (extras.target_label, extras.target_markup) = (at_target.text, at_target.markup);
    label.text
}

fn end_label(attributes: &Attributes, name: &str, context: Context, notes: &mut Notes) -> DotLabel {
    let mut label = attributes.text(name, context, notes);
    if label.text.is_none() {
        return label;
    }
    if let Some(color) = attributes.color("labelfontcolor", notes) {
        label.markup.restyle(|style| style.color = style.color.or(Some(color)));
    }
    if let Some(size) = attributes.font_size("labelfontsize", notes).filter(|&size| size != context.font_size) {
        label.markup.restyle(|style| style.scale = style.scale.or(Some(size / context.font_size)));
    }
    label
}

/// At the tail and the head.
fn arrows(attributes: &Attributes, root: &Root, notes: &mut Notes) -> [Arrow; 2] {
    if attributes.number("arrowsize", notes).is_some_and(|size| size <= 0.0) {
        return [Arrow::None; 2];
    }
    let direction = attributes.lowercase("dir");
    let direction = match &*direction {
        known @ ("forward" | "back" | "both" | "none") => known,
        _ => {
            attributes.not_honoured("dir", Note::Styles, notes);
            if root.is_directed { "forward" } else { "none" }
        }
    };
    let mut arrow = |name: &str, is_drawn: bool| {
        if !is_drawn {
            return Arrow::None;
        }
        let shapes::DotArrow { arrow, is_exact } = shapes::arrow(&attributes.lowercase(name));
        if !is_exact {
            attributes.not_honoured(name, Note::Styles, notes);
        }
        arrow
    };
    [
        arrow("arrowtail", matches!(direction, "back" | "both")),
        arrow("arrowhead", matches!(direction, "forward" | "both")),
    ]
}
