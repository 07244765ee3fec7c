//! Size limits. Each bounds the memory of one request; `docs/api.md` lists them.

/// Coordinates and sizes up to this keep two exact decimals in an `f64`, even summed over many nodes.
pub const MAGNITUDE: f64 = 1e9;
pub const NODES: usize = 500_000;
pub const EDGES: usize = 1_000_000;
pub const SITES: usize = 100_000;
/// Points of a map's lines and regions.
#[cfg(feature = "formats")]
pub const MAP_POINTS: usize = 5_000_000;
/// Of a figure's PNG or JPEG, which is a little more than a camera's 48 million.
pub const IMAGE_PIXELS: usize = 50_000_000;
/// Lines of text over all labels, after wrapping.
pub const TEXT_LINES: usize = 2_000_000;
/// Cells of all tables. One counts for each further column and row that it spans.
pub const CELLS: usize = 1_000_000;
/// Levels passed by edges, summed over all edges.
pub const LEVELS_PASSED: usize = 2_000_000;
/// Borders of groups crossed by edges, summed over all edges.
pub const BORDERS_CROSSED: usize = 400_000;
/// Points of all routes. Very large curves need many.
pub const ROUTE_POINTS: usize = 10_000_000;
/// For `route`: the vertices of its visibility graph, and the steps that its first drawing may take.
pub const JUNCTIONS: usize = 20_000_000;
pub const ROUTING_STEPS: usize = 1_000_000_000;
/// For a view's `top`: the ancestors of each node with several parents, summed.
pub const ANCESTORS: usize = 50_000_000;
/// Subgraphs within subgraphs, and `children` within `children`.
#[cfg(feature = "formats")]
pub const NESTING: usize = 10_000;
/// Resources, names and relations that are kept of an RDF file.
#[cfg(feature = "formats")]
pub const RDF_FACTS: usize = 5_000_000;
/// The rows of a workbook's sheet that have any cell, times the columns that have any.
#[cfg(feature = "formats")]
pub const SHEET_CELLS: usize = 20_000_000;
/// Groups, and named subgraphs.
pub const GROUPS: usize = 100_000;
/// Bytes of ids and labels once defaults and sets of nodes are spelt out, unless the text itself is half as long.
#[cfg(feature = "formats")]
pub const REPEATED_TEXT: usize = 64 << 20;
/// For PNG: the pixels in all and along a side, the SVG that it is drawn from, its characters in all and in one
/// line, whose time is quadratic, and the work of painting.
#[cfg(feature = "png")]
pub const PIXELS: usize = 1 << 25;
#[cfg(feature = "png")]
pub const PIXELS_A_SIDE: usize = 1 << 15;
#[cfg(feature = "png")]
pub const RASTER_SVG_BYTES: usize = 2 << 20;
#[cfg(feature = "png")]
pub const RASTER_LETTERS: usize = 100_000;
#[cfg(feature = "png")]
pub const RASTER_LINE: usize = 2000;
#[cfg(feature = "png")]
pub const PIXELS_PAINTED: f64 = 4e9;
/// For PNG: a figure's SVG once all that it refers to is copied, and its characters.
#[cfg(feature = "png")]
pub const FIGURE_SVG_BYTES: usize = 8 << 20;
#[cfg(feature = "png")]
pub const FIGURE_LETTERS: usize = 20_000;
/// The least and the greatest.
pub const FONT_SIZES: [f64; 2] = [1.0, 1000.0];
