//! The values of ELK's options, which are all text. Each function gives `None` for what ELK would not take either.

use crate::formats::elk::template::settings::{Alignment, LabelPlacement, LabelPosition, PortLabels, Sizing, Third};
use crate::geometry::{Point, Side};
use crate::model::framing::Insets;
use crate::support::limits::MAGNITUDE;

/// The meaning of one of an enum's constants, which are listed in ELK's order. ELK takes a constant's exact name, or
/// its number.
pub fn choice<T: Copy>(text: &str, constants: &[(&str, T)]) -> Option<T> {
    for &(name, meaning) in constants {
        if name == text {
            return Some(meaning);
        }
    }
    let &(_, meaning) = constants.get(text.parse::<usize>().ok()?)?;
    Some(meaning)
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

    /// The third whose name it has, unless it has none or several of these.
    fn third(&self, [start, middle, end]: [&str; 3]) -> Option<Third> {
        match (self.has(start), self.has(middle), self.has(end)) {
            (true, false, false) => Some(Third::Start),
            (false, true, false) => Some(Third::Middle),
            (false, false, true) => Some(Third::End),
            _ => None,
        }
    }
}

const COLUMNS: [&str; 3] = ["H_LEFT", "H_CENTER", "H_RIGHT"];
const ROWS: [&str; 3] = ["V_TOP", "V_CENTER", "V_BOTTOM"];

/// A label is placed only if the set has a column, a row, and either `INSIDE` or `OUTSIDE`.
pub fn label_placement(text: &str) -> Option<LabelPlacement> {
    let set = Set::new(text, &[COLUMNS, ROWS, ["INSIDE", "OUTSIDE", "H_PRIORITY"]].concat())?;
    let (Some(column), Some(row)) = (set.third(COLUMNS), set.third(ROWS)) else {
        return Some(LabelPlacement::AsSent);
    };
    let beside = match column {
        Third::Start => Some(Side::Left),
        Third::Middle => None,
        Third::End => Some(Side::Right),
    };
    let above_or_below = match row {
        Third::Start => Some(Side::Top),
        Third::Middle => None,
        Third::End => Some(Side::Bottom),
    };
    let beyond = if set.has("H_PRIORITY") { beside.or(above_or_below) } else { above_or_below.or(beside) };
    Some(match (set.has("INSIDE"), set.has("OUTSIDE")) {
        (true, false) => LabelPlacement::At(LabelPosition { beyond: None, column, row }),
        (false, true) if beyond.is_some() => LabelPlacement::At(LabelPosition { beyond, column, row }),
        _ => LabelPlacement::AsSent,
    })
}

/// The shares of the spare width and height that lie before the content.
pub fn content_alignment(text: &str) -> Option<Point> {
    let set = Set::new(text, &[COLUMNS, ROWS].concat())?;
    let column = set.third(COLUMNS).unwrap_or(Third::Start);
    let row = set.third(ROWS).unwrap_or(Third::Start);
    Some([column.share(), row.share()])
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
        ("BEGIN", Alignment::Packed(Third::Start)),
        ("CENTER", Alignment::Packed(Third::Middle)),
        ("END", Alignment::Packed(Third::End)),
    ];
    choice(text, &constants)
}
