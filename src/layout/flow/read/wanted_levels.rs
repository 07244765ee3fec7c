//! The constraint on each node's level: from `sameLevel`, `firstLevel` and `lastLevel`, from groups and lanes, and from
//! the node itself.

use foldhash::{HashMap, HashSet};

use crate::graph::{AttachedEdge, ResolvedEdge, ResolvedGraph};
use crate::layout::flow::graph::Level;
use crate::layout::flow::groups::lanes;
use crate::model::options::FlowOptions;
use crate::model::warning::WarningCode;
use crate::support::error::Error;
use crate::support::lists::{Lists, NONE};

/// What the options say of each node. Sets that have a node in common become one.
pub fn from_options(graph: &mut ResolvedGraph, options: &FlowOptions) -> Result<Vec<Level>, Error> {
    let node_count = graph.nodes.len();
    if options.same_level.is_empty() && options.first_level.is_empty() && options.last_level.is_empty() {
        return Ok(vec![Level::Any; node_count]);
    }
    let mut sets = LevelSets::new(graph, options)?;
    for (place, id) in options.first_level.iter().enumerate() {
        if graph.selection.is_hidden(id) {
            continue;
        }
        sets.spread(graph.find(id, format_args!("/options/firstLevel/{place}"))?, Level::First);
    }
    let mut has_warned = false;
    for (place, id) in options.last_level.iter().enumerate() {
        if graph.selection.is_hidden(id) {
            continue;
        }
        let node = graph.find(id, format_args!("/options/lastLevel/{place}"))?;
        sets.spread(node, Level::Last);
        if sets.levels[node] != Level::Last && !has_warned {
            let message = format!(
                "{} is in `lastLevel`, but `firstLevel` holds it or a node of its `sameLevel`; it stays first",
                graph.name(node)
            );
            graph.warn_at(format!("/options/lastLevel/{place}"), WarningCode::LevelConflict, message);
            has_warned = true;
        }
    }
    for set in 0..options.same_level.len() {
        sets.spread(node_count + set, Level::Shared(set as u32));
    }
    let mut levels = sets.levels;
    levels.truncate(node_count);

    if let Some(edge) = graph.edges.iter().position(|edge| is_length_overruled(edge, &levels)) {
        let message = format!(
            "the `minLength` of {} contradicts `sameLevel`, `firstLevel` or `lastLevel`, which win",
            graph.edge_name(edge)
        );
        graph.warn_at(format!("{}/minLength", graph.edge_pointer(edge)), WarningCode::LevelConflict, message);
    }
    Ok(levels)
}

/// A graph of the nodes and, numbered after them, the sets of `sameLevel`. Each set is joined to its members.
struct LevelSets {
    neighbours: Lists,
    levels: Vec<Level>,
}

impl LevelSets {
    fn new(graph: &ResolvedGraph, options: &FlowOptions) -> Result<Self, Error> {
        let mut pairs = Vec::new();
        for (number, ids) in options.same_level.iter().enumerate() {
            let set = graph.nodes.len() + number;
            for (place, id) in ids.iter().enumerate() {
                if graph.selection.is_hidden(id) {
                    continue;
                }
                let node = graph.find(id, format_args!("/options/sameLevel/{number}/{place}"))?;
                pairs.extend([(node, set), (set, node)]);
            }
        }
        let count = graph.nodes.len() + options.same_level.len();
        Ok(Self { neighbours: Lists::group(count, pairs.into_iter()), levels: vec![Level::Any; count] })
    }

    /// Gives this level to all that is connected with `start`, unless that has one already.
    fn spread(&mut self, start: usize, level: Level) {
        let mut stack = vec![start];
        while let Some(reached) = stack.pop() {
            if self.levels[reached] == Level::Any {
                self.levels[reached] = level;
                stack.extend(&self.neighbours[reached]);
            }
        }
    }
}

fn is_length_overruled(edge: &ResolvedEdge, levels: &[Level]) -> bool {
    let (source, target) = (levels[edge.source], levels[edge.target]);
    let is_flat = source == target && source != Level::Any;
    let cannot_descend = is_flat || target == Level::First || source == Level::Last;
    cannot_descend && edge.source != edge.target && edge.min_length() > 1 && edge.is_constraint()
}

/// Adds what groups, lanes and the nodes themselves say to the `levels` from the options.
pub fn completed(
    mut levels: Vec<Level>,
    graph: &mut ResolvedGraph,
    edges: &[AttachedEdge],
    lanes: &[usize],
) -> Vec<Level> {
    if let Some(nesting) = graph.nesting() {
        let lanes: HashSet<usize> = lanes.iter().copied().collect();
        // A lane is no container: its members are laid out with all that is outside groups.
        let containers: Vec<usize> =
            nesting.parents.iter().map(|&parent| if lanes.contains(&parent) { NONE } else { parent }).collect();
        warn_of_parted_set(graph, &levels, &containers);
        pass_to_groups(&mut levels, &containers);
        lanes::put_last(&mut levels, edges, &lanes, nesting);
    }
    // Unlike `firstLevel` and `lastLevel`, what a node says of itself does not concern the groups around it.
    for (level, node) in levels.iter_mut().zip(&graph.nodes) {
        let Some(extras) = node.extras() else { continue };
        if *level == Level::Any && extras.framing.is_first {
            *level = Level::First;
        } else if *level == Level::Any && extras.framing.is_last {
            *level = Level::Last;
        }
    }
    levels
}

/// Each container has levels of its own, so a set of `sameLevel` cannot hold across them.
fn warn_of_parted_set(graph: &mut ResolvedGraph, levels: &[Level], containers: &[usize]) {
    let mut container_of_set = HashMap::default();
    for (node, (&level, &container)) in levels.iter().zip(containers).enumerate() {
        if let Level::Shared(set) = level
            && *container_of_set.entry(set).or_insert(container) != container
        {
            let message = format!(
                "`sameLevel` joins {} with a node of another group; it holds only within each group",
                graph.name(node)
            );
            graph.warn_at(format!("/options/sameLevel/{set}"), WarningCode::LevelConflict, message);
            return;
        }
    }
}

/// A node is first or last in the drawing only if the groups around it are too.
fn pass_to_groups(levels: &mut [Level], containers: &[usize]) {
    for node in 0..levels.len() {
        if matches!(levels[node], Level::First | Level::Last) {
            let mut group = containers[node];
            while group != NONE && levels[group] == Level::Any {
                levels[group] = levels[node];
                group = containers[group];
            }
        }
    }
}
