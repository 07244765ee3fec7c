//! Tells Mermaid from other formats. Its first word names the kind of diagram, but a list of paths or an outline may
//! begin with the same word.

use super::preamble::skip_preamble;
use super::space::skip_blanks;
use crate::formats::reading::scanner::Scanner;
use crate::formats::{outline, table};
use crate::geometry::direction::Direction;

/// Kinds that are not read, and whose names nothing else begins with.
const UNMISTAKABLE_KINDS: [&str; 7] = [
    "classDiagram",
    "classDiagram-v2",
    "erDiagram",
    "requirementDiagram",
    "sequenceDiagram",
    "stateDiagram",
    "stateDiagram-v2",
];

/// The other kinds that are not read. Any name that ends in `-beta` is one too.
const OTHER_KINDS: [&str; 23] = [
    "architecture",
    "block",
    "C4Component",
    "C4Container",
    "C4Context",
    "C4Deployment",
    "C4Dynamic",
    "eventmodeling",
    "gantt",
    "gitGraph",
    "info",
    "ishikawa",
    "journey",
    "kanban",
    "mindmap",
    "packet",
    "pie",
    "quadrantChart",
    "requirement",
    "sankey",
    "timeline",
    "treemap",
    "xychart",
];

/// How many lines are searched for a statement. It is as many as are looked at to tell a list.
const LINES_SEARCHED: usize = 200;

pub fn is_flowchart(word: &str) -> bool {
    ["flowchart", "graph", "flowchart-elk"].iter().any(|kind| kind.eq_ignore_ascii_case(word))
}

pub fn direction(word: &str) -> Option<Direction> {
    match word.to_ascii_lowercase().as_str() {
        "tb" | "td" | "br" | "v" => Some(Direction::Down),
        "bt" | "^" => Some(Direction::Up),
        "lr" | ">" => Some(Direction::Right),
        "rl" | "<" => Some(Direction::Left),
        _ => None,
    }
}

/// A word of the line that names the kind and its direction.
pub fn header_word<'a>(scanner: &mut Scanner<'a>) -> &'a str {
    skip_blanks(scanner);
    scanner.take_while(|letter| !letter.is_whitespace() && letter != ';')
}

/// Whether the text is a Mermaid diagram of any kind, so that one that is not read can be refused by its name.
pub fn is_likely(text: &str) -> bool {
    let mut scanner = Scanner::new(text);
    if skip_preamble(&mut scanner).is_err() {
        return false;
    }
    let has_preamble = !text[..scanner.at].trim().is_empty();
    let kind = header_word(&mut scanner);
    let is_list = || outline::are_likely_paths(text) || outline::is_likely_outline(text);

    if is_flowchart(kind) {
        let has_direction = direction(header_word(&mut scanner)).is_some();
        let has_statement = scanner.rest().lines().take(LINES_SEARCHED).any(is_statement);
        return has_preamble || has_direction || has_statement || !is_list();
    }
    if OTHER_KINDS.contains(&kind.trim_end_matches(':')) || kind.ends_with("-beta") {
        return !is_list() && !table::has_any_header(text);
    }
    UNMISTAKABLE_KINDS.contains(&kind)
}

/// Whether the line has a link, a shape or a keyword, which no path or item of an outline would.
fn is_statement(line: &str) -> bool {
    const LINKS: [&str; 9] = ["-.-", "-->", "---", "--o ", "--x ", "==>", "===", ".->", "~~~"];
    const AFTER_A_NAME: [&str; 5] = ["[", "(", "{", "@{", ":::"];

    let line = line.trim();
    let after_name = line.trim_start_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
    if after_name.len() == line.len() {
        return false;
    }
    let has_link = LINKS.iter().any(|link| after_name.contains(link));
    // A path may have brackets too, as in `app(old)/main.rs`.
    let has_shape = AFTER_A_NAME.iter().any(|mark| after_name.starts_with(mark)) && !after_name.contains('/');
    has_link || has_shape || line.starts_with("classDef ") || line.starts_with("subgraph ")
}
