//! The layouts, and what they share. Nothing here knows of HTTP or JSON text.

mod box_rows;
mod channels;
mod earlier;
pub mod flow;
pub mod grid;
mod group_box;
pub mod hierarchy;
pub mod labels;
mod legend;
mod levels;
mod loops;
pub mod network;
mod packing;
mod pin_pitch;
mod plain_caption;
pub mod route;
mod sketch;
pub mod tree;
mod view;
