//! A plain list of edges with two ids in each line, as SNAP, KONECT, networkx and igraph write it.

use super::reading::builder::Builder;
use super::reading::document::{Content, Document};
use super::reading::lines::{self, SourceLine};
use super::reading::notes::Note;
use super::reading::scanner::located;
use super::reading::undirected;
use crate::model::request::Edge;
use crate::support::error::{Error, ErrorCode, quoted};

const COMMENT_MARKS: [char; 2] = ['#', '%'];

/// A line that is no comment, taken apart.
struct EdgeLine<'a> {
    source: &'a str,
    /// A line with one id is a node without edges.
    target: Option<&'a str>,
    /// Numbers, of which the first is a weight, or networkx's `{'weight': 2}`.
    rest: &'a str,
}

impl<'a> EdgeLine<'a> {
    /// Ids may have spaces in them if a tab or a comma parts them.
    fn of(line: &'a str) -> Self {
        let line = line.trim();
        let (fields, dictionary) = line.split_at(line.find("{'").or(line.find("{}")).unwrap_or(line.len()));
        let separator = ['\t', ',', ';'].into_iter().find(|&mark| fields.contains(mark)).unwrap_or(' ');
        let (source, after) = fields.split_once(separator).unwrap_or((fields, ""));
        let after = after.trim_start();
        let (target, numbers) = after.split_once(separator).unwrap_or((after, ""));
        Self {
            source: source.trim(),
            target: Some(target.trim()).filter(|target| !target.is_empty()),
            rest: if numbers.trim().is_empty() { dictionary } else { numbers.trim() },
        }
    }

    fn numbers(&self) -> impl Iterator<Item = &'a str> {
        self.rest.split([' ', '\t', ',', ';']).filter(|field| !field.is_empty())
    }

    fn has_dictionary(&self) -> bool {
        self.rest.starts_with('{') && self.rest.ends_with('}')
    }

    fn is_well_formed(&self) -> bool {
        !self.source.is_empty() && (self.has_dictionary() || self.numbers().all(|field| field.parse::<f64>().is_ok()))
    }

    fn weight(&self) -> Option<&'a str> {
        if !self.has_dictionary() {
            return self.numbers().next();
        }
        let (_, after_key) = self.rest.split_once("'weight':")?;
        after_key.split([',', '}']).next().map(str::trim)
    }

    fn has_more_than_a_weight(&self) -> bool {
        let count = if self.has_dictionary() { self.rest.matches("':").count() } else { self.numbers().count() };
        count > usize::from(self.weight().is_some())
    }
}

fn statements(text: &str) -> impl Iterator<Item = SourceLine<'_>> {
    // Matrix Market's first line after the comments has the size of the matrix.
    let headings = usize::from(text.starts_with("%%MatrixMarket"));
    lines::all(text).filter(|line| !line.text.trim_start().starts_with(COMMENT_MARKS)).skip(headings)
}

/// Any two words in a line could be ids, so the ids must be numbers or must recur. A list with commas is left to the
/// reader of tables, as it may be one whose header is missing.
pub fn is_likely(text: &str) -> bool {
    let mut ids = Vec::new();
    let mut has_tabs = false;
    for line in statements(text).take(lines::SAMPLE_LINES) {
        let edge = EdgeLine::of(line.text);
        let Some(target) = edge.target else { return false };
        let has_commas = !edge.has_dictionary() && line.text.contains([',', ';']);
        if has_commas || !edge.is_well_formed() || !is_plain_id(edge.source) || !is_plain_id(target) {
            return false;
        }
        has_tabs |= line.text.contains('\t');
        ids.extend([edge.source, target]);
    }
    if ids.len() < 4 {
        return false;
    }
    let recurs = |place: usize| ids[place + 1..].contains(&ids[place]);
    // The first line of a table with tabs is its header, whose names do not recur.
    let places = if has_tabs { 0..2 } else { 0..ids.len() };
    ids.iter().all(|id| id.parse::<u64>().is_ok()) || places.into_iter().any(recurs)
}

/// Not a coordinate, and not a piece of code.
fn is_plain_id(id: &str) -> bool {
    let is_fraction = id.contains('.') && id.parse::<f64>().is_ok();
    let has_plain_letters = id.chars().all(|letter| letter.is_alphanumeric() || " _-.:@".contains(letter));
    has_plain_letters && !is_fraction && id.ends_with(char::is_alphanumeric)
}

/// What the comments above the list say, in SNAP's, KONECT's or Matrix Market's words.
fn is_said_to_be_directed(text: &str) -> Option<bool> {
    for comment in lines::sample(text).into_iter().take_while(|line| line.starts_with(COMMENT_MARKS)) {
        for word in comment.to_lowercase().split(|letter: char| !letter.is_alphabetic()) {
            match word {
                "directed" | "asym" => return Some(true),
                "undirected" | "sym" | "symmetric" | "bip" => return Some(false),
                _ => {}
            }
        }
    }
    None
}

/// Unless the file says, edges have a direction where the layout follows one.
pub fn read(text: &str, content: Content) -> Result<Document, Error> {
    let follows_edges = matches!(content, Content::Graph | Content::Descent);
    let is_directed = is_said_to_be_directed(text).unwrap_or(follows_edges);
    let mut builder = Builder::new(text);
    for line in statements(text) {
        let edge_line = EdgeLine::of(line.text);
        if !edge_line.is_well_formed() {
            let detail = format!(
                "{} is no edge; write two ids and perhaps a weight, with a tab between them if they have spaces",
                quoted(line.text)
            );
            return Err(located(Error::new(ErrorCode::Syntax, detail), text, line.at));
        }
        builder.node(edge_line.source, line.at)?;
        let Some(target) = edge_line.target else { continue };
        builder.node(target, line.at)?;
        let mut edge = Edge::new(edge_line.source, target);
        add_weight(&edge_line, &mut edge, &mut builder)?;
        if !is_directed {
            undirected::open(&mut edge);
        }
        builder.push_edge(edge, line.at)?;
    }
    let mut document = builder.finish();
    if follows_edges && !is_directed {
        undirected::turn_from_first_node(&mut document);
    }
    Ok(document)
}

fn add_weight(line: &EdgeLine, edge: &mut Edge, builder: &mut Builder) -> Result<(), Error> {
    if line.has_more_than_a_weight() {
        builder.notes.add(Note::Skipped, "what follows an edge's ends, but for its weight");
    }
    let Some(written) = line.weight() else { return Ok(()) };
    match written.parse::<f64>() {
        Ok(1.0) => {}
        Ok(weight) if weight.is_finite() && weight >= 0.0 => {
            builder.spend_extras(1)?;
            edge.extras.weight = Some(weight);
        }
        _ => builder.notes.add_pair(Note::Skipped, "weight", written),
    }
    Ok(())
}
