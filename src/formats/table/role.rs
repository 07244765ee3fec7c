//! What a column can mean.

use crate::formats::reading::degrees::GeoAxis;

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
    Assistant,
    MinLength,
    Length,
    Value,
}

impl ColumnRole {
    /// Those that say what the rows are, in the order in which they choose their columns.
    pub const MAIN: [Self; 16] = [
        Self::Source,
        Self::Target,
        Self::Id,
        Self::Parent,
        Self::Label,
        Self::X,
        Self::Y,
        Self::Width,
        Self::Height,
        Self::Shape,
        Self::Kind,
        Self::Order,
        Self::Class,
        Self::Group,
        Self::Latitude,
        Self::Longitude,
    ];

    /// Columns of these names often mean something else, so a cell that makes no sense is skipped and is no error.
    pub const OPTIONAL: [Self; 4] = [Self::Assistant, Self::MinLength, Self::Length, Self::Value];

    pub fn all() -> impl Iterator<Item = Self> {
        Self::MAIN.into_iter().chain(Self::OPTIONAL)
    }

    /// Its own name first, and then the likeliest. `name` is the label if there is an id, and else the id.
    pub fn usual_names(self) -> &'static [&'static str] {
        match self {
            Self::Source => &["source", "from", "sourceid"],
            Self::Target => &["target", "to", "targetid"],
            Self::Id => &["id", "child", "node", "name"],
            Self::Parent => &["parent", "parentid", "manager", "managerid", "reportsto"],
            Self::Label => &["label", "name"],
            Self::X => &["x"],
            Self::Y => &["y"],
            Self::Width => &["width"],
            Self::Height => &["height"],
            Self::Shape => &["shape"],
            Self::Kind => &["kind"],
            Self::Order => &["order"],
            Self::Class => &["class"],
            Self::Group => &["group"],
            Self::Latitude => GeoAxis::Latitude.names(),
            Self::Longitude => GeoAxis::Longitude.names(),
            Self::Assistant => &["assistant", "isassistant"],
            Self::MinLength => &["minlength"],
            Self::Length => &["length", "branchlength"],
            Self::Value => &["value"],
        }
    }

    /// As `columns` has it.
    pub fn name(self) -> &'static str {
        if self == Self::MinLength { "minLength" } else { self.usual_names()[0] }
    }
}
