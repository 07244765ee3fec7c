//! A request, validated and resolved once for all layouts.
//!
//! A [`Selection`] says which nodes and edges are laid out: none that is hidden, and groups as further nodes. From it,
//! a [`ResolvedGraph`] turns ids into indices and labels into sizes. Each of its nodes and edges knows where it was
//! sent, so errors and warnings point into the request. `flow` and `route` also resolve [`Attachments`]: the port or
//! group at which each edge ends, and which edges may merge. At the end, [`restore`] puts groups and hidden items back.

mod attachments;
mod cycles;
mod edge_ports;
mod figure;
mod filled;
mod groups;
mod hidden;
mod ids;
pub mod image;
mod items;
pub mod lanes;
pub mod looks;
pub mod nesting;
pub mod pinned;
pub mod ports;
pub mod previous;
mod resolved;
pub mod restore;
mod selected;
mod selection;
mod sent_at;
mod skipped;
mod typesetter;
pub mod unused;

pub use attachments::{AttachedEdge, AttachedEnd, Attachments};
pub use edge_ports::ResolvedPorts;
pub use figure::ResolvedFigure;
pub use items::{ResolvedEdge, ResolvedNode, WhichEnd};
pub use resolved::ResolvedGraph;
pub use selection::Selection;
pub use sent_at::SentAt;
