//! A tree as a list of paths, as from `find`, `git ls-files` or `dir /b /s`.

use crate::formats::reading::builder::Builder;
use crate::formats::reading::document::Document;
use crate::formats::reading::lines;
use crate::model::id::Id;
use crate::model::request::Node;
use crate::support::error::Error;
use crate::support::limits;

const SEPARATORS: [char; 2] = ['/', '\\'];

pub fn is_likely(text: &str) -> bool {
    let sample = lines::sample(text);
    let is_indented_or_tabular = |line: &&str| line.starts_with(char::is_whitespace) || line.contains('\t');
    if sample.len() < 2 || sample.iter().any(is_indented_or_tabular) {
        return false;
    }
    // A file's name may have an arrow in it, but a list of edges has one in most lines.
    let arrows = sample.iter().filter(|line| line.contains(" ->") || line.contains(" --")).count();
    if 2 * arrows > sample.len() || sample[0].contains('<') || lines::share_a_delimiter(&sample) {
        return false;
    }
    let first_parts: Vec<&str> = sample.iter().filter_map(|line| line.split(SEPARATORS).next()).collect();
    let nested = sample.iter().filter(|line| is_nested_path(line, &first_parts)).count();
    let has_only_names = sample.iter().all(|line| !line.contains([' ', ',', ';', '|']));
    // Most files of a small project may be at its top.
    let is_often_nested = 4 * nested >= sample.len();
    is_often_nested || (nested > 0 && has_only_names)
}

/// A sentence may have a slash too, so a line with spaces counts only if another begins with the same folder.
fn is_nested_path(line: &str, first_parts: &[&str]) -> bool {
    let Some((folder, _)) = line.split_once(SEPARATORS) else { return false };
    let is_markdown = ["- ", "* ", "+ ", "#"].iter().any(|mark| folder.starts_with(mark));
    let is_shared = first_parts.iter().filter(|&&part| part == folder).count() > 1;
    !line.contains(' ') || is_shared && !is_markdown
}

/// A file or folder that is in no other.
struct TopEntry {
    node: usize,
    /// Where it is first named.
    at: usize,
}

/// A node's id is its path, and its label the last part of that.
pub fn read(text: &str) -> Result<Document, Error> {
    let mut builder = Builder::new(text);
    let mut tops = Vec::new();
    let separator = if text.contains('/') { '/' } else { '\\' };
    for line in lines::all(text) {
        let unquoted = unquote(line.text);
        let path = unquoted.as_deref().unwrap_or(line.text);
        if let Some(top) = add_path(path, separator, line.at, &mut builder)? {
            tops.push(top);
        }
    }
    // `git ls-files` leaves out the folder that all are in.
    if tops.len() > 1 {
        let root = builder.node(".", 0)?;
        for top in tops {
            if top.node != root {
                builder.edge(root, top.node, top.at)?;
            }
        }
    }
    Ok(builder.finish())
}

/// Adds the parts of `path` that are new. Returns the first part, if that is one of them.
fn add_path(path: &str, separator: char, at: usize, builder: &mut Builder) -> Result<Option<TopEntry>, Error> {
    /// Looking an id up is about so much cheaper than keeping a copy of it.
    const LOOKUPS_PER_COPY: usize = 8;
    let mut path_so_far = String::new();
    let mut parent = None;
    let mut top = None;
    let mut depth = 0;
    for part in path.split(separator) {
        if depth > 0 && matches!(part, "" | ".") {
            continue;
        }
        builder.check(depth, limits::NESTING, "levels in one path", at)?;
        // An empty first part is the root of an absolute path.
        let is_below_a_folder = depth > 0 && !path_so_far.ends_with(separator);
        if part.is_empty() || is_below_a_folder {
            path_so_far.push(separator);
        }
        path_so_far.push_str(part);
        depth += 1;

        builder.spend_text(path_so_far.len() / LOOKUPS_PER_COPY, at)?;
        let id = Id::from(path_so_far.as_str());
        if let Some(known) = builder.find(&id) {
            parent = Some(known);
            continue;
        }
        builder.spend_text(path_so_far.len(), at)?;
        let label = if part.is_empty() { None } else { Some(part.to_owned()) };
        let node = builder.push(Node { label, ..Node::new(id) }, at)?;
        if let Some(parent) = parent {
            builder.edge(parent, node, at)?;
        } else {
            top = Some(TopEntry { node, at });
        }
        parent = Some(node);
    }
    Ok(top)
}

/// Git puts a path with unusual characters in quotes, with their bytes in octal.
fn unquote(line: &str) -> Option<String> {
    let mut rest = line.strip_prefix('"')?.strip_suffix('"')?;
    let mut bytes = Vec::new();
    while let Some((plain, escaped)) = rest.split_once('\\') {
        bytes.extend(plain.bytes());
        if let Some(byte) = escaped.get(..3).and_then(|digits| u8::from_str_radix(digits, 8).ok()) {
            bytes.push(byte);
            rest = &escaped[3..];
        } else {
            let letter = escaped.bytes().next().filter(u8::is_ascii)?;
            bytes.push(if matches!(letter, b't' | b'n') { b' ' } else { letter });
            rest = &escaped[1..];
        }
    }
    bytes.extend(rest.bytes());
    String::from_utf8(bytes).ok()
}
