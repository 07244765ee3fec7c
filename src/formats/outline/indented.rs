//! Outlines as people write them: with indentation, bullets, numbers and Markdown's headings.

use super::item;
use crate::formats::reading::builder::Builder;
use crate::formats::reading::document::Document;
use crate::formats::reading::lines;
use crate::formats::reading::notes::Note;
use crate::support::error::Error;

/// Markdown has no more `#` in a heading.
const DEEPEST_HEADING: usize = 6;

/// How far in an item stands. Any heading is further out than any other line.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum ItemDepth {
    Heading(usize),
    /// A list stands under the plain line before it, even with no more indentation.
    Indented {
        column: usize,
        has_bullet: bool,
    },
}

#[derive(Clone, Copy)]
struct OutlineItem<'a> {
    depth: ItemDepth,
    label: &'a str,
    label_column: usize,
}

impl<'a> OutlineItem<'a> {
    fn of(line: &'a str) -> Self {
        let content = line.trim_start_matches(is_indentation);
        let column = item::column_after(&line[..line.len() - content.len()]);
        let (mark, rest) = content.split_once(' ').unwrap_or(("", content));
        let is_heading =
            column == 0 && (1..=DEEPEST_HEADING).contains(&mark.len()) && mark.bytes().all(|byte| byte == b'#');
        let has_bullet = is_bullet(mark);

        let depth =
            if is_heading { ItemDepth::Heading(mark.len()) } else { ItemDepth::Indented { column, has_bullet } };
        let label = if is_heading || has_bullet { rest.trim_start() } else { content };
        Self { depth, label, label_column: item::column_after(&line[..line.len() - label.len()]) }
    }

    fn is_plain(&self) -> bool {
        matches!(self.depth, ItemDepth::Indented { has_bullet: false, .. })
    }
}

/// Editors and people draw guides in it.
fn is_indentation(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '│' | '─')
}

fn is_bullet(mark: &str) -> bool {
    let is_number = mark.strip_suffix(['.', ')']).is_some_and(|digits| digits.parse::<u16>().is_ok());
    is_number || matches!(mark, "-" | "*" | "+" | "•")
}

/// A line such as `-----`, which parts or underlines others.
fn is_rule(line: &str) -> bool {
    let content = line.trim_start_matches(is_indentation);
    let repeats = |mark: char| content.len() >= 3 && content.chars().all(|letter| letter == mark);
    content.is_empty() || ['-', '=', '*', '_'].into_iter().any(repeats)
}

/// Arrows, braces and tags are the marks of a graph in some other notation.
fn may_be_code(line: &str) -> bool {
    ["->", "--", "{", "<"].into_iter().any(|mark| line.contains(mark))
}

pub fn has_code(text: &str) -> bool {
    lines::sample(text).into_iter().any(may_be_code)
}

pub fn is_likely(text: &str) -> bool {
    let mut sample = lines::sample(text);
    sample.retain(|line| !is_rule(line));
    let items: Vec<OutlineItem> = sample.iter().map(|line| OutlineItem::of(line)).collect();
    let is_nested = items.iter().any(|item| item.depth > items[0].depth);
    let has_cells = items.iter().any(|item| item.label.contains('\t'));
    // After a bullet, an arrow or a `<` is just text.
    let is_code = items.iter().any(|item| item.is_plain() && may_be_code(item.label));
    is_nested && !has_cells && !is_code && !lines::share_a_delimiter(&sample)
}

/// An item that later ones may hang from.
struct OpenItem<'a> {
    node: usize,
    item: OutlineItem<'a>,
}

/// A line hangs below the nearest earlier one that is further out.
pub fn read(text: &str) -> Result<Document, Error> {
    let mut builder = Builder::new(text);
    let mut ancestors: Vec<OpenItem> = Vec::new();
    let mut last_line_end = 0;
    for line in lines::all(text) {
        if is_rule(line.text) {
            continue;
        }
        let item = OutlineItem::of(line.text);
        let follows_directly = text[last_line_end..line.at].matches('\n').count() == 1;
        last_line_end = line.at + line.text.len();

        if follows_directly && continues_last_item(&item, &ancestors) {
            builder.notes.add(Note::WrappedLines, item.label);
            if let Some(label) = builder.nodes.last_mut().and_then(|node| node.label.as_mut()) {
                label.push(' ');
                label.push_str(item.label);
            }
            continue;
        }
        while ancestors.last().is_some_and(|ancestor| ancestor.item.depth >= item.depth) {
            ancestors.pop();
        }
        let parent = ancestors.last().map(|ancestor| ancestor.node);
        let node = item::add(item.label, parent, line.at, &mut builder)?;
        ancestors.push(OpenItem { node, item });
    }
    Ok(builder.finish())
}

/// Whether a line is the rest of a bulleted item that was wrapped: it has no bullet, and begins between that item's
/// bullet and its text.
fn continues_last_item(line: &OutlineItem, ancestors: &[OpenItem]) -> bool {
    let Some((last, outer)) = ancestors.split_last() else { return false };
    let ItemDepth::Indented { column: bullet_column, has_bullet: true } = last.item.depth else { return false };
    // Where the list hangs from a plain line in the same column, this line heads the next list.
    let heads_next_list = outer.last().is_some_and(|parent| parent.item.depth == line.depth);
    line.is_plain() && (bullet_column..=last.item.label_column).contains(&line.label_column) && !heads_next_list
}
