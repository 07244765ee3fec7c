//! What a reader has left out or guessed. Each kind of note gives one warning, which names some of the things.

use crate::model::warning::{Warning, WarningCode};
use crate::support::error::quoted;

/// How many different things one warning names.
const MOST_NAMED: usize = 8;
/// A message shows no more characters of a name, so no more are kept.
const LONGEST_NAME: usize = 200;

/// A kind of thing that is not taken as it was written.
#[derive(Clone, Copy, PartialEq)]
pub enum Note {
    Groups,
    Ports,
    Constraints,
    Styles,
    Skipped,
    Assumed,
    Lookalikes,
    Placeholders,
    ParentsByLabel,
    OwnParents,
    WrappedLines,
    Totals,
    Properties,
    PassedLevels,
    UnsavedResults,
    UnknownFields,
    Deprecated,
    Imports,
    Cycles,
    RelationsLeftOut,
    RelationsUnknown,
}

impl Note {
    /// `subjects` lists the things that it is about.
    fn warning(self, subjects: &str) -> Warning {
        let (code, text) = match self {
            Self::Groups => (
                WarningCode::GroupsFlattened,
                "only `flow`, `network` and `route` draw groups; here their members are laid out with the rest",
            ),
            Self::Ports => {
                (WarningCode::PortsIgnored, "ports are ignored; each edge meets its nodes where the layout sees fit")
            }
            Self::Constraints => (WarningCode::ConstraintsIgnored, "these wishes about placement are not honoured"),
            Self::Styles => (WarningCode::StylesIgnored, "these styles and settings are not honoured"),
            Self::Skipped => (WarningCode::InputSkipped, "this is not part of the drawing, and was skipped"),
            Self::Lookalikes => (WarningCode::InputGuessed, "these ids look alike, but were taken as different nodes"),
            Self::Placeholders => {
                (WarningCode::InputGuessed, "these look like missing values, but were taken as nodes")
            }
            Self::ParentsByLabel => {
                (WarningCode::InputGuessed, "these parents are no row's id, and were taken as the rows so named")
            }
            Self::OwnParents => {
                (WarningCode::InputGuessed, "these rows are their own parents, and were taken as roots")
            }
            Self::WrappedLines => (
                WarningCode::InputGuessed,
                "these lines were taken as the rest of the item above; give one a bullet to make it a node",
            ),
            Self::Totals => {
                (WarningCode::InputGuessed, "this looks like a row of totals, but was drawn; remove it if it is one")
            }
            Self::Properties => {
                (WarningCode::InputSkipped, "these properties are not drawn, unless `columns=label:NAME` chooses one")
            }
            Self::PassedLevels => (
                WarningCode::InputGuessed,
                "these have an empty cell on the level above, and were hung from the nearest that is filled",
            ),
            Self::UnsavedResults => (
                WarningCode::InputSkipped,
                "these cells have a formula but no result, and were taken as empty; save the workbook in a \
                    spreadsheet program",
            ),
            Self::UnknownFields => (
                WarningCode::InputSkipped,
                "records have no `id` or `name`, nor `source` and `target`, so they were drawn as numbered nodes; \
                    rename the fields that were skipped",
            ),
            Self::Deprecated => (WarningCode::InputSkipped, "these are deprecated or obsolete, and were left out"),
            Self::Imports => {
                (WarningCode::InputSkipped, "imports are never fetched; merge these in to see their terms")
            }
            Self::Cycles => (WarningCode::CycleDrawn, "each of these closes a cycle, and is drawn as an arrow"),
            Self::RelationsLeftOut => {
                (WarningCode::InputSkipped, "these relations are not drawn; to see some, name them in `relations`")
            }
            Self::RelationsUnknown => (WarningCode::OptionIgnored, "these `relations` join no terms of the file"),
            Self::Assumed => {
                (WarningCode::InputGuessed, "these are mentioned but not described, and were taken as plain nodes")
            }
        };
        Warning::new(code, format!("{text}: {subjects}"))
    }
}

#[derive(Default)]
pub struct Notes {
    /// In the order in which each kind first came up.
    kinds: Vec<NoteSubjects>,
}

struct NoteSubjects {
    note: Note,
    /// It has one more than `MOST_NAMED` if there are more.
    names: Vec<String>,
}

impl Notes {
    pub fn add(&mut self, note: Note, what: &str) {
        let place = self.kinds.iter().position(|kind| kind.note == note).unwrap_or(self.kinds.len());
        if place == self.kinds.len() {
            self.kinds.push(NoteSubjects { note, names: Vec::new() });
        }
        let names = &mut self.kinds[place].names;
        let what = cut_short(what);
        if names.len() <= MOST_NAMED && !names.iter().any(|known| known == what) {
            names.push(what.to_owned());
        }
    }

    /// Names the thing as `name=value`. Either may be of any length.
    pub fn add_pair(&mut self, note: Note, name: &str, value: &str) {
        self.add(note, &format!("{}={}", cut_short(name), cut_short(value)));
    }

    pub fn into_warnings(self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        for NoteSubjects { note, names } in self.kinds {
            let mut shown: Vec<String> = names.iter().take(MOST_NAMED).map(|name| quoted(name)).collect();
            if names.len() > MOST_NAMED {
                shown.push("and more".to_owned());
            }
            warnings.push(note.warning(&shown.join(", ")));
        }
        warnings
    }
}

fn cut_short(name: &str) -> &str {
    name.char_indices().nth(LONGEST_NAME).map_or(name, |(end, _)| &name[..end])
}
