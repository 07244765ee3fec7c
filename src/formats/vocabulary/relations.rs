//! Which of a file's relations the caller wants to see. People know a relation by its name, and files by its id.

use foldhash::HashMap;

use crate::formats::reading::notes::{Note, Notes};
use crate::model::warning::Warning;

/// Many OBO files use these ids of the Relation Ontology without declaring them.
const WELL_KNOWN: [[&str; 2]; 7] = [
    ["BFO:0000050", "part of"],
    ["BFO:0000051", "has part"],
    ["BFO:0000066", "occurs in"],
    ["RO:0002202", "develops from"],
    ["RO:0002211", "regulates"],
    ["RO:0002212", "negatively regulates"],
    ["RO:0002213", "positively regulates"],
];
/// These are always drawn, so asking for one of them does no harm.
const MAIN_NAMES: [&str; 4] = ["isa", "subclassof", "broader", "narrower"];

/// Numbers the relations that are drawn, from the main one.
pub struct RelationChoice {
    relations: Vec<ChosenRelation>,
    /// By the `key` of what the caller wrote.
    numbers: HashMap<String, usize>,
    notes: Notes,
}

struct ChosenRelation {
    /// As the caller wrote it, until the file gives it a name.
    name: String,
    is_found: bool,
}

impl RelationChoice {
    /// `wanted` is a list with commas.
    pub fn new(main_name: &str, wanted: Option<&str>) -> Self {
        let mut relations = vec![ChosenRelation { name: main_name.to_owned(), is_found: true }];
        let mut numbers = HashMap::default();
        for written in wanted.unwrap_or_default().split(',') {
            let key = key(written);
            if !key.is_empty() && !MAIN_NAMES.contains(&key.as_str()) && !numbers.contains_key(&key) {
                numbers.insert(key, relations.len());
                relations.push(ChosenRelation { name: written.trim().to_owned(), is_found: false });
            }
        }
        Self { relations, numbers, notes: Notes::default() }
    }

    /// The number of a relation that the file uses, if it is wanted. `others` are further ids and names of it.
    pub fn choose(&mut self, id: &str, name: Option<&str>, others: &[&str]) -> Option<usize> {
        let id_key = key(id);
        let usual_name = WELL_KNOWN.iter().find(|[known, _]| key(known) == id_key).map(|[_, name]| *name);
        let shown = name.or(usual_name).unwrap_or(id);
        let mut all_names = [id, shown].into_iter().chain(usual_name).chain(others.iter().copied());
        let Some(&number) = all_names.find_map(|name| self.numbers.get(&key(name))) else {
            self.notes.add(Note::RelationsLeftOut, &shown.replace(' ', "_"));
            return None;
        };
        self.relations[number] = ChosenRelation { name: shown.replace('_', " "), is_found: true };
        Some(number)
    }

    pub(super) fn name(&self, relation: usize) -> &str {
        &self.relations[relation].name
    }

    pub(super) fn warnings(mut self) -> Vec<Warning> {
        for relation in self.relations.iter().filter(|relation| !relation.is_found) {
            self.notes.add(Note::RelationsUnknown, &relation.name);
        }
        self.notes.into_warnings()
    }
}

/// The same for `part_of`, `part of` and `partOf`, and for `BFO:0000050` and `BFO_0000050`.
fn key(name: &str) -> String {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
