//! How closely edges may meet a node. `flow` and `route` agree on it, so that either can keep the other's routes.

/// The least distance between pins, the points at which edges meet a node. An arrowhead is a little narrower.
pub const PIN_PITCH: f64 = 8.0;
