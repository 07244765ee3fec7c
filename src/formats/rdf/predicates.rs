//! The predicates and types of the standard vocabularies, by what they mean for a picture.

const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
const OWL: &str = "http://www.w3.org/2002/07/owl#";
const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";
const SKOS_XL: &str = "http://www.w3.org/2008/05/skos-xl#";
const SHACL: &str = "http://www.w3.org/ns/shacl#";
const DUBLIN_CORE: &str = "http://purl.org/dc/elements/1.1/";
const DUBLIN_CORE_TERMS: &str = "http://purl.org/dc/terms/";
const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";
/// That of Japan's National Diet Library, whose subject headings have their readings in it.
const NDL: &str = "http://ndl.go.jp/dcndl/terms/";

/// The kinds of names, from the one that makes the best label.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum NameKind {
    Preferred,
    Label,
    Title,
    /// It is searched, and never shown as the label.
    Alias,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Predicate {
    Type,
    Name(NameKind),
    /// In SKOS-XL a name is a resource, whose `literalForm` is the text.
    NameResource(NameKind),
    Broader,
    Narrower,
    Related,
    TopConceptOf,
    HasTopConcept,
    SubClassOf,
    /// The two halves of an OWL restriction such as "part of some cell".
    OnProperty,
    SomeValuesFrom,
    Order,
    Deprecated,
    Imports,
    Other,
}

impl Predicate {
    pub fn of(iri: &str) -> Self {
        match split(iri) {
            (RDF, "type") => Self::Type,
            (SKOS, "prefLabel") | (SKOS_XL, "literalForm") => Self::Name(NameKind::Preferred),
            (RDFS, "label") => Self::Name(NameKind::Label),
            (DUBLIN_CORE | DUBLIN_CORE_TERMS, "title") => Self::Name(NameKind::Title),
            (SKOS, "altLabel" | "hiddenLabel")
            | (NDL, "transcription")
            | (OBO_IN_OWL, "hasExactSynonym" | "hasBroadSynonym" | "hasNarrowSynonym" | "hasRelatedSynonym") => {
                Self::Name(NameKind::Alias)
            }
            (SKOS_XL, "prefLabel") => Self::NameResource(NameKind::Preferred),
            (SKOS_XL, "altLabel" | "hiddenLabel") => Self::NameResource(NameKind::Alias),
            (SKOS, "broader") => Self::Broader,
            (SKOS, "narrower") => Self::Narrower,
            (SKOS, "related") => Self::Related,
            (SKOS, "topConceptOf") => Self::TopConceptOf,
            (SKOS, "hasTopConcept") => Self::HasTopConcept,
            (RDFS, "subClassOf") => Self::SubClassOf,
            (OWL, "onProperty") => Self::OnProperty,
            (OWL, "someValuesFrom") => Self::SomeValuesFrom,
            (SHACL, "order") => Self::Order,
            (OWL, "deprecated") => Self::Deprecated,
            (OWL, "imports") => Self::Imports,
            _ => Self::Other,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum ResourceType {
    Concept,
    Scheme,
    Class,
    DeprecatedClass,
    Ontology,
}

impl ResourceType {
    pub fn of(iri: &str) -> Option<Self> {
        match split(iri) {
            (SKOS, "Concept") => Some(Self::Concept),
            (SKOS, "ConceptScheme") => Some(Self::Scheme),
            (RDFS | OWL, "Class") => Some(Self::Class),
            (OWL, "DeprecatedClass") => Some(Self::DeprecatedClass),
            (OWL, "Ontology") => Some(Self::Ontology),
            _ => None,
        }
    }
}

/// An IRI's namespace and its local name.
fn split(iri: &str) -> (&str, &str) {
    iri.split_at(iri.rfind(['#', '/']).map_or(0, |last| last + 1))
}

/// The last part of an IRI, which stands in for a missing label.
pub fn local_name(iri: &str) -> &str {
    match split(iri.trim_end_matches(['#', '/'])) {
        (_, "") => iri,
        (_, name) => name,
    }
}
