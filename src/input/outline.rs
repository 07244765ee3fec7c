//! Trees as people have them at hand: a list of paths, as from `find`, and an indented outline, also as `tree` prints it.

use super::builder::Builder;
use super::document::Document;
use crate::model::error::Error;
use crate::model::id::Id;
use crate::model::limits;
use crate::model::request::Node;

/// How many lines are looked at to tell the format.
const LOOKED_AT: usize = 200;
const TAB: usize = 4;

/// Each line that is not blank, with the byte at which it begins. `find -print0` ends its lines with a zero.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let all = text
        .split(['\n', '\0'])
        .scan(0, |at, line| Some((std::mem::replace(at, *at + line.len() + 1), line.trim_end())));
    all.filter(|(_, line)| !line.is_empty())
}

/// Commas in every line are those of a table.
fn may_be_table(text: &str) -> bool {
    [',', ';', '|'].into_iter().any(|mark| lines(text).take(LOOKED_AT).all(|(_, line)| line.contains(mark)))
}

/// Lines with arrows or braces are a graph in some other notation.
fn may_be_code(line: &str) -> bool {
    ["->", "--", "{", "<"].into_iter().any(|mark| line.contains(mark))
}

pub fn are_likely_paths(text: &str) -> bool {
    let first: Vec<&str> = lines(text).take(LOOKED_AT).map(|(_, line)| line).collect();
    let nested = first.iter().filter(|line| line.contains(['/', '\\']) && !line.contains(' ')).count();
    let is_plain = |line: &&str| !line.starts_with(char::is_whitespace) && !line.contains('\t') && !line.contains(" -");
    first.len() > 1
        && 4 * nested >= first.len()
        && first.iter().all(is_plain)
        && !first[0].contains('<')
        && !may_be_table(text)
}

pub fn is_likely_outline(text: &str) -> bool {
    let items: Vec<(usize, &str)> = lines(text).take(LOOKED_AT).map(|(_, line)| item(line)).collect();
    let is_nested = items.iter().any(|&(indent, _)| indent > items[0].0);
    let is_plain = |&(_, label): &(usize, &str)| !may_be_code(label) && !label.contains('\t');
    is_nested && items.iter().all(is_plain) && !may_be_table(text)
}

/// A node's id is its path, and its label the last part of that.
pub fn read_paths(text: &str) -> Result<Document, Error> {
    let (mut builder, mut tops) = (Builder::new(text), Vec::new());
    let separator = if text.contains('/') { '/' } else { '\\' };
    for (at, line) in lines(text) {
        let unquoted = unquote(line);
        let path = unquoted.as_deref().unwrap_or(line);
        let (mut id, mut parent) = (String::new(), None);
        let parts = path.split(separator).enumerate().filter(|&(place, part)| place == 0 || !matches!(part, "" | "."));
        for (depth, (_, part)) in parts.enumerate() {
            builder.check(depth, limits::NESTING, "levels in one path", at)?;
            if part.is_empty() || depth > 0 && !id.ends_with(separator) {
                id.push(separator);
            }
            id.push_str(part);
            // Looking it up takes as long as copying it.
            builder.spend_text(id.len() / 8, at)?;
            let own = Id::from(id.as_str());
            parent = Some(match builder.find(&own) {
                Some(known) => known,
                None => {
                    builder.spend_text(id.len(), at)?;
                    let label = Some(part.to_owned()).filter(|part| !part.is_empty());
                    let node = builder.push(Node { label, ..Node::new(own) }, at)?;
                    match parent {
                        Some(parent) => _ = builder.edge([parent, node], at)?,
                        None => tops.push((node, at)),
                    }
                    node
                }
            });
        }
    }
    // `git ls-files` leaves out the folder that all are in.
    if tops.len() > 1 {
        let root = builder.node(".", 0)?;
        for (top, at) in tops.into_iter().filter(|&(top, _)| top != root) {
            builder.edge([root, top], at)?;
        }
    }
    Ok(builder.finish())
}

/// Git puts a path with unusual characters in quotes, with their bytes in octal.
fn unquote(line: &str) -> Option<String> {
    let (mut rest, mut bytes) = (line.strip_prefix('"')?.strip_suffix('"')?, Vec::new());
    while let Some((plain, escaped)) = rest.split_once('\\') {
        let octal = escaped.get(..3).and_then(|digits| u8::from_str_radix(digits, 8).ok());
        let letter = escaped.bytes().next().filter(u8::is_ascii)?;
        bytes.extend(plain.bytes().chain([octal.unwrap_or(if matches!(letter, b't' | b'n') { b' ' } else { letter })]));
        rest = &escaped[if octal.is_some() { 3 } else { 1 }..];
    }
    bytes.extend(rest.bytes());
    String::from_utf8(bytes).ok()
}

/// A line's indentation, and its text without a bullet. Markdown's headings are further out than any indentation.
fn item(line: &str) -> (usize, &str) {
    const HEADINGS: usize = 6;
    if let Some((marks, label)) = line
        .split_once(' ')
        .filter(|(marks, _)| (1..=HEADINGS).contains(&marks.len()) && marks.bytes().all(|mark| mark == b'#'))
    {
        return (marks.len() - 1, label.trim());
    }
    // `tree` draws its lines with box characters, or in ASCII up to a `-- `.
    let drawn = ["|-- ", "`-- ", "+-- "].into_iter().filter_map(|branch| Some(line.find(branch)? + branch.len())).min();
    let drawn = drawn.filter(|&end| line[..end - 4].chars().all(|letter| letter == '|' || letter.is_whitespace()));
    let label =
        line[drawn.unwrap_or(0)..].trim_start_matches(|letter: char| letter.is_whitespace() || "│├└─".contains(letter));
    let width = |column: usize, letter: char| if letter == '\t' { (column / TAB + 1) * TAB } else { column + 1 };
    let indent = line[..line.len() - label.len()].chars().fold(0, width);
    let is_number = |mark: &str| mark.strip_suffix(['.', ')']).is_some_and(|digits| digits.parse::<u16>().is_ok());
    let bulleted = label.split_once(' ').filter(|&(mark, _)| matches!(mark, "-" | "*" | "+" | "•") || is_number(mark));
    // A list stands under the plain line before it, even with no indentation.
    (HEADINGS + 2 * indent + usize::from(bulleted.is_some()), bulleted.map_or(label, |(_, rest)| rest.trim_start()))
}

/// A line hangs below the nearest earlier one that is indented less. Its id is its number among the lines, from 1.
pub fn read_outline(text: &str) -> Result<Document, Error> {
    let (mut builder, mut open) = (Builder::new(text), Vec::<(usize, usize)>::new());
    for (at, line) in lines(text) {
        let (indent, label) = item(line);
        if label.is_empty() || is_summary(line) {
            continue;
        }
        let node =
            builder.push(Node { label: Some(label.to_owned()), ..Node::new(builder.nodes.len() as i64 + 1) }, at)?;
        while open.pop_if(|(outer, _)| *outer >= indent).is_some() {}
        if let Some(&(_, parent)) = open.last() {
            builder.edge([parent, node], at)?;
        }
        open.push((indent, node));
    }
    Ok(builder.finish())
}

/// `tree` ends with a line such as `3 directories, 12 files`.
fn is_summary(line: &str) -> bool {
    let counts = |part: &str| {
        part.split_once(' ').is_some_and(|(count, what)| {
            count.parse::<u32>().is_ok() && ["directory", "directories", "file", "files"].contains(&what)
        })
    };
    line.contains("director") && line.split(", ").all(counts)
}
