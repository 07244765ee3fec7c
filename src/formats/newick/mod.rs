//! Phylogenies in Newick, also within a NEXUS file. Tips become plain text, and inner nodes junctions.

mod annotations;
mod nexus;
mod parser;
mod tokens;

use foldhash::{HashMap, HashSet};
use parser::Clade;

use super::reading::builder::Builder;
use super::reading::document::{Content, Document, FormatOption};
use super::reading::notes::Note;
use super::reading::scanner::Scanner;
use crate::geometry::shape::Shape;
use crate::model::request::Node;
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode, and_more, quoted};

/// Names are lines of a list, and have their own leading.
const GAP_BETWEEN_TIPS: u32 = 2;
/// Of a branch, where the file has no lengths.
const PLAIN_BRANCH: u32 = 24;

/// A list may begin with a bracket too, as in `(a) first, second`. A tree's first bracket holds all of it.
pub fn is_likely(text: &str) -> bool {
    if nexus::is_likely(text) {
        return true;
    }
    let mut scanner = Scanner::new(text);
    // JSON's arrays are no comments, and may be long.
    let is_json = text.trim_end().ends_with(']') && !text.contains(';');
    if is_json || tokens::skip_blanks(&mut scanner).is_err() || !scanner.eat("(") {
        return false;
    }
    let start = scanner.at;
    let is_closed = pass_bracket(&mut scanner);
    let inside = &text[start..scanner.at];
    let is_nested = inside.starts_with('(') || inside.contains(",(");
    let has_lengths = inside.split(':').skip(1).any(|after| after.starts_with(|letter: char| letter.is_ascii_digit()));
    let has_siblings = inside.contains(',');
    let ends_as_tree = text.trim_end().ends_with(';');
    if !is_closed {
        // A tree that is cut short should get this reader's error.
        return is_nested || has_lengths || ends_as_tree && has_siblings;
    }
    let after = scanner.rest().trim();
    if after.is_empty() {
        return has_siblings || is_nested;
    }
    // The root's name and length follow the bracket. In a list, the rest of its line and further lines do.
    let root = after.split(';').next().unwrap_or_default().trim();
    let is_one_word = !root.contains(char::is_whitespace) || root.starts_with(['\'', '[']);
    if is_nested || has_lengths && has_siblings {
        is_one_word || ends_as_tree || after.starts_with('(')
    } else {
        is_one_word && after.contains(';')
    }
}

/// Passes the rest of a bracket that has been opened. Returns whether it is closed.
fn pass_bracket(scanner: &mut Scanner) -> bool {
    let mut depth = 1;
    while depth > 0 {
        if tokens::skip_blanks(scanner).is_err() || tokens::name(scanner, |letter| "(),[".contains(letter)).is_err() {
            return false;
        }
        if scanner.eat("(") {
            depth += 1;
        } else if scanner.eat(")") {
            depth -= 1;
        } else if !scanner.eat(",") && scanner.rest().is_empty() {
            return false;
        }
    }
    true
}

pub fn read(text: &str, content: Content) -> Result<Document, Error> {
    let mut scanner = Scanner::new(text);
    let mut builder = Builder::new(text);
    let is_nexus = nexus::is_likely(text);
    let mut clades = if is_nexus {
        nexus::first_tree(&mut scanner, &mut builder)?
    } else {
        skip_heading(&mut scanner, &mut builder)?;
        parser::tree(&mut scanner, &mut builder)?
    };
    if clades[0].is_tip && (clades[0].name.written.is_empty() || !text.contains(';')) {
        let detail = "there is no tree here; write one such as `((ant,bee),cat);`";
        return Err(scanner.error_at(clades[0].offset, ErrorCode::Syntax, detail));
    }
    let has_more = if is_nexus {
        nexus::has_next_tree(scanner)
    } else {
        tokens::skip_blanks(&mut scanner).is_err() || !scanner.rest().is_empty()
    };
    if has_more {
        let message = "the file goes on after its first tree, and only that one is drawn; send each tree on its own";
        builder.document.warnings.push(Warning::new(WarningCode::InputSkipped, message));
    }

    for clade in clades.iter_mut().filter(|clade| !clade.is_tip && !clade.name.is_quoted) {
        if let Some(support) = annotations::support(&clade.name.written) {
            clade.support = Some(support);
            clade.name.written.clear();
        }
    }
    add_clades(&clades, &mut builder)?;
    if content == Content::Descent {
        // The root's own length leads nowhere.
        let has_lengths = clades[1..].iter().any(|clade| clade.length.is_some_and(|length| length > 0.0));
        let options = &mut builder.document.format_options;
        options.push(FormatOption::new("direction", "right"));
        options.push(FormatOption::new("nodeGap", GAP_BETWEEN_TIPS));
        options.push(FormatOption::new("levelGap", PLAIN_BRANCH));
        if !has_lengths {
            options.push(FormatOption::new("alignLeaves", true));
        }
    }
    Ok(builder.finish())
}

/// Some programs write a title, or the number of trees, on a line above the first. It would be read as a lone tip.
fn skip_heading(scanner: &mut Scanner, builder: &mut Builder) -> Result<(), Error> {
    tokens::skip_blanks(scanner)?;
    let mut after = *scanner;
    let heading = after.take_line();
    if !heading.contains('(') && tokens::skip_blanks(&mut after).is_ok() && after.peek() == Some('(') {
        builder.notes.add(Note::Skipped, heading.trim());
        *scanner = after;
    }
    Ok(())
}

fn add_clades(clades: &[Clade], builder: &mut Builder) -> Result<(), Error> {
    let mut ids = CladeIds::new(clades);
    let mut negative = Vec::new();
    for (number, clade) in clades.iter().enumerate() {
        builder.spend_extras(1 + usize::from(clade.length.is_some()))?;
        builder.push(node_of(clade, ids.next(clade)), clade.offset)?;
        let Some(parent) = clade.parent else { continue };
        let edge = builder.edge(parent, number, clade.offset)?;
        if let Some(length) = clade.length {
            edge.extras.length = Some(if length > 0.0 { length } else { 0.0 });
            if length < 0.0 {
                negative.push(number);
            }
        }
    }
    if let Some(&first) = negative.first() {
        let others = and_more(negative.len());
        let name = quoted(builder.nodes[first].id.as_str());
        let message = format!("the branch to {name}{others} has a negative length, and is drawn with none");
        builder.document.warnings.push(Warning::new(WarningCode::InputGuessed, message));
    }
    Ok(())
}

fn node_of(clade: &Clade, id: String) -> Node {
    let name = clade.name.shown();
    let mut node = Node::new(id);
    if clade.is_tip && !name.is_empty() {
        node.shape = Some(Shape::Plain);
        node.extras.is_bare_text = true;
        node.extras.markup.keeps_lines = true;
    } else {
        node.shape = Some(Shape::Point);
        node.width = Some(0.0);
        node.height = Some(0.0);
        let beside = match &clade.support {
            Some(support) if name.is_empty() => support.clone(),
            Some(support) => format!("{name} ({support})"),
            None => name.clone(),
        };
        if !beside.is_empty() {
            node.extras.outer_label = Some(beside);
            node.extras.outer_markup.keeps_lines = true;
        }
    }
    node.label = Some(name);
    node
}

/// A clade's id is its name as written. A second of that name is `name (2)`, and those without one are `#1`, `#2` and
/// so on, in the order in which they begin.
struct CladeIds<'a> {
    written: HashSet<&'a str>,
    /// How many ids each name has had. The empty name stands for all clades that have none.
    counts: HashMap<&'a str, usize>,
}

impl<'a> CladeIds<'a> {
    fn new(clades: &'a [Clade]) -> Self {
        Self { written: clades.iter().map(|clade| clade.name.written.as_str()).collect(), counts: HashMap::default() }
    }

    fn next(&mut self, clade: &'a Clade) -> String {
        let name = clade.name.written.as_str();
        let count = self.counts.entry(name).or_insert(0);
        loop {
            *count += 1;
            let id = match *count {
                _ if name.is_empty() => format!("#{count}"),
                1 => return name.to_owned(),
                _ => format!("{name} ({count})"),
            };
            if !self.written.contains(id.as_str()) {
                return id;
            }
        }
    }
}
