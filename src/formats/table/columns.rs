//! What a table's columns mean: by the caller's word, by their usual names, or by the words in their names.

use unicode_normalization::UnicodeNormalization;

use crate::formats::reading::degrees::{GeoAxis, PLACE_NAMES};
use crate::support::error::{Error, ErrorCode, quoted};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ColumnRole {
    Source,
    Target,
    Id,
    Parent,
    Label,
    X,
    Y,
    Width,
    Height,
    Shape,
    Kind,
    Order,
    Class,
    Group,
    Latitude,
    Longitude,
}

/// Each column's names, its own first and then the likeliest. `name` is the label if there is an id, and else the id.
const NAMES: [(ColumnRole, &[&str]); 16] = [
    (ColumnRole::Source, &["source", "from", "sourceid"]),
    (ColumnRole::Target, &["target", "to", "targetid"]),
    (ColumnRole::Id, &["id", "child", "node", "name"]),
    (ColumnRole::Parent, &["parent", "parentid", "manager", "managerid", "reportsto"]),
    (ColumnRole::Label, &["label", "name"]),
    (ColumnRole::X, &["x"]),
    (ColumnRole::Y, &["y"]),
    (ColumnRole::Width, &["width"]),
    (ColumnRole::Height, &["height"]),
    (ColumnRole::Shape, &["shape"]),
    (ColumnRole::Kind, &["kind"]),
    (ColumnRole::Order, &["order"]),
    (ColumnRole::Class, &["class"]),
    (ColumnRole::Group, &["group"]),
    (ColumnRole::Latitude, GeoAxis::Latitude.names()),
    (ColumnRole::Longitude, GeoAxis::Longitude.names()),
];

const ID_WORDS: &[&str] = &["id", "code", "key", "number", "no"];
const PARENT_WORDS: &[&str] = &["parent", "manager", "supervisor", "boss", "reports"];

/// Words that give a column away in a longer name, such as `Employee ID`. Earlier rows choose first.
const WORDS: [(ColumnRole, &[&str]); 9] = [
    (ColumnRole::Parent, PARENT_WORDS),
    (ColumnRole::Source, &["source", "from", "src", "origin"]),
    (ColumnRole::Target, &["target", "to", "dst", "dest", "destination"]),
    (ColumnRole::X, &["x"]),
    (ColumnRole::Y, &["y"]),
    (ColumnRole::Latitude, &["lat", "latitude"]),
    (ColumnRole::Longitude, &["lon", "longitude", "lng"]),
    (ColumnRole::Id, ID_WORDS),
    (ColumnRole::Label, &["name"]),
];

/// A longer name is more likely a title or a cell.
const MOST_WORDS: usize = 4;

impl ColumnRole {
    pub fn name(self) -> &'static str {
        let (_, names) = NAMES[self as usize];
        names[0]
    }
}

/// The caller's `columns`, such as `id:Staff No,parent:Boss`.
#[derive(Default)]
pub struct Mapping {
    pub columns: Vec<MappedColumn>,
}

pub struct MappedColumn {
    pub role: ColumnRole,
    pub name: String,
}

impl Mapping {
    pub fn parse(text: &str) -> Result<Self, Error> {
        let mut mapping = Self::default();
        for part in text.split(',').filter(|part| !part.trim().is_empty()) {
            if let Some((meaning, name)) = part.split_once([':', '='])
                && let Some((column, _)) = NAMES.into_iter().find(|(column, _)| column.name() == key(meaning))
            {
                mapping.columns.push(MappedColumn { role: column, name: name.trim().to_owned() });
                continue;
            }
            let meanings = NAMES.map(|(column, _)| column.name()).join(", ");
            let detail = format!(
                "{} in `columns` is not like `id:Staff No`; write one of {meanings}, a colon, and the column's name",
                quoted(part)
            );
            return Err(Error::new(ErrorCode::InvalidValue, detail));
        }
        Ok(mapping)
    }

    pub fn has(&self, wanted: ColumnRole) -> bool {
        self.columns.iter().any(|column| column.role == wanted)
    }
}

/// Without case, spaces or punctuation, and in ASCII where the letters were full-width.
pub fn key(name: &str) -> String {
    name.nfkc().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The words of a column's name, in lower case. `employeeID` and `employee_id` both have two.
struct Words(Vec<String>);

impl Words {
    fn of(name: &str) -> Self {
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

    fn count(&self) -> usize {
        self.0.len()
    }

    fn has_one_of(&self, wanted: &[&str]) -> bool {
        self.0.iter().any(|word| wanted.contains(&word.as_str()))
    }
}

pub fn sounds_like_an_id(name: &str) -> bool {
    Words::of(name).has_one_of(ID_WORDS)
}

pub fn sounds_like_a_parent(name: &str) -> bool {
    Words::of(name).has_one_of(PARENT_WORDS)
}

/// The meaning of each of a header's columns, where it has one.
#[derive(Clone)]
pub struct ColumnRoles {
    pub roles: Vec<Option<ColumnRole>>,
}

impl ColumnRoles {
    /// `None` unless all that `mapping` names are there.
    pub fn by_names(names: &[String], mapping: &Mapping) -> Option<Self> {
        let keys: Vec<String> = names.iter().map(|name| key(name)).collect();
        let mut columns = Self { roles: vec![None; names.len()] };
        for MappedColumn { role, name } in &mapping.columns {
            let wanted = key(name);
            let place = keys.iter().position(|key| *key == wanted)?;
            columns.roles[place] = Some(*role);
        }
        let is_of_places = keys.iter().any(|key| GeoAxis::Latitude.names().contains(&key.as_str()));
        for (column, usual_names) in NAMES {
            if columns.place(column).is_some() {
                continue;
            }
            let usual_names = if column == ColumnRole::Label && is_of_places { PLACE_NAMES } else { usual_names };
            let free_place =
                |name: &&str| (0..keys.len()).find(|&place| keys[place] == *name && columns.roles[place].is_none());
            if let Some(place) = usual_names.iter().find_map(free_place) {
                columns.roles[place] = Some(column);
            }
        }
        Some(columns)
    }

    /// Fills in what the words in the other names give away, unless two names fit equally well.
    pub fn by_words(mut self, names: &[String]) -> Self {
        let words: Vec<Words> = names.iter().map(|name| Words::of(name)).collect();
        for (column, wanted) in WORDS {
            // A column called `name` serves as the ids only for want of a better one.
            let is_taken =
                self.place(column).is_some_and(|place| column != ColumnRole::Id || key(&names[place]) != "name");
            // An edge list's other columns, such as `Source Name`, describe its ends and not the edge.
            if is_taken || self.has_edges() {
                continue;
            }
            if let Some(place) = self.only_place_with_word(column, wanted, &words) {
                if column == ColumnRole::Id {
                    self.demote_ids(names);
                }
                self.roles[place] = Some(column);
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
    fn only_place_with_word(&self, column: ColumnRole, wanted: &[&str], names: &[Words]) -> Option<usize> {
        let mut places = Vec::new();
        for (place, name) in names.iter().enumerate() {
            let is_candidate = self.roles[place].is_none() && name.count() <= MOST_WORDS && name.has_one_of(wanted);
            if is_candidate && (column == ColumnRole::Parent || !name.has_one_of(PARENT_WORDS)) {
                places.push(place);
            }
        }
        // Of `Manager ID` and `Manager Name`, the id is the reference.
        if places.len() > 1 && column != ColumnRole::Label {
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
        let words: Vec<Words> = names.iter().map(|name| Words::of(name)).collect();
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

    pub fn forget(&mut self, column: ColumnRole) {
        for meaning in &mut self.roles {
            if *meaning == Some(column) {
                *meaning = None;
            }
        }
    }

    pub fn place(&self, column: ColumnRole) -> Option<usize> {
        self.roles.iter().position(|&meaning| meaning == Some(column))
    }

    pub fn has_both(&self, first: ColumnRole, second: ColumnRole) -> bool {
        self.place(first).is_some() && self.place(second).is_some()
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

    /// Whether rows with these columns are edges, nodes with a parent, or points.
    pub fn suffice(&self) -> bool {
        self.has_edges() || self.has_both(ColumnRole::Id, ColumnRole::Parent) || self.has_positions()
    }

    /// Whether the ids are names, which unlike true ids may be shared.
    pub fn has_names_for_ids(&self, names: &[String]) -> bool {
        self.place(ColumnRole::Id).is_some_and(|place| Words::of(&names[place]).has_one_of(&["name"]))
    }

    /// Whether names serve as ids though the parents are given by id, so that the ids must be in another column.
    pub fn lack_the_ids(&self, names: &[String]) -> bool {
        let name = |column| self.place(column).map(|place| key(&names[place])).unwrap_or_default();
        name(ColumnRole::Id) == "name" && name(ColumnRole::Parent).ends_with("id")
    }
}
