//! Requests validated once: ids resolved to indices, numbers in range, every size known.

mod figure;
mod graph;

use foldhash::{HashMap, HashMapExt};

pub use figure::IndexedFigure;
pub use graph::{IndexedEdge, IndexedGraph};

use super::drawing::Appearance;
use super::error::{Error, ErrorCode, quoted};
use super::id::Id;
use super::memory::{self, Use};
use super::{check, limits};
use crate::text::{self, Holder, Text};

/// Each id's place in the list at `pointer`.
fn index_ids<'a>(ids: impl ExactSizeIterator<Item = &'a Id>, pointer: &str) -> Result<HashMap<&'a Id, usize>, Error> {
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

/// Sets the labels of one request, within the limit on their lines.
struct Typesetter {
    lines: usize,
    zoom: f64,
}

impl Typesetter {
    fn new(appearance: Appearance) -> Self {
        Self { lines: 0, zoom: appearance.zoom() }
    }

    /// Sets the label of item `place` of the list at `pointer`, whose size may be given in part or in full.
    fn set(
        &mut self,
        label: &str,
        holder: Holder,
        [width, height]: [Option<f64>; 2],
        (pointer, place): (&str, usize),
    ) -> Result<Text, Error> {
        for (given, name) in [(width, "width"), (height, "height")] {
            if let Some(given) = given {
                check::length(given, format_args!("{pointer}/{place}/{name}"))?;
            }
        }
        let text = text::set_zoomed(label, holder, [width, height], self.zoom, limits::TEXT_LINES - self.lines + 1);
        self.lines += text.lines.len();
        check::count(self.lines, limits::TEXT_LINES, "lines of text", pointer)?;
        memory::claim(Use::Lines, self.lines)?;
        Ok(text)
    }
}
