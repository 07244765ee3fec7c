//! DOT's statements. A subgraph may be the end of an edge, so each open one holds its half-read statement.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use foldhash::HashMap;

use super::attributes::{Attribute, Attributes};
use super::lexer::{DotToken, Lexer, Word};
use super::parsed::{DotElement, Parsed, Subgraph, SubgraphBody};
use crate::formats::reading::builder::Builder;
use crate::formats::reading::notes::Note;
use crate::formats::reading::scanner::Scanner;
use crate::support::error::Error;
use crate::support::limits;

/// Nodes named, nodes gathered into the ends of edges, and attributes set, in all.
const MOST_STEPS: usize = 8_000_000;
/// Comparing or hashing this much of a name counts as one more step.
const BYTES_PER_STEP: usize = 64;

/// The attributes that new nodes and edges start with.
#[derive(Clone, Default)]
struct Defaults<'a> {
    node: Rc<Attributes<'a>>,
    edge: Rc<Attributes<'a>>,
}

/// The graph or a subgraph, while it is open.
struct OpenGraph<'a> {
    subgraph: Subgraph<'a>,
    /// Its place in `Parsed::subgraphs`, which only a named one has before it is closed.
    number: Option<usize>,
    /// Those that it sets itself. They outlast its closing, unlike those that it inherits.
    declared: Defaults<'a>,
    /// Those and the inherited ones.
    defaults: Defaults<'a>,
    first_mention: usize,
    opened: usize,
    /// The ends read so far of the statement at hand.
    ends: Vec<EdgeOperand>,
}

/// The nodes before, between or after the arrows of a statement.
struct EdgeOperand {
    mentions: Vec<Range<usize>>,
    at: usize,
    is_subgraph: bool,
}

struct NodeAndPort<'a> {
    node: usize,
    port: Option<Rc<Word<'a>>>,
}

/// What a subgraph is opened again by.
#[derive(PartialEq, Eq, Hash)]
struct SubgraphKey<'a> {
    /// Where the one around it was first opened.
    parent: usize,
    name: Cow<'a, str>,
}

/// What an edge is stated again by.
#[derive(PartialEq, Eq, Hash)]
struct EdgeKey {
    /// Sorted, unless the graph is directed.
    ends: [usize; 2],
    /// Its `key`, unless the graph is strict.
    name: Option<Rc<str>>,
}

struct DotParser<'a> {
    lexer: Lexer<'a>,
    builder: Builder<'a>,
    parsed: Parsed<'a>,
    is_strict: bool,
    scope: OpenGraph<'a>,
    outer_scopes: Vec<OpenGraph<'a>>,
    subgraph_numbers: HashMap<SubgraphKey<'a>, usize>,
    /// What each named subgraph has declared so far.
    declared: HashMap<usize, Defaults<'a>>,
    edge_numbers: HashMap<EdgeKey, usize>,
    /// The ports that the statements at hand name, by mention.
    ports: HashMap<usize, Rc<Word<'a>>>,
    steps: usize,
}

/// The builder has the nodes and edges, with nothing but their ids.
pub fn parse(text: &str) -> Result<(Parsed<'_>, Builder<'_>), Error> {
    let mut lexer = Lexer::new(text)?;
    let is_strict = lexer.eat("strict")?;
    let is_directed = lexer.eat("digraph")?;
    if !is_directed && !lexer.eat("graph")? {
        return Err(lexer.expected("`digraph` or `graph`"));
    }
    let name = lexer.word_if_any()?.map(|word| word.text).unwrap_or_default();
    let scope = OpenGraph {
        subgraph: Subgraph { at: lexer.at, ..Subgraph::default() },
        number: None,
        declared: Defaults::default(),
        defaults: Defaults::default(),
        first_mention: 0,
        opened: lexer.at,
        ends: Vec::new(),
    };
    lexer.pass("{")?;
    let mut parser = DotParser {
        lexer,
        builder: Builder::new(text),
        parsed: Parsed { name, is_directed, ..Parsed::default() },
        is_strict,
        scope,
        outer_scopes: Vec::new(),
        subgraph_numbers: HashMap::default(),
        declared: HashMap::default(),
        edge_numbers: HashMap::default(),
        ports: HashMap::default(),
        steps: 0,
    };
    while !parser.is_at_last_brace() {
        parser.step(text)?;
    }

    let DotParser { mut lexer, mut builder, parsed, scope, .. } = parser;
    lexer.advance()?;
    lexer.eat(";")?;
    match lexer.token {
        DotToken::End => {}
        DotToken::Mark("strict" | "graph" | "digraph") => {
            builder.notes.add(Note::Skipped, "every graph after the first")
        }
        _ => return Err(lexer.expected("nothing after the graph's closing `}`")),
    }
    Ok((Parsed { attributes: scope.subgraph.attributes, ..parsed }, builder))
}

impl<'a> DotParser<'a> {
    fn is_at_last_brace(&self) -> bool {
        self.lexer.token == DotToken::Mark("}") && self.outer_scopes.is_empty() && self.scope.ends.is_empty()
    }

    /// Reads a statement, or one end of an edge.
    fn step(&mut self, text: &str) -> Result<(), Error> {
        let is_first = self.scope.ends.is_empty();
        match self.lexer.token {
            DotToken::Mark("subgraph" | "{") => self.open_subgraph(),
            DotToken::Mark(";") if is_first => self.lexer.pass(";"),
            DotToken::Mark("}") if is_first => self.close_subgraph(),
            DotToken::Mark(kind @ ("graph" | "node" | "edge")) if is_first => self.attribute_statement(kind),
            DotToken::End if is_first => Err(Scanner::new(text).unclosed("}", self.scope.opened)),
            _ => self.nodes_or_assignment(),
        }
    }

    fn spend(&mut self, steps: usize, at: usize) -> Result<(), Error> {
        self.steps = self.steps.saturating_add(steps);
        self.builder.check(self.steps, MOST_STEPS, "uses of nodes and attributes", at)
    }

    /// Such as `node [shape=box]`.
    fn attribute_statement(&mut self, kind: &str) -> Result<(), Error> {
        self.lexer.advance()?;
        if self.lexer.token != DotToken::Mark("[") {
            return Err(self.lexer.expected(&format!("`[`, or put a node called {kind} in double quotes")));
        }
        let list = self.attribute_lists()?;
        let OpenGraph { subgraph, declared, defaults, .. } = &mut self.scope;
        let changed = match kind {
            "graph" => vec![&mut subgraph.attributes],
            "node" => vec![&mut declared.node, &mut defaults.node],
            _ => vec![&mut declared.edge, &mut defaults.edge],
        };
        for attributes in changed {
            Rc::make_mut(attributes).set_all(&list);
        }
        Ok(())
    }

    /// Such as `a, b:n` or `rank=same`.
    fn nodes_or_assignment(&mut self) -> Result<(), Error> {
        let at = self.lexer.at;
        let name = self.lexer.word("a node or a subgraph")?;
        if self.scope.ends.is_empty() && self.lexer.eat("=")? {
            let value = Rc::new(self.lexer.word("a value")?);
            Rc::make_mut(&mut self.scope.subgraph.attributes).set(&name.text, &value);
            return Ok(());
        }
        let first = self.parsed.mentions.count();
        self.mention(&name.text, at)?;
        while self.lexer.eat(",")? {
            let at = self.lexer.at;
            let name = self.lexer.word("a node")?;
            self.mention(&name.text, at)?;
        }
        let mentions = first..self.parsed.mentions.count();
        self.after_end(EdgeOperand { mentions: vec![mentions], at, is_subgraph: false })
    }

    fn mention(&mut self, name: &str, at: usize) -> Result<(), Error> {
        self.spend(1, at)?;
        let node = self.builder.node(name, at)?;
        if node == self.parsed.nodes.len() {
            self.parsed.nodes.push(DotElement { attributes: self.scope.defaults.node.clone(), at });
        }
        let mention = self.parsed.mentions.push(node);
        if self.lexer.eat(":")? {
            let mut port = self.lexer.word("a port")?;
            if self.lexer.eat(":")? {
                port.text.to_mut().extend([":", &self.lexer.word("a compass point")?.text]);
            }
            self.builder.check(self.ports.len(), limits::EDGES, "ports in one statement", at)?;
            self.ports.insert(mention, Rc::new(port));
        }
        Ok(())
    }

    /// As in Graphviz, it inherits the graph's attributes as they are when it is first opened, but the defaults for
    /// nodes and edges anew each time.
    fn open_subgraph(&mut self) -> Result<(), Error> {
        let opened = self.lexer.at;
        self.builder.check(self.outer_scopes.len() + 1, limits::NESTING, "levels of nested subgraphs", opened)?;
        let name = if self.lexer.eat("subgraph")? { self.lexer.word_if_any()? } else { None };
        let name = name.map(|name| name.text);
        self.lexer.pass("{")?;
        let attributes = self.scope.subgraph.attributes.clone();
        let mut scope = OpenGraph {
            subgraph: Subgraph { name: name.clone(), attributes, at: opened, bodies: Vec::new() },
            number: None,
            declared: Defaults::default(),
            defaults: self.scope.defaults.clone(),
            first_mention: self.parsed.mentions.count(),
            opened,
            ends: Vec::new(),
        };
        if let Some(name) = name {
            let key = SubgraphKey { parent: self.scope.subgraph.at, name };
            let number = *self.subgraph_numbers.entry(key).or_insert(self.parsed.subgraphs.len());
            self.builder.check(self.subgraph_numbers.len(), limits::GROUPS, "named subgraphs", opened)?;
            scope.number = Some(number);
            if let Some(declared) = self.declared.remove(&number) {
                scope.subgraph = std::mem::take(&mut self.parsed.subgraphs[number]);
                Rc::make_mut(&mut scope.defaults.node).overlay(&declared.node);
                Rc::make_mut(&mut scope.defaults.edge).overlay(&declared.edge);
                scope.declared = declared;
            } else {
                self.parsed.subgraphs.push(Subgraph::default());
            }
        }
        self.outer_scopes.push(std::mem::replace(&mut self.scope, scope));
        Ok(())
    }

    fn close_subgraph(&mut self) -> Result<(), Error> {
        let closed = self.lexer.at;
        self.lexer.advance()?;
        let Some(outer) = self.outer_scopes.pop() else { return Ok(()) };
        let OpenGraph { mut subgraph, number, declared, first_mention, opened, .. } =
            std::mem::replace(&mut self.scope, outer);
        let body = SubgraphBody { bytes: opened..closed, mentions: first_mention..self.parsed.mentions.count() };
        let mention_count = body.mentions.len();
        subgraph.bodies.push(body);
        self.spend(subgraph.bodies.len(), opened)?;
        let has_rank = subgraph.attributes.get("rank").is_some();
        if has_rank {
            // Its nodes will be gathered for that.
            self.spend(subgraph.bodies.iter().map(|body| body.mentions.len()).sum(), opened)?;
        }
        let mentions = subgraph.mentions();
        let has_meaning = has_rank || subgraph.is_cluster() || subgraph.attributes.get("ordering").is_some();
        if let Some(number) = number {
            self.parsed.subgraphs[number] = subgraph;
            self.declared.insert(number, declared);
        } else if has_meaning && mention_count > 0 {
            self.builder.spend_extras(1)?;
            self.parsed.subgraphs.push(subgraph);
        }
        self.after_end(EdgeOperand { mentions, at: opened, is_subgraph: true })
    }

    /// Waits for the next end if an arrow follows, and otherwise finishes the statement.
    fn after_end(&mut self, end: EdgeOperand) -> Result<(), Error> {
        self.builder.reserve_edges(self.scope.ends.len(), end.at)?;
        self.scope.ends.push(end);
        if self.lexer.eat(if self.parsed.is_directed { "->" } else { "--" })? {
            return Ok(());
        }
        if let DotToken::Mark("->" | "--") = self.lexer.token {
            return Err(self.lexer.expected("`->` in a `digraph`, and `--` in a `graph`"));
        }
        let list = self.attribute_lists()?;
        match &std::mem::take(&mut self.scope.ends)[..] {
            // As in Graphviz, attributes after a lone subgraph are not its nodes'.
            [EdgeOperand { is_subgraph: true, .. }] => Ok(()),
            [nodes] => self.node_statement(nodes, &list),
            ends => self.edge_statement(ends, &list),
        }
    }

    fn node_statement(&mut self, nodes: &EdgeOperand, list: &[Attribute<'a>]) -> Result<(), Error> {
        for NodeAndPort { node, .. } in self.nodes_of(nodes)? {
            if !list.is_empty() {
                self.spend(steps_to_set(list), nodes.at)?;
                Rc::make_mut(&mut self.parsed.nodes[node].attributes).set_all(list);
            }
        }
        Ok(())
    }

    fn edge_statement(&mut self, ends: &[EdgeOperand], list: &[Attribute<'a>]) -> Result<(), Error> {
        let key = list.iter().rfind(|attribute| attribute.name == "key" && !self.is_strict);
        let key: Option<Rc<str>> = key.map(|key| Rc::from(&*key.value.text));
        let steps_per_edge = 1 + key.as_ref().map_or(0, |key| key.len() / BYTES_PER_STEP);
        // The new edges of one statement share these.
        let mut attributes = self.scope.defaults.edge.clone();
        if !list.is_empty() {
            Rc::make_mut(&mut attributes).set_all(list);
        }
        let mut sources = self.nodes_of(&ends[0])?;
        for end in &ends[1..] {
            let targets = self.nodes_of(end)?;
            let count = sources.len().saturating_mul(targets.len());
            self.builder.reserve_edges(count, end.at)?;
            self.spend(count.saturating_mul(steps_per_edge), end.at)?;
            for source in &sources {
                for target in &targets {
                    let edge = self.edge_number([source.node, target.node], &key);
                    if edge == self.parsed.edges.len() {
                        self.builder.edge(source.node, target.node, end.at)?;
                        self.parsed.edges.push(DotElement { attributes: attributes.clone(), at: end.at });
                    } else {
                        self.spend(steps_to_set(list), end.at)?;
                        Rc::make_mut(&mut self.parsed.edges[edge].attributes).set_all(list);
                    }
                    self.set_ports(edge, source, target);
                }
            }
            sources = targets;
        }
        Ok(())
    }

    /// That of an earlier edge if this restates it, and otherwise the next.
    fn edge_number(&mut self, mut ends: [usize; 2], key: &Option<Rc<str>>) -> usize {
        let next = self.parsed.edges.len();
        if !self.is_strict && key.is_none() {
            return next;
        }
        if !self.parsed.is_directed {
            ends.sort_unstable();
        }
        *self.edge_numbers.entry(EdgeKey { ends, name: key.clone() }).or_insert(next)
    }

    /// An undirected edge may be restated the other way round. Each port then stays with its node.
    fn set_ports(&mut self, edge: usize, left: &NodeAndPort<'a>, right: &NodeAndPort<'a>) {
        if left.port.is_none() && right.port.is_none() {
            return;
        }
        let is_turned = self.builder.edges[edge].source != self.builder.nodes[left.node].id;
        let (tail, head) = if is_turned { (right, left) } else { (left, right) };
        let attributes = Rc::make_mut(&mut self.parsed.edges[edge].attributes);
        if let Some(port) = &tail.port {
            attributes.set("tailport", port);
        }
        if let Some(port) = &head.port {
            attributes.set("headport", port);
        }
    }

    fn nodes_of(&mut self, end: &EdgeOperand) -> Result<Vec<NodeAndPort<'a>>, Error> {
        self.spend(end.mentions.iter().map(Range::len).sum(), end.at)?;
        let mentions = end.mentions.iter().cloned().flatten();
        let has_ports = !end.is_subgraph && mentions.clone().any(|mention| self.ports.contains_key(&mention));
        let mut nodes = Vec::new();
        if has_ports {
            for mention in mentions {
                nodes.push(NodeAndPort { node: self.parsed.mentions.node(mention), port: self.ports.remove(&mention) });
            }
        } else {
            for node in self.parsed.mentions.nodes_in(&end.mentions) {
                nodes.push(NodeAndPort { node, port: None });
            }
        }
        Ok(nodes)
    }

    fn attribute_lists(&mut self) -> Result<Vec<Attribute<'a>>, Error> {
        let mut list = Vec::new();
        while self.lexer.eat("[")? {
            while !self.lexer.eat("]")? {
                self.builder.check(list.len(), limits::NESTING, "attributes in one statement", self.lexer.at)?;
                let name = self.lexer.word("an attribute, or `]`")?.text;
                self.lexer.pass("=")?;
                list.push(Attribute { name, value: Rc::new(self.lexer.word("a value")?) });
                if !self.lexer.eat(",")? {
                    self.lexer.eat(";")?;
                }
            }
        }
        Ok(list)
    }
}

fn steps_to_set(list: &[Attribute]) -> usize {
    list.iter().map(|attribute| 1 + attribute.name.len() / BYTES_PER_STEP).sum()
}
