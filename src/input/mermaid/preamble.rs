//! What may stand before a diagram's first word.

use crate::input::scanner::Scanner;
use crate::model::error::Error;

/// Passes front matter and comments. Returns the title; the other settings only tune Mermaid's own drawing.
pub fn skip_preamble<'a>(scanner: &mut Scanner<'a>) -> Result<Option<&'a str>, Error> {
    let mut title = None;
    loop {
        scanner.take_while(char::is_whitespace);
        let at = scanner.at;
        if scanner.eat("---") {
            let value =
                scanner.take_through("\n---", at)?.lines().find_map(|line| line.strip_prefix("title:")).map(str::trim);
            let unquoted = |value: &'a str| {
                ['"', '\''].into_iter().find_map(|quote| value.strip_prefix(quote)?.strip_suffix(quote))
            };
            title = value.map(|value| unquoted(value).unwrap_or(value));
        } else if scanner.eat("%%{") {
            scanner.take_through("}%%", at)?;
        } else if scanner.eat("%%") {
            scanner.take_line();
        } else {
            return Ok(title);
        }
    }
}
