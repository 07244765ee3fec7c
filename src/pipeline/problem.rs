//! The problems behind one interface, so that a request is read and laid out in the same way for each.

use std::sync::LazyLock;

use serde::de::DeserializeOwned;

use super::catalog::Catalog;
use crate::formats::reading::document::{Content, FromDocument};
use crate::layout;
use crate::model::drawing::{Drawing, GridDrawing, LabelsDrawing};
use crate::model::options::{
    FlowOptions, GridOptions, HierarchyOptions, LabelsOptions, NetworkOptions, RouteOptions, TreeOptions,
};
use crate::model::request::{Figure, Graph};
use crate::model::stats::{FlowStats, HierarchyStats, NetworkStats, RouteStats, TreeStats};
use crate::model::warning::Warning;
use crate::support::budget::Budget;
use crate::support::error::Error;

/// A problem's types and layout.
pub trait Problem {
    type Input: FromDocument;
    type Options: DeserializeOwned;
    type Drawing;

    const NAME: &str;
    const CONTENT: Content;

    fn catalog() -> &'static Catalog;
    fn layout(input: &Self::Input, options: &Self::Options, budget: &Budget) -> Result<Self::Drawing, Error>;
    fn warnings(drawing: &mut Self::Drawing) -> &mut Vec<Warning>;
}

macro_rules! problem {
    ($problem:ident: $name:ident($input:ty, $options:ty) -> $drawing:ty, $content:expr) => {
        pub struct $problem;

        impl Problem for $problem {
            type Input = $input;
            type Options = $options;
            type Drawing = $drawing;

            const NAME: &str = stringify!($name);
            const CONTENT: Content = $content;

            fn catalog() -> &'static Catalog {
                static CATALOG: LazyLock<Catalog> = LazyLock::new(Catalog::of::<$options>);
                &CATALOG
            }

            fn layout(input: &$input, options: &$options, budget: &Budget) -> Result<$drawing, Error> {
                layout::$name::layout(input, options, budget)
            }

            fn warnings(drawing: &mut $drawing) -> &mut Vec<Warning> {
                &mut drawing.warnings
            }
        }
    };
}

problem!(TreeProblem: tree(Graph, TreeOptions) -> Drawing<TreeStats>, Content::Descent);
problem!(HierarchyProblem: hierarchy(Graph, HierarchyOptions) -> Drawing<HierarchyStats>, Content::Descent);
problem!(FlowProblem: flow(Graph, FlowOptions) -> Drawing<FlowStats>, Content::Graph);
problem!(NetworkProblem: network(Graph, NetworkOptions) -> Drawing<NetworkStats>, Content::Network);
problem!(RouteProblem: route(Graph, RouteOptions) -> Drawing<RouteStats>, Content::Placed);
problem!(GridProblem: grid(Graph, GridOptions) -> GridDrawing, Content::Points);
problem!(LabelsProblem: labels(Figure, LabelsOptions) -> LabelsDrawing, Content::Sites);

/// The name of the first problem that has this option.
pub fn problem_with_option(option: &str) -> Option<&'static str> {
    fn has<P: Problem>(option: &str) -> Option<&'static str> {
        P::catalog().get(option).map(|_| P::NAME)
    }
    has::<TreeProblem>(option)
        .or_else(|| has::<HierarchyProblem>(option))
        .or_else(|| has::<FlowProblem>(option))
        .or_else(|| has::<GridProblem>(option))
        .or_else(|| has::<LabelsProblem>(option))
        .or_else(|| has::<RouteProblem>(option))
        .or_else(|| has::<NetworkProblem>(option))
}
