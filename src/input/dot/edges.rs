//! What its attributes make of an edge.

use super::attributes::Attributes;
use super::look::Whole;
use super::shapes;
use crate::input::builder::{Builder, Note, Notes};
use crate::model::colors::Colors;
use crate::model::error::Error;
use crate::model::extras::Extras;
use crate::model::geometry::Side;
use crate::model::id::Id;
use crate::model::look::{EdgeExtras, LONGEST_MIN_LENGTH};
use crate::model::shape::Arrow;
use crate::model::table::Table;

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

impl Attributes<'_> {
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
