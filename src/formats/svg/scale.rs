//! What shows branch lengths: the scale bar, and the dotted lines from the ends of branches to aligned tips.

use super::edges::EDGE_WIDTH;
use super::writer::{SvgWriter, path_data};
use crate::geometry::path::Path;
use crate::model::details::ScaleBar;
use crate::model::drawing::RoutedEdge;
use crate::text::Holder;

/// How far the mark at each end of the bar reaches to either side.
const TICK: f64 = 3.0;

impl SvgWriter {
    pub fn scale_bar(&mut self, bar: Option<&ScaleBar>) {
        let Some(bar) = bar else { return };
        let [start, end] = bar.points;
        let [right, down] = if start[1] == end[1] { [0.0, TICK] } else { [TICK, 0.0] };
        let mut lines = path_data(Path::through(bar.points));
        for [x, y] in bar.points {
            lines += &path_data(Path::through([[x - right, y - down], [x + right, y + down]]));
        }
        self.open("g", "scale-bar").numbers([("stroke-width", EDGE_WIDTH)]).raw(">");
        self.open("path", "legend-line").attribute("d", &lines).raw("/>");
        self.caption("scale-label", None, &bar.caption, Holder::Site);
        self.raw("</g>\n");
    }

    pub(super) fn tip_guide(&mut self, edge: &RoutedEdge) {
        if let Some((start, &end)) = edge.extras.branch_end.zip(edge.points.last()) {
            self.open("path", "tip-guide").attribute("d", &path_data(Path::through([start, end]))).raw("/>\n");
        }
    }
}
