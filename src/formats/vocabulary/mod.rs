//! What the readers of thesauri and ontologies share: terms and their parents become a graph, in alphabetical order.

mod cycles;
mod relations;
mod terms;

pub use relations::RelationChoice;
pub use terms::{MAIN_RELATION, Parentage, Term};

use super::reading::builder::Builder;
use super::reading::document::{Content, Document, VocabularyShape};
use super::reading::notes::Note;
use crate::geometry::shape::Arrow;
use crate::model::request::Node;
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::Error;
use crate::support::lists::Lists;
use crate::support::sort::SharedSort;
use cycles::ParentRole;

pub struct Vocabulary {
    pub terms: Vec<Term>,
    pub parentages: Vec<Parentage>,
    pub relations: RelationChoice,
    pub title: Option<String>,
}

impl Vocabulary {
    /// `sought` says what the reader takes for a term, in case there is none.
    pub fn into_document(mut self, mut builder: Builder, content: Content, sought: &str) -> Result<Document, Error> {
        self.sort_terms();
        // A file may say a thing twice, as SKOS does with `broader` and `narrower`.
        self.parentages.shared_sort_by_key(Parentage::meaning);
        self.parentages.dedup_by_key(|parentage| parentage.meaning());
        let roles = cycles::roles(self.terms.len(), &self.parentages);
        let shape = self.shape(&roles);

        for term in self.terms {
            let mut node = Node { label: term.label, ..Node::new(term.id) };
            if !term.aliases.is_empty() {
                builder.spend_extras(1)?;
                node.extras.aliases = Some(term.aliases);
            }
            builder.push(node, term.at)?;
        }
        let has_relations = self.parentages.iter().any(|parentage| parentage.relation != MAIN_RELATION);
        // Only a drawing of descent cannot have a cycle.
        let is_descent = content == Content::Descent;
        for (parentage, role) in self.parentages.iter().zip(roles) {
            if role == ParentRole::Mirrored {
                continue;
            }
            if role == ParentRole::ClosesCycle && is_descent {
                let [child, parent] = [parentage.child, parentage.parent].map(|term| name(&builder.nodes[term]));
                builder.notes.add(Note::Cycles, &format!("{child} below {parent}"));
            }
            let relation = has_relations.then(|| self.relations.name(parentage.relation));
            if let Some(relation) = relation {
                builder.spend_text(relation.len(), parentage.at)?;
                builder.spend_extras(1)?;
            }
            let edge = builder.edge(parentage.parent, parentage.child, parentage.at)?;
            edge.is_link = is_descent && role != ParentRole::Above;
            if let Some(relation) = relation {
                edge.extras.relation = Some(relation.to_owned());
            }
            if role == ParentRole::Mutual {
                edge.extras.target_arrow = Some(Arrow::None);
            }
        }

        let mut document = builder.finish();
        if document.is_empty() {
            let message = format!("the file has no {sought} that is in use, so there is nothing to draw");
            document.warnings.push(Warning::new(WarningCode::NothingToDraw, message));
        }
        document.warnings.extend(self.relations.warnings());
        document.graph.extras.title = self.title;
        document.vocabulary = Some(shape);
        Ok(document)
    }

    fn shape(&self, roles: &[ParentRole]) -> VocabularyShape {
        let terms = self.terms.len();
        let above = self.parentages.iter().zip(roles).filter(|(_, role)| **role == ParentRole::Above);
        let children: Lists = Lists::group(terms, above.map(|(parentage, _)| (parentage.parent, parentage.child)));
        let mut levels = vec![0; terms];
        for parent in children.topological_order() {
            for &child in &children[parent] {
                levels[child] = levels[child].max(levels[parent] + 1);
            }
        }
        let drawn = roles.iter().filter(|role| **role != ParentRole::Mirrored).count();
        VocabularyShape {
            terms,
            leaves: children.iter().filter(|family| family.is_empty()).count(),
            levels: levels.iter().max().map_or(0, |deepest| deepest + 1),
            further_parents: drawn - levels.iter().filter(|&&level| level > 0).count(),
        }
    }

    /// RDF has no order, and that of OBO is the order of its ids. People look a term up by its name, unless
    /// the file gives it a rank, as it may for periods of time.
    fn sort_terms(&mut self) {
        let keys: Vec<String> = self.terms.iter().map(Term::sort_key).collect();
        let mut order = Vec::from_iter(0..self.terms.len());
        order
            .shared_sort_by_key(|&term| (self.terms[term].rank.unwrap_or(i64::MAX), &keys[term], &self.terms[term].id));
        let mut places = vec![0; order.len()];
        for (place, &term) in order.iter().enumerate() {
            places[term] = place;
        }
        for parentage in &mut self.parentages {
            parentage.child = places[parentage.child];
            parentage.parent = places[parentage.parent];
        }
        self.terms = order.iter().map(|&term| std::mem::take(&mut self.terms[term])).collect();
    }
}

/// As much of a node's name as a message has room for.
fn name(node: &Node) -> String {
    const MOST_LETTERS: usize = 28;
    node.label.as_deref().unwrap_or(node.id.as_str()).chars().take(MOST_LETTERS).collect()
}
