//! Which of a resource's names is its label.

use std::collections::BTreeSet;

use super::facts::Name;
use super::predicates::NameKind;
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::quoted;

/// A warning names no more of a file's languages.
const MOST_NAMED: usize = 30;

/// How well a name's language tag fits the one that is wanted.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum TagFit {
    Exact,
    /// Such as `en` and `en-GB`.
    SameLanguage,
    None,
}

impl TagFit {
    fn of(tag: &str, wanted: &str) -> Self {
        if tag == wanted {
            Self::Exact
        } else if tag.split('-').next() == wanted.split('-').next() {
            Self::SameLanguage
        } else {
            Self::None
        }
    }
}

/// The least is the best label.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct LabelRank<'a> {
    wanted: TagFit,
    kind: NameKind,
    english: TagFit,
    /// No tag is the empty one, and so comes before all others.
    tag: &'a str,
    /// It makes the choice the same in whatever order the triples come.
    text: &'a str,
}

pub struct LabelChooser<'a> {
    /// In lower case.
    wanted: Option<String>,
    /// The languages of the terms that have no label in the wanted one, and how many those are.
    other_languages: BTreeSet<&'a str>,
    missed: usize,
}

impl<'a> LabelChooser<'a> {
    pub fn new(language: Option<&str>) -> Self {
        let wanted = language.map(|tag| tag.trim().to_ascii_lowercase().replace('_', "-"));
        Self { wanted: wanted.filter(|tag| !tag.is_empty()), other_languages: BTreeSet::new(), missed: 0 }
    }

    pub fn best(&self, names: &[&'a Name]) -> Option<&'a Name> {
        names.iter().copied().filter(|name| name.kind != NameKind::Alias).min_by_key(|name| self.rank(name))
    }

    /// The same, but it remembers if the wanted language is missing.
    pub fn label_of_term(&mut self, names: &[&'a Name]) -> Option<&'a Name> {
        let best = self.best(names)?;
        if self.wanted.is_some() && self.rank(best).wanted == TagFit::None {
            self.missed += 1;
            let labels = names.iter().filter(|name| name.kind != NameKind::Alias && !name.language.is_empty());
            self.other_languages.extend(labels.map(|name| name.language.as_str()));
        }
        Some(best)
    }

    fn rank(&self, name: &'a Name) -> LabelRank<'a> {
        let tag = name.language.as_str();
        LabelRank {
            wanted: self.wanted.as_deref().map_or(TagFit::None, |wanted| TagFit::of(tag, wanted)),
            kind: name.kind,
            english: TagFit::of(tag, "en"),
            tag,
            text: &name.text,
        }
    }

    pub fn warning(&self) -> Option<Warning> {
        if self.missed == 0 {
            return None;
        }
        let wanted = self.wanted.as_deref()?;
        let languages: Vec<String> = self.other_languages.iter().take(MOST_NAMED).map(|tag| quoted(tag)).collect();
        let others = if languages.is_empty() { "no language tag".to_owned() } else { languages.join(", ") };
        let message = format!(
            "the `language` {} is missing for {} of the terms, so another label is shown; theirs have {others}",
            quoted(wanted),
            self.missed
        );
        Some(Warning::new(WarningCode::InputGuessed, message))
    }
}
