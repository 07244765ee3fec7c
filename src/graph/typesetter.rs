//! Wraps and measures a request's labels and tables.

use crate::model::appearance::Appearance;
use crate::model::details::Caption;
use crate::model::markup::{Markup, StyledLine};
use crate::model::request::Node;
use crate::model::table::Table;
use crate::support::error::Error;
use crate::support::memory::{self, Use};
use crate::support::{check, limits};
use crate::text::table::{SetTable, cell_count, set_table};
use crate::text::{self, Holder, Label, Text};

/// An item of a request: the pointer to its list, and its place there.
pub type Place<'a> = (&'a str, usize);

/// Sets the labels of one request, within the limits on their lines and cells.
pub struct Typesetter {
    lines: usize,
    cells: usize,
    /// Cells, runs of styled text, and items with rare fields.
    extras: usize,
    appearance: Appearance,
}

pub fn checked_size(size: [Option<f64>; 2], (pointer, place): Place) -> Result<[Option<f64>; 2], Error> {
    for (given, name) in size.into_iter().zip(["width", "height"]) {
        if let Some(given) = given {
            check::length(given, format_args!("{pointer}/{place}/{name}"))?;
        }
    }
    Ok(size)
}

impl Typesetter {
    pub fn new(appearance: Appearance) -> Self {
        Self { lines: 0, cells: 0, extras: 0, appearance }
    }

    /// The holder's size may be given in part or in full.
    pub fn set(
        &mut self,
        label: Label,
        holder: Holder,
        given: [Option<f64>; 2],
        font_size: Option<f64>,
        (pointer, _): Place,
    ) -> Result<Text, Error> {
        let text = text::set(label, holder, given, holder.zoom(font_size, self.appearance), self.lines_left());
        self.count(text.lines.len(), &text.styled, pointer)?;
        Ok(text)
    }

    /// `None` if there is nothing to show.
    pub fn caption(
        &mut self,
        label: Option<&str>,
        markup: &Markup,
        holder: Holder,
        font_size: Option<f64>,
        place: Place,
    ) -> Result<Option<Caption>, Error> {
        let Some(label) = label.filter(|label| !label.trim().is_empty()) else { return Ok(None) };
        let text = self.set(Label::styled(label, markup), holder, [None; 2], font_size, place)?;
        Ok(Some(Caption::new(label, text.size, text.lines, text.styled)))
    }

    pub fn table(&mut self, table: &Table, node: &Node, (pointer, _): Place) -> Result<SetTable, Error> {
        let cells = cell_count(table);
        self.cells = self.cells.saturating_add(cells);
        check::count(self.cells, limits::CELLS, "cells in its tables", pointer)?;
        self.claim_extras(cells)?;
        let (shape, zoom) = (node.shape.unwrap_or_default(), Holder::Cell.zoom(node.extras.font_size, self.appearance));
        let set = set_table(table, shape, [node.width, node.height], node.extras.least_size, zoom, self.lines_left());
        set.cells.iter().try_for_each(|cell| self.count(cell.lines.len(), &cell.styled_lines, pointer))?;
        Ok(set)
    }

    pub fn claim_extras(&mut self, count: usize) -> Result<(), Error> {
        self.extras += count;
        memory::claim(Use::Extras, self.extras)
    }

    /// One more than is allowed, so that too many are noticed.
    fn lines_left(&self) -> usize {
        limits::TEXT_LINES - self.lines + 1
    }

    #[inline]
    fn count(&mut self, lines: usize, styled: &[StyledLine], pointer: &str) -> Result<(), Error> {
        self.lines += lines;
        check::count(self.lines, limits::TEXT_LINES, "lines of text", pointer)?;
        if !styled.is_empty() {
            /// A run takes this much less memory than a cell.
            const RUNS_PER_EXTRA: usize = 3;
            self.claim_extras(styled.iter().map(|line| line.runs.len()).sum::<usize>().div_ceil(RUNS_PER_EXTRA))?;
        }
        memory::claim(Use::Lines, self.lines)
    }
}
