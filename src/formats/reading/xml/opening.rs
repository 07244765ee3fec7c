//! What the start of a text says of it as XML, without reading the rest.

/// The opening tag of an XML or HTML document's root.
pub struct RootTag<'a> {
    /// Without its prefix.
    pub name: &'a str,
    /// All that stands between the angle brackets.
    pub tag: &'a str,
}

/// `None` if the text is not XML.
pub fn root_tag(text: &str) -> Option<RootTag<'_>> {
    let mut rest = text.trim_start();
    // What stands before the root: the declaration, comments, and the document type with its entities.
    while rest.starts_with("<?") || rest.starts_with("<!") || rest.starts_with("]>") {
        let end = if rest.starts_with("<!--") { rest.find("-->")? } else { 1 };
        rest = &rest[end + rest[end..].find('<')?..];
    }
    let (tag, after) = rest.strip_prefix('<')?.split_once('>')?;
    let qualified_name = tag.split(|letter: char| letter.is_whitespace()).next()?.trim_end_matches('/');
    let is_name = qualified_name.starts_with(char::is_alphabetic)
        && qualified_name.chars().all(|letter| letter.is_alphanumeric() || "_-.:".contains(letter));
    // A list may begin with a name such as `<root>`, but closes no element.
    let is_closed = tag.ends_with('/') || after.contains("</") && after.trim_end().ends_with('>');
    let has_prolog = text.trim_start().len() > rest.len();
    let name = qualified_name.rsplit(':').next()?;
    if is_name && (is_closed || has_prolog) { Some(RootTag { name, tag }) } else { None }
}

/// The `encoding` in `<?xml version="1.0" encoding="ISO-8859-1"?>`.
pub fn declared_charset(text: &str) -> Option<String> {
    let (declaration, _) = text.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    let (_, after_name) = declaration.split_once("encoding")?;
    after_name.split(['"', '\'']).nth(1).map(str::to_owned)
}
