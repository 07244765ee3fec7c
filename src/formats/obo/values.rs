//! The value of a line: its escapes, its quoted text, and the qualifiers and the comment that may follow it.

use std::borrow::Cow;

/// What follows a tag, with its escapes still in it.
pub struct TagValue<'a> {
    pub written: &'a str,
    /// What stands after the `!`.
    pub comment: &'a str,
}

impl<'a> TagValue<'a> {
    /// A name may well end in "!" or have braces, and few programs escape them. So a comment needs a space before it,
    /// and qualifiers a `=` within them.
    pub fn of(rest_of_line: &'a str) -> Self {
        let (mut written, comment) = rest_of_line.split_once(" !").unwrap_or((rest_of_line, ""));
        written = written.trim();
        if let Some((before, qualifiers)) = written.rsplit_once(" {")
            && qualifiers.contains('=')
            && qualifiers.ends_with('}')
        {
            written = before.trim_end();
        }
        Self { written, comment: comment.trim() }
    }

    /// An id has neither spaces nor a `!`.
    pub fn ids(&self) -> impl Iterator<Item = Cow<'a, str>> {
        self.written.split('!').next().unwrap_or_default().split_whitespace().map(unescaped)
    }
}

/// The text between the quotes with which a value begins. `None` if they are not closed.
pub fn quoted_text(rest_of_line: &str) -> Option<Cow<'_, str>> {
    let inner = rest_of_line.trim_start().strip_prefix('"')?;
    let mut is_escaped = false;
    for (place, letter) in inner.char_indices() {
        if letter == '"' && !is_escaped {
            return Some(unescaped(&inner[..place]));
        }
        is_escaped = letter == '\\' && !is_escaped;
    }
    None
}

pub fn unescaped(written: &str) -> Cow<'_, str> {
    if !written.contains('\\') {
        return Cow::Borrowed(written);
    }
    let mut text = String::with_capacity(written.len());
    let mut letters = written.chars();
    while let Some(letter) = letters.next() {
        if letter != '\\' {
            text.push(letter);
            continue;
        }
        text.push(match letters.next() {
            Some('n') => '\n',
            Some('W' | 't') => ' ',
            Some(escaped) => escaped,
            None => '\\',
        });
    }
    Cow::Owned(text)
}
