//! Updates: a drawing that stays as near to an earlier one as an edit allows.
//!
//! Source: the aims of North and Woodhull, "Online Hierarchical Graph Drawing" (2001). Every phase starts from what
//! the earlier drawing shows: back edges stay back, nodes keep their levels and their order, and placement moves them
//! as little as it can. Only new nodes and edges are searched for.
//! Guarantees: all that a fresh drawing has. Coordinates are in the earlier frame, and an unchanged request moves nothing.
//!
//! The phases know nothing of updates. These modules give each of them its constraints:
//!
//! | Phase | Module | Constraint |
//! | --- | --- | --- |
//! | orient | `back_edges` | The edges that are back |
//! | rank | `levels` | Levels to hold |
//! | order | `seed` | An order to start from and to keep |
//! | place | `goals` | An x for entries to be near |
//! | edges | `rows` | Heights to keep |
//! | pack | `components` | Places to keep |

pub mod attempt;
pub mod back_edges;
pub mod components;
pub mod goals;
pub mod levels;
pub mod pieces;
pub mod read;
pub mod rows;
pub mod seed;
pub mod settle;
