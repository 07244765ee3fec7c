//! A node's name, shape, text and class.

use super::shapes::{self, BRACKETS};
use super::{links, text};
use crate::input::builder::{Builder, Note};
use crate::input::scanner::Scanner;
use crate::model::error::Error;
use crate::model::geometry::Size;
use crate::model::markup::{Icon, StyledText};
use crate::model::shape::Shape;

/// The side of an icon or an image that has a node to itself.
const PICTURE_SIZE: f64 = 48.0;

pub fn name<'a>(scanner: &mut Scanner<'a>) -> &'a str {
    let rest = scanner.rest();
    let belongs = |(place, letter): (usize, char)| match letter {
        _ if letter.is_ascii_alphanumeric() => true,
        _ if links::begins(&rest[place..]) || [":::", "%%"].iter().any(|mark| rest[place..].starts_with(mark)) => false,
        '-' | '=' | '"' | '&' => place > 0,
        _ => "_!#$%'*+.`?\\/,:".contains(letter) || !letter.is_ascii() && !letter.is_whitespace(),
    };
    scanner.take(rest.char_indices().find(|&own| !belongs(own)).map_or(rest.len(), |(place, _)| place))
}

pub fn take(scanner: &mut Scanner, builder: &mut Builder) -> Result<usize, Error> {
    let (at, id) = (scanner.at, name(scanner));
    if id.is_empty() {
        return Err(scanner.expected("a node's name"));
    }
    let node = builder.node(id, at)?;
    let mut ahead = *scanner;
    ahead.take_while(|letter| letter == ' ');
    let opened = ahead.at;
    if let Some((start, ends)) = BRACKETS.into_iter().find(|(start, _)| ahead.eat(start)) {
        *scanner = ahead;
        let (mut source, end) = text::take_through(scanner, ends.iter().map(|&(end, _)| end), opened)?;
        // In `[/path]` the slash is text.
        if ends[end].1 == Shape::Box {
            source.insert_str(0, &start[1..]);
        }
        builder.nodes[node].shape = Some(ends[end].1);
        set_label(builder, node, &source)?;
    }
    if scanner.eat("@{") {
        set(builder, node, &properties(scanner)?)?;
    }
    if scanner.eat(":::") {
        add_class(builder, node, name(scanner), at)?;
    }
    Ok(node)
}

pub fn add_class(builder: &mut Builder, node: usize, class: &str, at: usize) -> Result<(), Error> {
    builder.spend_text(class.len(), at)?;
    let classes = builder.nodes[node].class.get_or_insert_default();
    classes.extend([if classes.is_empty() { "" } else { " " }, class]);
    Ok(())
}

/// The pairs of `@{ key: value, … }`, after its brace.
pub fn properties<'a>(scanner: &mut Scanner<'a>) -> Result<Vec<(&'a str, &'a str)>, Error> {
    let mut pairs = Vec::new();
    loop {
        scanner.take_while(|letter| letter.is_whitespace() || letter == ',');
        if scanner.eat("}") {
            return Ok(pairs);
        }
        let key = scanner.take_while(char::is_alphanumeric);
        scanner.take_while(|letter| letter == ' ');
        if !scanner.eat(":") || pairs.len() > 100 {
            return Err(scanner.expected("`key: value`, or `}`"));
        }
        scanner.take_while(|letter| letter == ' ');
        let value = match ["\"", "'"].into_iter().find(|quote| scanner.eat(quote)) {
            Some(quote) => scanner.take_through(quote, scanner.at - 1)?,
            None => scanner.take_while(|letter| !",}\n".contains(letter)).trim(),
        };
        pairs.push((key, value));
    }
}

fn set_label(builder: &mut Builder, node: usize, source: &str) -> Result<(), Error> {
    let StyledText { text, markup } = text::styled(source, &mut builder.notes);
    builder.nodes[node].label = Some(text);
    if builder.nodes[node].extras.markup != markup {
        builder.spend_extras(1)?;
        builder.nodes[node].extras.markup = markup;
    }
    Ok(())
}

fn set(builder: &mut Builder, node: usize, pairs: &[(&str, &str)]) -> Result<(), Error> {
    let get = |key: &str| pairs.iter().rfind(|(own, _)| *own == key).map(|&(_, value)| value);
    if let Some(label) = get("label") {
        let is_markdown = get("labelType").is_none_or(|kind| kind == "markdown");
        let label = label.strip_prefix('`').and_then(|inner| inner.strip_suffix('`')).unwrap_or(label);
        set_label(builder, node, &if is_markdown { text::from_markdown(label) } else { label.to_owned() })?;
    }
    if let Some(name) = get("shape") {
        let (shape, is_exact) = shapes::named(name);
        builder.nodes[node].shape = Some(shape);
        if !is_exact {
            builder.notes.add(Note::Styles, name);
        }
    }
    if get("icon").or(get("img")).is_some() {
        let side = |key: &str| get(key)?.parse().ok().filter(|side| (1.0..=10_000.0).contains(side));
        let height = side("h").or(side("w")).unwrap_or(PICTURE_SIZE);
        let forms = [("square", Shape::Box), ("rounded", Shape::Rounded), ("circle", Shape::Circle)];
        builder.spend_extras(1)?;
        builder.notes.add(Note::Styles, "images");
        let own = &mut builder.nodes[node];
        own.label.get_or_insert_default();
        own.shape = Some(
            forms.into_iter().find(|&(name, _)| get("form") == Some(name)).map_or(Shape::Plain, |(_, shape)| shape),
        );
        own.extras.markup.icon = Some(Icon { size: Size::new(side("w").unwrap_or(height), height), is_above: true });
    }
    Ok(())
}
