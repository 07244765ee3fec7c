//! What drawing a picture would cost. A short request can ask for long dashed lines, or for a heap of large shapes.

use resvg::tiny_skia::Path;
use resvg::usvg::{Group, Node};

/// A pixel on a smoothed edge takes as long as this many that are filled, and a dash as this many.
const EDGE_PIXEL: f64 = 40.0;
const DASH: f64 = 2000.0;

/// The number of characters in each line of text of one of our pictures.
pub fn line_lengths(svg: &str) -> impl Iterator<Item = usize> {
    let elements = svg.split("<text").skip(1).filter_map(|rest| rest.split_once("</text>"));
    elements.map(|(element, _)| {
        element.split('<').filter_map(|tag| tag.split_once('>')).map(|(_, text)| text.chars().count()).sum()
    })
}

/// An estimate in pixels of a plain fill. It recurses only as deeply as the renderer nests its elements.
pub fn pixels_painted(group: &Group, scale: f64) -> f64 {
    let cost = |node: &Node| match node {
        Node::Group(group) => pixels_painted(group, scale),
        Node::Text(text) => pixels_painted(text.flattened(), scale),
        Node::Image(_) => 0.0,
        Node::Path(path) => {
            let (bounds, length) = (path.data().bounds(), length_of(path.data()));
            let filled = path.fill().map_or(0.0, |_| f64::from(bounds.width()) * f64::from(bounds.height()));
            let stroked = path.stroke().map_or(0.0, |stroke| length * f64::from(stroke.width().get()));
            let dashes = path.stroke().and_then(|stroke| stroke.dasharray()).map_or(0.0, |lengths| {
                length * lengths.len() as f64 / f64::from(lengths.iter().sum::<f32>()).max(1e-9)
            });
            scale * scale * (filled + stroked) + EDGE_PIXEL * scale * length + DASH * dashes
        }
    };
    group.children().iter().map(cost).sum()
}

/// That of the lines through its points, which no curve exceeds.
fn length_of(path: &Path) -> f64 {
    let steps = path.points().windows(2).map(|pair| f64::from(pair[0].distance(pair[1])));
    steps.sum()
}
