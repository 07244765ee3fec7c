//! The tags of an SVG, in order. This is no XML parser: it builds nothing and replaces no entity, and so is safe to run
//! on a text before any parser does. It needs no feature, which the readers' XML does.

#[derive(Clone, Copy, PartialEq)]
pub enum SvgTagKind {
    Opening,
    Closing,
    /// It opens and closes at once.
    Empty,
    /// Such as `<!DOCTYPE` and `<!ENTITY`.
    Declaration,
}

#[derive(Clone, Copy)]
pub struct SvgTag<'a> {
    pub kind: SvgTagKind,
    /// What stands between its angle brackets.
    pub text: &'a str,
}

impl<'a> SvgTag<'a> {
    /// Without its prefix.
    pub fn name(&self) -> &'a str {
        let qualified = self.text.split(|letter: char| letter.is_ascii_whitespace() || letter == '/').next();
        qualified.and_then(|name| name.rsplit(':').next()).unwrap_or_default()
    }

    /// As it is written.
    pub fn attribute(&self, name: &str) -> Option<&'a str> {
        let mut rest = self.text;
        loop {
            let (before, after) = rest.split_once('=')?;
            let after = after.trim_start();
            let quote = after.chars().next().filter(|letter| ['"', '\''].contains(letter))?;
            let (value, after) = after[1..].split_once(quote)?;
            if before.split_ascii_whitespace().next_back() == Some(name) {
                return Some(value);
            }
            rest = after;
        }
    }
}

/// It passes over comments and the like, and ends where the text breaks off.
pub struct SvgTags<'a> {
    rest: &'a str,
}

impl<'a> SvgTags<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text }
    }

    /// Takes all up to the first of `ends` that is not within quotes.
    fn take_tag(&mut self, ends: &[u8]) -> Option<&'a str> {
        let mut open_quote = None;
        for (at, byte) in self.rest.bytes().enumerate() {
            if open_quote == Some(byte) {
                open_quote = None;
            } else if open_quote.is_none() && matches!(byte, b'"' | b'\'') {
                open_quote = Some(byte);
            } else if open_quote.is_none() && ends.contains(&byte) {
                let text = &self.rest[..at];
                self.rest = &self.rest[at + 1..];
                return Some(text);
            }
        }
        None
    }
}

impl<'a> Iterator for SvgTags<'a> {
    type Item = SvgTag<'a>;

    fn next(&mut self) -> Option<SvgTag<'a>> {
        loop {
            self.rest = self.rest.split_once('<')?.1;
            if let Some(comment) = self.rest.strip_prefix("!--") {
                self.rest = comment.split_once("-->")?.1;
            } else if let Some(data) = self.rest.strip_prefix("![CDATA[") {
                self.rest = data.split_once("]]>")?.1;
            } else if let Some(instruction) = self.rest.strip_prefix('?') {
                self.rest = instruction.split_once("?>")?.1;
            } else if self.rest.starts_with('!') {
                // A document type has its own declarations within square brackets.
                return Some(SvgTag { kind: SvgTagKind::Declaration, text: self.take_tag(b">[")? });
            } else {
                let text = self.take_tag(b">")?;
                let kind = if text.starts_with('/') {
                    SvgTagKind::Closing
                } else if text.ends_with('/') {
                    SvgTagKind::Empty
                } else {
                    SvgTagKind::Opening
                };
                return Some(SvgTag { kind, text });
            }
        }
    }
}
