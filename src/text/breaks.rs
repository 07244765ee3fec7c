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

/// The ends of the words inside a piece in which Unicode's rules find none. They are looked up only as they are needed.
fn word_ends(piece: &str) -> impl Iterator<Item = usize> {
    let done = if piece.contains(needs_dictionary) { 0 } else { piece.len() };
    DictionaryRuns { piece, done }.flatten()
}

/// Gives the ends of the words in each run of a piece.
struct DictionaryRuns<'a> {
    piece: &'a str,
    /// The bytes that have been looked up.
    done: usize,
}

impl Iterator for DictionaryRuns<'_> {
    type Item = Vec<usize>;

    fn next(&mut self) -> Option<Vec<usize>> {
        let rest = &self.piece[self.done..];
        if rest.is_empty() {
            return None;
        }
        let run = rest.char_indices().nth(LONGEST_RUN).map_or(rest, |(length, _)| &rest[..length]);
        let mut ends = Vec::new();
        for at in LineSegmenter::new_dictionary(Default::default()).segment_str(run) {
            if run[..at].ends_with(needs_dictionary) && run[at..].starts_with(needs_dictionary) {
                ends.push(self.done + at);
            }
        }
        self.done = match ends.last() {
            // The last word of a run that was cut short is looked up again, whole.
            Some(&last_end) if run.len() < rest.len() => last_end,
            _ => self.done + run.len(),
        };
        Some(ends)
    }
}
