//! Fields that only some layouts honour. The others warn of them, once for each kind.

use std::fmt;

use super::pinned;
use super::resolved::ResolvedGraph;
use crate::model::request::{Edge, Node};
use crate::model::warning::{Warning, WarningCode};

/// A kind of field that only some layouts honour.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Feature {
    Groups,
    GroupDirections,
    Ports,
    Positions,
    Pinned,
    Assistants,
    Lengths,
    MinLengths,
    /// All that an edge says about levels, so also `MinLengths`.
    Levels,
    Weights,
    EdgeOrder,
    Links,
    Relations,
    Values,
}

impl Feature {
    fn warning(self) -> Warning {
        use WarningCode::{ConstraintsIgnored, GroupsFlattened, PortsIgnored};
        match self {
            Self::Groups => Warning::new(
                GroupsFlattened,
                "`parentId` in `nodes` means a group, and only `flow`, `network` and `route` draw groups; use `edges` to join nodes",
            ),
            Self::GroupDirections => Warning::new(ConstraintsIgnored, "only `flow` honours a group's `direction`"),
            Self::Ports => Warning::new(
                PortsIgnored,
                "only `flow` and `route` honour ports, and `network` and `grid` with an `edgeStyle`; each edge meets its \
                nodes where the layout sees fit",
            ),
            Self::Positions => Warning::new(
                ConstraintsIgnored,
                "this layout places every node anew, whatever its `x` and `y`; to keep them, use `route` or send \
                `pinned`, and to stay near them, send them as `previous`",
            ),
            Self::Pinned => Warning::new(
                ConstraintsIgnored,
                "this layout moves pinned nodes too; only `flow`, `network` and `route` leave them where they are",
            ),
            Self::Assistants => Warning::new(ConstraintsIgnored, "only `tree` sets an `assistant` apart"),
            Self::Lengths => Warning::new(ConstraintsIgnored, "only `tree` and `network` honour an edge's `length`"),
            Self::MinLengths => {
                Warning::new(ConstraintsIgnored, "only `flow`, `tree` and `hierarchy` honour `minLength`")
            }
            Self::Levels => Warning::new(ConstraintsIgnored, "only `flow` honours `constraint`"),
            Self::Weights => {
                Warning::new(ConstraintsIgnored, "only the method `layered` of `flow` honours an edge's `weight`")
            }
            Self::EdgeOrder => Warning::new(
                ConstraintsIgnored,
                "only `flow` honours an edge's `order`; `tree`, and `hierarchy` with the method `fixed`, keep the \
                order in which edges are sent",
            ),
            Self::Values => Warning::new(
                ConstraintsIgnored,
                "only `grid` colours a node by its `value`; to colour it here, send `colors`",
            ),
            Self::Relations => Warning::new(
                WarningCode::StylesIgnored,
                "only `hierarchy` gives each `relation` a look of its own; use `colors` or `dashes`",
            ),
            Self::Links => Warning::new(
                ConstraintsIgnored,
                "only `hierarchy` honours an edge's `kind`; for a line that looks different, use the class `dashed`",
            ),
        }
    }
}

/// Warns of the features that are used but not `honoured`. Each warning points at the first field of its kind.
pub fn warn(graph: &mut ResolvedGraph, honoured: &[Feature]) {
    let selection = graph.selection;
    let mut settled = honoured.to_vec();
    if honoured.contains(&Feature::Levels) {
        settled.push(Feature::MinLengths);
    }
    if selection.request.extras.has_own_line_styles {
        // The links of such a format are the edges that it draws dotted, and they still are.
        settled.push(Feature::Links);
    }
    let mut found = |feature: Feature, pointer: fmt::Arguments| {
        if !settled.contains(&feature) {
            settled.push(feature);
            graph.warnings.push(Warning { pointer: Some(pointer.to_string()), ..feature.warning() });
        }
    };
    for selected in &selection.groups {
        found(Feature::Groups, format_args!("/groups"));
        if selected.group.direction.is_some() && honoured.contains(&Feature::Groups) {
            found(Feature::GroupDirections, format_args!("/groups/{}/direction", selected.place));
        }
    }
    for selected in selection.nodes.iter().flatten() {
        let sent_at = selected.sent_at;
        features_of_node(selected.node(), |feature, field| found(feature, format_args!("{sent_at}/{field}")));
    }
    for selected in &selection.edges {
        let place = selected.place;
        features_of_edge(selected.edge, |feature, field| found(feature, format_args!("/edges/{place}/{field}")));
    }
}

fn features_of_node(node: &Node, mut found: impl FnMut(Feature, &str)) {
    if pinned::position(node).is_some() {
        found(Feature::Pinned, "pinned");
    } else if node.x.is_some() {
        found(Feature::Positions, "x");
    } else if node.y.is_some() {
        found(Feature::Positions, "y");
    }
    if !node.extras.is_set() {
        return;
    }
    if node.extras.value.is_some() {
        found(Feature::Values, "value");
    }
    if node.extras.assistant == Some(true) {
        found(Feature::Assistants, "assistant");
    }
    if node.extras.parent_id.is_some() {
        found(Feature::Groups, "parentId");
    }
    if node.extras.ports.as_ref().is_some_and(|ports| !ports.is_empty()) {
        found(Feature::Ports, "ports");
    }
}

/// A value that is the default asks for nothing.
fn features_of_edge(edge: &Edge, mut found: impl FnMut(Feature, &str)) {
    let mut check = |is_set: bool, feature: Feature, field: &str| {
        if is_set {
            found(feature, field);
        }
    };
    check(edge.order.is_some(), Feature::EdgeOrder, "order");
    check(edge.is_link, Feature::Links, "kind");
    check(edge.leaves_port, Feature::Ports, "sourceHandle");
    check(edge.enters_port, Feature::Ports, "targetHandle");
    if !edge.extras.is_set() {
        return;
    }
    let extras = &*edge.extras;
    check(extras.relation.is_some(), Feature::Relations, "relation");
    check(extras.source_port.is_some(), Feature::Ports, "sourcePort");
    check(extras.target_port.is_some(), Feature::Ports, "targetPort");
    check(extras.source_side.is_some(), Feature::Ports, "sourceSide");
    check(extras.target_side.is_some(), Feature::Ports, "targetSide");
    check(extras.source_group.is_some(), Feature::Groups, "sourceGroup");
    check(extras.target_group.is_some(), Feature::Groups, "targetGroup");
    check(extras.length.is_some(), Feature::Lengths, "length");
    check(extras.min_length.is_some_and(|length| length != 1), Feature::MinLengths, "minLength");
    check(extras.constraint == Some(false), Feature::Levels, "constraint");
    check(extras.weight.is_some_and(|weight| weight != 1.0), Feature::Weights, "weight");
}
