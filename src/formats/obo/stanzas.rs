//! The stanzas of an OBO file, with the tags that bear on a picture.

use std::borrow::Cow;

use foldhash::HashMap;

use super::values::{self, TagValue};
use crate::formats::reading::builder::Builder;
use crate::formats::reading::lines::{self, SourceLine};
use crate::formats::reading::notes::Note;
use crate::formats::reading::scanner::located;
use crate::support::error::{Error, ErrorCode};
use crate::support::limits;

/// A term, or a relation.
#[derive(Default)]
pub struct Stanza<'a> {
    pub id: Cow<'a, str>,
    pub name: Option<Cow<'a, str>>,
    pub synonyms: Vec<Cow<'a, str>>,
    /// Its `alt_id`s, and the `xref`s of a relation.
    pub other_ids: Vec<Cow<'a, str>>,
    pub parents: Vec<ParentLine<'a>>,
    pub is_obsolete: bool,
    pub at: usize,
}

pub struct ParentLine<'a> {
    /// `None` for `is_a`.
    pub relation: Option<Cow<'a, str>>,
    pub parent: Cow<'a, str>,
    pub comment: &'a str,
    pub at: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum OboSection {
    Header,
    Term,
    Typedef,
    /// `[Instance]`, or a kind of some program's own.
    Other,
}

#[derive(Default)]
pub struct Stanzas<'a> {
    /// Each id once.
    pub terms: Vec<Stanza<'a>>,
    pub typedefs: Vec<Stanza<'a>>,
    places_of_terms: HashMap<Cow<'a, str>, usize>,
}

impl<'a> Stanzas<'a> {
    pub fn read(text: &'a str, builder: &mut Builder) -> Result<Self, Error> {
        let mut stanzas = Self::default();
        let mut section = OboSection::Header;
        let mut open = Stanza::default();
        for SourceLine { at, text: line } in lines::all(text) {
            let line = line.trim_start();
            let at_line = |remedy: &str| located(Error::new(ErrorCode::Syntax, remedy), text, at);
            if let Some((kind, _)) = line.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
                stanzas.close(section, open, text, builder)?;
                open = Stanza { at, ..Stanza::default() };
                section = match kind {
                    "Term" => OboSection::Term,
                    "Typedef" => OboSection::Typedef,
                    _ => OboSection::Other,
                };
                if section == OboSection::Other {
                    builder.notes.add(Note::Skipped, &format!("[{kind}]"));
                }
            } else if section == OboSection::Header {
                if let Some(import) = line.strip_prefix("import:") {
                    builder.notes.add(Note::Imports, import.trim());
                }
            } else if section != OboSection::Other && !line.starts_with('!') {
                let (tag, rest) =
                    line.split_once(':').ok_or_else(|| at_line("this line has no tag; write it as `tag: value`"))?;
                open.add(section, tag.trim_end(), rest, at).map_err(at_line)?;
            }
        }
        stanzas.close(section, open, text, builder)?;
        Ok(stanzas)
    }

    fn close(
        &mut self,
        section: OboSection,
        stanza: Stanza<'a>,
        text: &str,
        builder: &mut Builder,
    ) -> Result<(), Error> {
        if !matches!(section, OboSection::Term | OboSection::Typedef) {
            return Ok(());
        }
        if stanza.id.is_empty() {
            let error = Error::new(ErrorCode::Syntax, "this stanza has no id; add a line such as `id: X:0001`");
            return Err(located(error, text, stanza.at));
        }
        builder.check(self.terms.len() + self.typedefs.len() + 1, limits::NODES, "stanzas", stanza.at)?;
        builder.spend_extras(1)?;
        if section == OboSection::Typedef {
            self.typedefs.push(stanza);
        } else if let Some(&place) = self.places_of_terms.get(&stanza.id) {
            self.terms[place].merge(stanza);
        } else {
            self.places_of_terms.insert(stanza.id.clone(), self.terms.len());
            self.terms.push(stanza);
        }
        Ok(())
    }
}

impl<'a> Stanza<'a> {
    /// Takes in one line. An error is the message for that line.
    fn add(&mut self, section: OboSection, tag: &str, rest: &'a str, at: usize) -> Result<(), &'static str> {
        let value = || TagValue::of(rest);
        match tag {
            "id" if !self.id.is_empty() => return Err("this stanza has an id already; put `[Term]` above this line"),
            "id" => self.id = value().ids().next().unwrap_or_default(),
            "name" if self.name.is_none() && !value().written.is_empty() => {
                self.name = Some(values::unescaped(value().written));
            }
            "is_obsolete" => self.is_obsolete = value().written == "true",
            "alt_id" => self.other_ids.extend(value().ids().next()),
            "xref" if section == OboSection::Typedef => self.other_ids.extend(value().ids().next()),
            // Version 1.0 has a tag for each kind of synonym.
            "synonym" | "exact_synonym" | "narrow_synonym" | "broad_synonym" | "related_synonym" => {
                self.synonyms.push(values::quoted_text(rest).ok_or("this synonym lacks a quote; put it within `\"`")?);
            }
            "is_a" => {
                let parent = value().ids().next().ok_or("this `is_a` names no term; add the id of one")?;
                self.parents.push(ParentLine { relation: None, parent, comment: value().comment, at });
            }
            "relationship" => {
                let value = value();
                let mut ids = value.ids();
                let (Some(relation), Some(parent)) = (ids.next(), ids.next()) else {
                    return Err(
                        "this `relationship` is incomplete; write a relation and an id, as in `part_of X:0001`",
                    );
                };
                let relation = if relation == "is_a" { None } else { Some(relation) };
                self.parents.push(ParentLine { relation, parent, comment: value.comment, at });
            }
            _ => {}
        }
        Ok(())
    }

    /// Stanzas with one id describe one term.
    fn merge(&mut self, later: Self) {
        if self.name.is_none() {
            self.name = later.name;
        }
        self.synonyms.extend(later.synonyms);
        self.other_ids.extend(later.other_ids);
        self.parents.extend(later.parents);
        self.is_obsolete |= later.is_obsolete;
    }
}
