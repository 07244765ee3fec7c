//! Which groups are swimlanes.

use super::ResolvedGraph;
use super::nesting::Nesting;
use crate::model::id::Id;
use crate::support::error::{Error, ErrorCode, quoted};
use crate::support::lists::NONE;

/// The groups that `lanes` names.
pub fn find(ids: &[Id], resolved: &ResolvedGraph, nesting: Option<&Nesting>) -> Result<Vec<usize>, Error> {
    let mut seen = foldhash::HashSet::default();
    let lane = |(place, id): (usize, &Id)| {
        let is_outermost =
            |&node: &usize| nesting.is_some_and(|nesting| nesting.is_group[node] && nesting.parents[node] == NONE);
        resolved.position(id).filter(|node| is_outermost(node) && seen.insert(*node)).ok_or_else(|| {
            let detail = format!(
                "{} cannot be a lane; name each lane once, by the id of a group that is in no other",
                quoted(id.as_str())
            );
            Error::new(ErrorCode::InvalidValue, detail).at(format_args!("/options/lanes/{place}"))
        })
    };
    ids.iter().enumerate().map(lane).collect()
}
