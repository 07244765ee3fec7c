//! Mermaid's flowcharts. `parser` reads the statements, and the other modules each a part of one.

mod clicks;
mod css;
mod edges;
mod entities;
mod headings;
mod kinds;
mod links;
mod markdown;
mod names;
mod nodes;
mod parser;
mod preamble;
mod properties;
mod settings;
mod shapes;
mod space;
mod styles;
mod subgraphs;
mod text;
mod yaml;

pub use kinds::is_likely;
pub use parser::read;
