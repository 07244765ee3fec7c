//! Which groups are swimlanes.

use foldhash::HashSet;

use super::resolved::ResolvedGraph;
use crate::model::id::Id;
use crate::support::error::{Error, ErrorCode, quoted};
use crate::support::lists::NONE;

/// The groups that the option `lanes` names, in its order, but for those that are hidden.
pub fn find(ids: &[Id], graph: &ResolvedGraph) -> Result<Vec<usize>, Error> {
    let is_outermost_group =
        |node: usize| graph.nesting().is_some_and(|nesting| nesting.is_group[node] && nesting.parents[node] == NONE);
    let mut lanes = Vec::new();
    let mut seen = HashSet::default();
    for (place, id) in ids.iter().enumerate() {
        if graph.selection.is_hidden(id) {
            continue;
        }
        match graph.position(id) {
            Some(group) if is_outermost_group(group) && seen.insert(group) => lanes.push(group),
            _ => {
                let detail = format!(
                    "{} cannot be a lane; name each lane once, by the id of a group that is in no other",
                    quoted(id.as_str())
                );
                return Err(Error::new(ErrorCode::InvalidValue, detail).at(format_args!("/options/lanes/{place}")));
            }
        }
    }
    Ok(lanes)
}
