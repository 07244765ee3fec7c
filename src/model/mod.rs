//! The public types: requests, options, drawings and warnings.

pub mod appearance;
pub mod colors;
pub mod deserialize;
pub mod details;
pub mod drawing;
pub mod extras;
pub mod figure;
pub mod footprint;
pub mod framing;
pub mod group;
pub mod id;
pub mod legend;
pub mod look;
pub mod markup;
pub mod options;
pub mod port;
pub mod previous;
pub mod request;
pub mod stats;
pub mod table;
pub mod warning;
