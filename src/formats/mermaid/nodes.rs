//! A node's name, shape, text and class.

use super::shapes::{self, BRACKETS, Bracket};
use super::text::{self, MermaidLabel};
use super::yaml::{self, YamlEntry};
use super::{markdown, names, properties};
use crate::formats::reading::builder::Builder;
use crate::formats::reading::notes::Note;
use crate::formats::reading::scanner::Scanner;
use crate::geometry::Size;
use crate::geometry::shape::Shape;
use crate::model::markup::Icon;
use crate::support::error::Error;

/// The side of an icon or an image that has a node to itself.
const PICTURE_SIZE: f64 = 48.0;
/// A longer side is taken for a slip.
const LARGEST_PICTURE: f64 = 10_000.0;

/// Reads a mention of a node, and returns its place in the builder.
pub fn take(scanner: &mut Scanner, builder: &mut Builder) -> Result<usize, Error> {
    let at = scanner.at;
    let id = names::take(scanner);
    if id.is_empty() {
        return Err(scanner.expected("a node's name"));
    }
    let node = builder.node(id, at)?;
    take_brackets(scanner, builder, node)?;
    loop {
        if let Some(properties) = properties::take(scanner)? {
            set_properties(builder, node, &properties)?;
        } else if scanner.eat(":::") {
            add_class(builder, node, names::take(scanner), at)?;
        } else {
            return Ok(node);
        }
    }
}

/// Reads a shape with its text, such as `([Start])`, if one comes next.
fn take_brackets(scanner: &mut Scanner, builder: &mut Builder, node: usize) -> Result<(), Error> {
    let mut ahead = *scanner;
    ahead.take_while(|letter| letter == ' ');
    let opened = ahead.at;
    let bracket = BRACKETS.iter().find(|bracket| ahead.rest().starts_with(bracket.opener));
    let Some(&Bracket { opener, endings }) = bracket else { return Ok(()) };
    ahead.take(opener.len());
    *scanner = ahead;
    if opener == "[" && scanner.eat("|borders:") {
        scanner.take_while(char::is_alphabetic);
        scanner.eat("|");
        builder.notes.add(Note::Styles, "borders");
    }
    let closers: Vec<&str> = endings.iter().map(|ending| ending.closer).collect();
    let mut enclosed = text::take_through(scanner, &closers, opened)?;
    let shape = endings[enclosed.closer].shape;
    // In `[/path]` the slash is text.
    if shape == Shape::Box {
        enclosed.html.insert_str(0, &opener[1..]);
    }
    builder.nodes[node].shape = Some(shape);
    let label = text::label(&enclosed.html, &mut builder.notes);
    set_label(builder, node, label)
}

pub fn add_class(builder: &mut Builder, node: usize, class: &str, at: usize) -> Result<(), Error> {
    builder.spend_text(class.len(), at)?;
    append_class(&mut builder.nodes[node].class, class);
    Ok(())
}

pub fn append_class(classes: &mut Option<String>, class: &str) {
    let classes = classes.get_or_insert_default();
    if !classes.is_empty() {
        classes.push(' ');
    }
    classes.push_str(class);
}

pub fn set_label(builder: &mut Builder, node: usize, label: MermaidLabel) -> Result<(), Error> {
    builder.nodes[node].label = Some(label.text);
    let extras = &builder.nodes[node].extras;
    if extras.markup != label.markup || extras.href != label.href {
        builder.spend_extras(1)?;
        let extras = &mut *builder.nodes[node].extras;
        extras.markup = label.markup;
        extras.href = label.href;
    }
    Ok(())
}

fn set_properties(builder: &mut Builder, node: usize, properties: &[YamlEntry]) -> Result<(), Error> {
    let get = |key: &str| property(properties, key);
    if let Some(source) = get("label") {
        let source = text::without_backticks(source).unwrap_or(source);
        let is_markdown = !matches!(get("labelType"), Some("text" | "string"));
        let html = if is_markdown { markdown::to_html(source) } else { source.to_owned() };
        let label = text::label(&html, &mut builder.notes);
        set_label(builder, node, label)?;
    }
    if let Some(name) = get("shape") {
        let shapes::MermaidShape { shape, is_exact } = shapes::named(name);
        builder.nodes[node].shape = Some(shape);
        if !is_exact {
            builder.notes.add(Note::Styles, name);
        }
    }
    if get("view") == Some("collapsed") {
        builder.notes.add(Note::Styles, "view: collapsed");
    }
    if get("icon").is_some() || get("img").is_some() {
        set_picture(builder, node, properties)?;
    }
    Ok(())
}

/// To Mermaid an empty value is none.
fn property<'e>(properties: &'e [YamlEntry], key: &str) -> Option<&'e str> {
    yaml::get(properties, key).filter(|value| !value.is_empty())
}

/// Keeps room for an icon or an image, which is not fetched.
fn set_picture(builder: &mut Builder, node: usize, properties: &[YamlEntry]) -> Result<(), Error> {
    let side =
        |key: &str| property(properties, key)?.parse().ok().filter(|side| (1.0..=LARGEST_PICTURE).contains(side));
    let height = side("h").or(side("w")).unwrap_or(PICTURE_SIZE);
    let size = Size::new(side("w").unwrap_or(height), height);
    builder.spend_extras(1)?;
    builder.notes.add(Note::Styles, "images");
    let node = &mut builder.nodes[node];
    node.label.get_or_insert_default();
    node.shape = Some(match property(properties, "form") {
        Some("square") => Shape::Box,
        Some("rounded") => Shape::Rounded,
        Some("circle") => Shape::Circle,
        _ => Shape::Plain,
    });
    node.extras.markup.icon = Some(Icon { size, is_above: true });
    Ok(())
}

/// Mermaid writes nothing in a shape such as a fork's bar, whatever its label.
pub fn clear_labels_of_symbols(builder: &mut Builder) {
    for node in &mut builder.nodes {
        if node.shape.is_some_and(|shape| shape.size_without_text().is_some()) {
            node.label = None;
        }
    }
}
