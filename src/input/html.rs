//! HTML in a label, as plain text.

/// Drops tags, and decodes entities. Line breaks and table rows end a line, and cells are parted by a space.
pub fn to_text(html: &str) -> String {
    let (mut text, mut rest) = (String::new(), html);
    let is_tag = |tag: &str| tag.starts_with(|first: char| first.is_ascii_alphabetic() || first == '/' || first == '!');
    while let Some((before, after)) = rest.split_once('<') {
        text.push_str(&before.replace('\n', " "));
        let end = if after.starts_with("!--") { "-->" } else { ">" };
        rest = match is_tag(after).then(|| after.split_once(end)) {
            Some(Some((tag, after))) => {
                let name =
                    tag.split([' ', '\n', '\t']).next().unwrap_or(tag).trim_end_matches('/').to_ascii_lowercase();
                text.extend(
                    ["br", "/tr", "/p", "/div", "/li"]
                        .contains(&&*name)
                        .then_some('\n')
                        .or((name == "/td").then_some(' ')),
                );
                after
            }
            // Nothing closes it, nor any later one.
            Some(None) => {
                rest = &rest[before.len()..];
                break;
            }
            None => {
                text.push('<');
                after
            }
        };
    }
    text.push_str(&rest.replace('\n', " "));
    let lines = text
        .lines()
        .map(|line| line.split(char::is_whitespace).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" "));
    decode_entities(&lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n"))
}

pub fn decode_entities(text: &str) -> String {
    html_escape::decode_html_entities(text).into_owned()
}
