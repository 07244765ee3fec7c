//! The problems behind one interface, so that the service and the command line each treat them alike.

use serde::Serialize;
use serde::de::DeserializeOwned;
use utoipa::ToSchema;

use crate::formats::elk::template::Template;
use crate::formats::reading::document::{Content, FromDocument};
use crate::layout;
use crate::layout::tree::Program;
use crate::model::drawing::{Drawing, GridDrawing, LabelsDrawing};
use crate::model::options::{FlowOptions, GridOptions, HierarchyOptions, LabelsOptions, RouteOptions, TreeOptions};
use crate::model::request::{Figure, Graph};
use crate::model::stats::{FlowStats, GridStats, HierarchyStats, LabelsStats, RouteStats, TreeStats};
use crate::model::warning::Warning;
use crate::support::budget::Budget;
use crate::support::error::Error;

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
    /// Whether it takes an earlier drawing into account.
    const PREVIOUS: Option<()> = None;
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
        pub struct $problem;

        impl Problem for $problem {
            type Input = $input;
            type Options = $options;
            type Drawing = $drawing;
            type Stats = $stats;

            const NAME: &str = stringify!($name);
            const CONTENT: Content = $content;
            const EXAMPLE: &str = include_str!(concat!("../../examples/", stringify!($name), ".json"));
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

problem!(Tree, tree(Graph, TreeOptions) -> Drawing<TreeStats>, TreeStats, Content::Descent,
    ELK: Filler<Self> = Template::fill, PROGRAM: Generator<Self> = layout::tree::program);
problem!(Hierarchy, hierarchy(Graph, HierarchyOptions) -> Drawing<HierarchyStats>, HierarchyStats, Content::Descent,
    ELK: Filler<Self> = Template::fill, PREVIOUS: () = ());
problem!(Flow, flow(Graph, FlowOptions) -> Drawing<FlowStats>, FlowStats, Content::Graph,
    ELK: Filler<Self> = Template::fill, PREVIOUS: () = ());
problem!(Route, route(Graph, RouteOptions) -> Drawing<RouteStats>, RouteStats, Content::Placed,
    ELK: Filler<Self> = Template::fill, PREVIOUS: () = ());
problem!(Grid, grid(Graph, GridOptions) -> GridDrawing, GridStats, Content::Points);
problem!(Labels, labels(Figure, LabelsOptions) -> LabelsDrawing, LabelsStats, Content::Sites);
