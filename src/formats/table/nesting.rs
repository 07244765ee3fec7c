//! Finds the columns that plainly nest, in a table whose header says nothing else.

use csv::StringRecord;
use foldhash::HashSet;

use super::candidates::HeaderCandidates;
use super::columns::ColumnRoles;
use super::header::Header;
use super::level_rows::names_on_levels;
use super::mapping::{MOST_LISTED_COLUMNS, Mapping};
use super::names::NameWords;
use super::numbers::is_number;

/// So many rows show how the columns nest.
const SAMPLE_ROWS: usize = 500;
/// A few teams may share a name. In a table that crosses two columns, each value is under two or more of the other's.
const MOST_PARENTS_PER_NAME: f64 = 1.5;
/// Almost any two columns nest if one has no value twice, so two count only if they are named like levels.
const LEAST_UNNAMED_LEVELS: usize = 3;
const LEVEL_WORDS: &[&str] =
    &["level", "lvl", "tier", "division", "department", "dept", "team", "unit", "section", "category", "subcategory"];

/// The header, with its levels and what `mapping` names.
pub fn header_with_levels(candidates: &HeaderCandidates, mapping: &Mapping) -> Option<Header> {
    let header = candidates.by_position()?;
    // Binary data has runs of bytes that repeat, and so may seem to nest.
    let is_control = |letter: char| letter.is_control() && !letter.is_whitespace();
    let is_binary = header.names.iter().any(|name| name.contains(is_control));
    if is_binary || !header.heads_even_rows(candidates.text) || header.looks_like_data(candidates.text) {
        return None;
    }
    let mut columns = ColumnRoles::by_mapping(&header.names, mapping)?;
    let rows: Vec<StringRecord> = header.rows(candidates.text).take(SAMPLE_ROWS).collect();
    let mut places: Vec<usize> = (0..header.names.len().min(MOST_LISTED_COLUMNS)).collect();
    places.retain(|&place| !columns.is_used(place) && !header.names[place].is_empty() && holds_names(&rows, place));

    // Some lists begin with the person, and end with the division.
    let from_the_left = longest_nest(header, &rows, &places);
    places.reverse();
    let from_the_right = longest_nest(header, &rows, &places);
    columns.levels = if from_the_right.len() > from_the_left.len() { from_the_right } else { from_the_left };

    let are_named = columns.levels.iter().all(|&place| is_named_like_a_level(&header.names[place]));
    let is_plain = columns.levels.len() >= if are_named { 2 } else { LEAST_UNNAMED_LEVELS };
    is_plain.then(|| Header { columns, is_guessed: true, ..header.clone() })
}

fn is_named_like_a_level(name: &str) -> bool {
    NameWords::of(name.trim_end_matches(|letter: char| letter.is_ascii_digit())).has_one_of(LEVEL_WORDS)
}

/// Whether most of the column's filled cells are no numbers.
fn holds_names(rows: &[StringRecord], place: usize) -> bool {
    let cells: Vec<&str> =
        rows.iter().filter_map(|row| row.get(place)).map(str::trim).filter(|cell| !cell.is_empty()).collect();
    2 * cells.iter().filter(|cell| !is_number(cell)).count() > cells.len()
}

/// The longest run of `places` in which each column nests in the one before.
fn longest_nest(header: &Header, rows: &[StringRecord], places: &[usize]) -> Vec<usize> {
    let mut longest = &places[..0];
    let mut start = 0;
    while start < places.len() {
        let mut end = start + 1;
        while end < places.len() && last_column_nests(header, rows, &places[start..=end]) {
            end += 1;
        }
        if end - start > longest.len() {
            longest = &places[start..end];
        }
        start = end;
    }
    longest.to_vec()
}

#[derive(PartialEq, Eq, Hash)]
struct ChildName<'a> {
    parent: &'a str,
    name: &'a str,
}

/// Whether the last of two or more columns divides up the one before it.
fn last_column_nests(header: &Header, rows: &[StringRecord], places: &[usize]) -> bool {
    let level = places.len() - 1;
    let mut path: Vec<Option<&str>> = Vec::new();
    let mut rows_with_parent = 0;
    let mut parents = HashSet::default();
    let mut children = HashSet::default();
    for row in rows {
        let names = names_on_levels(|place| row.get(place).map(str::trim), places);
        if let Some(first_level) = names.iter().position(Option::is_some) {
            path.resize(first_level, None);
            path.extend(&names[first_level..]);
        }
        if let Some(&Some(parent)) = path.get(level - 1) {
            rows_with_parent += 1;
            parents.insert(parent);
            if let Some(&Some(child)) = path.get(level) {
                children.insert(ChildName { parent, name: child });
            }
        }
    }
    let child_names: HashSet<&str> = children.iter().map(|child| child.name).collect();
    // A list of edges, or of people and their managers, has the same names in both columns.
    let recurring = children.iter().filter(|child| child.name != child.parent && parents.contains(child.name)).count();
    if children.is_empty() || 4 * recurring > parents.len() {
        return false;
    }
    let is_crossed = children.len() as f64 > MOST_PARENTS_PER_NAME * child_names.len() as f64;
    let are_named = places[level - 1..].iter().all(|&place| is_named_like_a_level(&header.names[place]));
    // Names such as `Department` and `Team` are evidence enough that the teams of several departments are alike.
    let gains_nodes = children.len() > parents.len();
    rows_with_parent > parents.len() && (!is_crossed || (are_named && gains_nodes))
}
