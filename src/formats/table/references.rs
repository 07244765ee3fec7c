//! Finds a table's column of ids by its values: it is the one that the parents name.

use foldhash::{HashMap, HashSet};

use super::header::Header;
use super::names::{sounds_like_a_parent, sounds_like_an_id};
use super::role::ColumnRole;
use crate::formats::reading::placeholders::is_placeholder;

/// So many different parents are enough to tell the column, and bound the memory that it takes.
const SAMPLE_PARENTS: usize = 200;
/// Further columns are not searched.
const MOST_COLUMNS: usize = 256;
/// Each costs a pass over the table.
const MOST_PARENT_COLUMNS: usize = 4;

/// How the values of a column of parents recur in the other columns.
struct References {
    /// The number of different parents that were looked for.
    parents: usize,
    /// For each column, how many of them it has.
    found: Vec<usize>,
}

impl References {
    fn count(text: &str, header: &Header, parent_place: usize) -> Self {
        let mut parents: HashMap<String, usize> = HashMap::default();
        for row in header.rows(text) {
            let parent = row.get(parent_place).map_or("", as_id);
            if !parent.is_empty() && !is_placeholder(parent) && !parents.contains_key(parent) {
                parents.insert(parent.to_owned(), parents.len());
            }
            if parents.len() == SAMPLE_PARENTS {
                break;
            }
        }
        let places = header.names.len().min(MOST_COLUMNS);
        let mut found: Vec<HashSet<usize>> = vec![HashSet::default(); places];
        let id_place = header.columns.place(ColumnRole::Id).filter(|&place| place < places);
        for row in header.rows(text) {
            // Nothing can beat ids that have all the parents, which is the usual case.
            if id_place.is_some_and(|place| found[place].len() == parents.len()) {
                break;
            }
            for (found, cell) in found.iter_mut().zip(&row) {
                if let Some(&parent) = parents.get(as_id(cell)) {
                    found.insert(parent);
                }
            }
        }
        Self { parents: parents.len(), found: found.iter().map(HashSet::len).collect() }
    }

    fn found_in(&self, place: Option<usize>) -> usize {
        place.and_then(|place| self.found.get(place)).map_or(0, |&count| count)
    }

    /// The column that has the most parents, if it has at least half. A root may name one that is in no row.
    fn best_column(&self, header: &Header) -> Option<usize> {
        let mut best: Option<usize> = None;
        for (place, &found) in self.found.iter().enumerate() {
            let name = &header.names[place];
            let is_free = matches!(header.columns.roles[place], None | Some(ColumnRole::Label));
            if found == 0 || !is_free || sounds_like_a_parent(name) {
                continue;
            }
            let is_better = match best {
                None => true,
                // A column of levels has the small numbers too, so among equals the name decides.
                Some(best) if found == self.found[best] => {
                    sounds_like_an_id(name) && !sounds_like_an_id(&header.names[best])
                }
                Some(best) => found > self.found[best],
            };
            if is_better {
                best = Some(place);
            }
        }
        best.filter(|&place| 2 * self.found[place] >= self.parents)
    }
}

/// Data frames write a column of integers with gaps as `1.0`.
fn as_id(cell: &str) -> &str {
    let cell = cell.trim();
    cell.strip_suffix(".0").unwrap_or(cell)
}

/// For a header with ids and parents: another column that the parents name more often than the ids or the labels.
pub fn better_id_column(text: &str, header: &Header) -> Option<usize> {
    if header.columns.roles.iter().all(Option::is_some) {
        return None;
    }
    let id_place = header.columns.place(ColumnRole::Id)?;
    let references = References::count(text, header, header.columns.place(ColumnRole::Parent)?);
    let best = references.best_column(header)?;
    let to_beat = references.found_in(Some(id_place)).max(references.found_in(header.columns.place(ColumnRole::Label)));
    if references.found[best] > to_beat && tells_rows_apart(text, header, best, id_place) { Some(best) } else { None }
}

/// Whether the column at `place` is filled throughout, and differs wherever the one at `id_place` does.
fn tells_rows_apart(text: &str, header: &Header, place: usize, id_place: usize) -> bool {
    let mut ids: HashMap<String, String> = HashMap::default();
    for row in header.rows(text) {
        let value = row.get(place).map_or("", str::trim);
        let id = row.get(id_place).map_or("", str::trim);
        let first_id = ids.entry(value.to_owned()).or_insert_with(|| id.to_owned());
        if value.is_empty() || first_id != id {
            return false;
        }
    }
    true
}

/// The places of two columns.
pub struct IdAndParent {
    pub id: usize,
    pub parent: usize,
}

/// For a header whose names do not tell enough: the pair of columns in which most parents are found.
pub fn id_and_parent_columns(text: &str, header: &Header) -> Option<IdAndParent> {
    let parent_places: Vec<usize> = match header.columns.place(ColumnRole::Parent) {
        Some(place) => vec![place],
        None => (0..header.names.len()).filter(|&place| sounds_like_a_parent(&header.names[place])).collect(),
    };
    let mut best = None;
    let mut most_found = 0;
    for parent in parent_places.into_iter().take(MOST_PARENT_COLUMNS) {
        let references = References::count(text, header, parent);
        for id in [header.columns.place(ColumnRole::Id), references.best_column(header)].into_iter().flatten() {
            if references.found_in(Some(id)) > most_found {
                most_found = references.found_in(Some(id));
                best = Some(IdAndParent { id, parent });
            }
        }
    }
    best
}
