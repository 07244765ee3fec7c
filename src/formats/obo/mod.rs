//! The OBO flat file format, versions 1.0 to 1.4: terms, their names and synonyms, `is_a` and `relationship`.

mod stanzas;
mod values;

use foldhash::HashMap;

use super::reading::builder::Builder;
use super::reading::document::{Content, Document};
use super::reading::lines;
use super::reading::notes::Note;
use super::vocabulary::{MAIN_RELATION, Parentage, RelationChoice, Term, Vocabulary};
use crate::support::error::Error;
use stanzas::{ParentLine, Stanza, Stanzas};

/// Some programs write free text above the header.
pub fn is_likely(text: &str) -> bool {
    let lines = lines::sample(text);
    let has_term = lines.windows(2).any(|pair| pair[0] == "[Term]" && pair[1].starts_with("id:"));
    has_term || lines.first().is_some_and(|first| first.starts_with("format-version:"))
}

/// `relations` names those that are drawn beside `is_a`.
pub fn read(text: &str, relations: Option<&str>, content: Content) -> Result<Document, Error> {
    let mut builder = Builder::new(text);
    let stanzas = Stanzas::read(text, &mut builder)?;
    let mut vocabulary = Vocabulary {
        terms: Vec::new(),
        parentages: Vec::new(),
        relations: RelationChoice::new("is a", relations),
        title: None,
    };
    // An obsolete term has no number.
    let mut numbers: HashMap<&str, Option<usize>> = HashMap::default();
    for stanza in &stanzas.terms {
        if stanza.is_obsolete {
            builder.notes.add(Note::Deprecated, &stanza.id);
            numbers.insert(&stanza.id, None);
        } else {
            numbers.insert(&stanza.id, Some(vocabulary.terms.len()));
            let synonyms: Vec<&str> = stanza.synonyms.iter().map(|synonym| &**synonym).collect();
            let label = stanza.name.as_deref().map(str::to_owned);
            vocabulary.terms.push(Term::new(stanza.id.to_string(), label, &synonyms, stanza.at));
        }
    }
    // A term that was merged into another lives on as an `alt_id`.
    for stanza in stanzas.terms.iter().filter(|stanza| !stanza.is_obsolete) {
        let number = numbers[&*stanza.id];
        for id in &stanza.other_ids {
            numbers.entry(id).or_insert(number);
        }
    }

    let typedefs: HashMap<&str, &Stanza> = stanzas.typedefs.iter().map(|typedef| (&*typedef.id, typedef)).collect();
    let mut chosen: HashMap<&str, Option<usize>> = HashMap::default();
    for stanza in &stanzas.terms {
        let Some(child) = numbers[&*stanza.id] else { continue };
        for line in &stanza.parents {
            let relation = match line.relation.as_deref() {
                None => Some(MAIN_RELATION),
                Some(id) => *chosen.entry(id).or_insert_with(|| choose(id, &typedefs, &mut vocabulary.relations)),
            };
            let Some(relation) = relation else { continue };
            let parent = *numbers.entry(&line.parent).or_insert_with(|| {
                builder.notes.add(Note::Assumed, &line.parent);
                vocabulary.terms.push(undeclared_term(line));
                Some(vocabulary.terms.len() - 1)
            });
            if let Some(parent) = parent {
                vocabulary.parentages.push(Parentage { child, parent, relation, at: line.at });
            }
        }
    }
    vocabulary.into_document(builder, content, "`[Term]`")
}

fn choose(id: &str, typedefs: &HashMap<&str, &Stanza>, choice: &mut RelationChoice) -> Option<usize> {
    let Some(typedef) = typedefs.get(id) else { return choice.choose(id, None, &[]) };
    let other_ids: Vec<&str> = typedef.other_ids.iter().map(|id| &**id).collect();
    choice.choose(id, typedef.name.as_deref(), &other_ids)
}

/// A parent from another ontology. By custom, the line's comment is its name.
fn undeclared_term(line: &ParentLine) -> Term {
    let label = if line.comment.is_empty() { None } else { Some(line.comment.to_owned()) };
    Term::new(line.parent.to_string(), label, &[], line.at)
}
