//! Wraps and measures a request's labels.

use crate::model::appearance::Appearance;
use crate::model::error::Error;
use crate::model::memory::{self, Use};
use crate::model::{check, limits};
use crate::text::{self, Holder, Text};

/// Sets the labels of one request, within the limit on their lines.
pub struct Typesetter {
    lines: usize,
    zoom: f64,
}

impl Typesetter {
    pub fn new(appearance: Appearance) -> Self {
        Self { lines: 0, zoom: appearance.zoom() }
    }

    /// Sets the label of item `place` of the list at `pointer`, whose size may be given in part or in full.
    pub fn set(
        &mut self,
        label: &str,
        holder: Holder,
        [width, height]: [Option<f64>; 2],
        (pointer, place): (&str, usize),
    ) -> Result<Text, Error> {
        for (given, name) in [(width, "width"), (height, "height")] {
            if let Some(given) = given {
                check::length(given, format_args!("{pointer}/{place}/{name}"))?;
            }
        }
        let text = text::set_zoomed(label, holder, [width, height], self.zoom, limits::TEXT_LINES - self.lines + 1);
        self.lines += text.lines.len();
        check::count(self.lines, limits::TEXT_LINES, "lines of text", pointer)?;
        memory::claim(Use::Lines, self.lines)?;
        Ok(text)
    }
}
