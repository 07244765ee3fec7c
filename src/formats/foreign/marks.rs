//! The ways in which a format is told from the start of a file.

use crate::formats::reading::{lines, xml};

pub enum Telltale {
    /// The file begins with them.
    Bytes(&'static [u8]),
    /// A RIFF container, whose kind and first chunk are these.
    Riff(&'static [u8]),
    /// A zip archive that has this in the name of an entry, or in one that is not compressed.
    ZipWith(&'static str),
    /// XML whose root has one of these names, after any prefix.
    XmlRoot(&'static [&'static str]),
    /// XML whose root's tag has this.
    XmlNamespace(&'static str),
    /// A JSON object, or the first in an array, whose `type` is one of these.
    JsonType(&'static [&'static str]),
    /// The same with all of these keys, and none of ours.
    JsonKeys(&'static [&'static str]),
    /// One of these begins the first line that is no comment, in any case.
    FirstWords(&'static [&'static str]),
    /// This function says so.
    Text(fn(&str) -> bool),
}

/// The first lines, trimmed, but for those that begin with one of `comment_marks`.
fn statements<'a>(text: &'a str, comment_marks: &[char]) -> Vec<&'a str> {
    let trimmed = lines::sample(text).into_iter().map(str::trim_start);
    trimmed.filter(|line| !line.starts_with(comment_marks)).collect()
}

/// Three quarters leave room for the lines of a format that its signature does not foresee.
fn are_most(count: usize, lines: usize) -> bool {
    4 * count >= 3 * lines
}

pub fn begins_with_one_of(text: &str, words: &[&str]) -> bool {
    // Pajek's and PlantUML's comments.
    let Some(&first) = statements(text, &['%', '\'']).first() else { return false };
    words.iter().any(|word| first.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word)))
}

pub fn is_xml(text: &str) -> bool {
    xml::root_tag(text).is_some()
}

/// Arrows between names, with no `digraph` or `flowchart` above them.
pub fn is_d2(text: &str) -> bool {
    let statements = statements(text, &['#']);
    let is_edge = |line: &str| {
        let ends = line.split(':').next().unwrap_or(line);
        let has_arrow = [" -> ", " <- ", " <-> "].iter().any(|arrow| ends.contains(arrow));
        // A function's signature has an arrow too.
        has_arrow && line.starts_with(char::is_alphanumeric) && !ends.contains(") ->")
    };
    let is_other = |line: &str| line.contains(':') || line.ends_with('{') || line == "}";
    let edges = statements.iter().filter(|line| is_edge(line)).count();
    let others = statements.iter().filter(|line| !is_edge(line) && is_other(line)).count();
    // A node may stand alone in a line, but so does each item of an outline. A table's labels may have arrows.
    edges > 0 && !lines::share_a_delimiter(&statements) && are_most(edges + others, statements.len())
}

/// Keys with values, and lists. An outline may have colons too, but its items seldom begin with one lower-case word.
pub fn is_yaml(text: &str) -> bool {
    let statements = statements(text, &['#']);
    let mut keys = 0;
    let mut keys_with_values = 0;
    let mut list_items = 0;
    for line in &statements {
        let content = line.strip_prefix("- ").unwrap_or(line);
        let (key, value) = content.split_once(':').unwrap_or(("", ""));
        let is_key = key.starts_with(|letter: char| letter.is_ascii_lowercase())
            && key.chars().all(|letter| letter.is_alphanumeric() || "_-.".contains(letter))
            && (value.is_empty() || value.starts_with(' '));
        if is_key {
            keys += 1;
            if !value.is_empty() {
                keys_with_values += 1;
            }
        } else if line.starts_with('-') {
            list_items += 1;
        }
    }
    // A value may run over several lines.
    let is_mostly_yaml = are_most(keys + list_items, statements.len());
    // A bulleted outline has a few items that look like keys, and an indented one may end each heading with a colon.
    let has_many_keys = keys >= 2 && 4 * keys >= statements.len();
    let has_values = keys_with_values > 0 || list_items > 0;
    is_mostly_yaml && has_many_keys && has_values
}

/// A section's name in brackets, and then a setting.
pub fn is_toml(text: &str) -> bool {
    /// Comments aside, a file has its first section at its top.
    const LINES_SEARCHED: usize = 3;
    let is_section = |line: &str| line.starts_with('[') && line.ends_with(']') && !line.contains([' ', ',', '"']);
    let statements = statements(text, &['#', ';']);
    statements.windows(2).take(LINES_SEARCHED).any(|pair| is_section(pair[0]) && pair[1].contains('='))
}
