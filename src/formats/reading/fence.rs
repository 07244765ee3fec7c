//! A text inside a Markdown code fence, as it is copied from a chat, a README or an issue.

use std::ops::Range;

use crate::formats::syntax::Syntax;
use crate::model::warning::{Warning, WarningCode};

/// What a fence tells of the text that it held.
#[derive(Default)]
pub struct Fence {
    /// From the name after the opening mark.
    pub syntax: Option<Syntax>,
    pub warning: Option<Warning>,
}

struct CodeBlock {
    /// With its opening and closing lines.
    whole: Range<usize>,
    content: Range<usize>,
    syntax: Option<Syntax>,
    is_closed: bool,
}

/// Leaves only the fenced part of `text`, if it has one, on the lines where it was.
pub fn strip(text: &mut String) -> Fence {
    // A diagram that begins without a fence may have one in a label.
    if mark(text.trim_start()).is_none() && Syntax::by_first_words(text).is_some() {
        return Fence::default();
    }
    let is_blank = |text: &str| text.trim().is_empty();
    let Some(first) = blocks(text).next() else { return Fence::default() };
    let is_in_quoted_cell = text[..first.whole.start].matches('"').count() % 2 == 1;
    if is_in_quoted_cell {
        return Fence::default();
    } else if !first.is_closed && !is_blank(&text[..first.whole.start]) {
        // Only the closing mark was copied.
        if is_blank(&text[first.content]) {
            text.truncate(first.whole.start);
        }
        return Fence::default();
    }
    let block = blocks(text).find(|block| block.syntax.is_some()).unwrap_or(first);
    let has_more = !is_blank(&text[..block.whole.start]) || !is_blank(&text[block.whole.end..]);
    let lines_before = text[..block.content.start].matches('\n').count();
    let message = format!("only the code block from line {lines_before} was read; the text around it was skipped");
    text.truncate(block.content.end);
    text.replace_range(..block.content.start, &"\n".repeat(lines_before));
    Fence { syntax: block.syntax, warning: has_more.then(|| Warning::new(WarningCode::InputSkipped, message)) }
}

/// The run of three or more backticks or tildes with which `line` begins.
fn mark(line: &str) -> Option<&str> {
    let letter = line.chars().next().filter(|letter| ['`', '~'].contains(letter))?;
    Some(&line[..line.len() - line.trim_start_matches(letter).len()]).filter(|mark| mark.len() >= 3)
}

fn blocks(text: &str) -> impl Iterator<Item = CodeBlock> {
    let mut lines = text.split_inclusive('\n').scan(0, |end, line| {
        *end += line.len();
        Some((*end - line.len()..*end, line.trim()))
    });
    std::iter::from_fn(move || {
        let (opening, mark, info) =
            lines.find_map(|(range, line)| mark(line).map(|mark| (range, mark, &line[mark.len()..])))?;
        let closing = lines.find(|(_, line)| line.starts_with(mark) && self::mark(line) == Some(line));
        let is_closed = closing.is_some();
        let closing = closing.map_or(text.len()..text.len(), |(range, _)| range);
        let language = info.split(|letter: char| !letter.is_alphanumeric()).find(|word| !word.is_empty());
        Some(CodeBlock {
            whole: opening.start..closing.end,
            content: opening.end..closing.start,
            syntax: language.and_then(Syntax::of_extension),
            is_closed,
        })
    })
}
