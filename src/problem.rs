//! The five problems behind one interface, so that the service and the command line each treat them alike.

use std::sync::LazyLock;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};
use utoipa::{PartialSchema, ToSchema};

use crate::input::catalog::{Catalog, referenced_schemas};
use crate::layout::{self, tree::Program};
use crate::pipeline::{self, Format, Job, Output};
use crate::{
    Budget, Drawing, Error, Figure, FlowOptions, FlowStats, Graph, GridDrawing, GridOptions, GridStats,
    HierarchyOptions, HierarchyStats, LabelsDrawing, LabelsOptions, LabelsStats, TreeOptions, TreeStats, Warning,
};

/// A problem's types and layout.
pub trait Problem {
    type Input: DeserializeOwned + ToSchema;
    type Options: DeserializeOwned + ToSchema;
    type Drawing: Serialize + ToSchema;
    type Stats: ToSchema;

    const NAME: &str;
    /// The top-level fields that hold what is drawn.
    const CONTENT: &[&str];
    const EXAMPLE: &str;
    /// Generates the problem's integer program, if it has one.
    const PROGRAM: Option<Generator<Self>> = None;

    fn layout(input: &Self::Input, options: &Self::Options, budget: &Budget) -> Result<Self::Drawing, Error>;
    fn svg(drawing: &Self::Drawing) -> String;
    fn warnings(drawing: &mut Self::Drawing) -> &mut Vec<Warning>;
}

type Generator<P> = fn(&<P as Problem>::Input, &<P as Problem>::Options) -> Result<Program, Error>;

macro_rules! problem {
    ($problem:ident, $name:ident($input:ty, $options:ty) -> $drawing:ty, $stats:ty, $content:expr $(, $program:expr)?) => {
        struct $problem;

        impl Problem for $problem {
            type Input = $input;
            type Options = $options;
            type Drawing = $drawing;
            type Stats = $stats;

            const NAME: &str = stringify!($name);
            const CONTENT: &[&str] = &$content;
            const EXAMPLE: &str = include_str!(concat!("../examples/", stringify!($name), ".json"));
            $(const PROGRAM: Option<Generator<Self>> = Some($program);)?

            fn layout(input: &$input, options: &$options, budget: &Budget) -> Result<$drawing, Error> {
                layout::$name::layout(input, options, budget)
            }

            fn svg(drawing: &$drawing) -> String {
                drawing.to_svg()
            }

            fn warnings(drawing: &mut $drawing) -> &mut Vec<Warning> {
                &mut drawing.warnings
            }
        }
    };
}

problem!(Tree, tree(Graph, TreeOptions) -> Drawing<TreeStats>, TreeStats, ["nodes", "edges"], layout::tree::program);
problem!(Hierarchy, hierarchy(Graph, HierarchyOptions) -> Drawing<HierarchyStats>, HierarchyStats, ["nodes", "edges"]);
problem!(Flow, flow(Graph, FlowOptions) -> Drawing<FlowStats>, FlowStats, ["nodes", "edges"]);
problem!(Grid, grid(Graph, GridOptions) -> GridDrawing, GridStats, ["nodes"]);
problem!(Labels, labels(Figure, LabelsOptions) -> LabelsDrawing, LabelsStats, ["sites"]);

pub static ENDPOINTS: LazyLock<[Endpoint; 5]> = LazyLock::new(|| {
    [
        Endpoint::of::<Tree>("Draw a tree or forest as narrowly as its rules allow"),
        Endpoint::of::<Hierarchy>("Draw an acyclic graph as a tree with short links from further parents"),
        Endpoint::of::<Flow>("Draw a flowchart or any other directed graph"),
        Endpoint::of::<Grid>("Move every node to a grid point of its own"),
        Endpoint::of::<Labels>("Label the sites of a figure from outside, with leaders that do not cross"),
    ]
});

/// A problem with its types erased.
pub struct Endpoint {
    pub name: &'static str,
    pub summary: &'static str,
    pub example: &'static str,
    pub formats: Vec<Format>,
    pub catalog: Catalog,
    pub schemas: fn() -> Schemas,
    run: fn(&Endpoint, &Job) -> Result<Output, Error>,
}

/// A problem's JSON schemas.
pub struct Schemas {
    pub input: Value,
    pub drawing: Value,
    /// Those that these and the options' refer to, by name.
    pub referenced: Map<String, Value>,
}

impl Endpoint {
    fn of<P: Problem>(summary: &'static str) -> Self {
        Self {
            name: P::NAME,
            summary,
            example: P::EXAMPLE,
            formats: [Format::Json, Format::Svg].into_iter().chain(P::PROGRAM.map(|_| Format::Lp)).collect(),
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
            run: pipeline::run::<P>,
        }
    }

    pub fn run(&self, job: &Job) -> Result<Output, Error> {
        (self.run)(self, job)
    }
}
