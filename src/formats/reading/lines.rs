//! The lines of a text that has one item in each, as paths and outlines do.

/// A format shows in this many lines, so no more are looked at to tell it.
pub const SAMPLE_LINES: usize = 200;

/// A line that is not blank, without the white space at its end.
#[derive(Clone, Copy)]
pub struct SourceLine<'a> {
    /// The byte at which it begins.
    pub at: usize,
    pub text: &'a str,
}

/// A zero ends a line too, as `find -print0` has it.
pub fn all(text: &str) -> impl Iterator<Item = SourceLine<'_>> {
    let mut next_start = 0;
    let lines = text.split(['\n', '\0']).map(move |line| {
        let at = next_start;
        next_start += line.len() + 1;
        SourceLine { at, text: line.trim_end() }
    });
    lines.filter(|line| !line.text.is_empty())
}

/// The first lines, from which a format is told.
pub fn sample(text: &str) -> Vec<&str> {
    all(text).take(SAMPLE_LINES).map(|line| line.text).collect()
}

/// Whether one delimiter is in every line, as in a table.
pub fn share_a_delimiter(lines: &[&str]) -> bool {
    [',', ';', '|'].into_iter().any(|delimiter| lines.iter().all(|line| line.contains(delimiter)))
}
