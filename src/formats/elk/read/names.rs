//! Finds the option that a key names. As in ELK, that is its full id, or any end of the id that no other option shares.

use std::sync::LazyLock;

use foldhash::HashMap;

const PREFIX: &str = "org.eclipse.elk.";
/// The prefix of ELK's predecessor. netlistsvg, written for an early elkjs, still sends it.
const KIELER_PREFIX: &str = "de.cau.cs.kieler.";

/// A kind of object that can have options. The root is a node.
#[derive(Clone, Copy, PartialEq)]
pub enum Element {
    Node,
    Port,
    Edge,
    Label,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Support {
    /// `options.rs` reads it.
    Read,
    /// It chooses or tunes one of ELK's methods, and promises nothing about the result. It needs no warning.
    Tuning,
    /// It promises something that haichi does not do.
    Unsupported,
}

pub struct KnownOption {
    /// Without the prefix that all ids have.
    pub id: &'static str,
    pub support: Support,
    /// The names of the elements that take it, with commas between them.
    elements: &'static str,
}

impl KnownOption {
    pub fn applies_to(&self, element: Element) -> bool {
        self.elements.contains(match element {
            Element::Node => "node",
            Element::Port => "port",
            Element::Edge => "edge",
            Element::Label => "label",
        })
    }
}

#[derive(Clone, Copy)]
pub enum Lookup {
    Found(&'static KnownOption),
    /// Several ids end so, as `elk.direction` and `elk.layered.priority.direction` do in `direction`.
    Ambiguous,
    Unknown,
}

static OPTIONS: LazyLock<Vec<KnownOption>> = LazyLock::new(|| {
    let mut options = Vec::new();
    for line in include_str!("option-ids.txt").lines().filter(|line| !line.starts_with('#')) {
        let mut columns = line.split(' ');
        let id = columns.next().unwrap_or_default();
        let support = match columns.next() {
            Some("read") => Support::Read,
            Some("tuning") => Support::Tuning,
            _ => Support::Unsupported,
        };
        options.push(KnownOption { id, support, elements: columns.next().unwrap_or_default() });
    }
    options
});

static BY_SUFFIX: LazyLock<HashMap<String, Lookup>> = LazyLock::new(|| {
    let mut by_suffix = HashMap::default();
    for option in OPTIONS.iter() {
        let full_id = format!("{PREFIX}{}", option.id);
        let mut suffix = full_id.as_str();
        loop {
            let entry = by_suffix.entry(suffix.to_owned());
            entry.and_modify(|lookup| *lookup = Lookup::Ambiguous).or_insert(Lookup::Found(option));
            let Some((_, rest)) = suffix.split_once('.') else { break };
            suffix = rest;
        }
    }
    by_suffix
});

pub fn look_up(key: &str) -> Lookup {
    let found = match key.strip_prefix(KIELER_PREFIX) {
        Some(rest) => BY_SUFFIX.get(&format!("{PREFIX}{rest}")).or(BY_SUFFIX.get(rest)),
        None => BY_SUFFIX.get(key),
    };
    found.copied().unwrap_or(Lookup::Unknown)
}

/// Whether a key is meant for ELK, whether or not it names an option.
pub fn has_elk_prefix(key: &str) -> bool {
    ["elk.", PREFIX, KIELER_PREFIX].iter().any(|prefix| key.starts_with(prefix))
}
