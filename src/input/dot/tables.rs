//! Graphviz's HTML tables.

use super::labels::{Context, keeping_lines};
use crate::input::builder::{Note, Notes};
use crate::input::html::{self, Dialect, Tag, TextWriter, Token};
use crate::model::colors::{Color, Colors};
use crate::model::geometry::{Side, Size};
use crate::model::table::{Part, Table};

/// Graphviz's cells are cramped, so each gets this much more on every side.
const EXTRA_PADDING: Size = Size::new(3.0, 1.0);
const LONGEST_SPAN: f64 = 1000.0;

/// A table that is still open.
struct Grid {
    part: usize,
    /// What its cells have unless they say otherwise.
    has_cell_borders: bool,
    cell_padding: f64,
    stroke: Option<Color>,
    /// Whether there is a rule between all its rows, and all its columns.
    has_rules: [bool; 2],
    /// Whether there is one before the row, and before the cell, at hand.
    is_ruled: [bool; 2],
    row: usize,
    column: usize,
    /// For each column, the first row that no earlier cell reaches into.
    free_from: Vec<usize>,
    open_cell: Option<usize>,
}

pub fn has_table(label: &str) -> bool {
    html::tokens(label).any(|token| matches!(token, Token::Open(tag) if tag.name == "table"))
}

/// No table has more cells, counting each place that one spans.
pub fn most_parts(label: &str) -> usize {
    let places = |token| match token {
        Token::Open(tag) if tag.name == "td" => span(&tag, "rowspan") * span(&tag, "colspan"),
        Token::Open(tag) => usize::from(tag.name == "table"),
        _ => 0,
    };
    html::tokens(label).map(places).fold(1, usize::saturating_add)
}

fn span(cell: &Tag, name: &str) -> usize {
    cell.number(name).map_or(1, |span| span.clamp(1.0, LONGEST_SPAN) as usize)
}

pub fn read(label: &str, context: Context, notes: &mut Notes) -> Table {
    context.with_dialect(|dialect| {
        let (mut parts, mut grids, mut writer) = (Vec::<Part>::new(), Vec::<Grid>::new(), TextWriter::new(dialect));
        for token in html::tokens(&context.with_names(label)) {
            match (token, grids.last_mut()) {
                (Token::Open(tag), around) if tag.name == "table" => {
                    let parent = around.and_then(|grid| grid.open_cell).unwrap_or(0);
                    let spacing = tag.number("cellspacing").unwrap_or(2.0);
                    let own = framed(&tag, true, dialect);
                    // Lines that meet are one frame.
                    let padding =
                        if spacing > 0.0 && !own.borders.is_empty() { Size::new(1.0, 1.0) } else { Size::default() };
                    grids.push(Grid::new(&tag, parts.len(), own.colors.stroke));
                    parts.push(Part { parent, rows: 0..1, columns: 0..1, spacing, padding, ..own });
                }
                (Token::Close(name), Some(_)) if name == "table" => _ = grids.pop(),
                (Token::Close(name), Some(grid)) if name == "tr" => {
                    (grid.row, grid.column, grid.is_ruled) = (grid.row + 1, 0, [false; 2])
                }
                (Token::Open(tag), Some(_)) if tag.name == "tr" => {}
                (Token::Open(tag), Some(grid)) if tag.name == "hr" || tag.name == "vr" => {
                    grid.is_ruled[usize::from(tag.name == "vr")] = true
                }
                (Token::Open(tag), Some(grid)) if tag.name == "td" => {
                    writer.take();
                    grid.open_cell = Some(parts.len());
                    parts.push(grid.next_cell(&tag, dialect));
                }
                (Token::Close(name), Some(grid)) if name == "td" => {
                    let text = keeping_lines(writer.take());
                    // A cell that holds a table has no text.
                    if let Some(cell) = grid.open_cell.take().filter(|&cell| cell + 1 == parts.len()) {
                        parts[cell].text = Some(text);
                    }
                }
                (token, _) => writer.write(token),
            }
        }
        writer.lost.into_iter().for_each(|lost| notes.add(Note::Styles, lost));
        Table { parts, fills_node: false }
    })
}

/// What tables and cells have in common.
fn framed(tag: &Tag, has_border: bool, dialect: Dialect) -> Part {
    let style = tag.get("style").unwrap_or_default().to_ascii_lowercase();
    let is_invisible = style.contains("invis");
    let has_border = tag.number("border").map_or(has_border, |width| width > 0.0) && !is_invisible;
    let named = tag.get("sides").unwrap_or("ltrb").to_ascii_lowercase();
    let sides = [('t', Side::Top), ('r', Side::Right), ('b', Side::Bottom), ('l', Side::Left)];
    let [fill, stroke] = ["bgcolor", "color"].map(|name| tag.get(name).and_then(dialect.color));
    Part {
        borders: sides
            .into_iter()
            .filter(|&(letter, _)| has_border && named.contains(letter))
            .map(|(_, side)| side)
            .collect(),
        is_rounded: style.contains("rounded"),
        colors: Colors { fill, stroke, text: None },
        least_size: Size::new(tag.number("width").unwrap_or(0.0), tag.number("height").unwrap_or(0.0)),
        port: tag.get("port").map(Into::into),
        ..Part::default()
    }
}

impl Grid {
    fn new(table: &Tag, part: usize, stroke: Option<Color>) -> Self {
        Self {
            part,
            has_cell_borders: table.number("cellborder").or(table.number("border")).is_none_or(|width| width > 0.0),
            cell_padding: table.number("cellpadding").unwrap_or(2.0),
            stroke,
            has_rules: ["rows", "columns"].map(|name| table.get(name) == Some("*")),
            is_ruled: [false; 2],
            row: 0,
            column: 0,
            free_from: Vec::new(),
            open_cell: None,
        }
    }

    fn next_cell(&mut self, cell: &Tag, dialect: Dialect) -> Part {
        while self.free_from.get(self.column).is_some_and(|&row| row > self.row) {
            self.column += 1;
        }
        let (rows, columns) =
            (self.row..self.row + span(cell, "rowspan"), self.column..self.column + span(cell, "colspan"));
        self.free_from.resize(self.free_from.len().max(columns.end), 0);
        self.free_from[columns.clone()].fill(rows.end);
        self.column = columns.end;

        let mut part = framed(cell, self.has_cell_borders, dialect);
        for (axis, (side, start)) in [(Side::Top, rows.start), (Side::Left, columns.start)].into_iter().enumerate() {
            if (self.has_rules[axis] || self.is_ruled[axis]) && start > 0 && !part.borders.contains(&side) {
                part.borders.push(side);
            }
        }
        self.is_ruled[1] = false;
        part.colors.stroke = part.colors.stroke.or(self.stroke).filter(|_| !part.borders.is_empty());
        let padding = cell.number("cellpadding").unwrap_or(self.cell_padding);
        Part {
            parent: self.part,
            rows,
            columns,
            align: cell.align("balign").or(cell.align("align")).unwrap_or_default(),
            padding: Size::new(padding + EXTRA_PADDING.width, padding + EXTRA_PADDING.height),
            ..part
        }
    }
}
