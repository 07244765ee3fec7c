//! What the outermost graph's attributes mean: options, the title, and what holds for all nodes and edges.

use serde_json::Value;

use super::attributes::{Attributes, POINTS_PER_INCH};
use super::labels::Names;
use super::values;
use crate::formats::reading::builder::Builder;
use crate::formats::reading::document::{Content, FormatOption};
use crate::formats::reading::notes::{Note, Notes};
use crate::support::error::Error;

/// Graphviz's least `nodesep`, in points.
const LEAST_NODE_GAP: f64 = 1.44;
/// A smaller `ranksep` would leave no room for an arrowhead.
const LEAST_LEVEL_GAP: f64 = 18.0;

/// What holds for the whole graph.
pub struct Root<'a> {
    pub name: &'a str,
    pub attributes: &'a Attributes<'a>,
    pub content: Content,
    pub is_directed: bool,
    /// Some node has a shape, so the others are ellipses, as in Graphviz.
    pub has_shapes: bool,
}

impl Root<'_> {
    pub fn is_sideways(&self) -> bool {
        let is = |name: &str| self.attributes.get("rankdir").is_some_and(|value| value.eq_ignore_ascii_case(name));
        is("lr") || is("rl")
    }

    /// What an edge's `len` is by default, in points.
    pub fn usual_edge_length(&self) -> f64 {
        POINTS_PER_INCH * if self.attributes.lowercase("layout") == "fdp" { 0.3 } else { 1.0 }
    }

    /// Whether edges may end at clusters.
    pub fn is_compound(&self) -> bool {
        self.attributes.is_true("compound")
    }

    /// An empty `splines` is not the default, but the same as `none`.
    pub fn hides_edges(&self) -> bool {
        self.attributes
            .word("splines")
            .is_some_and(|word| word.text.is_empty() || word.text.eq_ignore_ascii_case("none"))
    }

    pub fn add_title(&self, builder: &mut Builder) -> Result<(), Error> {
        let names = Names { graph: Some(self.name), ..Names::default() };
        self.attributes.spend(builder, names, 0)?;
        let context = self.attributes.context(names, &mut builder.notes);
        let mut title = self.attributes.text("label", context, &mut builder.notes);
        if let Some(color) = self.attributes.color("fontcolor", &mut builder.notes) {
            title.markup.restyle(|style| style.color = style.color.or(Some(color)));
        }
        let extras = &mut *builder.document.graph.extras;
        extras.title = title.text;
        extras.title_markup = title.markup;
        extras.has_own_line_styles = true;
        Ok(())
    }

    pub fn add_options(&self, builder: &mut Builder) {
        let attributes = self.attributes;
        let notes = &mut builder.notes;
        let mut add =
            |name: &'static str, value: Value| builder.document.format_options.push(FormatOption::new(name, value));
        if let Some(color) = attributes.color("bgcolor", notes) {
            add("background", color.to_string().into());
        }
        if let Some(direction) = self.direction(notes) {
            add("direction", direction.into());
        }
        if let Some(gap) = attributes.inches("nodesep", notes) {
            add("nodeGap", gap.max(LEAST_NODE_GAP).into());
        }
        if let Some(gap) = attributes.inches("ranksep", notes) {
            add("levelGap", gap.max(LEAST_LEVEL_GAP).into());
        }
        if let Some(style) = self.edge_style(notes) {
            add("edgeStyle", style.into());
        }
        if attributes.lowercase("ordering") == "out" {
            add("keepOrder", true.into());
        } else {
            attributes.not_honoured("ordering", Note::Constraints, notes);
        }
        if attributes.is_true("concentrate") {
            add("merge", "always".into());
        }

        let engines: &[&str] =
            if self.content == Content::Network { &["neato", "fdp", "sfdp", "nop", "nop1", "nop2"] } else { &["dot"] };
        if !self.content.needs_positions() && !engines.contains(&&*attributes.lowercase("layout")) {
            attributes.not_honoured("layout", Note::Constraints, notes);
        }
        if attributes.lowercase("clusterrank") != "local" {
            attributes.not_honoured("clusterrank", Note::Constraints, notes);
        }
        for name in ["URL", "href"] {
            attributes.not_honoured(name, Note::Styles, notes);
        }
    }

    fn direction(&self, notes: &mut Notes) -> Option<&'static str> {
        match &*self.attributes.lowercase("rankdir") {
            "tb" | "td" => Some("down"),
            "bt" => Some("up"),
            "lr" => Some("right"),
            "rl" => Some("left"),
            _ => {
                self.attributes.not_honoured("rankdir", Note::Constraints, notes);
                None
            }
        }
    }

    fn edge_style(&self, notes: &mut Notes) -> Option<&'static str> {
        // The splines of neato are straight wherever no node is in the way, and its lines take no notice of nodes.
        let is_network = self.content == Content::Network;
        let splines = if is_network { "straight" } else { "curved" };
        match &*self.attributes.lowercase("splines") {
            "none" => None,
            "ortho" => Some("orthogonal"),
            "curved" => Some("curved"),
            "spline" | "compound" => Some(splines),
            "line" | "false" | "no" | "0" if is_network => None,
            "polyline" | "line" | "false" | "no" | "0" => Some("straight"),
            other if values::is_true(other) => Some(splines),
            _ => {
                self.attributes.not_honoured("splines", Note::Styles, notes);
                None
            }
        }
    }
}
