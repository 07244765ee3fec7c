//! Graphviz's HTML tables.

use super::colors;
use super::labels::{self, Context};
use crate::formats::reading::html::{self, HtmlToken, Tag, TextWriter};
use crate::formats::reading::notes::{Note, Notes};
use crate::geometry::{Side, Size};
use crate::model::colors::{Color, Colors};
use crate::model::table::{Table, TablePart};

/// Graphviz's cells are cramped, so each gets this much more on every side.
const EXTRA_PADDING: Size = Size::new(3.0, 1.0);
/// Graphviz's `cellspacing` and `cellpadding`.
const DEFAULT_SPACING: f64 = 2.0;
const DEFAULT_PADDING: f64 = 2.0;
/// A cell takes memory for each row and column that it spans.
const LONGEST_SPAN: f64 = 1000.0;
/// As the classes `dashed` and `dotted` are drawn.
const DASHES: &[f64] = &[6.0, 3.0];
const DOTS: &[f64] = &[2.0, 3.0];

/// Lines between a cell and its neighbours.
#[derive(Default)]
struct Rules {
    above: bool,
    left: bool,
}

/// A table that is still open.
struct Grid {
    part: usize,
    /// What its cells have unless they say otherwise.
    has_cell_borders: bool,
    cell_padding: f64,
    stroke: Option<Color>,
    /// Those between all its rows and columns.
    rules: Rules,
    /// Those of the next cell alone, from `<hr/>` and `<vr/>`.
    next_rules: Rules,
    row: usize,
    column: usize,
    /// For each column, the first row that no earlier cell reaches into.
    free_from: Vec<usize>,
    open_cell: Option<usize>,
}

/// No table has more cells, counting each place that one spans.
pub fn most_parts(label: &str) -> usize {
    let places = |token| match token {
        HtmlToken::Open(tag) if tag.name == "td" => span(&tag, "rowspan") * span(&tag, "colspan"),
        HtmlToken::Open(tag) => usize::from(tag.name == "table"),
        _ => 0,
    };
    html::tokens(label).map(places).fold(1, usize::saturating_add)
}

fn span(cell: &Tag, name: &str) -> usize {
    cell.number(name).map_or(1, |span| span.clamp(1.0, LONGEST_SPAN) as usize)
}

pub fn read(label: &str, context: Context, notes: &mut Notes) -> Table {
    context.with_dialect(|dialect| {
        let mut parts: Vec<TablePart> = Vec::new();
        let mut grids: Vec<Grid> = Vec::new();
        let mut writer = TextWriter::new(dialect);
        for token in html::tokens(&context.names.in_html(label)) {
            match (token, grids.last_mut()) {
                (HtmlToken::Open(tag), around) if tag.name == "table" => {
                    let parent = around.and_then(|grid| grid.open_cell).unwrap_or(0);
                    let spacing = tag.number("cellspacing").unwrap_or(DEFAULT_SPACING);
                    let frame = framed(&tag, true, context, notes);
                    // Lines that meet are one frame.
                    let is_apart = spacing > 0.0 && !frame.borders.is_empty();
                    let padding = if is_apart { Size::new(1.0, 1.0) } else { Size::default() };
                    grids.push(Grid::new(&tag, parts.len(), frame.colors.stroke));
                    parts.push(TablePart { parent, rows: 0..1, columns: 0..1, spacing, padding, ..frame });
                }
                (HtmlToken::Close(name), Some(_)) if name == "table" => {
                    grids.pop();
                }
                (HtmlToken::Close(name), Some(grid)) if name == "tr" => grid.end_row(),
                (HtmlToken::Open(tag), Some(_)) if tag.name == "tr" => {}
                (HtmlToken::Open(tag), Some(grid)) if tag.name == "hr" => grid.next_rules.above = true,
                (HtmlToken::Open(tag), Some(grid)) if tag.name == "vr" => grid.next_rules.left = true,
                (HtmlToken::Open(tag), Some(grid)) if tag.name == "td" => {
                    writer.take();
                    grid.open_cell = Some(parts.len());
                    parts.push(grid.next_cell(&tag, context, notes));
                }
                (HtmlToken::Close(name), Some(grid)) if name == "td" => {
                    let text = labels::take_text(&mut writer);
                    // A cell that holds a table has no text.
                    if let Some(cell) = grid.open_cell.take().filter(|&cell| cell + 1 == parts.len()) {
                        parts[cell].text = Some(text);
                    }
                }
                (token, _) => labels::write_keeping_spaces(&mut writer, token),
            }
        }
        if let Some(lost) = writer.lost {
            notes.add(Note::Styles, lost);
        }
        Table { parts, fills_node: false }
    })
}

/// What tables and cells have in common.
fn framed(tag: &Tag, has_border: bool, context: Context, notes: &mut Notes) -> TablePart {
    let style = tag.get("style").unwrap_or_default().to_ascii_lowercase();
    let has_border = tag.number("border").map_or(has_border, |width| width > 0.0) && !style.contains("invis");
    let named_sides = tag.get("sides").unwrap_or("ltrb").to_ascii_lowercase();
    let mut borders = Vec::new();
    for (letter, side) in [('t', Side::Top), ('r', Side::Right), ('b', Side::Bottom), ('l', Side::Left)] {
        if has_border && named_sides.contains(letter) {
            borders.push(side);
        }
    }
    let given = |name: &str| tag.get(name).filter(|value| !value.is_empty());
    let mut color = |name: &str| colors::parse_and_warn(name, given(name)?, context.scheme, notes);
    let text = |name: &str| Some(labels::decode_entities(given(name)?).into_owned());
    let dashes = if style.contains("dashed") { Some(DASHES) } else { style.contains("dotted").then_some(DOTS) };
    TablePart {
        borders,
        dashes,
        is_rounded: style.contains("rounded"),
        colors: Colors { fill: color("bgcolor"), stroke: color("color"), text: None },
        least_size: Size::new(tag.number("width").unwrap_or(0.0), tag.number("height").unwrap_or(0.0)),
        port: tag.get("port").map(|port| (*labels::decode_entities(port)).into()),
        href: text("href"),
        tooltip: text("tooltip").or_else(|| text("title")),
        ..TablePart::default()
    }
}

impl Grid {
    fn new(table: &Tag, part: usize, stroke: Option<Color>) -> Self {
        Self {
            part,
            has_cell_borders: table.number("cellborder").or(table.number("border")).is_none_or(|width| width > 0.0),
            cell_padding: table.number("cellpadding").unwrap_or(DEFAULT_PADDING),
            stroke,
            rules: Rules { above: table.get("rows") == Some("*"), left: table.get("columns") == Some("*") },
            next_rules: Rules::default(),
            row: 0,
            column: 0,
            free_from: Vec::new(),
            open_cell: None,
        }
    }

    fn end_row(&mut self) {
        self.row += 1;
        self.column = 0;
        self.next_rules = Rules::default();
    }

    fn next_cell(&mut self, cell: &Tag, context: Context, notes: &mut Notes) -> TablePart {
        while self.free_from.get(self.column).is_some_and(|&row| row > self.row) {
            self.column += 1;
        }
        let rows = self.row..self.row + span(cell, "rowspan");
        let columns = self.column..self.column + span(cell, "colspan");
        self.free_from.resize(self.free_from.len().max(columns.end), 0);
        self.free_from[columns.clone()].fill(rows.end);
        self.column = columns.end;

        let mut part = framed(cell, self.has_cell_borders, context, notes);
        if (self.rules.above || self.next_rules.above) && rows.start > 0 && !part.borders.contains(&Side::Top) {
            part.borders.push(Side::Top);
        }
        if (self.rules.left || self.next_rules.left) && columns.start > 0 && !part.borders.contains(&Side::Left) {
            part.borders.push(Side::Left);
        }
        self.next_rules.left = false;
        part.colors.stroke = if part.borders.is_empty() { None } else { part.colors.stroke.or(self.stroke) };
        let padding = cell.number("cellpadding").unwrap_or(self.cell_padding);
        TablePart {
            parent: self.part,
            rows,
            columns,
            align: cell.align("balign").or(cell.align("align")).unwrap_or_default(),
            padding: Size::new(padding + EXTRA_PADDING.width, padding + EXTRA_PADDING.height),
            ..part
        }
    }
}
