//! The triples that bear on a picture, with resources as numbers. Triples come in any order, so nothing is decided here.

use foldhash::HashMap;
use oxrdf::{NamedOrBlankNode, Term, Triple};

use super::predicates::{NameKind, Predicate, ResourceType};
use crate::formats::reading::builder::Builder;
use crate::formats::reading::notes::Note;
use crate::support::error::Error;
use crate::support::limits;
use crate::support::lists::Lists;

/// Prefixes and a shared subject make the triples of real Turtle up to ten times as long as the file. A parser copies
/// them for each triple, so this bounds its time.
const MOST_GROWTH: usize = 40;
/// So many facts take as much memory as one node's rare fields.
const FACTS_PER_EXTRA: usize = 5;
/// No IRI begins so. It keeps the label of a blank node apart from a relative IRI.
const BLANK_MARK: char = '>';

#[derive(Default)]
pub struct Resource {
    /// It is empty until all triples are in.
    pub iri: String,
    pub is_blank: bool,
    /// The byte at which it is first mentioned.
    pub at: usize,
    pub is_concept: bool,
    pub is_class: bool,
    pub is_scheme: bool,
    pub is_ontology: bool,
    pub is_deprecated: bool,
    pub order: Option<i64>,
    /// For an OWL restriction: its property, and the class in which that has some value.
    pub on_property: Option<usize>,
    pub some_values_from: Option<usize>,
}

#[derive(Clone)]
pub struct Name {
    pub resource: usize,
    pub kind: NameKind,
    /// In lower case. It is empty if there is no tag.
    pub language: String,
    pub text: String,
}

/// A triple between two resources, whose predicate is known from the list that it is in.
#[derive(Clone, Copy)]
pub struct ResourcePair {
    pub subject: usize,
    pub object: usize,
    pub at: usize,
}

/// A triple with any other property.
pub struct PropertyUse {
    pub property: usize,
    pub pair: ResourcePair,
}

struct NameReference {
    kind: NameKind,
    pair: ResourcePair,
}

pub struct Facts<'a> {
    pub builder: Builder<'a>,
    pub resources: Vec<Resource>,
    pub names: Vec<Name>,
    /// With each `narrower` turned round.
    pub broader: Vec<ResourcePair>,
    pub sub_class_of: Vec<ResourcePair>,
    pub property_uses: Vec<PropertyUse>,
    name_references: Vec<NameReference>,
    numbers: HashMap<String, usize>,
    /// Most triples have other properties, which matter only if the caller has named relations.
    keeps_any_property: bool,
    kept: usize,
    bytes_seen: usize,
    most_bytes_seen: usize,
}

impl<'a> Facts<'a> {
    pub fn new(builder: Builder<'a>, text_length: usize, keeps_any_property: bool) -> Self {
        Self {
            builder,
            resources: Vec::new(),
            names: Vec::new(),
            broader: Vec::new(),
            sub_class_of: Vec::new(),
            property_uses: Vec::new(),
            name_references: Vec::new(),
            numbers: HashMap::default(),
            keeps_any_property,
            kept: 0,
            bytes_seen: 0,
            most_bytes_seen: limits::REPEATED_TEXT.max(text_length.saturating_mul(MOST_GROWTH)),
        }
    }

    /// `at` is a byte of the line in which the triple ends.
    pub fn add(&mut self, Triple { subject, predicate, object }: Triple, at: usize) -> Result<(), Error> {
        let subject = match subject {
            NamedOrBlankNode::NamedNode(node) => node.into_string(),
            NamedOrBlankNode::BlankNode(node) => format!("{BLANK_MARK}{}", node.as_str()),
        };
        let property = predicate.into_string();
        self.see(subject.len() + property.len(), at)?;
        let object = match object {
            Term::NamedNode(node) => node.into_string(),
            Term::BlankNode(node) => format!("{BLANK_MARK}{}", node.as_str()),
            Term::Literal(literal) => {
                self.see(literal.datatype().as_str().len(), at)?;
                return self.add_literal(subject, &property, literal.value(), literal.language(), at);
            }
        };
        self.see(object.len(), at)?;

        match Predicate::of(&property) {
            Predicate::Type => self.add_type(subject, &object, at),
            Predicate::Imports => {
                self.builder.notes.add(Note::Imports, &object);
                Ok(())
            }
            Predicate::Name(_) | Predicate::Order | Predicate::Deprecated => Ok(()),
            Predicate::Other if !self.keeps_any_property => Ok(()),
            predicate => {
                self.keep(0, at)?;
                let pair = ResourcePair { subject: self.number(subject, at)?, object: self.number(object, at)?, at };
                self.add_pair(predicate, property, pair)
            }
        }
    }

    fn add_literal(
        &mut self,
        subject: String,
        property: &str,
        value: &str,
        language: Option<&str>,
        at: usize,
    ) -> Result<(), Error> {
        match Predicate::of(property) {
            Predicate::Name(kind) => {
                // A long label is often wrapped and indented in the file.
                let text = value.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
                let language = language.unwrap_or_default().to_ascii_lowercase();
                if !text.is_empty() {
                    self.keep(text.len() + language.len(), at)?;
                    let resource = self.number(subject, at)?;
                    self.names.push(Name { resource, kind, language, text });
                }
            }
            Predicate::Order => {
                let resource = self.number(subject, at)?;
                self.resources[resource].order = value.trim().parse().ok();
            }
            Predicate::Deprecated if ["true", "1"].contains(&value.trim()) => {
                let resource = self.number(subject, at)?;
                self.resources[resource].is_deprecated = true;
            }
            _ => {}
        }
        Ok(())
    }

    fn add_type(&mut self, subject: String, type_iri: &str, at: usize) -> Result<(), Error> {
        let Some(resource_type) = ResourceType::of(type_iri) else { return Ok(()) };
        let number = self.number(subject, at)?;
        let resource = &mut self.resources[number];
        match resource_type {
            ResourceType::Concept => resource.is_concept = true,
            ResourceType::Scheme => resource.is_scheme = true,
            ResourceType::Class => resource.is_class = true,
            ResourceType::Ontology => resource.is_ontology = true,
            ResourceType::DeprecatedClass => {
                resource.is_class = true;
                resource.is_deprecated = true;
            }
        }
        Ok(())
    }

    fn add_pair(&mut self, predicate: Predicate, property: String, pair: ResourcePair) -> Result<(), Error> {
        let ResourcePair { subject, object, at } = pair;
        let turned = ResourcePair { subject: object, object: subject, at };
        match predicate {
            Predicate::Broader => self.broader.push(pair),
            Predicate::Narrower => self.broader.push(turned),
            Predicate::SubClassOf => self.sub_class_of.push(pair),
            Predicate::NameResource(kind) => self.name_references.push(NameReference { kind, pair }),
            Predicate::OnProperty => self.resources[subject].on_property = Some(object),
            Predicate::SomeValuesFrom => self.resources[subject].some_values_from = Some(object),
            Predicate::TopConceptOf => self.resources[object].is_scheme = true,
            Predicate::HasTopConcept => self.resources[subject].is_scheme = true,
            _ => {
                let property = self.number(property, at)?;
                self.property_uses.push(PropertyUse { property, pair });
                // It holds both ways, though a file may say it once.
                if predicate == Predicate::Related {
                    self.property_uses.push(PropertyUse { property, pair: turned });
                }
            }
        }
        Ok(())
    }

    /// Gives the resources their IRIs, and the names of each SKOS-XL label to what it is a label of.
    pub fn finish(&mut self) -> Result<(), Error> {
        for (iri, number) in std::mem::take(&mut self.numbers) {
            self.resources[number].iri = iri;
        }
        let names_of = self.names_by_resource();
        for NameReference { kind, pair } in std::mem::take(&mut self.name_references) {
            for &place in &names_of[pair.object] {
                let name = self.names[place].clone();
                self.keep(name.text.len() + name.language.len(), pair.at)?;
                self.names.push(Name { resource: pair.subject, kind: kind.max(name.kind), ..name });
            }
        }
        Ok(())
    }

    /// For each resource, the places of its names.
    pub fn names_by_resource(&self) -> Lists {
        Lists::group(self.resources.len(), self.names.iter().map(|name| name.resource).zip(0..))
    }

    fn number(&mut self, iri: String, at: usize) -> Result<usize, Error> {
        if let Some(&number) = self.numbers.get(&iri) {
            return Ok(number);
        }
        self.keep(iri.len(), at)?;
        self.resources.push(Resource { is_blank: iri.starts_with(BLANK_MARK), at, ..Resource::default() });
        self.numbers.insert(iri, self.resources.len() - 1);
        Ok(self.resources.len() - 1)
    }

    /// Counts a fact with this many bytes of text.
    fn keep(&mut self, bytes: usize, at: usize) -> Result<(), Error> {
        self.kept += 1;
        self.builder.check(self.kept, limits::RDF_FACTS, "resources, names and relations", at)?;
        self.builder.spend_extras(usize::from(self.kept.is_multiple_of(FACTS_PER_EXTRA)))?;
        self.builder.spend_text(bytes, at)
    }

    fn see(&mut self, bytes: usize, at: usize) -> Result<(), Error> {
        self.bytes_seen = self.bytes_seen.saturating_add(bytes);
        self.builder.check(self.bytes_seen, self.most_bytes_seen, "bytes of IRIs once they are spelt out", at)
    }
}
