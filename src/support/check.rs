//! Range checks on a request's numbers.

use std::fmt::Display;

use super::error::{Error, ErrorCode};
use super::limits::{LEVELS_PASSED, MAGNITUDE};
use super::memory::{self, Use};
use crate::geometry::Size;

/// The least positive length that two decimals can show.
const SMALLEST: f64 = 0.01;

pub fn coordinate(value: f64, pointer: impl Display) -> Result<f64, Error> {
    between(value, [-MAGNITUDE, MAGNITUDE], pointer)
}

pub fn length(value: f64, pointer: impl Display) -> Result<f64, Error> {
    between(value, [0.0, MAGNITUDE], pointer)
}

pub fn positive_length(value: f64, pointer: impl Display) -> Result<f64, Error> {
    between(value, [SMALLEST, MAGNITUDE], pointer)
}

pub fn canvas(canvas: Option<Size>) -> Result<Option<Size>, Error> {
    if let Some(size) = canvas {
        positive_length(size.width, "/options/canvas/width")?;
        positive_length(size.height, "/options/canvas/height")?;
    }
    Ok(canvas)
}

#[inline]
pub fn between(value: f64, [least, most]: [f64; 2], pointer: impl Display) -> Result<f64, Error> {
    if (least..=most).contains(&value) {
        return Ok(value);
    }
    let detail = format!("{value:?} is out of range; send a number from {least} to {most}");
    Err(Error::new(ErrorCode::InvalidValue, detail).at(pointer))
}

/// Refuses more than `limit` of the things called `what`.
pub fn count(count: usize, limit: usize, what: &str, pointer: &str) -> Result<(), Error> {
    if count <= limit {
        return Ok(());
    }
    let detail = format!("the request has more than {limit} {what}; split it into smaller drawings");
    Err(Error::new(ErrorCode::TooLarge, detail).at(pointer))
}

pub fn no_previous(has_previous: bool) -> Result<(), Error> {
    let detail = "`grid` and `labels` do not take an earlier drawing into account; leave `previous` out";
    if has_previous { Err(Error::new(ErrorCode::InvalidValue, detail).at("/previous")) } else { Ok(()) }
}

/// Makes room for the levels that long edges pass, in all.
pub fn passes(passes: usize) -> Result<(), Error> {
    count(passes, LEVELS_PASSED, "levels passed by edges", "/edges")?;
    memory::claim(Use::Passes, passes)
}
