//! The ends of outer routes. One leaves its source's side if nothing stands between that and its track, and otherwise
//! runs there in a strip below the source's row. It comes back to its target likewise, from above.

use crate::geometry::axes::{UpDown, UpOrDown};
use crate::layout::flow::outer::{OuterRoute, OuterRoutes};
use crate::layout::flow::ports::PortPositions;
use crate::support::sort::SharedSort;

/// From a row to its first strip, which must hold an arrowhead, and between strips. More costs height.
const FIRST_STRIP: f64 = 16.0;
const STRIP_PITCH: f64 = 7.0;
/// From the last strip to the band's edge, where other routes bend and the next band may begin.
const STRIP_MARGIN: f64 = 3.0;

pub struct Strips {
    /// How many lie above and below each row.
    counts: Vec<UpDown<usize>>,
    /// For each outer route, its strip at either end, counted away from the row.
    numbers: Vec<UpDown<usize>>,
    /// The height that the gap below each row needs for the labels of outer routes.
    pub label_heights: Vec<f64>,
    /// Whether an outer route starts or ends in each row.
    pub has_turns: Vec<bool>,
}

/// An end of an outer route that needs a strip.
struct StripTurn {
    route: usize,
    end: UpOrDown,
    /// It grows with its port's distance from the track.
    remoteness: f64,
}

impl Strips {
    pub fn new(rows: usize, outer: &OuterRoutes, ports: &PortPositions) -> Self {
        let mut strips = Self {
            counts: vec![UpDown::both(0); rows],
            numbers: vec![UpDown::both(0); outer.routes.len()],
            label_heights: vec![0.0; rows],
            has_turns: vec![false; rows],
        };
        let mut turns = Vec::new();
        for (index, route) in outer.routes.iter().enumerate() {
            let height = &mut strips.label_heights[route.rows.down - 1];
            *height = height.max(route.label.height);
            for end in [UpOrDown::Down, UpOrDown::Up] {
                strips.has_turns[route.rows[end]] = true;
                let port = ports.of_outer_route(index)[end];
                if !port.is_on_track {
                    turns.push(StripTurn { route: index, end, remoteness: -route.side.sign() * port.x });
                }
            }
        }
        // The port nearest to the track turns first.
        turns.shared_sort_by(|a, b| a.remoteness.total_cmp(&b.remoteness));
        for StripTurn { route, end, .. } in turns {
            let count = &mut strips.counts[outer.routes[route].rows[end]][end];
            strips.numbers[route][end] = *count;
            *count += 1;
        }
        strips
    }

    /// The heights of the strips above and below a row.
    pub fn heights(&self, row: usize) -> UpDown<f64> {
        self.counts[row]
            .map(|count| if count == 0 { 0.0 } else { FIRST_STRIP + STRIP_PITCH * (count - 1) as f64 + STRIP_MARGIN })
    }

    /// How far inside its row's band an outer route turns at one of its ends.
    pub fn inset(&self, index: usize, route: &OuterRoute, end: UpOrDown) -> f64 {
        STRIP_MARGIN + STRIP_PITCH * (self.counts[route.rows[end]][end] as f64 - 1.0 - self.numbers[index][end] as f64)
    }
}
