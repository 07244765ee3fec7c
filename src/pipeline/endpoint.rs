//! The problems with their types erased, as routes and commands see them.

use std::sync::LazyLock;

use serde_json::{Map, Value, json};
use utoipa::{PartialSchema, ToSchema};

use super::catalog::{Catalog, referenced_schemas};
use super::job::{Format, Job, Output, SearchOutcome};
use super::problem::{
    FlowProblem, GridProblem, HierarchyProblem, LabelsProblem, NetworkProblem, Problem, RouteProblem, TreeProblem,
};
use super::run::{self, ElkWriter, ProgramGenerator, Renderable};
use crate::formats::elk::template::Template;
use crate::layout;
use crate::model::stats::{FlowStats, GridStats, HierarchyStats, LabelsStats, NetworkStats, RouteStats, TreeStats};
use crate::support::error::{Error, ErrorCode, quoted};

pub static ENDPOINTS: LazyLock<[Endpoint; 7]> = LazyLock::new(|| {
    [
        Endpoint::of::<TreeProblem, TreeStats>(About {
            summary: "Draw a tree or forest as narrowly as its rules allow",
            example: include_str!("../../examples/tree.json"),
            takes_previous: true,
        }),
        Endpoint::of::<HierarchyProblem, HierarchyStats>(About {
            summary: "Draw an acyclic graph as a tree with short links from further parents",
            example: include_str!("../../examples/hierarchy.json"),
            takes_previous: true,
        }),
        Endpoint::of::<FlowProblem, FlowStats>(About {
            summary: "Draw a flowchart or any other directed graph",
            example: include_str!("../../examples/flow.json"),
            takes_previous: true,
        }),
        Endpoint::of::<GridProblem, GridStats>(About {
            summary: "Move every node to a grid point of its own",
            example: include_str!("../../examples/grid.json"),
            takes_previous: false,
        }),
        Endpoint::of::<LabelsProblem, LabelsStats>(About {
            summary: "Label the sites of a figure from outside, with leaders that do not cross",
            example: include_str!("../../examples/labels.json"),
            takes_previous: false,
        }),
        Endpoint::of::<RouteProblem, RouteStats>(About {
            summary: "Draw edges round nodes that stay where they are",
            example: include_str!("../../examples/route.json"),
            takes_previous: true,
        }),
        Endpoint::of::<NetworkProblem, NetworkStats>(About {
            summary: "Draw a graph with no direction, so that distance in the picture follows distance in the graph",
            example: include_str!("../../examples/network.json"),
            takes_previous: true,
        }),
    ]
});

/// The methods of `Renderable`. They read the same for all problems, whose drawings have no trait in common.
macro_rules! render_methods {
    () => {
        fn svg(drawing: &Self::Drawing) -> String {
            drawing.to_svg()
        }

        fn outcome(drawing: &Self::Drawing) -> SearchOutcome {
            let method = format!("{:?}", drawing.stats.method).to_lowercase();
            SearchOutcome { method, is_budget_exhausted: drawing.stats.budget_exhausted }
        }
    };
}

impl Renderable for TreeProblem {
    const PROGRAM: Option<ProgramGenerator<Self>> = Some(layout::tree::program);
    const ELK: Option<ElkWriter<Self>> = Some(Template::fill);
    render_methods!();
}

impl Renderable for HierarchyProblem {
    const ELK: Option<ElkWriter<Self>> = Some(Template::fill);
    render_methods!();
}

impl Renderable for FlowProblem {
    const ELK: Option<ElkWriter<Self>> = Some(Template::fill);
    render_methods!();
}

impl Renderable for RouteProblem {
    const ELK: Option<ElkWriter<Self>> = Some(Template::fill);
    render_methods!();
}

impl Renderable for NetworkProblem {
    const ELK: Option<ElkWriter<Self>> = Some(Template::fill);
    render_methods!();
}

impl Renderable for GridProblem {
    render_methods!();
}

impl Renderable for LabelsProblem {
    render_methods!();
}

/// What the OpenAPI document and the command's help say of a problem.
pub struct About {
    pub summary: &'static str,
    pub example: &'static str,
    /// Whether it takes an earlier drawing into account.
    pub takes_previous: bool,
}

/// A problem with its types erased.
pub struct Endpoint {
    pub name: &'static str,
    pub about: About,
    pub formats: Vec<Format>,
    pub catalog: &'static Catalog,
    pub schemas: fn() -> Schemas,
    run: fn(Job) -> Result<Output, Error>,
}

impl Endpoint {
    /// Whether a file can be drawn behind what it lays out.
    pub fn takes_figure(&self) -> bool {
        self.name == LabelsProblem::NAME
    }

    fn of<P, Stats: ToSchema>(about: About) -> Self
    where
        P: Renderable<Input: ToSchema, Options: ToSchema, Drawing: ToSchema>,
    {
        let mut formats = vec![Format::Json, Format::Svg, Format::Png];
        if P::ELK.is_some() {
            formats.push(Format::Elk);
        }
        if P::PROGRAM.is_some() {
            formats.push(Format::Lp);
        }
        let schemas = || {
            let mut referenced = referenced_schemas::<P::Input>();
            referenced.extend(referenced_schemas::<P::Options>());
            referenced.extend(referenced_schemas::<P::Drawing>());
            // utoipa refers to a type parameter without listing it.
            referenced.extend(referenced_schemas::<Stats>());
            referenced.insert(Stats::name().into(), json!(Stats::schema()));
            Schemas { input: json!(P::Input::schema()), drawing: json!(P::Drawing::schema()), referenced }
        };
        Self { name: P::NAME, about, formats, catalog: P::catalog(), schemas, run: run::run::<P> }
    }

    pub fn run(&self, job: Job) -> Result<Output, Error> {
        (self.run)(job)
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
