//! The rare fields of a request: how its nodes and edges look, and their ports, levels and groups.

use super::extras::{Extras, request_fields};
use super::footprint::Footprint;
use super::framing::{Framing, Interior};
use super::group::Group;
use super::id::Id;
use super::markup::{Align, Markup};
use super::port::Port;
use super::table::{Row, Table};
use crate::geometry::shape::Arrow;
use crate::geometry::{Side, Size};
use crate::support::limits::FONT_SIZES;

pub const WIDEST_STROKE: f64 = 100.0;
pub const LONGEST_DASH: f64 = 1000.0;
pub const LONGEST_MIN_LENGTH: u32 = 1000;

pub fn is_font_size(size: &f64) -> bool {
    (FONT_SIZES[0]..=FONT_SIZES[1]).contains(size)
}

/// The limit keeps every sum finite, and has room for the age of life in years.
pub fn is_edge_length(length: &f64) -> bool {
    (0.0..=1e15).contains(length)
}

pub fn is_stroke_width(width: &f64) -> bool {
    (0.0..=WIDEST_STROKE).contains(width)
}

pub fn is_dash_pattern(lengths: &[f64]) -> bool {
    (1..=8).contains(&lengths.len()) && lengths.iter().all(|length| (0.0..=LONGEST_DASH).contains(length))
}

pub fn has_class(classes: Option<&str>, class: &str) -> bool {
    classes.is_some_and(|classes| classes.split(' ').any(|written| written == class))
}

/// What is drawn at an edge's source and target, given its classes and the arrows that it names.
pub fn arrows(classes: Option<&str>, [source, target]: [Option<Arrow>; 2], is_directed: bool) -> [Arrow; 2] {
    let has = |class: &str| has_class(classes, class);
    let usual = if is_directed && !has("open") { Arrow::Arrow } else { Arrow::None };
    let arrows = [source.unwrap_or(if has("both") { usual } else { Arrow::None }), target.unwrap_or(usual)];
    if has("invisible") { [Arrow::None; 2] } else { arrows }
}

/// Whether a link is http, https or relative. Browsers drop control characters from a scheme, so none may occur.
pub fn is_safe_link(href: &str) -> bool {
    let scheme =
        href.trim_start().split_once(':').map(|(scheme, _)| scheme).filter(|scheme| !scheme.contains(['/', '?', '#']));
    let is_web = |scheme: &str| scheme.eq_ignore_ascii_case("http") || scheme.eq_ignore_ascii_case("https");
    !href.contains(char::is_control) && scheme.is_none_or(is_web)
}

request_fields! {
    /// The fields that few nodes have.
    NodeExtras {
        /// Where the label's lines stand.
        align: Align = "align", "`center`, `left` or `right`";
        /// A table, under the label as its heading.
        rows: Vec<Row> = "rows", "a list such as [{\"id\": \"email\", \"cells\": [\"email\", \"text\"]}]";
        /// Text beside the node, with room of its own.
        outer_label: String = "outerLabel", "a string";
        /// The size of its text, in place of the option.
        #[schema(minimum = 1, maximum = 1000)]
        font_size: f64 = "fontSize", "a number from 1 to 1000" if is_font_size;
        /// The width of its outline.
        #[schema(minimum = 0, maximum = 100)]
        stroke_width: f64 = "strokeWidth", "a number from 0 to 100" if is_stroke_width;
        /// The lengths of its outline's dashes and gaps in turn.
        dashes: Vec<f64> = "dashes", "up to 8 lengths, such as [5, 3]" if is_dash_pattern;
        /// Shown when the pointer rests on it.
        tooltip: String = "tooltip", "a string";
        /// It becomes a link in SVG with the option `links`, if it is http, https or relative.
        href: String = "href", "a string";
        /// For `grid`: a figure by which it is coloured, with a legend.
        value: f64 = "value", "a number";
        /// Its synonyms, readings and names in other languages. The option `view.search` finds them too.
        aliases: Vec<String> = "aliases", "a list of strings";
        /// For `tree`: it hangs beside its parent's stem, above the other children.
        assistant: bool = "assistant", "true or false";
        /// For `flow` and `route`: the places at which edges may meet it.
        ports: Vec<Port> = "ports", "a list such as [{\"id\": \"out\", \"side\": \"right\"}]";
        /// For `flow`, `network` and `route`: the group that it is in. A node that another names here is a group.
        parent_id: Id = "parentId", "the id of a group";
        /// For `flow` and `network`: it stays at its `x` and `y`, and the others are laid out around it.
        pinned: bool = "pinned", "true or false";
    }
    private {
        /// It stands for a group, and its outer label for the title.
        is_group: bool,
        markup: Markup,
        outer_markup: Markup,
        table: Option<Table>,
        /// For the extents that are measured.
        least_size: Size,
        /// It is measured as wide as it is high.
        is_regular: bool,
        /// It is measured as closely as a line in a list, as the name at the tip of a phylogeny is.
        is_bare_text: bool,
        framing: Extras<Framing>,
        /// What it covers on a map, unless that is one point.
        footprint: Option<Footprint>,
    }
}

request_fields! {
    /// The fields that few edges have.
    EdgeExtras {
        /// What is drawn at its source; by default nothing.
        source_arrow: Arrow = "sourceArrow", "a kind of arrow, such as `none`, `arrow` or `diamond`";
        /// What is drawn at its target; by default an arrow, but not on a tree's edges.
        target_arrow: Arrow = "targetArrow", "a kind of arrow, such as `none`, `arrow` or `hollow`";
        /// Text near its source, with room of its own.
        source_label: String = "sourceLabel", "a string";
        /// Text near its target, with room of its own.
        target_label: String = "targetLabel", "a string";
        /// The size of its labels.
        #[schema(minimum = 1, maximum = 1000)]
        font_size: f64 = "fontSize", "a number from 1 to 1000" if is_font_size;
        /// The width of its line.
        #[schema(minimum = 0, maximum = 100)]
        stroke_width: f64 = "strokeWidth", "a number from 0 to 100" if is_stroke_width;
        /// The lengths of its dashes and gaps in turn.
        dashes: Vec<f64> = "dashes", "up to 8 lengths, such as [5, 3]" if is_dash_pattern;
        /// Shown when the pointer rests on it.
        tooltip: String = "tooltip", "a string";
        /// It becomes a link in SVG with the option `links`, if it is http, https or relative.
        href: String = "href", "a string";
        /// For `hierarchy`: what it says of its target, such as `part of`. Each relation has its own look, and a legend.
        relation: String = "relation", "a string";
        /// For `flow` and `route`: the port or row of its source at which it starts.
        source_port: Id = "sourcePort", "the id of a port";
        /// For `flow` and `route`: the port or row of its target at which it ends.
        target_port: Id = "targetPort", "the id of a port";
        /// For `flow` and `route`: the side of its source at which it starts.
        source_side: Side = "sourceSide", "`top`, `right`, `bottom` or `left`";
        /// For `flow` and `route`: the side of its target at which it ends.
        target_side: Side = "targetSide", "`top`, `right`, `bottom` or `left`";
        /// For `flow`, `network` and `route`: a group around its source, on whose border it starts.
        source_group: Id = "sourceGroup", "the id of a group";
        /// For `flow`, `network` and `route`: a group around its target, on whose border it ends.
        target_group: Id = "targetGroup", "the id of a group";
        /// For `tree`: the length of a branch, which is drawn to scale. For `network`: a multiple of the usual length.
        #[schema(minimum = 0, maximum = 1e15)]
        length: f64 = "length", "a number from 0 to 1e15" if is_edge_length;
        /// For `flow`, `tree` and `hierarchy`: the levels that it spans at least; by default 1. In a flow, 0 lets it be flat.
        #[schema(maximum = 1000)]
        min_length: u32 = "minLength", "a whole number from 0 to 1000" if |&length: &u32| length <= LONGEST_MIN_LENGTH;
        /// For `flow`: a heavier edge is shorter and straighter; by default 1.
        #[schema(minimum = 0)]
        weight: f64 = "weight", "a number, 0 or more" if |&weight: &f64| weight >= 0.0;
        /// For `flow`: with false it has no say in levels.
        constraint: bool = "constraint", "true or false";
    }
    private {
        markup: Markup,
        source_markup: Markup,
        target_markup: Markup,
        /// Its sides are points of the compass, which it shares with the other edges that leave, or arrive, there.
        shares_sides: bool,
        /// The room for its label, where the caller has measured it.
        label_size: Option<Size>,
        /// The same for the labels at its source and its target.
        end_label_sizes: [Option<Size>; 2],
        /// The caller draws its labels, so each of those sizes gets its room without any text.
        has_blank_labels: bool,
    }
}

request_fields! {
    /// The fields that few graphs have.
    GraphExtras {
        /// A heading, with room of its own.
        title: String = "title", "a string";
        /// For `flow`, `network` and `route`: boxes around nodes, which name them as `parentId`.
        groups: Vec<Group> = "groups", "a list such as [{\"id\": \"backend\", \"label\": \"Backend\"}]";
    }
    private {
        title_markup: Markup,
        /// What the nodes' `value` stands for, such as the name of its column. It heads the legend.
        value_title: Option<String>,
        /// How the nodes that are in no group are arranged.
        interior: Interior,
        /// The format has line styles of its own, so a dash must mean only what the author meant.
        has_own_line_styles: bool,
    }
}
