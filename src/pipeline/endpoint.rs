//! The problems with their types erased, as routes and commands see them.

use std::sync::LazyLock;

use serde_json::{Map, Value, json};
use utoipa::{PartialSchema, ToSchema};

use super::catalog::{Catalog, referenced_schemas};
use super::job::{Format, Job, Output};
use super::problem::{Flow, Grid, Hierarchy, Labels, Problem, Route, Tree};
use super::run::OptionOwner;
use crate::support::error::{Error, ErrorCode, quoted};

pub static ENDPOINTS: LazyLock<[Endpoint; 6]> = LazyLock::new(|| {
    [
        Endpoint::of::<Tree>("Draw a tree or forest as narrowly as its rules allow"),
        Endpoint::of::<Hierarchy>("Draw an acyclic graph as a tree with short links from further parents"),
        Endpoint::of::<Flow>("Draw a flowchart or any other directed graph"),
        Endpoint::of::<Grid>("Move every node to a grid point of its own"),
        Endpoint::of::<Labels>("Label the sites of a figure from outside, with leaders that do not cross"),
        Endpoint::of::<Route>("Draw edges round nodes that stay where they are"),
    ]
});

/// A problem with its types erased.
pub struct Endpoint {
    pub name: &'static str,
    pub summary: &'static str,
    pub example: &'static str,
    pub formats: Vec<Format>,
    pub takes_previous: bool,
    pub catalog: Catalog,
    pub schemas: fn() -> Schemas,
    run: fn(&Catalog, OptionOwner, Job) -> Result<Output, Error>,
}

impl Endpoint {
    fn of<P: Problem>(summary: &'static str) -> Self {
        Self {
            name: P::NAME,
            summary,
            example: P::EXAMPLE,
            takes_previous: P::PREVIOUS.is_some(),
            formats: [Format::Json, Format::Svg, Format::Png]
                .into_iter()
                .chain(P::ELK.map(|_| Format::Elk))
                .chain(P::PROGRAM.map(|_| Format::Lp))
                .collect(),
            catalog: Catalog::of::<P::Options>(),
            schemas: || {
                let referenced = [
                    referenced_schemas::<P::Input>(),
                    referenced_schemas::<P::Options>(),
                    referenced_schemas::<P::Drawing>(),
                    // utoipa refers to a type parameter without listing it.
                    referenced_schemas::<P::Stats>(),
                    Map::from_iter([(P::Stats::name().into(), json!(P::Stats::schema()))]),
                ];
                Schemas {
                    input: json!(P::Input::schema()),
                    drawing: json!(P::Drawing::schema()),
                    referenced: referenced.into_iter().flatten().collect(),
                }
            },
            run: super::run::run::<P>,
        }
    }

    pub fn run(&self, job: Job) -> Result<Output, Error> {
        let owner =
            |option: &str| ENDPOINTS.iter().find(|other| other.catalog.get(option).is_some()).map(|other| other.name);
        (self.run)(&self.catalog, owner, job)
    }

    /// The format of this name, if the endpoint has it.
    pub fn format(&self, name: &str) -> Result<Format, Error> {
        self.formats.iter().copied().find(|format| format.name() == name).ok_or_else(|| {
            let known: Vec<_> = self.formats.iter().map(|format| format.name()).collect();
            let detail =
                format!("`{}` has no format {}; ask for one of: {}", self.name, quoted(name), known.join(", "));
            Error::new(ErrorCode::InvalidValue, detail)
        })
    }
}

/// A problem's JSON schemas.
pub struct Schemas {
    pub input: Value,
    pub drawing: Value,
    /// Those that these and the options' refer to, by name.
    pub referenced: Map<String, Value>,
}
