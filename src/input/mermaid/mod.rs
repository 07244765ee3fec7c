//! Mermaid's flowcharts.

mod links;
mod nodes;
mod text;

use foldhash::HashSet;

use super::builder::{Builder, Note};
use super::document::Document;
use super::scanner::Scanner;
use crate::model::error::{Error, ErrorCode};
use crate::model::limits;

const DIRECTIONS: [(&str, &str); 9] = [
    ("TB", "down"),
    ("TD", "down"),
    ("v", "down"),
    ("BT", "up"),
    ("^", "up"),
    ("LR", "right"),
    (">", "right"),
    ("RL", "left"),
    ("<", "left"),
];

pub fn is_likely(text: &str) -> bool {
    let mut scanner = Scanner::new(text);
    skip_preamble(&mut scanner).is_ok() && {
        let kind = scanner.take_while(|letter| !letter.is_whitespace() && letter != ';');
        is_flowchart(kind) || kind.contains("Diagram") && !kind.contains(',')
    }
}

fn is_flowchart(word: &str) -> bool {
    ["flowchart", "graph", "flowchart-elk"].iter().any(|kind| kind.eq_ignore_ascii_case(word))
}

/// Passes front matter and comments. Returns whether there were settings among them.
fn skip_preamble(scanner: &mut Scanner) -> Result<bool, Error> {
    let mut has_settings = false;
    loop {
        scanner.take_while(char::is_whitespace);
        let at = scanner.at;
        if scanner.eat("---") {
            has_settings |= !scanner.take_through("\n---", at)?.trim().is_empty();
        } else if scanner.eat("%%{") {
            has_settings |= scanner.take_through("}%%", at).map(|_| true)?;
        } else if scanner.eat("%%") {
            scanner.take_line();
        } else {
            return Ok(has_settings);
        }
    }
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    builder: Builder<'a>,
    /// Where each open subgraph began.
    open: Vec<usize>,
    titles: Vec<(&'a str, String)>,
    link_ids: HashSet<String>,
}

pub fn read(text: &str) -> Result<Document, Error> {
    let (mut scanner, mut builder) = (Scanner::new(text), Builder::new(text));
    if skip_preamble(&mut scanner)? {
        builder.notes.add(Note::Styles, "front matter");
    }
    let header = scanner;
    if !is_flowchart(nodes::name(&mut scanner)) {
        return Err(header.expected("`flowchart` or `graph`; no other kind of Mermaid diagram is read"));
    }
    let mut parser = Parser { scanner, builder, open: Vec::new(), titles: Vec::new(), link_ids: HashSet::default() };
    parser.skip_blanks();
    let mut ahead = parser.scanner;
    let word = ahead.take_while(|letter| !letter.is_whitespace() && letter != ';');
    if let Some((_, direction)) = DIRECTIONS.into_iter().find(|(own, _)| own.eq_ignore_ascii_case(word)) {
        parser.scanner = ahead;
        parser.builder.document.format_options.push(("direction", direction.into()));
    } else {
        parser.end_statement("a direction: TD, BT, LR or RL")?;
    }
    while parser.statement()? {}

    let Parser { scanner, mut builder, open, titles, .. } = parser;
    if let Some(&opened) = open.last() {
        return Err(scanner.unclosed("end", opened));
    }
    // A link to a subgraph has made a node of it.
    for (id, title) in titles {
        builder
            .find(&id.into())
            .into_iter()
            .for_each(|node| _ = builder.nodes[node].label.get_or_insert_with(|| title.clone()));
    }
    Ok(builder.finish())
}

impl<'a> Parser<'a> {
    fn skip_blanks(&mut self) {
        self.scanner.take_while(|letter| letter != '\n' && letter.is_whitespace());
    }

    /// Passes line ends and comments too.
    fn skip_space(&mut self) {
        while {
            self.scanner.take_while(char::is_whitespace);
            self.scanner.eat("%%")
        } {
            self.scanner.take_line();
        }
    }

    fn end_statement(&mut self, otherwise: &str) -> Result<(), Error> {
        self.skip_blanks();
        let rest = self.scanner.rest();
        if rest.is_empty() || rest.starts_with(['\n', ';']) || rest.starts_with("%%") {
            Ok(())
        } else {
            Err(self.scanner.expected(otherwise))
        }
    }

    fn rest_of_statement(&mut self) -> &'a str {
        let mut is_quoted = false;
        let rest = self.scanner.take_while(|letter| {
            is_quoted ^= letter == '"';
            letter != '\n' && (is_quoted || letter != ';')
        });
        rest.trim()
    }

    /// Returns false at the end.
    fn statement(&mut self) -> Result<bool, Error> {
        self.skip_space();
        if self.scanner.eat(";") {
            return Ok(true);
        } else if self.scanner.eat("```") || self.scanner.rest().is_empty() {
            if !self.scanner.rest().trim().is_empty() {
                self.builder.notes.add(Note::Skipped, "the text after the code fence");
            }
            return Ok(false);
        }
        let (before, word) = (self.scanner, nodes::name(&mut self.scanner));
        let has_argument = self.scanner.rest().starts_with([' ', '\t'])
            && self
                .scanner
                .rest()
                .trim_start_matches([' ', '\t'])
                .starts_with(|next: char| next.is_alphanumeric() || next == '_');
        match word {
            "subgraph" => self.subgraph(before.at)?,
            "end" if self.open.pop().is_none() => {
                return Err(self.scanner.error_at(
                    before.at,
                    ErrorCode::Syntax,
                    "no subgraph is open; remove this `end`, or write a node's name as `End`",
                ));
            }
            "end" => {}
            "class" if has_argument => self.classes(before.at)?,
            "classDef" | "style" | "linkStyle" | "click" | "direction" if has_argument => {
                self.rest_of_statement();
                self.builder.notes.add(if word == "direction" { Note::Constraints } else { Note::Styles }, word);
            }
            _ if word.starts_with("accTitle") || word.starts_with("accDescr") => {
                self.skip_blanks();
                _ = if self.scanner.eat("{") {
                    self.scanner.take_through("}", before.at)?
                } else {
                    self.scanner.take_line()
                };
                self.builder.notes.add(Note::Skipped, &word[..8]);
            }
            _ if self.link_ids.contains(word) && self.scanner.eat("@{") => {
                nodes::properties(&mut self.scanner)?
                    .into_iter()
                    .for_each(|(key, _)| self.builder.notes.add(Note::Styles, key));
            }
            _ => {
                self.scanner = before;
                self.chain()?;
            }
        }
        Ok(true)
    }

    fn subgraph(&mut self, at: usize) -> Result<(), Error> {
        self.open.push(at);
        self.builder.check(self.open.len(), limits::NESTING, "levels of nested subgraphs", at)?;
        self.builder.check(self.titles.len() + 1, limits::GROUPS, "named subgraphs", at)?;
        let header = self.rest_of_statement();
        let (id, title) =
            header.strip_suffix(']').and_then(|header| header.split_once('[')).unwrap_or((header, header));
        self.titles.push((id.trim(), text::plain(title.trim().trim_matches('"'))));
        self.builder.notes.add(Note::Groups, id.trim().trim_matches('"'));
        Ok(())
    }

    fn classes(&mut self, at: usize) -> Result<(), Error> {
        let (ids, class) = self.rest_of_statement().rsplit_once(char::is_whitespace).unwrap_or_default();
        for id in ids.split(',') {
            match self.builder.find(&id.trim().into()) {
                Some(node) => nodes::add_class(&mut self.builder, node, class, at)?,
                None => self.builder.notes.add(Note::Styles, "class"),
            }
        }
        Ok(())
    }

    /// Nodes joined by `&`.
    fn group(&mut self) -> Result<Vec<usize>, Error> {
        let mut group = Vec::new();
        loop {
            group.push(nodes::take(&mut self.scanner, &mut self.builder)?);
            self.builder.check(group.len(), limits::NODES, "nodes", self.scanner.at)?;
            self.skip_blanks();
            if !self.scanner.eat("&") {
                return Ok(group);
            }
            self.skip_space();
        }
    }

    fn chain(&mut self) -> Result<(), Error> {
        let mut sources = self.group()?;
        loop {
            // A link may begin on a later line.
            let before = self.scanner;
            self.skip_space();
            let at = self.scanner.at;
            let Some(mut link) = links::take(&mut self.scanner)? else {
                self.scanner = before;
                return self.end_statement("a link such as `-->`, and put text with brackets in double quotes");
            };
            self.skip_space();
            let targets = self.group()?;
            self.builder.reserve_edges(sources.len() * targets.len(), at)?;
            self.builder.spend_text(
                (sources.len() * targets.len()).saturating_mul(link.label.as_ref().map_or(0, String::len)),
                at,
            )?;
            self.link_ids.extend(link.id.clone());
            for ends in sources.iter().flat_map(|&source| targets.iter().map(move |&target| [source, target])) {
                let edge = self.builder.edge(ends, at)?;
                (edge.id, edge.label) =
                    (link.id.take().map(Into::into), link.label.clone().filter(|label| !label.is_empty()));
                (edge.class, edge.is_link) =
                    ((!link.classes.is_empty()).then(|| link.classes.join(" ")), link.classes.contains(&"dotted"));
            }
            for (holds, note, what) in [
                (link.has_odd_end, Note::Styles, "circle and cross ends"),
                (link.is_long, Note::Constraints, "longer links"),
            ] {
                if holds {
                    self.builder.notes.add(note, what);
                }
            }
            sources = targets;
        }
    }
}
