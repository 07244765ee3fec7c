//! Which CSS holds for which node, subgraph and link. A class may be used before it is defined, so styles are applied
//! once the whole text is read.

use foldhash::HashMap;

use super::css::Css;
use super::nodes::append_class;
use super::subgraphs::Subgraphs;
use crate::formats::reading::builder::Builder;
use crate::formats::reading::notes::{Note, Notes};
use crate::geometry::shape::Shape;
use crate::model::appearance::{Appearance, Palette, Theme};
use crate::model::colors::Colors;
use crate::support::error::Error;

/// The classes that mean something in our SVG. An author's class of such a name means only what the author says.
const STYLED_CLASSES: [&str; 7] = ["dashed", "dotted", "thick", "invisible", "double", "open", "both"];
/// The classes that Mermaid gives to every node, and to every subgraph. Later ones win.
const NODE_CLASSES: [&str; 2] = ["default", "node"];
const SUBGRAPH_CLASSES: [&str; 1] = ["cluster"];
/// Classes of other parts of Mermaid's SVG, which a `classDef` reaches there but not here.
const INNER_CLASSES: [&str; 5] = ["cluster-label", "edgeLabel", "edgePaths", "labelBkg", "nodeLabel"];

/// The size of an edge's label in our pictures: 12 where a node's is 14.
const EDGE_FONT_SIZE: f64 = Appearance::FONT_SIZE * 6.0 / 7.0;

/// The usual colours of each element, for an opacity that has no colour beside it.
impl Palette {
    fn for_node(&self, shape: Option<Shape>) -> Colors {
        match shape {
            Some(Shape::Plain) => Colors::default(),
            Some(Shape::Point | Shape::Bar) => Colors { fill: Some(self.line), stroke: Some(self.line), text: None },
            _ => Colors { fill: Some(self.node_fill), stroke: Some(self.line), text: None },
        }
    }

    fn for_group(&self) -> Colors {
        Colors { fill: Some(self.group_tint.faded(self.group_opacity)), stroke: Some(self.group_line), text: None }
    }

    fn for_edge(&self) -> Colors {
        Colors { stroke: Some(self.line), ..Colors::default() }
    }
}

#[derive(Default)]
pub struct StyleRules<'a> {
    classes: HashMap<&'a str, Css>,
    by_node_id: HashMap<&'a str, Css>,
    /// The keys of `by_node_id`, in the order written.
    styled_ids: Vec<&'a str>,
    of_all_links: Css,
    /// By the link's number, as are its classes.
    by_link: HashMap<usize, Css>,
    link_classes: HashMap<usize, Vec<&'a str>>,
}

impl<'a> StyleRules<'a> {
    pub fn define_class(&mut self, name: &'a str, css: &Css, notes: &mut Notes) {
        if INNER_CLASSES.contains(&name) {
            notes.add(Note::Styles, &format!("classDef {name}"));
        }
        self.classes.entry(name).or_default().merge(css);
    }

    pub fn style_node(&mut self, id: &'a str, css: &Css) {
        if !self.by_node_id.contains_key(id) {
            self.styled_ids.push(id);
        }
        self.by_node_id.entry(id).or_default().merge(css);
    }

    /// Unlike a node's style, a link's replaces its earlier one.
    pub fn style_link(&mut self, number: usize, css: &Css) {
        self.by_link.insert(number, css.clone());
    }

    pub fn style_all_links(&mut self, css: &Css) {
        self.of_all_links = css.clone();
    }

    pub fn add_class_to_link(&mut self, number: usize, class: &'a str) {
        self.link_classes.entry(number).or_default().push(class);
    }

    pub fn apply(&self, builder: &mut Builder, subgraphs: &Subgraphs, theme: Theme) -> Result<(), Error> {
        let groups = subgraphs.nodes();
        let palette = Palette::of(theme);
        for node in 0..builder.nodes.len() {
            self.apply_to_node(builder, node, groups.contains(&node), &palette)?;
        }
        for edge in 0..builder.edges.len() {
            self.apply_to_edge(builder, edge, &palette)?;
        }
        // Mermaid makes a node of each, but they are slips or leftovers.
        let subgraph_ids = subgraphs.ids();
        for &id in &self.styled_ids {
            if builder.find(&id.into()).is_none() && !subgraph_ids.contains(id) {
                builder.notes.add(Note::Skipped, &format!("style {id}, which names no node"));
            }
        }
        if self.by_link.keys().any(|&number| number >= builder.edges.len()) {
            builder.notes.add(Note::Skipped, "a linkStyle for a link that is not there");
        }
        Ok(())
    }

    fn css_of_classes<'c>(&self, classes: impl Iterator<Item = &'c str>) -> Css {
        let mut css = Css::default();
        for class in classes {
            if let Some(later) = self.classes.get(class) {
                css.merge(later);
            }
        }
        css
    }

    fn apply_to_node(
        &self,
        builder: &mut Builder,
        place: usize,
        is_group: bool,
        palette: &Palette,
    ) -> Result<(), Error> {
        let node = &mut builder.nodes[place];
        let written = node.class.take().unwrap_or_default();
        let given: &[&str] = if is_group { &SUBGRAPH_CLASSES } else { &NODE_CLASSES };
        let mut css = self.css_of_classes(given.iter().copied().chain(written.split_whitespace()));
        // A class hides the text too, while `style` reaches only the shape.
        let is_hidden_by_class = css.is_invisible();
        if let Some(style) = self.by_node_id.get(node.id.as_str()) {
            css.merge(style);
        }
        echo_classes(&mut node.class, written.split_whitespace());
        if is_hidden_by_class && css.is_invisible() {
            append_class(&mut node.class, "invisible");
        }
        let usual = if is_group { palette.for_group() } else { palette.for_node(node.shape) };
        node.colors = css.colors(usual).unless_empty();

        if css.needs_extras() {
            builder.spend_extras(1)?;
            let extras = &mut *builder.nodes[place].extras;
            css.restyle(&mut extras.markup);
            extras.font_size = css.font_size(Appearance::FONT_SIZE);
            extras.stroke_width = css.stroke_width;
            extras.dashes = css.dashes;
            extras.align = css.align;
        }
        Ok(())
    }

    fn apply_to_edge(&self, builder: &mut Builder, number: usize, palette: &Palette) -> Result<(), Error> {
        let edge = &mut builder.edges[number];
        let classes = self.link_classes.get(&number).map(Vec::as_slice).unwrap_or_default();
        let mut css = self.css_of_classes(classes.iter().copied());
        css.merge(&self.of_all_links);
        if let Some(style) = self.by_link.get(&number) {
            css.merge(style);
        }
        echo_classes(&mut edge.class, classes.iter().copied());
        // Mermaid hides the line and leaves its text, which the class would hide too.
        if css.is_invisible() && edge.label.is_none() {
            append_class(&mut edge.class, "invisible");
        }
        // A link's `fill` is there to keep its path empty.
        edge.colors = Colors { fill: None, ..css.colors(palette.for_edge()) }.unless_empty();

        if css.needs_extras() {
            builder.spend_extras(1)?;
            let extras = &mut *builder.edges[number].extras;
            css.restyle(&mut extras.markup);
            extras.font_size = css.font_size(EDGE_FONT_SIZE);
            extras.stroke_width = css.stroke_width;
            extras.dashes = css.dashes;
        }
        Ok(())
    }
}

fn echo_classes<'c>(echoed: &mut Option<String>, written: impl Iterator<Item = &'c str>) {
    for class in written.filter(|class| !STYLED_CLASSES.contains(class)) {
        append_class(echoed, class);
    }
}
