//! What stands between statements and their words: blanks, semicolons, comments and directives.

use crate::formats::reading::scanner::Scanner;

const DIRECTIVE_START: &str = "%%{";
const DIRECTIVE_END: &str = "}%%";

/// Passes white space, line ends, comments and directives.
pub fn skip_space(scanner: &mut Scanner) {
    loop {
        scanner.take_while(char::is_whitespace);
        if let Some(content) = directive(scanner.rest()) {
            scanner.take(DIRECTIVE_START.len() + content.len() + DIRECTIVE_END.len());
        } else if scanner.eat("%%") {
            scanner.take_line();
        } else {
            return;
        }
    }
}

/// Passes white space within a line.
pub fn skip_blanks(scanner: &mut Scanner) {
    scanner.take_while(|letter| letter != '\n' && letter.is_whitespace());
}

/// Whether only blanks are left of the statement.
pub fn is_at_statement_end(scanner: &Scanner) -> bool {
    let mut ahead = *scanner;
    skip_blanks(&mut ahead);
    let rest = ahead.rest();
    rest.is_empty() || rest.starts_with(['\n', ';']) || rest.starts_with("%%")
}

/// The text up to the end of the line, or up to a semicolon or a comment outside quotes.
pub fn rest_of_statement<'a>(scanner: &mut Scanner<'a>) -> &'a str {
    let start = scanner.at;
    let mut is_quoted = false;
    while let Some(letter) = scanner.peek() {
        if letter == '\n' || (!is_quoted && (letter == ';' || scanner.rest().starts_with(" %%"))) {
            break;
        }
        if letter == '"' {
            is_quoted = !is_quoted;
        }
        scanner.next_char();
    }
    scanner.text[start..scanner.at].trim()
}

/// What stands within the `%%{ … }%%` at the start of the text. It has to close before the next one opens.
fn directive(text: &str) -> Option<&str> {
    let up_to_next = text.strip_prefix(DIRECTIVE_START)?.split(DIRECTIVE_START).next()?;
    up_to_next.split_once(DIRECTIVE_END).map(|(content, _)| content)
}

/// The content of each directive, or `None` for one that is never closed. They count wherever they stand.
pub fn directives(text: &str) -> impl Iterator<Item = Option<&str>> {
    text.match_indices(DIRECTIVE_START).map(|(at, _)| directive(&text[at..]))
}

/// A line that begins with `%%` is a comment even in the midst of a label.
pub fn without_comment_lines(text: &str) -> String {
    let mut lines = text.split('\n');
    let mut kept = lines.next().unwrap_or_default().to_owned();
    for line in lines.filter(|line| !line.trim_start().starts_with("%%")) {
        kept.push('\n');
        kept.push_str(line);
    }
    kept
}
