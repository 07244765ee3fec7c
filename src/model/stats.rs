//! What each layout reports about its drawing.

use serde::Serialize;
use utoipa::ToSchema;

use super::options::{FlowMethod, GridMethod, HierarchyMethod, LabelsMethod, NetworkMethod, RouteMethod, TreeMethod};
use crate::geometry::Size;

/// Declares a problem's stats, with the fields that all have.
macro_rules! stats {
    ($(#[$meta:meta])* $name:ident for $method:ty { $($fields:tt)* }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
        #[serde(rename_all = "camelCase")]
        #[non_exhaustive]
        pub struct $name {
            /// The method used.
            pub method: $method,
            /// The budget cut a search short. Unless this is set, the same request gives the same drawing.
            pub budget_exhausted: bool,
            $($fields)*
        }
    };
}

stats! {
    /// Figures of a tree drawing.
    TreeStats for TreeMethod {
        /// The nodes' extent along a level, with sizes rounded up.
        pub breadth: f64,
        /// No drawing under the same rules has less breadth.
        pub lower_bound: f64,
        /// The breadth is proved least. Never set when children are stacked to fit a canvas.
        pub optimal: bool,
        /// With a `canvas`: the zoom at which the drawing fits it, at most 1.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(nullable = false)]
        pub scale: Option<f64>,
    }
}

stats! {
    /// Figures of a hierarchy drawing.
    HierarchyStats for HierarchyMethod {
        /// The straight distance from the parent's bottom centre to the child's top centre, summed over links.
        pub link_length: f64,
        /// With a `canvas`: the zoom at which the drawing fits it, at most 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
        pub scale: Option<f64>,
    }
}

stats! {
    /// Figures of a flow drawing.
    FlowStats for FlowMethod {
        /// How often edges cross. Bundled edges count once where they run together.
        pub crossings: u64,
        /// With a `canvas`: the zoom at which the drawing fits it, at most 1.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(nullable = false)]
        pub scale: Option<f64>,
    }
}

stats! {
    /// Figures of a network drawing.
    NetworkStats for NetworkMethod {
        /// How far distances in the picture are from those in the graph, at the scale that suits it best: the mean of
        /// (drawn / wished - 1)² over the pairs of nodes that a path joins. It is estimated for a large graph.
        pub stress: f64,
        /// How often edges cross. It is estimated for a very large graph.
        pub crossings: u64,
        /// With a `canvas`: the zoom at which the drawing fits it, at most 1.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(nullable = false)]
        pub scale: Option<f64>,
    }
}

stats! {
    /// Figures of a snapped drawing.
    GridStats for GridMethod {
        /// The distances between grid lines, as given or chosen.
        pub cell: Size,
        /// From the first column in use to the last.
        pub columns: u64,
        /// From the first row in use to the last.
        pub rows: u64,
        /// How far nodes moved, on average.
        pub mean_movement: f64,
        /// How far the node that moved furthest did.
        pub largest_movement: f64,
        /// The pairs that changed sides left and right, plus those that did above and below.
        pub side_changes: u64,
        /// For `nearest`: the squared movement is proved least. For `tiles`, which proves nothing, it is false.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(nullable = false)]
        pub optimal: Option<bool>,
        /// For `expansion`: the cost of the sequence in which the points were placed.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(nullable = false)]
        pub edit_distance: Option<f64>,
        /// For `tiles`: the share of the pairs of neighbours whose tiles meet at a side or a corner.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(nullable = false)]
        pub touching: Option<f64>,
    }
}

stats! {
    /// Figures of a labelling.
    LabelsStats for LabelsMethod {
        /// The length of the longest leader.
        pub longest: f64,
        /// The summed length of all leaders.
        pub total: f64,
        /// How near a leader's outward run was allowed to pass another site. It is the rule for `lowerBound` and `optimal`.
        pub clearance: f64,
        /// No legal drawing does better in the `objective`.
        pub lower_bound: f64,
        /// The `objective` is proved least, to within 0.01.
        pub optimal: bool,
    }
}

stats! {
    /// Figures of routed edges.
    RouteStats for RouteMethod {
        /// Points where two routes cross.
        pub crossings: u64,
        /// Corners of all routes, before any are rounded.
        pub bends: u64,
    }
}
