//! DOT's statements. A subgraph may be the end of an edge, so each open one holds its half-read statement.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;
use serde_json::Value;

use super::attributes::{Attribute, Attributes, GraphAttributes};
use super::clusters::Clusters;
use super::lexer::{Lexer, Token, Word};
use super::look::Whole;
use crate::input::builder::{Builder, Note, turn_from_first_node};
use crate::input::document::{Content, Document};
use crate::input::scanner::Scanner;
use crate::model::error::Error;
use crate::model::limits;

/// Nodes named, in all; and nodes gathered into the ends of edges, and attributes set, in all.
const MOST_STEPS: usize = 8_000_000;

/// A subgraph. One with a name can be opened again.
#[derive(Clone, Default)]
struct Subgraph<'a> {
    /// For nodes and for edges.
    defaults: [Attributes<'a>; 2],
    /// Its nodes are those of these mentions.
    mentions: Vec<Range<usize>>,
    /// The option that its `rank` stands for.
    rank: Option<&'static str>,
    /// Its own, and those that it was opened under.
    attributes: Attributes<'a>,
    /// Its number among the clusters, if it is one.
    cluster: Option<usize>,
}

type NodeAndPort<'a> = (usize, Option<Rc<Word<'a>>>);

/// The nodes before, between or after the arrows of a statement.
struct End {
    mentions: Vec<Range<usize>>,
    at: usize,
    /// It is no subgraph, so its nodes may name ports.
    is_plain: bool,
}

struct Scope<'a> {
    subgraph: Subgraph<'a>,
    /// Its place among the named subgraphs.
    number: Option<usize>,
    first_mention: usize,
    /// The ends read so far of the statement at hand.
    ends: Vec<End>,
    opened: usize,
}

struct Parser<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    builder: Builder<'a>,
    is_strict: bool,
    arrow: &'static str,
    mentions: Vec<u32>,
    scope: Scope<'a>,
    outer: Vec<Scope<'a>>,
    named: Vec<Subgraph<'a>>,
    numbers: HashMap<(Option<usize>, Cow<'a, str>), usize>,
    /// For each node, and each edge: its attributes and where it began.
    attributes: [Vec<(Rc<Attributes<'a>>, usize)>; 2],
    /// The edges that a later statement may mean again: by their ends, and their `key` unless the graph is strict.
    known_edges: HashMap<([usize; 2], Option<Rc<str>>), usize>,
    of_graph: GraphAttributes,
    clusters: Clusters<'a>,
    /// The ports that the statements at hand name, by mention.
    ports: HashMap<usize, Rc<Word<'a>>>,
    /// The nodes of each subgraph that has a `rank`.
    ranks: Vec<(&'static str, Vec<usize>)>,
    steps: usize,
}

pub fn read(text: &str, content: Content) -> Result<Document, Error> {
    let mut lexer = Lexer::new(text)?;
    let is_strict = lexer.eat("strict")?;
    let is_directed = lexer.eat("digraph")?;
    if !is_directed && !lexer.eat("graph")? {
        return Err(lexer.expected("`digraph` or `graph`"));
    }
    let name = lexer.word_if_any()?.map(|word| word.text).unwrap_or_default();
    let scope =
        Scope { subgraph: Subgraph::default(), number: None, first_mention: 0, ends: Vec::new(), opened: lexer.at };
    lexer.pass("{")?;
    let (mentions, outer, named, numbers, attributes, known_edges) = Default::default();
    let arrow = if is_directed { "->" } else { "--" };
    let mut parser = Parser {
        text,
        lexer,
        builder: Builder::new(text),
        is_strict,
        arrow,
        mentions,
        scope,
        outer,
        named,
        numbers,
        attributes,
        known_edges,
        of_graph: GraphAttributes { is_flow: content == Content::Graph, ..GraphAttributes::default() },
        ports: HashMap::default(),
        ranks: Vec::new(),
        clusters: Clusters::default(),
        steps: 0,
    };
    while parser.step()? {}

    let Parser { mut lexer, mut builder, attributes: [of_nodes, of_edges], of_graph, ranks, clusters, scope, .. } =
        parser;
    lexer.eat(";")?;
    match lexer.token {
        Token::End => {}
        Token::Mark("strict" | "graph" | "digraph") => builder.notes.add(Note::Skipped, "every graph after the first"),
        _ => return Err(lexer.expected("nothing after the graph's closing `}`")),
    }
    let has_shapes = of_nodes.iter().any(|(own, _)| own.get("shape").is_some());
    let GraphAttributes { is_sideways, is_compound, .. } = of_graph;
    let whole =
        Whole { name: &name, is_directed, is_flow: content.has_structure(), is_sideways, is_compound, has_shapes };
    if whole.is_flow {
        add_ranks(&ranks, &mut builder)?;
    } else if !ranks.is_empty() {
        builder.notes.add(Note::Constraints, "rank");
    }
    scope.subgraph.attributes.apply_to_title(&mut builder, &whole)?;
    of_nodes.iter().enumerate().try_for_each(|(node, (own, at))| own.apply_to_node(&mut builder, node, &whole, *at))?;
    of_edges.iter().enumerate().try_for_each(|(edge, (own, at))| own.apply_to_edge(&mut builder, edge, &whole, *at))?;
    clusters.add_groups(&mut builder, &whole)?;
    let mut document = builder.finish();
    // A flow takes each edge as it was written, as Graphviz does.
    if !is_directed && content == Content::Descent {
        turn_from_first_node(&mut document);
    }
    Ok(document)
}

fn add_ranks(ranks: &[(&'static str, Vec<usize>)], builder: &mut Builder) -> Result<(), Error> {
    /// What an id takes as an option, besides its text.
    const BYTES_PER_ID: usize = 16;
    let bytes =
        ranks.iter().flat_map(|(_, nodes)| nodes).map(|&node| builder.nodes[node].id.as_str().len() + BYTES_PER_ID);
    builder.spend_text(bytes.fold(0, usize::saturating_add), 0)?;
    for option in ["sameLevel", "firstLevel", "lastLevel"] {
        let sets = ranks
            .iter()
            .filter(|(own, _)| *own == option)
            .map(|(_, nodes)| nodes.iter().map(|&node| builder.nodes[node].id.as_str()));
        let value: Vec<Value> = if option == "sameLevel" {
            sets.map(Iterator::collect).collect()
        } else {
            sets.flatten().map(Value::from).collect()
        };
        builder.document.format_options.extend((!value.is_empty()).then(|| (option, value.into())));
    }
    Ok(())
}

impl<'a> Parser<'a> {
    /// Sets an attribute of the graph or subgraph at hand.
    fn set_on_graph(&mut self, attribute: &Attribute<'a>) -> Result<(), Error> {
        if attribute.name.text == "rank" {
            self.scope.subgraph.rank = match &*attribute.value.text {
                "same" => Some("sameLevel"),
                "min" | "source" => Some("firstLevel"),
                "max" | "sink" => Some("lastLevel"),
                _ => None,
            };
        }
        self.scope.subgraph.attributes.keep(attribute);
        self.of_graph.set(attribute, self.outer.is_empty(), self.text, &mut self.builder)
    }

    /// Reads a statement, or one end of an edge. Returns false after the graph's last brace.
    fn step(&mut self) -> Result<bool, Error> {
        let (at, is_first) = (self.lexer.at, self.scope.ends.is_empty());
        match self.lexer.token {
            Token::Mark("subgraph" | "{") => self.open()?,
            Token::Mark(";") if is_first => _ = self.lexer.advance()?,
            Token::Mark("}") if is_first => return self.close(),
            Token::Mark(kind @ ("graph" | "node" | "edge")) if is_first => {
                self.lexer.advance()?;
                if self.lexer.token != Token::Mark("[") {
                    return Err(self.lexer.expected(&format!("`[`, or put a node called {kind} in double quotes")));
                }
                for attribute in self.attribute_lists()? {
                    match kind {
                        "graph" => self.set_on_graph(&attribute)?,
                        _ => self.scope.subgraph.defaults[usize::from(kind == "edge")].set(
                            &attribute,
                            self.text,
                            &mut self.builder.notes,
                        )?,
                    }
                }
            }
            Token::End if is_first => return Err(Scanner::new(self.text).unclosed("}", self.scope.opened)),
            _ => {
                let name = self.lexer.word("a node or a subgraph")?;
                if is_first && self.lexer.eat("=")? {
                    let attribute = Attribute { name, value: Rc::new(self.lexer.word("a value")?), at };
                    self.set_on_graph(&attribute)?;
                    return Ok(true);
                }
                let first = self.mentions.len();
                self.mention(&name.text, at)?;
                while self.lexer.eat(",")? {
                    let (at, name) = (self.lexer.at, self.lexer.word("a node")?);
                    self.mention(&name.text, at)?;
                }
                self.after_end(std::iter::once(first..self.mentions.len()).collect(), at, true)?;
            }
        }
        Ok(true)
    }

    fn spend(&mut self, steps: usize, at: usize) -> Result<(), Error> {
        self.steps = self.steps.saturating_add(steps);
        self.builder.check(self.steps, MOST_STEPS, "uses of nodes and attributes", at)
    }

    fn mention(&mut self, name: &str, at: usize) -> Result<(), Error> {
        self.spend(1, at)?;
        let node = self.builder.node(name, at)?;
        if node == self.attributes[0].len() {
            self.attributes[0].push((Rc::new(self.scope.subgraph.defaults[0].clone()), at));
        }
        self.mentions.push(node as u32);
        self.clusters.mention(node);
        if self.lexer.eat(":")? {
            let mut port = self.lexer.word("a port")?;
            if self.lexer.eat(":")? {
                port.text.to_mut().extend([":", &self.lexer.word("a compass point")?.text]);
            }
            self.builder.check(self.ports.len(), limits::EDGES, "ports in one statement", at)?;
            self.ports.insert(self.mentions.len() - 1, Rc::new(port));
        }
        Ok(())
    }

    fn open(&mut self) -> Result<(), Error> {
        let opened = self.lexer.at;
        self.builder.check(self.outer.len() + 1, limits::NESTING, "levels of nested subgraphs", opened)?;
        let name = if self.lexer.eat("subgraph")? { self.lexer.word_if_any()? } else { None };
        self.lexer.pass("{")?;
        let Subgraph { defaults, attributes, .. } = &self.scope.subgraph;
        let mut subgraph =
            Subgraph { defaults: defaults.clone(), attributes: attributes.clone(), ..Subgraph::default() };
        let is_cluster = |name: &&Word| name.text.get(..7).is_some_and(|start| start.eq_ignore_ascii_case("cluster"));
        let cluster = name.as_ref().filter(is_cluster).map(|name| name.text.clone());
        let number = name.map(|name| *self.numbers.entry((self.scope.number, name.text)).or_insert(self.named.len()));
        match number {
            Some(number) if number < self.named.len() => subgraph = std::mem::take(&mut self.named[number]),
            Some(_) => self.named.push(Subgraph::default()),
            None => {}
        }
        self.builder.check(self.named.len(), limits::GROUPS, "named subgraphs", opened)?;
        subgraph.cluster = cluster.map(|name| self.clusters.open(subgraph.cluster, &name, opened));
        let scope = Scope { subgraph, number, first_mention: self.mentions.len(), ends: Vec::new(), opened };
        self.outer.push(std::mem::replace(&mut self.scope, scope));
        Ok(())
    }

    fn close(&mut self) -> Result<bool, Error> {
        self.lexer.advance()?;
        let Some(outer) = self.outer.pop() else { return Ok(false) };
        let Scope { mut subgraph, number, first_mention, opened, .. } = std::mem::replace(&mut self.scope, outer);
        subgraph.mentions.push(first_mention..self.mentions.len());
        self.spend(subgraph.mentions.len(), opened)?;
        let mentions = subgraph.mentions.clone();
        subgraph.cluster.into_iter().for_each(|cluster| self.clusters.close(cluster, subgraph.attributes.clone()));
        if let Some(rank) = subgraph.rank {
            let nodes = self.nodes_of(&mentions, opened)?;
            self.ranks.push((rank, nodes));
        }
        if let Some(number) = number {
            self.named[number] = subgraph;
        }
        self.after_end(mentions, opened, false).map(|()| true)
    }

    /// Waits for the next end if an arrow follows, and otherwise finishes the statement.
    fn after_end(&mut self, mentions: Vec<Range<usize>>, at: usize, is_plain: bool) -> Result<(), Error> {
        self.scope.ends.push(End { mentions, at, is_plain });
        self.builder.reserve_edges(self.scope.ends.len() - 1, at)?;
        if self.lexer.eat(self.arrow)? {
            return Ok(());
        } else if let Token::Mark("->" | "--") = self.lexer.token {
            return Err(self.lexer.expected("`->` in a `digraph`, and `--` in a `graph`"));
        }
        let (list, ends) = (self.attribute_lists()?, std::mem::take(&mut self.scope.ends));
        if let [End { mentions, .. }] = &ends[..] {
            // As in Graphviz, attributes after a lone subgraph are not its nodes'.
            for node in if is_plain { self.nodes_of(mentions, at)? } else { Vec::new() } {
                self.set(0, node, &list)?;
            }
            return Ok(());
        }
        let key = list
            .iter()
            .rfind(|attribute| attribute.name.text == "key" && !self.is_strict)
            .map(|key| Rc::from(&*key.value.text));
        let mut own = self.scope.subgraph.defaults[1].clone();
        list.iter().try_for_each(|attribute| own.set(attribute, self.text, &mut self.builder.notes))?;
        let (own, mut sources) = (Rc::new(own), self.ends_of(&ends[0])?);
        for end @ End { at, .. } in &ends[1..] {
            let targets = self.ends_of(end)?;
            self.builder.reserve_edges(sources.len() * targets.len(), *at)?;
            self.spend(
                sources.len() * targets.len() * (1 + key.as_ref().map_or(0, |key: &Rc<str>| key.len() / 64)),
                *at,
            )?;
            for ends in sources.iter().flat_map(|source| targets.iter().map(move |target| [source, target])) {
                let pair = ends.map(|&(node, _)| node);
                let (fresh, mut unordered) = (self.builder.edges.len(), pair);
                unordered[..if self.arrow == "--" { 2 } else { 0 }].sort_unstable();
                let is_unique = self.is_strict || key.is_some();
                let edge =
                    if is_unique { *self.known_edges.entry((unordered, key.clone())).or_insert(fresh) } else { fresh };
                if edge == fresh {
                    self.builder.edge(pair, *at)?;
                    self.attributes[1].push((own.clone(), *at));
                } else {
                    self.set(1, edge, &list)?;
                }
                for ((_, port), name) in ends.into_iter().zip(["tailport", "headport"]) {
                    let name = Word { text: name.into(), is_html: false };
                    port.clone().map_or(Ok(()), |value| self.set(1, edge, &[Attribute { name, value, at: *at }]))?;
                }
            }
            sources = targets;
        }
        Ok(())
    }

    /// Sets attributes on a node (`kind` 0) or an edge (1).
    fn set(&mut self, kind: usize, item: usize, list: &[Attribute<'a>]) -> Result<(), Error> {
        self.spend(list.iter().map(|attribute| 1 + attribute.name.text.len() / 64).sum(), self.lexer.at)?;
        list.iter().try_for_each(|attribute| {
            Rc::make_mut(&mut self.attributes[kind][item].0).set(attribute, self.text, &mut self.builder.notes)
        })
    }

    /// Each node of an edge's end, with the port that it names.
    fn ends_of(&mut self, end: &End) -> Result<Vec<NodeAndPort<'a>>, Error> {
        let mentions = end.mentions.iter().cloned().flatten();
        if end.is_plain && !self.ports.is_empty() && mentions.clone().any(|mention| self.ports.contains_key(&mention)) {
            return Ok(mentions
                .map(|mention| (self.mentions[mention] as usize, self.ports.remove(&mention)))
                .collect());
        }
        Ok(self.nodes_of(&end.mentions, end.at)?.into_iter().map(|node| (node, None)).collect())
    }

    /// Each node once, in order of first mention.
    fn nodes_of(&mut self, mentions: &[Range<usize>], at: usize) -> Result<Vec<usize>, Error> {
        self.spend(mentions.iter().map(Range::len).sum(), at)?;
        let nodes = mentions.iter().flat_map(|range| &self.mentions[range.clone()]).map(|&node| node as usize);
        let mut nodes: Vec<(usize, usize)> = nodes.zip(0..).collect();
        nodes.sort_unstable();
        nodes.dedup_by_key(|&mut (node, _)| node);
        nodes.sort_unstable_by_key(|&(_, place)| place);
        Ok(nodes.into_iter().map(|(node, _)| node).collect())
    }

    fn attribute_lists(&mut self) -> Result<Vec<Attribute<'a>>, Error> {
        let mut list = Vec::new();
        while self.lexer.eat("[")? {
            while !self.lexer.eat("]")? {
                let (at, name) = (self.lexer.at, self.lexer.word("an attribute, or `]`")?);
                self.builder.check(list.len(), limits::NESTING, "attributes in one statement", at)?;
                self.lexer.pass("=")?;
                list.push(Attribute { name, value: Rc::new(self.lexer.word("a value")?), at });
                _ = self.lexer.eat(",")? || self.lexer.eat(";")?;
            }
        }
        Ok(list)
    }
}
