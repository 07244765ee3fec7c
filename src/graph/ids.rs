//! Ids as places in their list.

use foldhash::{HashMap, HashMapExt};

use crate::model::id::Id;
use crate::support::error::{Error, ErrorCode, quoted};

/// Each id's place in the list at `pointer`.
pub fn index_ids<'a>(
    ids: impl ExactSizeIterator<Item = &'a Id>,
    pointer: &str,
) -> Result<HashMap<&'a Id, usize>, Error> {
    let mut index = HashMap::with_capacity(ids.len());
    for (place, id) in ids.enumerate() {
        if let Some(first) = index.insert(id, place) {
            let detail = format!(
                "the id {} is also that of number {} in the list; give each its own id",
                quoted(id.as_str()),
                first + 1
            );
            return Err(Error::new(ErrorCode::DuplicateId, detail).at(format_args!("{pointer}/{place}/id")));
        }
    }
    Ok(index)
}
