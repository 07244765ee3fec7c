//! The options with which a thesaurus or an ontology is drawn, unless its caller chooses others.
//!
//! Names are long and families large, so levels stand side by side, and siblings one below the other. Where that would
//! make a long strip of what is nearly a tree, it is stacked like the index of a book. What is deep and narrow points down.

use serde_json::{Value, json};

use crate::formats::reading::document::{OptionMap, VocabularyShape};

/// What a leaf and a level take when levels stand side by side, what a leaf takes when they do not, and a term's
/// share of a stacked drawing. These are about the means over real thesauri.
const LEAF_HEIGHT: f64 = 46.0;
const LEVEL_WIDTH: f64 = 220.0;
const LEAF_WIDTH: f64 = 170.0;
const STACKED_AREA: f64 = 13_000.0;
/// A drawing is too tall if it is higher than a screen, and this many times as high as it is wide.
const SCREEN_HEIGHT: f64 = 900.0;
const TALLEST_PROPORTION: f64 = 2.0;
/// The width of a stacked drawing over its height.
const PAGE_PROPORTION: f64 = 1.6;
/// Links are hard to follow between stacks, so there may be one for so many terms.
const TERMS_PER_LINK: usize = 20;
/// No arrangement of more can be read at once. Those get a warning that names `view`.
const MOST_STACKED_TERMS: usize = 3000;

pub fn add_defaults(shape: VocabularyShape, options: &mut OptionMap) {
    // A view keeps one arrangement while its nodes are opened and closed.
    let is_viewed = options.contains_key("view");
    let is_stacked = if options.contains_key("canvas") {
        options.get("direction").is_none_or(|direction| direction == "down" || direction == "up")
    } else {
        !is_viewed && !options.contains_key("direction") && is_better_stacked(shape)
    };
    let points_down = !is_viewed && shape.leaves as f64 * LEAF_WIDTH < shape.levels as f64 * LEVEL_WIDTH;
    let mut set = |name: &str, value: Value| {
        options.entry(name).or_insert(value);
    };
    if is_stacked {
        let height = (shape.terms as f64 * STACKED_AREA / PAGE_PROPORTION).sqrt().ceil();
        set("canvas", json!({ "width": (PAGE_PROPORTION * height).ceil(), "height": height }));
        // It is also the gap between the lines of a stack.
        set("levelGap", json!(18));
        return;
    }
    set("direction", json!(if points_down { "down" } else { "right" }));
    if shape.further_parents == 0 {
        // The lines of a list need little air, as no link has to pass between them.
        set("nodeGap", json!(10));
    } else {
        // Where lines of one look cross at right angles, it is hard to see which is which. Curves need more room.
        set("edgeStyle", json!("curved"));
        set("levelGap", json!(64));
        set("nodeGap", json!(if points_down { 32 } else { 20 }));
    }
}

fn is_better_stacked(shape: VocabularyShape) -> bool {
    let height = shape.leaves as f64 * LEAF_HEIGHT;
    let is_too_tall = height > SCREEN_HEIGHT.max(TALLEST_PROPORTION * shape.levels as f64 * LEVEL_WIDTH);
    is_too_tall && shape.terms <= MOST_STACKED_TERMS && shape.further_parents * TERMS_PER_LINK <= shape.terms
}
