//! The names of columns, compared as people would compare them.

use unicode_normalization::UnicodeNormalization;

pub const ID_WORDS: &[&str] = &["id", "code", "key", "number", "no"];
pub const PARENT_WORDS: &[&str] = &["parent", "manager", "supervisor", "boss", "reports"];

/// Without case, spaces or punctuation, and in ASCII where the letters were full-width.
pub fn key(name: &str) -> String {
    name.nfkc().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub fn keys(names: &[String]) -> Vec<String> {
    names.iter().map(|name| key(name)).collect()
}

/// The words of a column's name, in lower case. `employeeID` and `employee_id` both have two.
pub struct NameWords(Vec<String>);

impl NameWords {
    pub fn of(name: &str) -> Self {
        let mut spaced = String::new();
        let mut follows_lower_case = false;
        for letter in name.nfkc() {
            if follows_lower_case && letter.is_uppercase() {
                spaced.push(' ');
            }
            spaced.push(letter);
            follows_lower_case = letter.is_lowercase();
        }
        let words = spaced.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
        Self(words.map(str::to_lowercase).collect())
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn has_one_of(&self, wanted: &[&str]) -> bool {
        self.0.iter().any(|word| wanted.contains(&word.as_str()))
    }
}

pub fn sounds_like_an_id(name: &str) -> bool {
    NameWords::of(name).has_one_of(ID_WORDS)
}

pub fn sounds_like_a_parent(name: &str) -> bool {
    NameWords::of(name).has_one_of(PARENT_WORDS)
}
