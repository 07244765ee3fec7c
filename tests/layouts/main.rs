//! Each method's guarantees, on seeded random input through the library.

mod calm;
mod crossings;
mod flow;
mod grid;
mod groups;
mod hidden;
mod hierarchy;
mod labels;
mod layered;
mod limits;
mod look;
mod network;
mod pinned;
mod ports;
mod requests;
mod route;
mod support;
mod svg;
mod tree;
mod tree_features;
mod updates;
