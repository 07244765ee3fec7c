//! A node's name, shape, text and class.

use super::{links, text};
use crate::input::builder::{Builder, Note};
use crate::input::scanner::Scanner;
use crate::model::error::Error;
use crate::model::shape::Shape;

/// What opens a shape, what may close it, our nearest shape, and its name if that is not the same. Longer ones first.
const BRACKETS: [(&str, &[&str], Shape, &str); 12] = [
    ("(((", &[")))"], Shape::Ellipse, "double circle"),
    ("((", &["))"], Shape::Ellipse, ""),
    ("([", &["])"], Shape::Rounded, ""),
    ("[[", &["]]"], Shape::Box, "subroutine"),
    ("[(", &[")]"], Shape::Rounded, "cylinder"),
    ("[/", &["/]", "\\]", "]"], Shape::Box, "slanted box"),
    ("[\\", &["\\]", "/]", "]"], Shape::Box, "slanted box"),
    ("{{", &["}}"], Shape::Rounded, "hexagon"),
    ("[", &["]"], Shape::Box, ""),
    ("(", &[")"], Shape::Rounded, ""),
    ("{", &["}"], Shape::Diamond, ""),
    (">", &["]"], Shape::Box, "flag"),
];

pub fn name<'a>(scanner: &mut Scanner<'a>) -> &'a str {
    let (rest, mut length) = (scanner.rest(), 0);
    for (place, letter) in rest.char_indices() {
        let is_inner = "-.:/&'!?#$*+".contains(letter)
            && place > 0
            && !links::begins(&rest[place..])
            && !rest[place..].starts_with(":::");
        if !(letter.is_ascii_alphanumeric()
            || letter == '_'
            || is_inner
            || !letter.is_ascii() && !letter.is_whitespace())
        {
            break;
        }
        length = place + letter.len_utf8();
    }
    scanner.take(length)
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
    if let Some((_, ends, shape, odd)) = BRACKETS.into_iter().find(|(start, ..)| ahead.eat(start)) {
        *scanner = ahead;
        (builder.nodes[node].label, builder.nodes[node].shape) =
            (Some(text::take_through(scanner, ends, opened)?), Some(shape));
        if !odd.is_empty() {
            builder.notes.add(Note::Styles, odd);
        }
    }
    if scanner.eat("@{") {
        for (key, value) in properties(scanner)? {
            set(builder, node, key, value);
        }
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

fn set(builder: &mut Builder, node: usize, key: &str, value: &str) {
    let own = &mut builder.nodes[node];
    match (key, value) {
        ("label", _) => own.label = Some(text::plain(value)),
        ("shape", "rect" | "rectangle" | "proc" | "process") => own.shape = Some(Shape::Box),
        ("shape", "rounded" | "event" | "stadium" | "pill" | "terminal") => own.shape = Some(Shape::Rounded),
        ("shape", "circle" | "circ") => own.shape = Some(Shape::Ellipse),
        ("shape", "diam" | "diamond" | "decision" | "question") => own.shape = Some(Shape::Diamond),
        ("shape", _) => builder.notes.add(Note::Styles, value),
        _ => builder.notes.add(Note::Styles, key),
    }
}
