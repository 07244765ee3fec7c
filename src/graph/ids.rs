//! Ids as indices.

use foldhash::{HashMap, HashMapExt};

use super::sent_at::SentAt;
use crate::model::id::Id;
use crate::support::error::{Error, ErrorCode, quoted};

/// Each id's index. `sent_at` tells where the item with an index is in the request.
pub fn index_ids<'a>(
    ids: impl ExactSizeIterator<Item = &'a Id>,
    sent_at: impl Fn(usize) -> SentAt,
) -> Result<HashMap<&'a Id, usize>, Error> {
    let mut indices = HashMap::with_capacity(ids.len());
    for (index, id) in ids.enumerate() {
        if let Some(first) = indices.insert(id, index) {
            let detail = format!(
                "the id {} is also that of number {} in the list; give each its own id",
                quoted(id.as_str()),
                sent_at(first).place + 1
            );
            return Err(Error::new(ErrorCode::DuplicateId, detail).at(format_args!("{}/id", sent_at(index))));
        }
    }
    Ok(indices)
}
