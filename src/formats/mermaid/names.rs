//! Where the name of a node, a link or a class ends.

use crate::formats::reading::scanner::Scanner;

/// Marks that a name may have anywhere.
const PUNCTUATION: &str = "_!#$%'*+.`?\\/,:";
/// Bounds the look ahead at each dot of a name. Mermaid tells no more than ten lengths of link apart.
const MOST_DOTS: usize = 16;

/// The name that comes next, which may be empty.
pub fn take<'a>(scanner: &mut Scanner<'a>) -> &'a str {
    let start = scanner.at;
    while let Some(letter) = scanner.peek() {
        let rest = scanner.rest();
        let belongs = match letter {
            _ if letter.is_ascii_alphanumeric() => true,
            _ if begins_with_link(rest) || rest.starts_with(":::") || rest.starts_with("%%") => false,
            '=' | '"' | '&' => scanner.at > start,
            '-' => scanner.at > start || rest[1..].starts_with(char::is_alphanumeric),
            _ => PUNCTUATION.contains(letter) || (!letter.is_ascii() && !letter.is_whitespace()),
        };
        if !belongs {
            break;
        }
        scanner.next_char();
    }
    &scanner.text[start..scanner.at]
}

/// Whether a link's line begins here, so that a name before it ends.
pub fn begins_with_link(text: &str) -> bool {
    if ["--", "-.", "==", "~~~"].iter().any(|start| text.starts_with(start)) {
        return true;
    }
    // A dotted link may lack its first dash.
    let dots = text.bytes().take(MOST_DOTS).take_while(|&byte| byte == b'.').count();
    dots > 0 && ["->", "- ", "-o ", "-x ", "-|"].iter().any(|end| text[dots..].starts_with(end))
}
