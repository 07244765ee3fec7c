//! A flowchart's statements. The grammar is Mermaid's, and is more lenient only where Mermaid refuses a text whose
//! meaning is plain.

use super::clicks::Click;
use super::css::Css;
use super::edges::{Edges, Sides};
use super::settings::MermaidSettings;
use super::space::{is_at_statement_end, rest_of_statement, skip_blanks, skip_space};
use super::styles::StyleRules;
use super::subgraphs::Subgraphs;
use super::{headings, kinds, links, names, nodes, preamble, properties, yaml};
use crate::formats::reading::builder::Builder;
use crate::formats::reading::document::{Content, Document, FormatOption};
use crate::formats::reading::notes::Note;
use crate::formats::reading::scanner::Scanner;
use crate::model::appearance::Theme;
use crate::support::error::{Error, ErrorCode};
use crate::support::limits;

/// Placing an error takes a pass over the text, so only this many lines are skipped for one.
const MOST_SKIPPED_LINES: usize = 16;

pub fn read(text: &str, content: Content) -> Result<Document, Error> {
    let normalized = preamble::normalized(text);
    match parse(&normalized, content) {
        // What looked like an attribute's quote may have been the one that closes a label.
        Err(error) if error.code == ErrorCode::Syntax && normalized != text => parse(text, content).or(Err(error)),
        outcome => outcome,
    }
}

fn parse(text: &str, content: Content) -> Result<Document, Error> {
    let mut scanner = Scanner::new(text);
    let mut builder = Builder::new(text);
    let front_matter = preamble::skip_preamble(&mut scanner)?;
    let settings = MermaidSettings::read(front_matter.as_deref(), text, &mut builder.notes);
    let mut parser = MermaidParser {
        scanner,
        builder,
        settings,
        subgraphs: Subgraphs::default(),
        edges: Edges::default(),
        styles: StyleRules::default(),
        clicks: Vec::new(),
        has_structure: content.has_structure(),
    };
    parser.header()?;
    parser.statements()?;
    parser.finish()
}

struct MermaidParser<'a> {
    scanner: Scanner<'a>,
    builder: Builder<'a>,
    settings: MermaidSettings,
    subgraphs: Subgraphs,
    edges: Edges<'a>,
    styles: StyleRules<'a>,
    clicks: Vec<Click<'a>>,
    /// The problem draws groups and longer links.
    has_structure: bool,
}

impl<'a> MermaidParser<'a> {
    /// `flowchart LR`
    fn header(&mut self) -> Result<(), Error> {
        let start = self.scanner;
        if !kinds::is_flowchart(names::take(&mut self.scanner)) {
            return Err(start.expected("`flowchart` or `graph`; no other kind of Mermaid diagram is read"));
        }
        let mut ahead = self.scanner;
        let Some(direction) = kinds::direction(kinds::header_word(&mut ahead)) else {
            return self.end_statement("a direction: TD, BT, LR or RL");
        };
        self.scanner = ahead;
        self.builder.document.format_options.push(FormatOption::new("direction", serde_json::json!(direction)));
        Ok(())
    }

    fn statements(&mut self) -> Result<(), Error> {
        let mut skipped_lines = 0;
        loop {
            skip_space(&mut self.scanner);
            if self.scanner.eat("```") || self.scanner.rest().is_empty() {
                break;
            }
            if self.scanner.eat(";") {
                continue;
            }
            let start = self.scanner;
            if let Err(error) = self.statement() {
                let may_skip = error.code == ErrorCode::Syntax && may_be_prose(start);
                if !may_skip || skipped_lines == MOST_SKIPPED_LINES {
                    return Err(error);
                }
                skipped_lines += 1;
                self.scanner = start;
                self.builder.notes.add(Note::Skipped, self.scanner.take_line());
            }
        }
        if !self.scanner.rest().trim().is_empty() {
            self.builder.notes.add(Note::Skipped, "the text after the code fence");
        }
        match self.subgraphs.innermost_open() {
            Some(opened) => Err(self.scanner.unclosed("end", opened)),
            None => Ok(()),
        }
    }

    fn finish(self) -> Result<Document, Error> {
        let Self { mut builder, settings, subgraphs, styles, clicks, has_structure, .. } = self;
        subgraphs.add_titles(&mut builder)?;
        nodes::clear_labels_of_symbols(&mut builder);
        for click in clicks {
            click.apply(&mut builder)?;
        }
        styles.apply(&mut builder, &subgraphs, settings.theme.unwrap_or(Theme::Light))?;
        if has_structure {
            subgraphs.into_groups(&mut builder)?;
        }
        settings.apply(&mut builder.document);
        builder.document.graph.extras.has_own_line_styles = true;
        Ok(builder.finish())
    }

    fn end_statement(&mut self, otherwise: &str) -> Result<(), Error> {
        skip_blanks(&mut self.scanner);
        if is_at_statement_end(&self.scanner) { Ok(()) } else { Err(self.scanner.expected(otherwise)) }
    }

    fn statement(&mut self) -> Result<(), Error> {
        let start = self.scanner;
        let word = names::take(&mut self.scanner);
        // Without one, a keyword is a node's name, as in `class --> pupil`.
        let has_argument = self.has_argument();
        match word {
            "subgraph" => {
                let heading = headings::take(&mut self.scanner);
                self.subgraphs.open(&mut self.builder, &heading, start.at)?;
            }
            "end" => self.end(start.at)?,
            "direction" if has_argument => self.direction(),
            "class" if has_argument => self.class(start.at)?,
            "classDef" | "style" if has_argument => self.style(word)?,
            "linkStyle" if has_argument => self.link_style()?,
            "click" if has_argument => {
                self.clicks.push(Click { at: start.at, arguments: rest_of_statement(&mut self.scanner) });
            }
            _ => {
                if !self.take_accessible_text(word, start.at)? && !self.take_edge_statement(word, start.at)? {
                    self.scanner = start;
                    self.chain()?;
                }
            }
        }
        Ok(())
    }

    fn has_argument(&self) -> bool {
        let mut ahead = self.scanner;
        skip_blanks(&mut ahead);
        ahead.at > self.scanner.at && !names::take(&mut ahead).is_empty()
    }

    fn end(&mut self, at: usize) -> Result<(), Error> {
        if self.subgraphs.innermost_open().is_none() {
            let detail = "no subgraph is open; remove this `end`, or write a node's name as `End`";
            return Err(self.scanner.error_at(at, ErrorCode::Syntax, detail));
        }
        self.subgraphs.close(&mut self.builder, self.has_structure)
    }

    fn direction(&mut self) {
        let word = rest_of_statement(&mut self.scanner);
        match kinds::direction(word) {
            Some(direction) => self.subgraphs.set_direction(direction),
            None => self.builder.notes.add(Note::Skipped, &format!("direction {word}")),
        }
    }

    /// `class a,b name`. As in Mermaid, it is only for what has been mentioned before.
    fn class(&mut self, at: usize) -> Result<(), Error> {
        let (ids, class) = rest_of_statement(&mut self.scanner).rsplit_once(char::is_whitespace).unwrap_or_default();
        for id in ids.split(',').map(str::trim) {
            if let Some(node) = self.builder.find(&id.into()) {
                nodes::add_class(&mut self.builder, node, class, at)?;
            }
            if let Some(edge) = self.edges.find(id, &self.builder) {
                self.add_class_to_edge(edge, class, at)?;
            }
        }
        Ok(())
    }

    fn add_class_to_edge(&mut self, edge: usize, class: &'a str, at: usize) -> Result<(), Error> {
        self.builder.spend_text(class.len(), at)?;
        self.styles.add_class_to_link(edge, class);
        Ok(())
    }

    /// `classDef a,b fill:red`, or `style a fill:red`.
    fn style(&mut self, keyword: &str) -> Result<(), Error> {
        let NamesAndRest { names, rest: declarations } = split_names(rest_of_statement(&mut self.scanner));
        let css = Css::parse(declarations, &mut self.builder.notes);
        for name in names.split(',').map(str::trim) {
            self.builder.spend_extras(1)?;
            if keyword == "classDef" {
                self.styles.define_class(name, &css, &mut self.builder.notes);
            } else {
                self.styles.style_node(name, &css);
            }
        }
        Ok(())
    }

    /// `linkStyle 0,2 interpolate basis stroke:red`, where the curve or the CSS may be missing.
    fn link_style(&mut self) -> Result<(), Error> {
        let NamesAndRest { names: numbers, rest: mut declarations } = split_names(rest_of_statement(&mut self.scanner));
        if let Some(rest) = declarations.strip_prefix("interpolate ") {
            let NamesAndRest { names: curve, rest } = split_names(rest.trim_start());
            declarations = rest;
            // All edges have one style.
            if numbers != "default" || !self.settings.set_curve(curve) {
                self.builder.notes.add(Note::Styles, &format!("linkStyle {numbers} interpolate {curve}"));
            }
            if declarations.is_empty() {
                return Ok(());
            }
        }
        let css = Css::parse(declarations, &mut self.builder.notes);
        for name in numbers.split(',').map(str::trim) {
            self.builder.spend_extras(1)?;
            match name.parse() {
                Ok(number) => self.styles.style_link(number, &css),
                Err(_) if name == "default" => self.styles.style_all_links(&css),
                Err(_) => self.builder.notes.add(Note::Skipped, &format!("linkStyle {name}")),
            }
        }
        Ok(())
    }

    /// Passes `accTitle: …`, `accDescr: …` or `accDescr { … }`, which are for screen readers. Returns false if the
    /// word is a node's name instead.
    fn take_accessible_text(&mut self, word: &str, at: usize) -> Result<bool, Error> {
        if !word.starts_with("accTitle") && !word.starts_with("accDescr") {
            return Ok(false);
        }
        let mut ahead = self.scanner;
        skip_blanks(&mut ahead);
        let rest = ahead.rest();
        // A colon may be part of a name, so the word has taken it.
        let keyword = word.split(':').next().unwrap_or(word);
        let has_colon = keyword != word || (rest.starts_with(':') && !rest.starts_with(":::"));

        if word == "accDescr" && ahead.eat("{") {
            ahead.take_through("}", at)?;
        } else if has_colon && matches!(keyword, "accTitle" | "accDescr") {
            ahead.take_line();
        } else if may_follow_name(ahead) {
            return Ok(false);
        } else {
            // It is a misspelling, such as `accDescription: …`.
            ahead.take_line();
            self.builder.notes.add(Note::Skipped, keyword);
        }
        self.scanner = ahead;
        Ok(true)
    }

    /// Reads the rest of `id:::class` or `id@{ animate: true }`. Returns false if the word names no edge.
    fn take_edge_statement(&mut self, word: &str, at: usize) -> Result<bool, Error> {
        let Some(edge) = self.edges.find(word, &self.builder) else { return Ok(false) };
        let mut ahead = self.scanner;
        let class = if ahead.eat(":::") { Some(names::take(&mut ahead)) } else { None };
        let properties = properties::take(&mut ahead)?;
        let is_node = self.builder.find(&word.into()).is_some() || !is_at_statement_end(&ahead);
        if properties.is_none() && (class.is_none() || is_node) {
            return Ok(false);
        }
        if let Some(class) = class {
            self.add_class_to_edge(edge, class, at)?;
        }
        if let Some(curve) = yaml::get(&properties.unwrap_or_default(), "curve") {
            self.builder.notes.add(Note::Styles, &format!("curve: {curve} on one link"));
        }
        self.scanner = ahead;
        Ok(true)
    }

    /// `a & b --> c --> d`
    fn chain(&mut self) -> Result<(), Error> {
        let mut sources = self.node_list()?;
        loop {
            // A link may begin on a later line.
            let mut ahead = self.scanner;
            skip_space(&mut ahead);
            let at = ahead.at;
            let Some(link) = links::take(&mut ahead)? else {
                return self.end_statement("a link such as `-->`, and put text with brackets in double quotes");
            };
            self.scanner = ahead;
            skip_space(&mut self.scanner);
            let targets = self.node_list()?;
            let sides = Sides { sources: &sources, targets: &targets };
            self.edges.add(&mut self.builder, &link, sides, self.has_structure, at)?;
            sources = targets;
        }
    }

    /// Nodes joined by `&`.
    fn node_list(&mut self) -> Result<Vec<usize>, Error> {
        let mut list = Vec::new();
        loop {
            let node = nodes::take(&mut self.scanner, &mut self.builder)?;
            self.subgraphs.mention(node);
            list.push(node);
            self.builder.check(list.len(), limits::NODES, "nodes", self.scanner.at)?;
            skip_blanks(&mut self.scanner);
            if !self.scanner.eat("&") {
                return Ok(list);
            }
            skip_space(&mut self.scanner);
        }
    }
}

struct NamesAndRest<'a> {
    /// With commas between them.
    names: &'a str,
    rest: &'a str,
}

/// Splits a list of names, which may have spaces after its commas, from what follows it.
fn split_names(arguments: &str) -> NamesAndRest<'_> {
    for (at, _) in arguments.match_indices([' ', '\t']) {
        let names = &arguments[..at];
        if !names.ends_with([',', ' ', '\t']) {
            return NamesAndRest { names, rest: arguments[at..].trim_start() };
        }
    }
    NamesAndRest { names: arguments, rest: "" }
}

/// Whether a statement follows a directive on its line, or begins like a text for screen readers. Release 0.2 skipped
/// all such lines, so one that is no statement must not be an error.
fn may_be_prose(statement: Scanner) -> bool {
    let before = statement.text[..statement.at].trim_end_matches([' ', '\t']);
    before.ends_with("}%%") || statement.rest().starts_with("accTitle") || statement.rest().starts_with("accDescr")
}

/// Whether what comes next could follow a node's name.
fn may_follow_name(scanner: Scanner) -> bool {
    is_at_statement_end(&scanner)
        || scanner.rest().starts_with(['[', '(', '{', '>', '&', '@'])
        || scanner.rest().starts_with(":::")
        || links::begins(scanner)
}
