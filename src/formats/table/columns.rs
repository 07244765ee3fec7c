//! What a table's columns mean: by the caller's word, by their usual names, or by the words in their names.

use super::mapping::{MappedColumn, Mapping, places_in_list};
use super::names::{ID_WORDS, NameWords, PARENT_WORDS, key, keys, sounds_like_an_id};
use super::role::ColumnRole;
use crate::formats::reading::degrees::{GeoAxis, PLACE_NAMES};

/// Words that give a column away in a longer name, such as `Employee ID`.
struct TellingWords {
    role: ColumnRole,
    words: &'static [&'static str],
}

/// Earlier rows choose first.
const TELLING_WORDS: [TellingWords; 9] = [
    TellingWords { role: ColumnRole::Parent, words: PARENT_WORDS },
    TellingWords { role: ColumnRole::Source, words: &["source", "from", "src", "origin"] },
    TellingWords { role: ColumnRole::Target, words: &["target", "to", "dst", "dest", "destination"] },
    TellingWords { role: ColumnRole::X, words: &["x"] },
    TellingWords { role: ColumnRole::Y, words: &["y"] },
    TellingWords { role: ColumnRole::Latitude, words: &["lat", "latitude"] },
    TellingWords { role: ColumnRole::Longitude, words: &["lon", "longitude", "lng"] },
    TellingWords { role: ColumnRole::Id, words: ID_WORDS },
    TellingWords { role: ColumnRole::Label, words: &["name"] },
];

/// A longer name is more likely a title or a cell.
const MOST_WORDS: usize = 4;

/// The meaning of each of a header's columns, where it has one.
#[derive(Clone)]
pub struct ColumnRoles {
    pub roles: Vec<Option<ColumnRole>>,
    /// The places of the columns that are levels, from the top down.
    pub levels: Vec<usize>,
    /// The places of the columns that are the lines of a label, if there are several. They may have a role as well.
    pub label_lines: Vec<usize>,
}

impl ColumnRoles {
    pub fn unknown(count: usize) -> Self {
        Self { roles: vec![None; count], levels: Vec::new(), label_lines: Vec::new() }
    }

    /// Only what the caller has said. `None` unless all that `mapping` names are there.
    pub fn by_mapping(names: &[String], mapping: &Mapping) -> Option<Self> {
        let mut columns = Self::unknown(names.len());
        if mapping.is_empty() {
            return Some(columns);
        }
        let keys = keys(names);
        if let Some(list) = &mapping.levels {
            columns.levels = places_in_list(list, names, &keys)?;
        }
        for MappedColumn { role, name } in &mapping.columns {
            let places = if *role == ColumnRole::Label {
                places_in_list(name, names, &keys)?
            } else {
                let wanted = key(name);
                vec![keys.iter().position(|key| *key == wanted)?]
            };
            match places[..] {
                [place] => columns.roles[place] = Some(*role),
                _ => columns.label_lines = places,
            }
        }
        Some(columns)
    }

    /// The same, and then the usual names. Beside levels those tell nothing, as `Class` or `Group` may be one.
    pub fn by_names(names: &[String], mapping: &Mapping) -> Option<Self> {
        let mut columns = Self::by_mapping(names, mapping)?;
        if columns.has_levels() {
            return Some(columns);
        }
        let keys = keys(names);
        let is_of_places = keys.iter().any(|key| GeoAxis::Latitude.names().contains(&key.as_str()));
        for role in ColumnRole::MAIN {
            if columns.place(role).is_some() {
                continue;
            }
            let usual_names = if role == ColumnRole::Label && is_of_places { PLACE_NAMES } else { role.usual_names() };
            columns.give_to_first_named(role, usual_names, &keys);
        }
        Some(columns)
    }

    /// Gives `role` to a column without one, whose key is the earliest of `wanted`.
    pub fn give_to_first_named(&mut self, role: ColumnRole, wanted: &[&str], keys: &[String]) {
        for name in wanted {
            if let Some(place) = (0..keys.len()).find(|&place| keys[place] == *name && self.roles[place].is_none()) {
                self.roles[place] = Some(role);
                return;
            }
        }
    }

    /// Fills in what the words in the other names give away, unless two names fit equally well.
    pub fn by_words(mut self, names: &[String]) -> Self {
        let words: Vec<NameWords> = names.iter().map(|name| NameWords::of(name)).collect();
        for TellingWords { role, words: wanted } in TELLING_WORDS {
            // A column called `name` serves as the ids only for want of a better one.
            let is_taken = self.place(role).is_some_and(|place| role != ColumnRole::Id || key(&names[place]) != "name");
            // An edge list's other columns, such as `Source Name`, describe its ends and not the edge.
            if is_taken || self.has_edges() {
                continue;
            }
            if let Some(place) = self.only_place_with_word(role, wanted, &words) {
                if role == ColumnRole::Id {
                    self.demote_ids(names);
                }
                self.roles[place] = Some(role);
            }
        }
        // The labels serve as ids, unless ids are among the columns that could not be told apart.
        let has_no_id = self.place(ColumnRole::Parent).is_some() && self.place(ColumnRole::Id).is_none();
        let has_untold_ids =
            (0..names.len()).any(|place| self.roles[place].is_none() && words[place].has_one_of(ID_WORDS));
        if has_no_id
            && !has_untold_ids
            && let Some(label) = self.place(ColumnRole::Label)
        {
            self.roles[label] = Some(ColumnRole::Id);
        }
        // `Source` alone is an ordinary column in a table of nodes.
        if !self.has_edges() {
            self.forget(ColumnRole::Source);
            self.forget(ColumnRole::Target);
        }
        self
    }

    /// The one column without a meaning whose name has one of the `wanted` words.
    fn only_place_with_word(&self, role: ColumnRole, wanted: &[&str], names: &[NameWords]) -> Option<usize> {
        let mut places = Vec::new();
        for (place, name) in names.iter().enumerate() {
            let is_candidate = self.roles[place].is_none() && name.count() <= MOST_WORDS && name.has_one_of(wanted);
            if is_candidate && (role == ColumnRole::Parent || !name.has_one_of(PARENT_WORDS)) {
                places.push(place);
            }
        }
        // Of `Manager ID` and `Manager Name`, the id is the reference.
        if places.len() > 1 && role != ColumnRole::Label {
            places.retain(|&place| names[place].has_one_of(&["id"]));
        }
        match places[..] {
            [place] => Some(place),
            _ => None,
        }
    }

    /// Makes the column at `place` the ids. As they may be mere numbers, a name or a title is looked for as the label.
    pub fn set_id(&mut self, place: usize, names: &[String]) {
        self.demote_ids(names);
        self.roles[place] = Some(ColumnRole::Id);
        let words: Vec<NameWords> = names.iter().map(|name| NameWords::of(name)).collect();
        for word in ["name", "title"] {
            if self.place(ColumnRole::Label).is_none()
                && let Some(label) = self.only_place_with_word(ColumnRole::Label, &[word], &words)
            {
                self.roles[label] = Some(ColumnRole::Label);
            }
        }
    }

    /// Names that served as ids become the labels, unless there are some.
    fn demote_ids(&mut self, names: &[String]) {
        let Some(place) = self.place(ColumnRole::Id) else { return };
        let is_label = self.place(ColumnRole::Label).is_none() && !sounds_like_an_id(&names[place]);
        self.roles[place] = if is_label { Some(ColumnRole::Label) } else { None };
    }

    pub fn forget(&mut self, role: ColumnRole) {
        for meaning in &mut self.roles {
            if *meaning == Some(role) {
                *meaning = None;
            }
        }
    }

    pub fn place(&self, role: ColumnRole) -> Option<usize> {
        self.roles.iter().position(|&meaning| meaning == Some(role))
    }

    pub fn has_both(&self, first: ColumnRole, second: ColumnRole) -> bool {
        self.place(first).is_some() && self.place(second).is_some()
    }

    pub fn has_levels(&self) -> bool {
        !self.levels.is_empty()
    }

    /// Whether anything is read from the column at `place`.
    pub fn is_used(&self, place: usize) -> bool {
        let has_role = match self.roles[place] {
            Some(ColumnRole::Label) => self.label_lines.is_empty(),
            role => role.is_some(),
        };
        has_role || self.levels.contains(&place) || self.label_lines.contains(&place)
    }

    /// Whether the rows have any text to show.
    pub fn has_names(&self) -> bool {
        self.place(ColumnRole::Id).is_some() || self.place(ColumnRole::Label).is_some() || !self.label_lines.is_empty()
    }

    pub fn has_edges(&self) -> bool {
        self.has_both(ColumnRole::Source, ColumnRole::Target)
    }

    pub fn has_degrees(&self) -> bool {
        self.has_both(ColumnRole::Latitude, ColumnRole::Longitude)
    }

    pub fn has_positions(&self) -> bool {
        self.has_both(ColumnRole::X, ColumnRole::Y) || self.has_degrees()
    }

    /// Whether rows with these columns are edges, nodes with a parent, points, or paths through levels.
    pub fn suffice(&self) -> bool {
        self.has_levels()
            || self.has_edges()
            || self.has_both(ColumnRole::Id, ColumnRole::Parent)
            || self.has_positions()
    }

    /// Whether the ids are names, which unlike true ids may be shared.
    pub fn has_names_for_ids(&self, names: &[String]) -> bool {
        self.place(ColumnRole::Id).is_some_and(|place| NameWords::of(&names[place]).has_one_of(&["name"]))
    }

    /// Whether names serve as ids though the parents are given by id, so that the ids must be in another column.
    pub fn lack_the_ids(&self, names: &[String]) -> bool {
        let name = |role| self.place(role).map(|place| key(&names[place])).unwrap_or_default();
        name(ColumnRole::Id) == "name" && name(ColumnRole::Parent).ends_with("id")
    }
}
