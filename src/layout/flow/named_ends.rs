//! What groups make of the other constraints of a request.

use crate::graph::ResolvedGraph;
use crate::graph::nesting::Nesting;
use crate::layout::flow::graph::{FlowGraph, Level};
use crate::model::warning::{Warning, WarningCode};
use crate::support::check;
use crate::support::error::{Error, quoted};
use crate::support::lists::NONE;

/// Leads edges to the groups that they name with `sourceGroup` and `targetGroup`, and takes constraints about levels to
/// each container that they concern.
pub fn resolve(
    whole: &mut FlowGraph,
    resolved: &mut ResolvedGraph,
    nesting: &Nesting,
    lanes: &[usize],
) -> Result<(), Error> {
    let (mut steps, mut warnings) = (0, Vec::new());
    for (index, (edge, sent)) in
        whole.edges.iter_mut().zip(&resolved.edges).enumerate().filter(|(_, (_, own))| own.sent.extras.is_set())
    {
        let (ends, extras) = (edge.ends(), &*sent.sent.extras);
        for (end, (name, id)) in
            [("sourceGroup", &extras.source_group), ("targetGroup", &extras.target_group)].into_iter().enumerate()
        {
            let Some(id) = id else { continue };
            steps += nesting.depths[ends[0]] + nesting.depths[ends[1]];
            check::passes(steps)?;
            let holds = |group: usize, end: usize| nesting.around(ends[end]).any(|around| around == group);
            match resolved.position(id).filter(|&group| holds(group, end) && !holds(group, 1 - end)) {
                Some(group) => {
                    (*[&mut edge.source, &mut edge.target][end], edge.constraints.ports[end]) = (group, None)
                }
                None if warnings.is_empty() => {
                    let message = format!(
                        "{} is not a group around just one end of its edge, which therefore ends at its node",
                        quoted(id.as_str())
                    );
                    warnings.push(Warning {
                        pointer: Some(format!("/edges/{index}/{name}")),
                        ..Warning::new(WarningCode::GroupsFlattened, message)
                    });
                }
                None => {}
            }
        }
    }
    let (mut homes, mut parted) = (foldhash::HashMap::default(), None);
    let lanes: foldhash::HashSet<&usize> = lanes.iter().collect();
    let homes_of: Vec<usize> =
        nesting.parents.iter().map(|&parent| if lanes.contains(&parent) { NONE } else { parent }).collect();
    for node in 0..whole.nodes.len() {
        match whole.nodes[node].level {
            Level::Shared(set) if *homes.entry(set).or_insert(homes_of[node]) != homes_of[node] => {
                parted = parted.or(Some((set, node)))
            }
            level @ (Level::First | Level::Last) => {
                let mut group = homes_of[node];
                while whole.nodes.get(group).is_some_and(|group| group.level == Level::Any) {
                    (whole.nodes[group].level, group) = (level, homes_of[group]);
                }
            }
            _ => {}
        }
    }
    warnings.extend(parted.map(|(set, node)| {
        let message = format!(
            "`sameLevel` joins {} with a node of another group; it holds only within each group",
            resolved.name(node)
        );
        Warning {
            pointer: Some(format!("/options/sameLevel/{set}")),
            ..Warning::new(WarningCode::LevelConflict, message)
        }
    }));
    resolved.warnings.extend(warnings);
    Ok(())
}

/// An edge between a lane and its own member runs to the lane's end, so the lane's point goes there.
pub fn mark_ends(whole: &mut FlowGraph, lanes: &[usize], nesting: &Nesting) {
    let lanes: foldhash::HashSet<usize> = lanes.iter().copied().collect();
    let mut outermost = vec![NONE; whole.nodes.len()];
    for &group in &nesting.groups {
        outermost[group] = outermost.get(nesting.parents[group]).copied().unwrap_or(group);
    }
    for [lane, other] in whole
        .edges
        .iter()
        .flat_map(|edge| [edge.ends(), [edge.target, edge.source]])
        .filter(|[lane, _]| lanes.contains(lane))
    {
        if other != lane && outermost.get(nesting.parents[other]) == Some(&lane) {
            whole.nodes[lane].level = Level::Last;
        }
    }
}
