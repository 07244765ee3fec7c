//! The text in a node or on a link.

use crate::input::markup;
use crate::input::scanner::Scanner;
use crate::model::error::Error;

/// The text up to the first of `ends`, which is passed. Within quotes anything is text.
pub fn take_through(scanner: &mut Scanner, ends: &[&str], opened: usize) -> Result<String, Error> {
    scanner.take_while(char::is_whitespace);
    let quoted = if scanner.eat("\"") { scanner.take_through("\"", scanner.at - 1)? } else { "" };
    let start = scanner.at;
    loop {
        let length = scanner.at - start;
        if ends.iter().any(|end| scanner.eat(end)) {
            return Ok(plain(&(quoted.to_owned() + &scanner.text[start..start + length])));
        }
        // A missing bracket must not swallow the statements after it.
        if scanner.next_char().is_none_or(|letter| letter == '\n' || letter == '[' && ends[0].ends_with(']')) {
            return Err(scanner.unclosed(ends[0], opened));
        }
    }
}

/// Without Markdown's and HTML's markup, and with Mermaid's `#35;` and `#quot;` decoded.
pub fn plain(text: &str) -> String {
    let text = text.trim();
    let text = match text.strip_prefix('`').and_then(|inner| inner.strip_suffix('`')) {
        Some(markdown) => markdown.split_inclusive(char::is_whitespace).map(without_emphasis).collect(),
        None => text.to_owned(),
    };
    let mut parts = text.split('#');
    let mut html = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let name = part
            .split_once(';')
            .map(|(name, _)| name)
            .filter(|name| !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric()));
        html += match name {
            Some(name) if !html.ends_with('&') => {
                if name.bytes().all(|byte| byte.is_ascii_digit()) {
                    "&#"
                } else {
                    "&"
                }
            }
            _ => "#",
        };
        html += part;
    }
    markup::to_text(&html.replace("\\n", "<br>").replace('\n', "<br>"))
}

fn without_emphasis(word: &str) -> String {
    let inked = word.trim_end();
    inked.replace("**", "").trim_matches(['*', '_']).to_owned() + &word[inked.len()..]
}
