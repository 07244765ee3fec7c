//! A term, and a statement that one term is below another.

use foldhash::HashSet;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// The number of `broader`, `subClassOf` or `is_a` among the relations.
pub const MAIN_RELATION: usize = 0;

/// A concept, a class or a term.
#[derive(Default)]
pub struct Term {
    pub id: String,
    pub label: Option<String>,
    pub aliases: Vec<String>,
    /// Its place among its siblings, if the file gives one.
    pub rank: Option<i64>,
    /// The byte at which the file has it.
    pub at: usize,
}

impl Term {
    /// It keeps each alias once, and none that is the label.
    pub fn new(id: String, label: Option<String>, names: &[&str], at: usize) -> Self {
        let mut seen: HashSet<&str> = HashSet::from_iter(label.as_deref());
        let mut aliases = Vec::new();
        for &name in names {
            if !name.is_empty() && seen.insert(name) {
                aliases.push(name.to_owned());
            }
        }
        Self { id, label, aliases, rank: None, at }
    }

    /// It sorts as an index does: whatever the case and the accents, and with "Stage 2" before "Stage 10".
    pub(super) fn sort_key(&self) -> String {
        /// Later letters seldom decide, and a key should not grow with a label.
        const MOST_LETTERS: usize = 100;
        /// Numbers are padded to this many digits.
        const DIGITS: usize = 8;
        let letters = self.label.as_deref().unwrap_or(&self.id).chars().take(MOST_LETTERS).nfkd();
        let mut key = String::new();
        let mut number = String::new();
        // The zero at the end finishes a number that stands last.
        for letter in letters.filter(|&letter| !is_combining_mark(letter)).chain(['\0']) {
            if letter.is_ascii_digit() {
                number.push(letter);
                continue;
            }
            if !number.is_empty() {
                key += &format!("{number:0>DIGITS$}");
                number.clear();
            }
            key.extend(letter.to_lowercase());
        }
        key
    }
}

/// It says that `child` is a `parent`, is part of it, or has some other relation to it.
#[derive(Clone, Copy)]
pub struct Parentage {
    pub child: usize,
    pub parent: usize,
    /// Its number in the `RelationChoice`.
    pub relation: usize,
    /// The byte at which the file has it.
    pub at: usize,
}

impl Parentage {
    /// All but its place in the file. In this order, the main relation comes first, and children are in theirs.
    pub(super) fn meaning(&self) -> [usize; 3] {
        [self.relation, self.child, self.parent]
    }
}
