//! ELK's `layoutOptions`. As in ELK, an option goes by its full id or by any end of that which no other has.

use serde_json::Value;

use crate::model::elk::settings::{Alignment, Origin, Placement, PortConstraints, PortLabels, Settings, Sizing};
use crate::model::framing::Insets;
use crate::model::geometry::{Side, Size};
use crate::model::limits::MAGNITUDE;
use crate::model::options::Direction;

/// Each id without the prefixes that all have, and how many of its parts a name needs at least.
const IDS: [(&str, usize); 33] = [
    ("algorithm", 1),
    ("direction", 1),
    ("edgeRouting", 1),
    ("hierarchyHandling", 1),
    ("mergeEdges", 1),
    ("padding", 1),
    ("spacing.nodeNode", 1),
    ("spacing.nodeNodeBetweenLayers", 1),
    ("spacing.baseValue", 1),
    ("spacing.portPort", 1),
    ("spacing.labelNode", 1),
    ("spacing.edgeLabel", 1),
    ("json.shapeCoords", 1),
    ("json.edgeCoords", 1),
    ("portConstraints", 1),
    ("portAlignment.default", 2),
    ("portAlignment.north", 1),
    ("portAlignment.east", 1),
    ("portAlignment.south", 1),
    ("portAlignment.west", 1),
    ("portLabels.placement", 2),
    ("nodeLabels.placement", 2),
    ("nodeLabels.padding", 2),
    ("nodeSize.constraints", 2),
    ("nodeSize.minimum", 1),
    ("layering.layerConstraint", 1),
    ("port.side", 1),
    ("port.index", 1),
    ("port.borderOffset", 1),
    ("port.anchor", 1),
    ("edgeLabels.placement", 2),
    ("edgeLabels.inline", 1),
    ("separateConnectedComponents", 1),
];

const COMPASS: [&str; 4] = ["north", "east", "south", "west"];

/// The id of the option that `key` names, if it is one that is honoured.
pub fn id_of(key: &str) -> Option<&'static str> {
    let name = ["de.cau.cs.kieler.", "org.", "eclipse.", "elk.", "layered."]
        .into_iter()
        .fold(key, |name, prefix| name.strip_prefix(prefix).unwrap_or(name));
    let parts = name.split('.').count();
    let is_named = |&&(id, least): &&(&str, usize)| {
        parts >= least && id.strip_suffix(name).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
    };
    IDS.iter().find(is_named).map(|&(id, _)| id)
}

/// The option of ours that one of the root's stands for. `Some(None)` if its value is none of ELK's.
pub fn of_root(id: &str, word: &str) -> Option<Option<(&'static str, Value)>> {
    let gap = |name| Some((name, number(word)?.into()));
    Some(match (id, word) {
        ("direction", "down" | "up" | "right" | "left") => Some(("direction", word.into())),
        ("spacing.nodeNode", _) => gap("nodeGap"),
        ("spacing.nodeNodeBetweenLayers", _) => gap("levelGap"),
        ("edgeRouting", "orthogonal") => Some(("edgeStyle", word.into())),
        ("edgeRouting", "polyline") => Some(("edgeStyle", "straight".into())),
        ("edgeRouting", "splines") => Some(("edgeStyle", "curved".into())),
        ("mergeEdges", "true") => Some(("merge", "always".into())),
        ("direction" | "edgeRouting", _) => None,
        _ => return None,
    })
}

/// `word` is the value in lower case. Returns `None` if it is not honoured.
pub fn set(settings: &mut Settings, id: &str, word: &str) -> Option<()> {
    let has = |member: &str| words(word).any(|own| own == member);
    match id {
        "algorithm" if word.ends_with("layered") || word.ends_with("mrtree") => {}
        // Only the root's count, and those have been taken.
        "edgeRouting" => {}
        "mergeEdges" if word == "false" => {}
        "separateConnectedComponents" if word == "true" => {}
        "direction" => {
            let directions = [Direction::Down, Direction::Up, Direction::Right, Direction::Left];
            settings.direction = Some(choice(word, ["down", "up", "right", "left"], directions)?);
        }
        "hierarchyHandling" => {
            let values = [None, Some(true), Some(false)];
            settings.includes_children = choice(word, ["inherit", "include_children", "separate_children"], values)?;
        }
        "padding" => settings.padding = Some(insets(word)?),
        "spacing.nodeNode" => settings.gaps[0] = Some(length(word)?),
        "spacing.nodeNodeBetweenLayers" => settings.gaps[1] = Some(length(word)?),
        "spacing.baseValue" => settings.base_gap = Some(length(word)?),
        "spacing.portPort" => settings.port_gap = Some(length(word)?),
        "spacing.labelNode" => settings.label_gap = Some(length(word)?),
        "spacing.edgeLabel" => settings.edge_label_gap = Some(length(word)?),
        "json.shapeCoords" => {
            settings.shape_origin = origin(word).filter(|&origin| origin != Some(Origin::Container))?
        }
        "json.edgeCoords" => settings.edge_origin = origin(word)?,
        "portConstraints" => {
            use PortConstraints::{FixedOrder, FixedPosition, FixedSide, Free};
            let names = ["free", "fixed_side", "fixed_order", "fixed_ratio", "fixed_pos"];
            settings.port_constraints =
                choice(word, names, [Free, FixedSide, FixedOrder, FixedPosition, FixedPosition])?;
        }
        "portAlignment.default" => settings.port_alignment = Some(alignment(word)?),
        "portLabels.placement" => {
            settings.port_labels = match (has("inside"), has("outside")) {
                (true, _) => PortLabels::Inside,
                (_, true) if has("next_to_port_if_possible") => PortLabels::OutsideAndNear,
                (_, true) => PortLabels::Outside,
                _ => PortLabels::Fixed,
            };
        }
        "nodeLabels.placement" => settings.placement = placement(word)?,
        "nodeLabels.padding" => settings.label_padding = Some(insets(word)?),
        "nodeSize.constraints" => {
            let [labels, ports, port_labels, minimum] =
                ["node_labels", "ports", "port_labels", "minimum_size"].map(has);
            settings.sizing = Sizing { labels, ports, port_labels, minimum };
        }
        "nodeSize.minimum" => {
            settings.least_size = Some(pair(word, length).map(|[width, height]| Size::new(width, height))?)
        }
        "layering.layerConstraint" => {
            let names = ["none", "first", "first_separate", "last", "last_separate"];
            let place = choice(word, names, [0, 1, 1, 2, 2])?;
            (settings.is_first, settings.is_last) = (place == 1, place == 2);
        }
        "port.side" => settings.side = Some(choice(word, COMPASS, Side::ALL)?),
        "port.index" => settings.index = Some(coordinate(word)? as i64),
        "port.borderOffset" => settings.border_offset = Some(coordinate(word)?),
        "port.anchor" => settings.anchor = Some(pair(word, coordinate)?),
        "edgeLabels.placement" => settings.slot = Some(choice(word, ["tail", "center", "head"], [0, 1, 2])?),
        "edgeLabels.inline" => settings.is_inline = Some(word.parse().ok()?),
        _ => {
            let side = choice(id.strip_prefix("portAlignment.")?, COMPASS, Side::ALL)?;
            settings.side_alignments[side.number()] = Some(alignment(word)?);
        }
    }
    Some(())
}

fn choice<T: Copy, const COUNT: usize>(word: &str, names: [&str; COUNT], values: [T; COUNT]) -> Option<T> {
    names.iter().position(|&name| name == word).map(|place| values[place])
}

/// The parts of a set such as `[H_LEFT, V_TOP]`, a vector such as `(3,4)`, or a padding such as `[top=5,left=2]`.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| letter.is_whitespace() || "[](){}\",;=".contains(letter)).filter(|word| !word.is_empty())
}

fn number(word: &str) -> Option<f64> {
    word.trim_end_matches("px").trim().parse().ok().filter(|number: &f64| number.is_finite())
}

fn coordinate(word: &str) -> Option<f64> {
    number(word).filter(|number| number.abs() <= MAGNITUDE)
}

fn length(word: &str) -> Option<f64> {
    coordinate(word).filter(|&number| number >= 0.0)
}

fn pair(text: &str, read: fn(&str) -> Option<f64>) -> Option<[f64; 2]> {
    words(text).take(3).map(read).collect::<Option<Vec<f64>>>()?.try_into().ok()
}

/// A side that is left out has none.
fn insets(text: &str) -> Option<Insets> {
    let (mut lengths, mut words) = ([0.0; 4], words(text));
    while let Some(name) = words.next() {
        lengths[choice(name, ["top", "right", "bottom", "left"], [0, 1, 2, 3])?] = length(words.next()?)?;
    }
    Some(Insets::from_fn(|side| lengths[side.number()]))
}

fn origin(word: &str) -> Option<Option<Origin>> {
    let origins = [None, Some(Origin::Container), Some(Origin::Parent), Some(Origin::Root)];
    choice(word, ["inherit", "container", "parent", "root"], origins)
}

fn alignment(word: &str) -> Option<Alignment> {
    use Alignment::{Distributed, Justified, Packed};
    let names = ["distributed", "justified", "begin", "center", "end"];
    choice(word, names, [Distributed, Justified, Packed(0.0), Packed(0.5), Packed(1.0)])
}

/// An empty set leaves labels where they were sent.
fn placement(text: &str) -> Option<Option<Placement>> {
    let (mut cell, mut is_outside, mut is_sideways) = ([1; 2], false, false);
    for word in words(text) {
        match word {
            "h_left" | "h_center" | "h_right" => cell[0] = choice(word, ["h_left", "h_center", "h_right"], [0, 1, 2])?,
            "v_top" | "v_center" | "v_bottom" => cell[1] = choice(word, ["v_top", "v_center", "v_bottom"], [0, 1, 2])?,
            "inside" | "outside" => is_outside = word == "outside",
            "h_priority" => is_sideways = true,
            _ => return None,
        }
    }
    let beside = [Some(Side::Left), None, Some(Side::Right)][usize::from(cell[0])];
    let above_or_below = [Some(Side::Top), None, Some(Side::Bottom)][usize::from(cell[1])];
    let beyond = if is_sideways { beside.or(above_or_below) } else { above_or_below.or(beside) };
    Some(words(text).next().map(|_| Placement { beyond: beyond.filter(|_| is_outside), cell }))
}
