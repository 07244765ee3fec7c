//! The nodes' `pos`. Graphviz writes it in points, and `neato -n` reads it so; but neato and fdp read it in inches.

use super::attributes::POINTS_PER_INCH;
use super::graph::Root;
use super::parsed::DotElement;
use super::values;
use crate::formats::reading::builder::Builder;
use crate::formats::reading::document::Content;
use crate::formats::reading::notes::Note;
use crate::geometry::Point;
use crate::model::warning::{Warning, WarningCode};

/// Graphviz's default node is this wide, in points. A drawing whose centres all lie nearer together is in inches.
const NARROWEST_IN_POINTS: f64 = 54.0;
/// A drawing that would be wider than this many inches, which is two and a half metres, is in points.
const WIDEST_IN_INCHES: f64 = 100.0;

pub fn add(nodes: &[DotElement], root: &Root, builder: &mut Builder) {
    let mut positions = Vec::new();
    for (index, node) in nodes.iter().enumerate() {
        let Some(value) = node.attributes.get("pos") else { continue };
        match parse(value) {
            Some(position) => positions.push((index, position)),
            None => node.attributes.not_honoured("pos", Note::Constraints, &mut builder.notes),
        }
    }
    // dot ignores positions too.
    if !root.content.needs_positions() && root.content != Content::Network {
        return;
    }
    let unit = unit(span(positions.iter().map(|&(_, position)| position)), root, builder);
    for (index, [x, y]) in positions {
        let node = &mut builder.nodes[index];
        node.x = Some(x * unit);
        // Graphviz's y grows upwards.
        node.y = Some(0.0 - y * unit);
        node.is_centred = true;
        if root.content == Content::Network && is_pinned(&nodes[index], root) {
            node.extras.pinned = Some(true);
        }
    }
}

/// The engine `nop` is `neato -n`, which moves no node.
fn is_pinned(node: &DotElement, root: &Root) -> bool {
    node.attributes.get("pos").is_some_and(|value| value.trim_end().ends_with('!'))
        || node.attributes.is_true("pin")
        || root.attributes.lowercase("layout").starts_with("nop")
}

/// Such as `1,2.5` or `1,2.5!`.
fn parse(value: &str) -> Option<Point> {
    let x = values::leading_number(value)?;
    let y = values::leading_number(x.rest.strip_prefix(',')?)?;
    Some([x.number, y.number])
}

/// The longer side of the box around them.
fn span(positions: impl Iterator<Item = Point>) -> f64 {
    let mut least = [f64::INFINITY; 2];
    let mut most = [f64::NEG_INFINITY; 2];
    for position in positions {
        for axis in 0..2 {
            least[axis] = least[axis].min(position[axis]);
            most[axis] = most[axis].max(position[axis]);
        }
    }
    (most[0] - least[0]).max(most[1] - least[1]).max(0.0)
}

/// In points. Which engine and flags a file is meant for is often known only to its author.
fn unit(span: f64, root: &Root, builder: &mut Builder) -> f64 {
    let is_output_of_graphviz = root.attributes.get("bb").is_some();
    if is_output_of_graphviz {
        return 1.0;
    }
    if let Some(scale) = root.attributes.number("inputscale", &mut builder.notes) {
        return if scale > 0.0 { POINTS_PER_INCH / scale } else { 1.0 };
    }
    let mut guess = |unit: &str| {
        let message = format!(
            "`pos` was taken to be in {unit}, going by the size of the drawing; set `inputscale` to 1 for inches, or \
            to 72 for points"
        );
        builder.document.warnings.push(Warning::new(WarningCode::InputGuessed, message));
    };
    let engine = root.attributes.lowercase("layout");
    // A network that names no engine is taken to be for neato.
    if engine == "neato" || engine == "fdp" || engine.is_empty() && root.content == Content::Network {
        if span <= WIDEST_IN_INCHES {
            return POINTS_PER_INCH;
        }
        guess("points");
    } else if root.content == Content::Placed && span > 0.0 && span < NARROWEST_IN_POINTS {
        guess("inches");
        return POINTS_PER_INCH;
    }
    1.0
}
