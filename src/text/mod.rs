//! Measuring and wrapping labels, and sizing what holds them.

mod breaks;
mod holder;
mod label;
mod metrics;
mod scripts;
mod setting;
pub mod table;
mod wrap;

pub use holder::Holder;
pub use label::{ICON_GAP, Label, line_size};
pub use metrics::Font;
#[cfg(feature = "png")]
pub use metrics::{FONT_FILES, has_glyph};
pub use setting::{Text, set};
