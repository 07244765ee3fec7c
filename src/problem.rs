//! The five problems behind one interface, so that the service and the command line each treat them alike.

use std::sync::LazyLock;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};
use utoipa::{PartialSchema, ToSchema};

use crate::input::catalog::{Catalog, referenced_schemas};
use crate::input::document::{Content, FromDocument};
use crate::layout::{self, tree::Program};
use crate::pipeline::{self, Format, Job, Output};
use crate::render::elk::Template;
use crate::{
    Budget, Drawing, Error, Figure, FlowOptions, FlowStats, Graph, GridDrawing, GridOptions, GridStats,
    HierarchyOptions, HierarchyStats, LabelsDrawing, LabelsOptions, LabelsStats, TreeOptions, TreeStats, Warning,
};

/// A problem's types and layout.
pub trait Problem {
    type Input: FromDocument + ToSchema;
    type Options: DeserializeOwned + ToSchema;
    type Drawing: Serialize + ToSchema;
    type Stats: ToSchema;

    const NAME: &str;
    const CONTENT: Content;
    const EXAMPLE: &str;
    /// Generates the problem's integer program, if it has one.
    const PROGRAM: Option<Generator<Self>> = None;
    /// Fills in an ELK request, if its drawings can.
    const ELK: Option<Filler<Self>> = None;

    fn layout(input: &Self::Input, options: &Self::Options, budget: &Budget) -> Result<Self::Drawing, Error>;
    fn svg(drawing: &Self::Drawing) -> String;
    /// The method, and whether its budget ran out.
    fn outcome(drawing: &Self::Drawing) -> (String, bool);
    fn warnings(drawing: &mut Self::Drawing) -> &mut Vec<Warning>;
}

type Generator<P> = fn(&<P as Problem>::Input, &<P as Problem>::Options) -> Result<Program, Error>;

type Filler<P> = fn(&Template, &str, &<P as Problem>::Drawing) -> Vec<u8>;

macro_rules! problem {
    ($problem:ident, $name:ident($input:ty, $options:ty) -> $drawing:ty, $stats:ty, $content:expr $(, $constant:ident: $type:ty = $value:expr)*) => {
        struct $problem;

        impl Problem for $problem {
            type Input = $input;
            type Options = $options;
            type Drawing = $drawing;
            type Stats = $stats;

            const NAME: &str = stringify!($name);
            const CONTENT: Content = $content;
            const EXAMPLE: &str = include_str!(concat!("../examples/", stringify!($name), ".json"));
            $(const $constant: Option<$type> = Some($value);)*

            fn layout(input: &$input, options: &$options, budget: &Budget) -> Result<$drawing, Error> {
                layout::$name::layout(input, options, budget)
            }

            fn svg(drawing: &$drawing) -> String {
                drawing.to_svg()
            }

            fn outcome(drawing: &$drawing) -> (String, bool) {
                (format!("{:?}", drawing.stats.method).to_lowercase(), drawing.stats.budget_exhausted)
            }

            fn warnings(drawing: &mut $drawing) -> &mut Vec<Warning> {
                &mut drawing.warnings
            }
        }
    };
}

problem!(Tree, tree(Graph, TreeOptions) -> Drawing<TreeStats>, TreeStats, Content::Graph,
    ELK: Filler<Self> = Template::fill, PROGRAM: Generator<Self> = layout::tree::program);
problem!(Hierarchy, hierarchy(Graph, HierarchyOptions) -> Drawing<HierarchyStats>, HierarchyStats, Content::Graph,
    ELK: Filler<Self> = Template::fill);
problem!(Flow, flow(Graph, FlowOptions) -> Drawing<FlowStats>, FlowStats, Content::Graph, ELK: Filler<Self> = Template::fill);
problem!(Grid, grid(Graph, GridOptions) -> GridDrawing, GridStats, Content::Points);
problem!(Labels, labels(Figure, LabelsOptions) -> LabelsDrawing, LabelsStats, Content::Sites);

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
    run: fn(&Endpoint, Job) -> Result<Output, Error>,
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
            formats: [Format::Json, Format::Svg]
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
            run: pipeline::run::<P>,
        }
    }

    pub fn run(&self, job: Job) -> Result<Output, Error> {
        (self.run)(self, job)
    }
}

/// Reads the bytes in every format, and draws them where that succeeds.
#[cfg(fuzzing)]
pub fn fuzz(bytes: &[u8]) {
    use crate::input::syntax::{SYNTAXES, Syntax};

    let endpoint = &ENDPOINTS[bytes.len() % ENDPOINTS.len()];
    for syntax in SYNTAXES.map(|(syntax, ..)| Some(syntax)).into_iter().chain([None]) {
        let format = if syntax == Some(Syntax::Elk) { Format::Elk } else { Format::Svg };
        let mut job = Job {
            body: bytes.to_vec(),
            source: Default::default(),
            overrides: Default::default(),
            wanted: pipeline::Wanted::Only(format),
            arrival: std::time::Instant::now(),
            max_time: Default::default(),
            cancelled: Default::default(),
        };
        (job.source.syntax, job.source.most_bytes) = (syntax, 1 << 16);
        job.overrides.named.extend((endpoint.name == "grid").then(|| ("cell".to_owned(), "10".to_owned())));
        if let Some(output) =
            endpoint.run(job).ok().filter(|_| format == Format::Elk && endpoint.formats.contains(&format))
        {
            serde_json::from_slice::<serde::de::IgnoredAny>(&output.bytes).expect("an ELK answer is JSON");
        }
    }
}
