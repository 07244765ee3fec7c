//! How groups, ports, rows and their values are read: see `lenient.rs`.

use serde::de::{MapAccess, SeqAccess};

use super::lenient::{Lenient, LenientItem, LenientObject, LenientVisitor, Scalar, Verdict};
use super::remarks::Remark;
use crate::geometry::Side;
use crate::geometry::direction::Direction;
use crate::geometry::shape::Arrow;
use crate::model::colors::{Color, Colors};
use crate::model::group::Group;
use crate::model::look::{is_dash_pattern, is_font_size, is_stroke_width};
use crate::model::markup::Align;
use crate::model::port::Port;
use crate::model::table::Row;
use crate::support::limits;

// What to send in place of an unusable value.
const ID: &str = "a string or an integer";
const TEXT: &str = "a string";
const COLOR: &str = "a CSS colour, such as \"#27498f\" or \"teal\"";

macro_rules! read_from_strings {
    ($($name:ty),*) => {
        $(impl Lenient for $name {
            fn from_scalar(scalar: Scalar) -> Option<Self> {
                scalar.parse()
            }
        })*
    };
}

read_from_strings!(Align, Arrow, Color, Direction, Side);

impl Lenient for Group {
    fn from_object<'de, A: MapAccess<'de>>(mut object: LenientObject<A>) -> Result<Option<Self>, A::Error> {
        let mut id = None;
        let mut group = Self::new("");
        while let Some(key) = object.next_key()? {
            match &*key {
                "id" => id = object.value("id", ID)?,
                "label" => group.label = object.value("label", TEXT)?,
                "parentId" => group.parent_id = object.value("parentId", "the id of a group")?,
                "direction" => group.direction = object.value("direction", "`down`, `up`, `right` or `left`")?,
                "ports" => group.ports = object.value("ports", "a list such as [{\"id\": \"out\"}]")?,
                "class" => group.class = object.value("class", TEXT)?,
                "colors" => group.colors = object.value("colors", "an object with `fill`, `stroke` or `text`")?,
                "fontSize" => {
                    group.font_size = object.valid_value("fontSize", "a number from 1 to 1000", is_font_size)?
                }
                "strokeWidth" => {
                    group.stroke_width =
                        object.valid_value("strokeWidth", "a number from 0 to 100", is_stroke_width)?;
                }
                "dashes" => {
                    let is_valid = |lengths: &Vec<f64>| is_dash_pattern(lengths);
                    group.dashes = object.valid_value("dashes", "up to 8 lengths, such as [5, 3]", is_valid)?;
                }
                "tooltip" => group.tooltip = object.value("tooltip", TEXT)?,
                "href" => group.href = object.value("href", TEXT)?,
                _ => object.ignore_value()?,
            }
        }
        Ok(id.map(|id| Self { id, ..group }))
    }
}

impl LenientItem for Group {
    const SEND: &'static str = "an object with an `id`";
    const MOST_KEPT: usize = limits::GROUPS + 1;

    fn set_place(&mut self, place: usize) {
        self.sent_at = Some(place);
    }
}

impl Lenient for Colors {
    fn from_object<'de, A: MapAccess<'de>>(mut object: LenientObject<A>) -> Result<Option<Self>, A::Error> {
        let mut colors = Self::default();
        while let Some(key) = object.next_key()? {
            match &*key {
                "fill" => colors.fill = object.value("fill", COLOR)?,
                "stroke" => colors.stroke = object.value("stroke", COLOR)?,
                "text" => colors.text = object.value("text", COLOR)?,
                _ => {
                    object.ignore_value()?;
                    object.remark(Remark::new("", "has a field that was skipped; send `fill`, `stroke` or `text`"));
                }
            }
        }
        Ok(Some(colors))
    }
}

impl Lenient for Port {
    fn from_object<'de, A: MapAccess<'de>>(mut object: LenientObject<A>) -> Result<Option<Self>, A::Error> {
        let mut id = None;
        let mut port = Self { id: "".into(), side: None, x: None, y: None, order: None };
        while let Some(key) = object.next_key()? {
            match &*key {
                "id" => id = object.value("id", ID)?,
                "side" => port.side = object.value("side", "`top`, `right`, `bottom` or `left`")?,
                "x" => port.x = object.value("x", "a number")?,
                "y" => port.y = object.value("y", "a number")?,
                "order" => port.order = object.value("order", "an integer")?,
                _ => object.ignore_value()?,
            }
        }
        if port.x.is_some() != port.y.is_some() {
            let lone = if port.x.is_some() { "x" } else { "y" };
            object.remark(Remark::skipped(lone, "`x` and `y` together"));
        }
        Ok(id.map(|id| Self { id, ..port }))
    }
}

impl LenientItem for Port {
    const SEND: &'static str = "an object with an `id`";
}

impl LenientItem for String {
    const SEND: &'static str = "a string";
}

impl Lenient for Row {
    fn from_object<'de, A: MapAccess<'de>>(mut object: LenientObject<A>) -> Result<Option<Self>, A::Error> {
        let mut id = None;
        let mut cells = None;
        while let Some(key) = object.next_key()? {
            match &*key {
                "id" => id = object.value("id", ID)?,
                "cells" => cells = object.value("cells", "a list of strings")?,
                _ => object.ignore_value()?,
            }
        }
        Ok(cells.map(|RowCells(cells)| Self::new(id, cells)))
    }
}

impl LenientItem for Row {
    const SEND: &'static str = "an object with `cells`";
}

/// An unusable cell stays, empty, so that the later ones keep their columns.
struct RowCells(Vec<String>);

impl Lenient for RowCells {
    fn from_list<'de, A: SeqAccess<'de>>(mut list: A, remarks: &mut Vec<Remark>) -> Result<Option<Self>, A::Error> {
        let mut cells = Vec::new();
        while let Some(outcome) = list.next_element_seed(LenientVisitor::new(remarks))? {
            if matches!(outcome, Verdict::Unusable) {
                Remark::skipped("", TEXT).under(cells.len()).add_to(remarks);
            }
            cells.push(if let Verdict::Usable(text) = outcome { text } else { String::new() });
        }
        Ok(Some(Self(cells)))
    }
}
