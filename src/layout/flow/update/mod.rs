//! Updates: a drawing that stays as near to an earlier one as an edit allows.
//!
//! Source: the aims of North and Woodhull, "Online Hierarchical Graph Drawing" (2001). Every phase starts from what
//! the earlier drawing shows: back edges stay back, nodes keep their levels and their order, and placement moves them
//! as little as it can. Only new nodes and edges are searched for.
//! Guarantees: all that a fresh drawing has. Coordinates are in the earlier frame, and an unchanged request moves nothing.

pub mod attempt;
pub mod levels;
pub mod orient;
pub mod pack;
pub mod pieces;
mod read;
pub mod rows;
pub mod settle;
