//! Wraps and measures a request's labels and tables.

use super::sent_at::{RequestPart, SentAt};
use crate::geometry::Size;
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

/// A run of styled text takes this much less memory than a cell.
const RUNS_PER_EXTRA: usize = 3;

/// The extents that were sent. Any other is measured.
#[derive(Clone, Copy, Default)]
pub struct GivenSize {
    pub width: Option<f64>,
    pub height: Option<f64>,
}

impl GivenSize {
    /// Both extents, or neither.
    pub fn whole(size: Option<Size>) -> Self {
        Self { width: size.map(|size| size.width), height: size.map(|size| size.height) }
    }

    pub fn checked(self, sent_at: SentAt) -> Result<Self, Error> {
        if let Some(width) = self.width {
            check::length(width, format_args!("{sent_at}/width"))?;
        }
        if let Some(height) = self.height {
            check::length(height, format_args!("{sent_at}/height"))?;
        }
        Ok(self)
    }

    pub fn or(self, measured: Size) -> Size {
        Size::new(self.width.unwrap_or(measured.width), self.height.unwrap_or(measured.height))
    }
}

/// Sets the labels of one request, within the limits on their lines and cells.
pub struct Typesetter {
    lines: usize,
    cells: usize,
    /// Cells, runs of styled text, and items with rare fields.
    extras: usize,
    appearance: Appearance,
}

impl Typesetter {
    pub fn new(appearance: Appearance) -> Self {
        Self { lines: 0, cells: 0, extras: 0, appearance }
    }

    /// `part` is blamed if the request has too much text.
    pub fn set(
        &mut self,
        label: Label,
        holder: Holder,
        given: GivenSize,
        font_size: Option<f64>,
        part: RequestPart,
    ) -> Result<Text, Error> {
        let zoom = holder.zoom(font_size, self.appearance);
        let text = text::set(label, holder, [given.width, given.height], zoom, self.lines_left());
        self.count(text.lines.len(), &text.styled, part)?;
        Ok(text)
    }

    /// `None` if there is nothing to show.
    pub fn caption(
        &mut self,
        label: Option<&str>,
        markup: &Markup,
        holder: Holder,
        font_size: Option<f64>,
        part: RequestPart,
    ) -> Result<Option<Caption>, Error> {
        let Some(label) = label.filter(|label| !label.trim().is_empty()) else { return Ok(None) };
        let text = self.set(Label::styled(label, markup), holder, GivenSize::default(), font_size, part)?;
        Ok(Some(Caption::new(label, text.size, text.lines, text.styled)))
    }

    pub fn table(&mut self, table: &Table, node: &Node, part: RequestPart) -> Result<SetTable, Error> {
        let cells = cell_count(table);
        self.cells = self.cells.saturating_add(cells);
        check::count(self.cells, limits::CELLS, "cells in its tables", part.pointer())?;
        self.claim_extras(cells)?;
        let shape = node.shape.unwrap_or_default();
        let zoom = Holder::Cell.zoom(node.extras.font_size, self.appearance);
        let set = set_table(table, shape, [node.width, node.height], node.extras.least_size, zoom, self.lines_left());
        for cell in &set.cells {
            self.count(cell.lines.len(), &cell.styled_lines, part)?;
        }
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
    fn count(&mut self, lines: usize, styled: &[StyledLine], part: RequestPart) -> Result<(), Error> {
        self.lines += lines;
        check::count(self.lines, limits::TEXT_LINES, "lines of text", part.pointer())?;
        if !styled.is_empty() {
            let runs: usize = styled.iter().map(|line| line.runs.len()).sum();
            self.claim_extras(runs.div_ceil(RUNS_PER_EXTRA))?;
        }
        memory::claim(Use::Lines, self.lines)
    }
}
