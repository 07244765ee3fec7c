//! How an attempt at a proof can fail.

use super::form::Overflow;
use crate::support::budget::Stop;

/// Why an attempt ends without a proof.
#[derive(Debug)]
pub enum Halt {
    Stopped,
    /// Its numbers, its memory or its branching are past their limits.
    Outgrown,
}

impl From<Stop> for Halt {
    fn from(_: Stop) -> Self {
        Self::Stopped
    }
}

impl From<Overflow> for Halt {
    fn from(_: Overflow) -> Self {
        Self::Outgrown
    }
}
