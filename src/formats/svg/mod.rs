//! SVG with no script and no outside reference.

mod arrows;
mod backdrop;
pub mod branches;
mod edges;
mod figure;
mod graph;
mod grid;
mod legend;
mod nodes;
mod notice;
mod paint;
mod scale;
mod style_sheet;
mod text;
mod trunks;
mod writer;
