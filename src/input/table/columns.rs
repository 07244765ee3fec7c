//! What a table's columns mean: by the caller's word, by their usual names, or by the words in their names.

use unicode_normalization::UnicodeNormalization;

use crate::model::error::{Error, ErrorCode, quoted};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Column {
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
const NAMES: [(Column, &[&str]); 16] = [
    (Column::Source, &["source", "from", "sourceid"]),
    (Column::Target, &["target", "to", "targetid"]),
    (Column::Id, &["id", "child", "node", "name"]),
    (Column::Parent, &["parent", "parentid", "manager", "managerid", "reportsto"]),
    (Column::Label, &["label", "name"]),
    (Column::X, &["x"]),
    (Column::Y, &["y"]),
    (Column::Width, &["width"]),
    (Column::Height, &["height"]),
    (Column::Shape, &["shape"]),
    (Column::Kind, &["kind"]),
    (Column::Order, &["order"]),
    (Column::Class, &["class"]),
    (Column::Group, &["group"]),
    (Column::Latitude, &["lat", "latitude"]),
    (Column::Longitude, &["lon", "longitude", "lng", "long"]),
];

const PLACE_NAMES: &[&str] = &["label", "name", "place", "city", "town", "station", "region", "state", "country"];
const ID_WORDS: &[&str] = &["id", "code", "key", "number", "no"];
const PARENT_WORDS: &[&str] = &["parent", "manager", "supervisor", "boss", "reports"];

/// Words that give a column away in a longer name, such as `Employee ID`. Earlier rows choose first.
const WORDS: [(Column, &[&str]); 9] = [
    (Column::Parent, PARENT_WORDS),
    (Column::Source, &["source", "from", "src", "origin"]),
    (Column::Target, &["target", "to", "dst", "dest", "destination"]),
    (Column::X, &["x"]),
    (Column::Y, &["y"]),
    (Column::Latitude, &["lat", "latitude"]),
    (Column::Longitude, &["lon", "longitude", "lng"]),
    (Column::Id, ID_WORDS),
    (Column::Label, &["name"]),
];

/// A longer name is more likely a title or a cell.
const MOST_WORDS: usize = 4;

impl Column {
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1[0]
    }
}

/// The caller's `columns`, such as `id:Staff No,parent:Boss`.
#[derive(Default)]
pub struct Mapping(pub Vec<(Column, String)>);

impl Mapping {
    pub fn parse(text: &str) -> Result<Self, Error> {
        let pair = |pair: &str| {
            let (meaning, name) = pair.split_once([':', '='])?;
            let (column, _) = NAMES.into_iter().find(|(_, names)| names[0] == key(meaning))?;
            Some((column, name.trim().to_owned()))
        };
        let pairs = text.split(',').filter(|part| !part.trim().is_empty()).map(|part| {
            pair(part).ok_or_else(|| {
                let meanings = NAMES.map(|(_, names)| names[0]).join(", ");
                let detail = format!(
                    "{} in `columns` is not like `id:Staff No`; write one of {meanings}, a colon, and the column's name",
                    quoted(part)
                );
                Error::new(ErrorCode::InvalidValue, detail)
            })
        });
        pairs.collect::<Result<_, _>>().map(Self)
    }
}

/// Without case, spaces or punctuation, and in ASCII where the letters were full-width.
pub fn key(name: &str) -> String {
    name.nfkc().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// In lower case. `employeeID` and `employee_id` both have two.
fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut after_lower) = (String::new(), false);
    for letter in name.nfkc() {
        if after_lower && letter.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(letter);
        after_lower = letter.is_lowercase();
    }
    spaced
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

/// The meaning of each of a header's columns, where it has one.
#[derive(Clone)]
pub struct Columns(pub Vec<Option<Column>>);

impl Columns {
    /// `None` unless all that `mapping` names are there.
    pub fn by_names(names: &[String], mapping: &Mapping) -> Option<Self> {
        let keys: Vec<String> = names.iter().map(|name| key(name)).collect();
        let mut columns = Self(vec![None; names.len()]);
        for (column, name) in &mapping.0 {
            let wanted = key(name);
            columns.0[keys.iter().position(|own| *own == wanted)?] = Some(*column);
        }
        for (column, usual) in NAMES {
            let is_free = |place: usize, name: &str| keys[place] == name && columns.0[place].is_none();
            // A table of places calls its names by their kind.
            let has_degrees = || keys.iter().any(|key| NAMES[Column::Latitude as usize].1.contains(&key.as_str()));
            let usual = if column == Column::Label && has_degrees() { PLACE_NAMES } else { usual };
            let place = usual.iter().find_map(|name| (0..keys.len()).find(|&place| is_free(place, name)));
            if let Some(place) = place.filter(|_| columns.place(column).is_none()) {
                columns.0[place] = Some(column);
            }
        }
        Some(columns)
    }

    /// Fills in what the words in the other names give away, unless two names fit equally well.
    pub fn by_words(mut self, names: &[String]) -> Self {
        let words: Vec<Vec<String>> = names.iter().map(|name| words(name)).collect();
        let has = |place: usize, wanted: &[&str]| words[place].iter().any(|word| wanted.contains(&word.as_str()));
        for (column, wanted) in WORDS {
            let is_taken = self.place(column).is_some_and(|place| column != Column::Id || words[place] != ["name"]);
            // An edge list's other columns, such as `Source Name`, describe its ends and not the edge.
            if is_taken || self.has_edges() {
                continue;
            }
            let fits = |&place: &usize| {
                let is_of_parent = column != Column::Parent && has(place, PARENT_WORDS);
                self.0[place].is_none() && words[place].len() <= MOST_WORDS && has(place, wanted) && !is_of_parent
            };
            let mut places: Vec<usize> = (0..names.len()).filter(fits).collect();
            // Of `Manager ID` and `Manager Name`, the id is the reference.
            if places.len() > 1 && column != Column::Label {
                places.retain(|&place| has(place, &["id"]));
            }
            if let [place] = places[..] {
                if let Some(name) = self.place(column) {
                    self.0[name] = self.place(Column::Label).is_none().then_some(Column::Label);
                }
                self.0[place] = Some(column);
            }
        }
        let has_no_id = self.place(Column::Parent).is_some() && self.place(Column::Id).is_none();
        let has_two_ids = (0..names.len()).any(|place| self.0[place].is_none() && has(place, ID_WORDS));
        if let Some(label) = self.place(Column::Label).filter(|_| has_no_id && !has_two_ids) {
            self.0[label] = Some(Column::Id);
        }
        // `Source` alone is an ordinary column in a table of nodes.
        if !self.has_edges() {
            self.0.iter_mut().for_each(|own| _ = own.take_if(|own| matches!(own, Column::Source | Column::Target)));
        }
        self
    }

    pub fn place(&self, column: Column) -> Option<usize> {
        self.0.iter().position(|&own| own == Some(column))
    }

    fn has_both(&self, first: Column, second: Column) -> bool {
        self.place(first).and(self.place(second)).is_some()
    }

    pub fn has_edges(&self) -> bool {
        self.has_both(Column::Source, Column::Target)
    }

    /// `x` and `y` win over them, and a tree or a list of edges has no use for them.
    pub fn has_degrees(&self) -> bool {
        let is_other =
            self.has_edges() || self.has_both(Column::Id, Column::Parent) || self.has_both(Column::X, Column::Y);
        !is_other && self.has_both(Column::Latitude, Column::Longitude)
    }

    /// Whether rows with these columns are edges, nodes with a parent, or points.
    pub fn suffice(&self) -> bool {
        let pairs = [[Column::Id, Column::Parent], [Column::X, Column::Y], [Column::Latitude, Column::Longitude]];
        self.has_edges() || pairs.into_iter().any(|[first, second]| self.has_both(first, second))
    }

    /// Whether names serve as ids though the parents are given by id, so that the ids must be in another column.
    pub fn lack_the_ids(&self, names: &[String]) -> bool {
        let name = |column| self.place(column).map(|place| key(&names[place])).unwrap_or_default();
        name(Column::Id) == "name" && name(Column::Parent).ends_with("id")
    }
}
