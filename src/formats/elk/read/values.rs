//! The values of ELK's options, which are all text. Each function gives `None` for what ELK would not take either.

use crate::formats::elk::template::settings::{Alignment, LabelPlacement, LabelPosition, PortLabels, Sizing};
use crate::geometry::{Point, Side};
use crate::model::framing::Insets;
use crate::support::limits::MAGNITUDE;

/// The meaning of one of an enum's constants, which are listed in ELK's order. ELK takes a constant's exact name, or
/// its number.
pub fn choice<T: Copy>(text: &str, constants: &[(&str, T)]) -> Option<T> {
    let by_name = constants.iter().find(|(name, _)| *name == text);
    let (_, meaning) = by_name.or_else(|| constants.get(text.parse::<usize>().ok()?))?;
    Some(*meaning)
}

pub fn switch(text: &str) -> Option<bool> {
    text.to_ascii_lowercase().parse().ok()
}

pub fn coordinate(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.abs() <= MAGNITUDE)
}

pub fn length(text: &str) -> Option<f64> {
    coordinate(text).filter(|&number| number >= 0.0)
}

/// The parts of a set such as `[H_LEFT, V_TOP]`, a vector such as `(3,4)`, or a padding such as `[top=5,left=2]`.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| letter.is_whitespace() || "[](){}\",;=".contains(letter)).filter(|word| !word.is_empty())
}

pub fn vector(text: &str) -> Option<Point> {
    let mut words = words(text);
    let point = [coordinate(words.next()?)?, coordinate(words.next()?)?];
    words.next().is_none().then_some(point)
}

/// A side that is left out has none.
pub fn insets(text: &str) -> Option<Insets> {
    let mut lengths = [0.0; 4];
    let mut words = words(text);
    while let Some(name) = words.next() {
        let side = match name {
            "top" => Side::Top,
            "right" => Side::Right,
            "bottom" => Side::Bottom,
            "left" => Side::Left,
            _ => return None,
        };
        lengths[side.number()] = length(words.next()?)?;
    }
    Some(Insets::from_fn(|side| lengths[side.number()]))
}

/// Some of an enum's constants.
struct Set<'a>(&'a str);

impl<'a> Set<'a> {
    /// One unknown member spoils the whole set.
    fn new(text: &'a str, constants: &[&str]) -> Option<Self> {
        words(text).all(|word| constants.contains(&word)).then_some(Self(text))
    }

    fn has(&self, constant: &str) -> bool {
        words(self.0).any(|word| word == constant)
    }

    /// The place in `alternatives` of the one that it has, unless it has none or several.
    fn one_of(&self, alternatives: &[&str]) -> Option<u8> {
        let mut present = (0..alternatives.len()).filter(|&place| self.has(alternatives[place]));
        let first = present.next()?;
        present.next().is_none().then_some(first as u8)
    }
}

const COLUMNS: [&str; 3] = ["H_LEFT", "H_CENTER", "H_RIGHT"];
const ROWS: [&str; 3] = ["V_TOP", "V_CENTER", "V_BOTTOM"];

/// A label is placed only if the set has a column, a row, and either `INSIDE` or `OUTSIDE`.
pub fn label_placement(text: &str) -> Option<LabelPlacement> {
    let set = Set::new(text, &[COLUMNS, ROWS, ["INSIDE", "OUTSIDE", "H_PRIORITY"]].concat())?;
    let (Some(column), Some(row)) = (set.one_of(&COLUMNS), set.one_of(&ROWS)) else {
        return Some(LabelPlacement::AsSent);
    };
    let cell = [column, row];
    let beside = [Some(Side::Left), None, Some(Side::Right)][usize::from(column)];
    let above_or_below = [Some(Side::Top), None, Some(Side::Bottom)][usize::from(row)];
    let beyond = if set.has("H_PRIORITY") { beside.or(above_or_below) } else { above_or_below.or(beside) };
    Some(match (set.has("INSIDE"), set.has("OUTSIDE")) {
        (true, false) => LabelPlacement::At(LabelPosition { beyond: None, cell }),
        (false, true) if beyond.is_some() => LabelPlacement::At(LabelPosition { beyond, cell }),
        _ => LabelPlacement::AsSent,
    })
}

/// The shares of the spare width and height that lie before the content.
pub fn content_alignment(text: &str) -> Option<Point> {
    let set = Set::new(text, &[COLUMNS, ROWS].concat())?;
    Some([COLUMNS, ROWS].map(|alternatives| f64::from(set.one_of(&alternatives).unwrap_or(0)) / 2.0))
}

pub fn port_labels(text: &str) -> Option<PortLabels> {
    const NEAR: &str = "NEXT_TO_PORT_IF_POSSIBLE";
    let constants = ["OUTSIDE", "INSIDE", NEAR, "ALWAYS_SAME_SIDE", "ALWAYS_OTHER_SAME_SIDE", "SPACE_EFFICIENT"];
    let set = Set::new(text, &constants)?;
    Some(match (set.has("INSIDE"), set.has("OUTSIDE")) {
        (true, _) => PortLabels::Inside,
        (_, true) if set.has(NEAR) => PortLabels::OutsideAndNear,
        (_, true) => PortLabels::Outside,
        _ => PortLabels::Fixed,
    })
}

pub fn sizing(text: &str) -> Option<Sizing> {
    let set = Set::new(text, &["PORTS", "PORT_LABELS", "NODE_LABELS", "MINIMUM_SIZE"])?;
    Some(Sizing {
        labels: set.has("NODE_LABELS"),
        ports: set.has("PORTS"),
        port_labels: set.has("PORT_LABELS"),
        minimum: set.has("MINIMUM_SIZE"),
    })
}

pub fn port_alignment(text: &str) -> Option<Alignment> {
    let constants = [
        ("DISTRIBUTED", Alignment::Distributed),
        ("JUSTIFIED", Alignment::Justified),
        ("BEGIN", Alignment::Packed(0.0)),
        ("CENTER", Alignment::Packed(0.5)),
        ("END", Alignment::Packed(1.0)),
    ];
    choice(text, &constants)
}
