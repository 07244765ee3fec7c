//! What shows branch lengths in a finished drawing: the scale bar, and where the branches to aligned tips end.

use super::cell_forest::CellForest;
use super::lengths::BranchLengths;
use crate::geometry::direction::Direction;
use crate::geometry::{Rect, Size, between, distance, round2};
use crate::graph::ResolvedGraph;
use crate::layout::plain_caption::plain_caption;
use crate::model::details::{Caption, ScaleBar};
use crate::model::drawing::Drawing;

// All lengths are those at the usual font size.
/// It is more than a row of tips takes, so that the bar is not mistaken for a branch.
const GAP: f64 = 22.0;
/// What the bar and its figure take of a canvas, if they are below the tree and if they are beside it.
const ROOM_BELOW: f64 = GAP + 22.0;
const ROOM_BESIDE: f64 = GAP + 60.0;
/// The bar is the roundest length that is at most this share of the longest path.
const LARGEST_SHARE: f64 = 0.25;

/// An edge whose last part is no branch, and only leads to an aligned tip.
struct ShortBranch {
    edge: usize,
    lacking: f64,
}

/// All that is needed of the tree, which is dropped before the drawing is made.
pub struct ScaleMarks {
    scale: f64,
    longest_path: f64,
    short_branches: Vec<ShortBranch>,
}

/// What the bar and the title leave of a canvas, as the downward layout sees it.
pub fn rest_of(canvas: Size, graph: &ResolvedGraph) -> Size {
    let canvas = graph.turned_canvas(canvas);
    let room = graph.appearance.zoom() * if is_level(graph.direction) { ROOM_BELOW } else { ROOM_BESIDE };
    Size::new((canvas.width - room).max(canvas.width / 2.0), canvas.height)
}

fn is_level(direction: Direction) -> bool {
    matches!(direction, Direction::Right | Direction::Left)
}

impl ScaleMarks {
    /// `branch_ends` are the tops that the cells had before tips were aligned, if they were.
    pub fn new(lengths: &BranchLengths, plan: &CellForest, branch_ends: &[i64], tops: &[i64]) -> Self {
        let mut short_branches = Vec::new();
        for (cell, (&end, &top)) in branch_ends.iter().zip(tops).enumerate() {
            if end < top {
                short_branches.push(ShortBranch { edge: plan.edges[cell], lacking: (top - end) as f64 });
            }
        }
        Self { scale: lengths.scale, longest_path: lengths.total, short_branches }
    }

    pub fn add_to<Stats>(&self, drawing: &mut Drawing<Stats>, direction: Direction) {
        for &ShortBranch { edge, lacking } in &self.short_branches {
            let edge = &mut drawing.edges[edge];
            if let [.., before, end] = edge.points[..] {
                let share = (lacking / distance(before, end)).min(1.0);
                edge.extras.branch_end = Some(between(end, before, share).map(round2));
            }
        }
        let bar = self.bar(drawing.bounds, direction, drawing.appearance.zoom());
        drawing.bounds = drawing.bounds.union(&Rect::around(bar.points)).union(&bar.caption.rect()).rounded();
        drawing.scale_bar = Some(bar);
    }

    /// It runs along the branches, below the drawing or on its right.
    fn bar(&self, bounds: Rect, direction: Direction, zoom: f64) -> ScaleBar {
        let length = round_length(LARGEST_SHARE * self.longest_path);
        let drawn = self.scale * length;
        let caption = caption(length, zoom);
        let Size { width, height } = caption.size();
        let (points, centre) = if is_level(direction) {
            let y = (bounds.bottom() + zoom * GAP).ceil();
            let left = bounds.x + (width - drawn).max(0.0) / 2.0;
            ([[left, y], [left + drawn, y]], [left + drawn / 2.0, y + height / 2.0 + 1.0])
        } else {
            let x = (bounds.right() + zoom * GAP).ceil();
            let bottom = bounds.bottom() - (height - drawn).max(0.0) / 2.0;
            ([[x, bottom - drawn], [x, bottom]], [x + width / 2.0 + 1.0, bottom - drawn / 2.0])
        };
        ScaleBar { length, points: points.map(|point| point.map(round2)), caption: caption.centred(centre) }
    }
}

/// The greatest of 1, 2 and 5 times a power of ten that is at most `most`. It is read from its digits, since a product
/// would have a tail of them.
fn round_length(most: f64) -> f64 {
    let written = format!("{most:e}");
    let exponent = written.split_once('e').map_or("0", |(_, exponent)| exponent);
    let digit = match written.as_bytes()[0] {
        b'1' => 1,
        b'2'..=b'4' => 2,
        _ => 5,
    };
    format!("{digit}e{exponent}").parse().unwrap_or(most)
}

fn caption(length: f64, zoom: f64) -> Caption {
    // With more zeros than this, they are hard to count.
    let text = if (1e-5..1e7).contains(&length) { length.to_string() } else { format!("{length:e}") };
    plain_caption(&text, text.clone(), zoom)
}
