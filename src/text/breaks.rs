//! Where a line may break: by Unicode's line-breaking algorithm, and by a dictionary in Thai, Lao, Khmer and Burmese,
//! which have no spaces between words.

use icu_segmenter::LineSegmenter;
use unicode_linebreak::{BreakClass, BreakOpportunity, break_property, linebreaks};

/// The dictionary's time grows with the square of a run, so it gets at most this many characters at once.
const LONGEST_RUN: usize = 300;

/// The end of each piece that stays together, and whether the line must break there.
pub fn breaks(label: &str) -> impl Iterator<Item = (usize, BreakOpportunity)> {
    let mut start = 0;
    linebreaks(label).flat_map(move |(end, opportunity)| {
        let start = std::mem::replace(&mut start, end);
        let within = word_ends(&label[start..end]).map(move |at| (start + at, BreakOpportunity::Allowed));
        within.chain([(end, opportunity)])
    })
}

fn needs_dictionary(character: char) -> bool {
    !character.is_ascii() && break_property(character.into()) == BreakClass::ComplexContext
}

/// The ends of the words inside a piece in which Unicode's rules find none.
fn word_ends(piece: &str) -> impl Iterator<Item = usize> {
    let mut done = if piece.contains(needs_dictionary) { 0 } else { piece.len() };
    let runs = std::iter::from_fn(move || {
        let (start, rest) = (done, Some(&piece[done..]).filter(|rest| !rest.is_empty())?);
        let run = rest.char_indices().nth(LONGEST_RUN).map_or(rest, |(length, _)| &rest[..length]);
        let is_between_words =
            |&at: &usize| run[..at].ends_with(needs_dictionary) && run[at..].starts_with(needs_dictionary);
        let segmenter = LineSegmenter::new_dictionary(Default::default());
        let ends: Vec<usize> = segmenter.segment_str(run).filter(is_between_words).map(|at| start + at).collect();
        // The last word of a run that was cut short is looked up again, whole.
        done = ends.last().copied().filter(|_| run.len() < rest.len()).unwrap_or(start + run.len());
        Some(ends)
    });
    runs.flatten()
}
