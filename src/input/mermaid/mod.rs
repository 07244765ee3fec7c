//! Mermaid's flowcharts.

mod kinds;
mod links;
mod nodes;
mod preamble;
mod shapes;
mod styles;
mod subgraphs;
mod text;

use foldhash::HashMap;
use kinds::{direction, is_flowchart};
use preamble::skip_preamble;
use styles::{Css, Styles};
use subgraphs::{Open, Subgraphs};

use super::builder::{Builder, Note};
use super::document::{Content, Document};
use super::scanner::Scanner;
use crate::model::error::{Error, ErrorCode};
use crate::model::extras::Extras;
use crate::model::limits;
use crate::model::look::EdgeExtras;
use crate::model::markup::StyledText;

pub use kinds::is_likely;

struct Parser<'a> {
    scanner: Scanner<'a>,
    builder: Builder<'a>,
    subgraphs: Subgraphs,
    /// The number of each link that has an id.
    link_ids: HashMap<String, usize>,
    styles: Styles<'a>,
    is_flow: bool,
}

pub fn read(text: &str, content: Content) -> Result<Document, Error> {
    let (mut scanner, mut builder) = (Scanner::new(text), Builder::new(text));
    let extras = &mut *builder.document.graph.extras;
    (extras.title, extras.has_own_line_styles) = (skip_preamble(&mut scanner)?.map(str::to_owned), true);
    let header = scanner;
    if !is_flowchart(nodes::name(&mut scanner)) {
        return Err(header.expected("`flowchart` or `graph`; no other kind of Mermaid diagram is read"));
    }
    let (subgraphs, link_ids, styles) = Default::default();
    let mut parser = Parser { scanner, builder, subgraphs, link_ids, styles, is_flow: content.has_structure() };
    parser.skip_blanks();
    let mut ahead = parser.scanner;
    let word = ahead.take_while(|letter| !letter.is_whitespace() && letter != ';');
    if let Some(direction) = direction(word) {
        parser.scanner = ahead;
        parser.builder.document.format_options.push(("direction", serde_json::json!(direction)));
    } else {
        parser.end_statement("a direction: TD, BT, LR or RL")?;
    }
    while parser.statement()? {}

    let Parser { scanner, mut builder, subgraphs, styles, is_flow, .. } = parser;
    if let Some(open) = subgraphs.open.last() {
        return Err(scanner.unclosed("end", open.at));
    }
    subgraphs.add_titles(&mut builder, is_flow)?;
    for node in
        builder.nodes.iter_mut().filter(|node| node.shape.is_some_and(|shape| shape.size_without_text().is_some()))
    {
        node.label = None;
    }
    styles.apply(&mut builder)?;
    if is_flow {
        subgraphs.into_groups(&mut builder)?;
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
        let mut ahead = self.scanner;
        let has_argument = !ahead.take_while(|letter| letter == ' ' || letter == '\t').is_empty()
            && !nodes::name(&mut ahead).is_empty();
        match word {
            "subgraph" => self.subgraph(before.at)?,
            "end" if !self.subgraphs.close(&mut self.builder, self.is_flow)? => {
                return Err(self.scanner.error_at(
                    before.at,
                    ErrorCode::Syntax,
                    "no subgraph is open; remove this `end`, or write a node's name as `End`",
                ));
            }
            "end" => {}
            "class" if has_argument => self.classes(before.at)?,
            "classDef" | "style" | "linkStyle" if has_argument => self.style(word)?,
            "click" if has_argument => self.click()?,
            "direction" if has_argument => {
                // Outside a subgraph it has no effect in Mermaid either.
                let direction = direction(self.rest_of_statement());
                self.subgraphs.open.last_mut().into_iter().for_each(|open| open.direction = direction);
            }
            _ if word.starts_with("accTitle") || word.starts_with("accDescr") => {
                self.skip_blanks();
                _ = if self.scanner.eat("{") {
                    self.scanner.take_through("}", before.at)?
                } else {
                    self.scanner.take_line()
                };
            }
            // Its settings are its animation and its kind of curve.
            _ if self.is_link(word) && self.scanner.eat("@{") => _ = nodes::properties(&mut self.scanner)?,
            _ => {
                self.scanner = before;
                self.chain()?;
            }
        }
        Ok(true)
    }

    /// Links that have no id are called `L_source_target_number`.
    fn is_link(&self, word: &str) -> bool {
        let has_end = |ends: &str| {
            ends.match_indices('_').take(16).any(|(at, _)| self.builder.find(&ends[..at].into()).is_some())
        };
        let ends = word
            .strip_prefix("L_")
            .and_then(|rest| rest.trim_end_matches(|digit: char| digit.is_ascii_digit()).strip_suffix('_'));
        self.link_ids.contains_key(word) || ends.is_some_and(has_end) && self.builder.find(&word.into()).is_none()
    }

    fn style(&mut self, keyword: &str) -> Result<(), Error> {
        let statement = self.rest_of_statement();
        // A list of names may have spaces after its commas.
        let end = statement
            .match_indices([' ', '\t'])
            .map(|(at, _)| at)
            .find(|&at| !statement[..at].ends_with([',', ' ', '\t']));
        let (names, declarations) = statement.split_at(end.unwrap_or(statement.len()));
        let declarations = declarations.trim_start();
        let declarations = declarations
            .strip_prefix("interpolate ")
            .map_or(declarations, |rest| rest.trim_start().split_once(' ').unwrap_or_default().1);
        let css = Css::parse(declarations, &mut self.builder.notes);
        for name in names.split(',').map(str::trim) {
            self.builder.spend_extras(1)?;
            match (keyword, name.parse()) {
                ("classDef", _) => self.styles.define_class(name, &css),
                ("style", _) => self.styles.style_node(name, &css),
                (_, Ok(number)) => self.styles.style_link(Some(number), &css),
                _ if name == "default" => self.styles.style_link(None, &css),
                _ => self.builder.notes.add(Note::Skipped, &format!("linkStyle {name}")),
            }
        }
        Ok(())
    }

    /// `click a "address" "tooltip"`, perhaps with `href`, or with a callback in place of the address.
    fn click(&mut self) -> Result<(), Error> {
        let (id, rest) = self.rest_of_statement().split_once([' ', '\t']).unwrap_or_default();
        let Some(node) = self.builder.find(&id.into()) else { return Ok(()) };
        let rest = rest.trim_start().strip_prefix("href ").unwrap_or(rest).trim_start();
        let after_call =
            rest.strip_prefix("call ").and_then(|call| call.split_once(')')).map_or(rest, |(_, after)| after);
        let mut strings = after_call.split('"').skip(1).step_by(2).map(str::to_owned);
        self.builder.spend_extras(1)?;
        let extras = &mut *self.builder.nodes[node].extras;
        if rest.starts_with('"') {
            extras.href = strings.next();
        } else {
            self.builder.notes.add(Note::Styles, "click with a callback");
        }
        extras.tooltip = strings.next().or(extras.tooltip.take());
        Ok(())
    }

    fn subgraph(&mut self, at: usize) -> Result<(), Error> {
        self.builder.check(self.subgraphs.open.len() + 1, limits::NESTING, "levels of nested subgraphs", at)?;
        self.builder.check(self.subgraphs.count() + 1, limits::GROUPS, "named subgraphs", at)?;
        let header = self.rest_of_statement();
        let header = header.split_once(" %%").map_or(header, |(header, _)| header.trim_end());
        let bracketed =
            header.strip_suffix(']').filter(|_| !header.starts_with('"')).and_then(|header| header.split_once('['));
        let unquoted = |text: &'a str| text.trim().strip_prefix('"').and_then(|text| text.strip_suffix('"'));
        let source = bracketed.map_or(header, |(_, title)| title);
        let title = text::styled(
            &unquoted(source).map_or_else(|| source.to_owned(), |quoted| text::joined(quoted, "")),
            &mut self.builder.notes,
        );
        let own_id = Some(unquoted(header).unwrap_or(header).trim_matches('`'))
            .filter(|id| !id.is_empty() && !id.contains(char::is_whitespace));
        let id = bracketed.map(|(id, _)| id.trim()).or(own_id).map(str::to_owned);
        self.subgraphs.open.push(Open { at, id, title, direction: None, mentioned: Vec::new() });
        Ok(())
    }

    fn classes(&mut self, at: usize) -> Result<(), Error> {
        let (ids, class) = self.rest_of_statement().rsplit_once(char::is_whitespace).unwrap_or_default();
        for id in ids.split(',') {
            match self.builder.find(&id.trim().into()) {
                Some(node) => nodes::add_class(&mut self.builder, node, class, at)?,
                None => self
                    .link_ids
                    .get(id.trim())
                    .into_iter()
                    .for_each(|&link| self.styles.add_class_to_link(link, class)),
            }
        }
        Ok(())
    }

    /// Nodes joined by `&`.
    fn group(&mut self) -> Result<Vec<usize>, Error> {
        let mut group = Vec::new();
        loop {
            let node = nodes::take(&mut self.scanner, &mut self.builder)?;
            self.subgraphs.mention(node);
            group.push(node);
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
            self.link_ids.extend(link.id.clone().map(|id| (id, self.builder.edges.len())));
            let StyledText { text: label, markup } =
                link.label.map(|label| text::styled(&label, &mut self.builder.notes)).unwrap_or_default();
            let label = Some(label).filter(|label| !label.is_empty() || markup.icon.is_some());
            let ([source_arrow, target_arrow], min_length) =
                (link.arrows, Some(link.length).filter(|&length| length > 1 && self.is_flow));
            let extras = Extras::unless_empty(EdgeExtras {
                source_arrow,
                target_arrow,
                markup,
                min_length,
                ..EdgeExtras::default()
            });
            self.builder.spend_extras(if extras.is_set() { sources.len() * targets.len() } else { 0 })?;
            for ends in sources.iter().flat_map(|&source| targets.iter().map(move |&target| [source, target])) {
                let edge = self.builder.edge(ends, at)?;
                (edge.id, edge.label, edge.extras) = (link.id.take().map(Into::into), label.clone(), extras.clone());
                (edge.class, edge.is_link) =
                    ((!link.classes.is_empty()).then(|| link.classes.join(" ")), link.classes.contains(&"dotted"));
            }
            if link.length > 1 && !self.is_flow {
                self.builder.notes.add(Note::Constraints, "longer links");
            }
            sources = targets;
        }
    }
}
