//! A picture as PNG, drawn from its SVG.

mod api;
mod fonts;
mod lines;
mod missing;
mod origin;
mod raster;
mod runs;
mod typeset;
mod user_image;
mod work;

pub use api::{Png, PngOptions};
#[cfg(feature = "server")]
pub use {
    fonts::Fonts,
    raster::{Scale, draw},
};
