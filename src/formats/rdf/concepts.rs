//! From facts to terms: the concepts with `broader`, or else the classes with `subClassOf`.

use foldhash::HashMap;

use super::facts::{Facts, Name, PropertyUse, Resource, ResourcePair};
use super::labels::LabelChooser;
use super::predicates::local_name;
use crate::formats::reading::notes::{Note, Notes};
use crate::formats::vocabulary::{MAIN_RELATION, Parentage, RelationChoice, Term, Vocabulary};
use crate::support::lists::Lists;

pub fn vocabulary(facts: &mut Facts, language: Option<&str>, relations: Option<&str>) -> Vocabulary {
    let is_skos = !facts.broader.is_empty() || facts.resources.iter().any(|resource| resource.is_concept);
    if is_skos && !facts.sub_class_of.is_empty() {
        facts.builder.notes.add(Note::Skipped, "the classes, as the file has SKOS concepts");
    }
    let restrictions = if is_skos { Vec::new() } else { restrictions(facts) };
    let mut maker = TermMaker {
        names_of: facts.names_by_resource(),
        resources: &facts.resources,
        names: &facts.names,
        notes: &mut facts.builder.notes,
        is_skos,
        labels: LabelChooser::new(language),
        numbers: vec![None; facts.resources.len()],
        vocabulary: Vocabulary {
            terms: Vec::new(),
            parentages: Vec::new(),
            relations: RelationChoice::new(if is_skos { "narrower than" } else { "is a" }, relations),
            title: None,
        },
    };
    for (number, resource) in facts.resources.iter().enumerate() {
        if maker.is_declared(resource) {
            maker.term(number);
        }
    }
    for &pair in if is_skos { &facts.broader } else { &facts.sub_class_of } {
        maker.add_parentage(pair, MAIN_RELATION);
    }
    // Any property may join two terms, but it makes nothing a term. A restriction's class is one by definition.
    let is_term = |resource: usize| maker.numbers[resource].is_some();
    let mut uses: Vec<&PropertyUse> =
        facts.property_uses.iter().filter(|used| is_term(used.pair.subject) && is_term(used.pair.object)).collect();
    uses.extend(restrictions.iter().filter(|used| is_term(used.pair.subject)));
    maker.add_relations(&uses);

    maker.vocabulary.title = maker.title();
    facts.builder.document.warnings.extend(maker.labels.warning());
    maker.vocabulary
}

/// OWL says "a nucleus is part of a cell" by making it a subclass of all that is part of some cell.
fn restrictions(facts: &Facts) -> Vec<PropertyUse> {
    let mut uses = Vec::new();
    for &pair in &facts.sub_class_of {
        let restriction = &facts.resources[pair.object];
        if let Some(property) = restriction.on_property
            && let Some(object) = restriction.some_values_from
            && !facts.resources[property].is_blank
        {
            uses.push(PropertyUse { property, pair: ResourcePair { object, ..pair } });
        }
    }
    uses
}

struct TermMaker<'a> {
    resources: &'a [Resource],
    names: &'a [Name],
    names_of: Lists,
    notes: &'a mut Notes,
    is_skos: bool,
    labels: LabelChooser<'a>,
    /// Each resource's number among the terms.
    numbers: Vec<Option<usize>>,
    vocabulary: Vocabulary,
}

impl<'a> TermMaker<'a> {
    fn is_declared(&self, resource: &Resource) -> bool {
        if self.is_skos { resource.is_concept } else { resource.is_class }
    }

    fn names(&self, resource: usize) -> Vec<&'a Name> {
        self.names_of[resource].iter().map(|&place| &self.names[place]).collect()
    }

    /// The term of a resource, which is added if it is new. `None` if it is left out.
    fn term(&mut self, number: usize) -> Option<usize> {
        let resource = &self.resources[number];
        if self.numbers[number].is_some() {
            return self.numbers[number];
        }
        // A blank class is an expression. Some files make their scheme the parent of its top concepts.
        if resource.is_blank && !self.is_skos || resource.is_scheme && !self.is_declared(resource) {
            return None;
        }
        if resource.is_deprecated {
            self.notes.add(Note::Deprecated, local_name(&resource.iri));
            return None;
        }
        let names = self.names(number);
        if names.is_empty() && !self.is_declared(resource) && !resource.is_blank {
            self.notes.add(Note::Assumed, &resource.iri);
        }
        // The parser's own labels for blank nodes are random.
        let id = if resource.is_blank { format!("_:{number}") } else { resource.iri.clone() };
        let label = self.labels.label_of_term(&names).map_or(local_name(&id), |name| &name.text).to_owned();
        let texts: Vec<&str> = names.iter().map(|name| name.text.as_str()).collect();
        self.numbers[number] = Some(self.vocabulary.terms.len());
        self.vocabulary.terms.push(Term { rank: resource.order, ..Term::new(id, Some(label), &texts, resource.at) });
        self.numbers[number]
    }

    fn add_parentage(&mut self, pair: ResourcePair, relation: usize) {
        // The parents of what is left out are not brought in by it.
        if let Some(child) = self.term(pair.subject)
            && let Some(parent) = self.term(pair.object)
        {
            self.vocabulary.parentages.push(Parentage { child, parent, relation, at: pair.at });
        }
    }

    fn add_relations(&mut self, uses: &[&PropertyUse]) {
        let mut chosen: HashMap<usize, Option<usize>> = HashMap::default();
        for &&PropertyUse { property, pair } in uses {
            if let Some(relation) = *chosen.entry(property).or_insert_with(|| self.choose(property)) {
                self.add_parentage(pair, relation);
            }
        }
    }

    fn choose(&mut self, property: usize) -> Option<usize> {
        let iri = self.resources[property].iri.as_str();
        let names = self.names(property);
        let label = self.labels.best(&names).map(|name| name.text.as_str());
        let others: Vec<&str> = names.iter().map(|name| name.text.as_str()).chain([iri]).collect();
        self.vocabulary.relations.choose(local_name(iri), label, &others)
    }

    /// The name of the scheme, or else of the ontology, if there is just one.
    fn title(&self) -> Option<String> {
        let has_scheme = self.is_skos && self.resources.iter().any(|resource| resource.is_scheme);
        let is_whole = |resource: &Resource| if has_scheme { resource.is_scheme } else { resource.is_ontology };
        let mut wholes = (0..self.resources.len()).filter(|&number| is_whole(&self.resources[number]));
        let (Some(only), None) = (wholes.next(), wholes.next()) else { return None };
        Some(self.labels.best(&self.names(only))?.text.clone())
    }
}
