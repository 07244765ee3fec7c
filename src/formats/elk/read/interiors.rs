//! How the children of each node are laid out. ELK hands few options down, so a group mostly has its own defaults.

use crate::formats::elk::template::ignored::WhyIgnored;
use crate::formats::elk::template::settings::{ASPECT_RATIO, Algorithm, ElkSettings, GAP};
use crate::formats::elk::template::{ROOT, Template};
use crate::geometry::direction::Direction;
use crate::model::framing::{ComponentPacking, Interior};
use crate::model::options::EdgeStyle;

/// What holds for the children of a node.
#[derive(Clone, Copy)]
pub struct Inside {
    pub direction: Direction,
    /// Whether an option of ELK's gave that, here or further out. One from the query holds for all groups.
    is_direction_given: bool,
    /// `None` leaves it to the request.
    edge_style: Option<EdgeStyle>,
    /// `INCLUDE_CHILDREN`, set or inherited.
    includes_children: bool,
}

/// One for each node. A group points right and has orthogonal edges, unless it says otherwise or is included in its
/// parent's layout.
pub fn resolve(template: &Template, root_direction: Direction) -> Vec<Inside> {
    let root = &template.nodes[ROOT].settings;
    let mut insides = vec![Inside {
        direction: root_direction,
        is_direction_given: root.direction == Some(root_direction),
        edge_style: root.edge_style,
        includes_children: root.includes_children == Some(true),
    }];
    for node in &template.nodes[1..] {
        let settings = &node.settings;
        let mut inside = insides[node.parent];
        let is_included = inside.includes_children && settings.includes_children != Some(false);
        if !is_included && inside.is_direction_given {
            inside.direction = Direction::Right;
        }
        if !is_included && inside.edge_style.is_some() {
            inside.edge_style = Some(EdgeStyle::Orthogonal);
        }
        insides.push(Inside {
            direction: settings.direction.unwrap_or(inside.direction),
            is_direction_given: inside.is_direction_given || settings.direction.is_some(),
            edge_style: settings.edge_style.or(inside.edge_style),
            includes_children: settings.includes_children.unwrap_or(inside.includes_children),
        });
    }
    insides
}

/// The root's gaps and edge style are options of the request instead.
pub fn of_root(settings: &ElkSettings, inside: Inside) -> Interior {
    Interior {
        bend_gap: settings.bend_gap(),
        track_gap: settings.track_gap(),
        centres_levels: settings.centres_levels,
        // Programs for ELK draw their handles where ELK's edges end, and `bend_gap` would not hold beside a node.
        avoids_flanks: true,
        packing: packing(settings, inside),
        ..Interior::default()
    }
}

pub fn of_group(settings: &ElkSettings, inside: Inside, root: &ElkSettings) -> Interior {
    // The root's gaps have become the request's, but a group that sets none has ELK's default.
    Interior {
        node_gap: settings.node_gap().or(default_if_set(root.node_gap())),
        level_gap: settings.level_gap().or(default_if_set(root.level_gap())),
        edge_style: if inside.edge_style == root.edge_style { None } else { inside.edge_style },
        ..of_root(settings, inside)
    }
}

/// ELK's default gap, in place of one that would otherwise be taken over.
fn default_if_set(gap: Option<f64>) -> Option<f64> {
    if gap.is_some() { Some(GAP) } else { None }
}

fn packing(settings: &ElkSettings, inside: Inside) -> Option<ComponentPacking> {
    if settings.separates_components == Some(false) {
        return Some(ComponentPacking::OneRow);
    }
    // With `INCLUDE_CHILDREN` ELK packs nothing, and components stand side by side much as they do in any flow.
    let asks_for_packing =
        settings.separates_components.is_some() || settings.aspect_ratio.is_some() || settings.component_gap.is_some();
    if inside.includes_children && !asks_for_packing {
        return None;
    }
    Some(ComponentPacking::Block {
        aspect_ratio: settings.aspect_ratio.unwrap_or(ASPECT_RATIO),
        // ELK's `spacing.nodeNode` does not part components, but a `nodeGap` from the query does.
        gap: settings.component_gap().or(default_if_set(settings.node_gap)),
    })
}

/// Marks the nodes whose children stay in place, and notes the options that cannot hold where they stand.
pub fn check_places(template: &mut Template, is_elk_answer: bool) {
    let Template { nodes, ignored, keeps_positions, .. } = template;
    for number in 0..nodes.len() {
        let node = &nodes[number];
        let root = &nodes[ROOT].settings;
        let settings = &node.settings;
        let is_parent_fixed = nodes[node.parent].keeps_children;
        if settings.position.is_some() && !is_parent_fixed {
            ignored.add("elk.position", WhyIgnored::Unsupported);
        }
        if !node.is_group {
            continue;
        }
        // `route` moves nothing anyway.
        let is_fixed = settings.algorithm == Algorithm::Fixed && !*keeps_positions;
        let keeps_children = is_fixed && is_elk_answer && (number == ROOT || is_parent_fixed);
        if is_fixed && !keeps_children {
            ignored.add("elk.algorithm", WhyIgnored::NeedsRoute);
        }
        if settings.merges_edges && !root.merges_edges {
            ignored.add("elk.layered.mergeEdges", WhyIgnored::OnlyOnRoot);
        }
        if settings.has_fixed_size && number != ROOT && !keeps_children {
            ignored.add("elk.nodeSize.fixedGraphSize", WhyIgnored::OnlyOnRoot);
        }
        let root_style = root.edge_style.unwrap_or(EdgeStyle::Orthogonal);
        if *keeps_positions && settings.edge_style.is_some_and(|style| style != root_style) {
            ignored.add("elk.edgeRouting", WhyIgnored::OnlyOnRoot);
        }
        nodes[number].keeps_children = keeps_children;
    }
}
