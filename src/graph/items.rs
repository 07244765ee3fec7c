//! A node or an edge with its text set.

use std::borrow::Cow;

use super::typesetter::{Place, Typesetter, checked_size};
use crate::geometry::Size;
use crate::geometry::direction::Direction;
use crate::geometry::shape::{Arrow, Shape};
use crate::model::colors::Color;
use crate::model::details::{Caption, NodeDetails};
use crate::model::extras::Extras;
use crate::model::id::Id;
use crate::model::look::{LONGEST_DASH, NodeExtras, WIDEST_STROKE, arrows};
use crate::model::request::{Edge, Node};
use crate::model::table::Table;
use crate::support::check;
use crate::support::error::Error;
use crate::support::limits::FONT_SIZES;
use crate::text::{Holder, Label, Text};

pub struct ResolvedNode<'a> {
    pub id: &'a Id,
    /// `None` if only edges name it.
    pub sent: Option<&'a Node>,
    pub label: &'a str,
    pub shape: Shape,
    pub lines: Vec<String>,
    pub size: Size,
    /// As they are answered, but with the cells counted from the node's corner, and the outer label not yet placed.
    pub details: Extras<NodeDetails>,
}

impl<'a> ResolvedNode<'a> {
    pub fn bare(id: &'a Id, typesetter: &mut Typesetter) -> Result<Self, Error> {
        let (label, shape) = (id.as_str(), Shape::Box);
        let Text { lines, size, .. } =
            typesetter.set(Label::plain(label), Holder::Node(shape), [None; 2], None, ("/edges", 0))?;
        Ok(Self { id, sent: None, label, shape, lines, size, details: Extras::default() })
    }

    pub fn of(sent: &'a Node, direction: Direction, typesetter: &mut Typesetter, place: Place) -> Result<Self, Error> {
        let (shape, given @ [width, height]) =
            (sent.shape.unwrap_or_default(), checked_size([sent.width, sent.height], place)?);
        let (label, details) = (sent.label.as_deref().unwrap_or(sent.id.as_str()), Extras::echoing_node(&sent.extras));
        let mut node =
            Self { id: &sent.id, sent: Some(sent), label, shape, lines: Vec::new(), size: Size::default(), details };
        let extras = sent.extras.is_set().then_some(&*sent.extras);
        if let Some(extras) = extras {
            check_look(extras.font_size, extras.stroke_width, extras.dashes.as_deref(), place)?;
            typesetter.claim_extras(1)?;
            let (holder, font_size) =
                if extras.is_group { (Holder::Site, extras.font_size) } else { (Holder::Edge, None) };
            let outer_label =
                typesetter.caption(extras.outer_label.as_deref(), &extras.outer_markup, holder, font_size, place)?;
            outer_label.into_iter().for_each(|label| node.details.outer_label_box = Some(label));
        }

        if let Some(usual) = shape.size_without_text() {
            let usual = if shape == Shape::Bar { direction.turn_size(usual) } else { usual };
            // A round shape with one extent given stays round.
            let other = |extent: Option<f64>| extent.filter(|_| usual.width == usual.height);
            node.size = Size::new(
                width.or(other(height)).unwrap_or(usual.width),
                height.or(other(width)).unwrap_or(usual.height),
            );
            node.label = sent.label.as_deref().unwrap_or_default();
        } else if let Some(table) = extras.and_then(|extras| table_of(label, extras)) {
            let set = typesetter.table(&table, sent, place)?;
            node.lines =
                set.cells.iter().flat_map(|cell| &cell.lines).filter(|line| !line.is_empty()).cloned().collect();
            (node.size, node.details.cells) = (set.node_size, set.cells);
        } else {
            let align = extras.and_then(|extras| extras.align).unwrap_or_default();
            let label = Label { text: label, markup: extras.map(|extras| &extras.markup), align };
            let text =
                typesetter.set(label, Holder::Node(shape), given, extras.and_then(|extras| extras.font_size), place)?;
            (node.lines, node.size) = (text.lines, text.size);
            if !text.styled.is_empty() {
                node.details.styled_lines = text.styled;
            }
            if let Some(Size { width: least_width, height: least_height }) = extras.map(|extras| extras.least_size) {
                node.size = Size::new(
                    width.unwrap_or(text.size.width.max(least_width)),
                    height.unwrap_or(text.size.height.max(least_height)),
                );
            }
            if extras.is_some_and(|extras| extras.is_regular) {
                let side = node.size.width.max(node.size.height);
                node.size = Size::new(width.unwrap_or(side), height.unwrap_or(side));
            }
        }
        Ok(node)
    }

    #[inline]
    pub fn outer_label_size(&self) -> Option<Size> {
        self.details.is_set().then(|| self.details.outer_label_box.as_ref().map(Caption::size))?
    }
}

fn table_of<'a>(heading: &str, extras: &'a NodeExtras) -> Option<Cow<'a, Table>> {
    let rows = extras.rows.as_deref().filter(|rows| !rows.is_empty());
    rows.map(|rows| Cow::Owned(Table::of_rows(heading, rows))).or(extras.table.as_ref().map(Cow::Borrowed))
}

/// JSON's values are checked as they are read, but not those that a Rust caller sets.
fn check_look(
    font_size: Option<f64>,
    stroke_width: Option<f64>,
    dashes: Option<&[f64]>,
    (pointer, place): Place,
) -> Result<(), Error> {
    let values = font_size.map(|size| (size, FONT_SIZES, "fontSize")).into_iter();
    let values = values.chain(stroke_width.map(|width| (width, [0.0, WIDEST_STROKE], "strokeWidth")));
    let mut values = values.chain(dashes.into_iter().flatten().map(|&length| (length, [0.0, LONGEST_DASH], "dashes")));
    values.try_for_each(|(value, range, name)| {
        check::between(value, range, format_args!("{pointer}/{place}/{name}")).map(drop)
    })
}

pub struct ResolvedEdge<'a> {
    pub source: usize,
    pub target: usize,
    pub sent: &'a Edge,
    pub labels: Option<Box<EdgeLabels>>,
}

/// All that shows in an edge's line. Edges may share a trunk only if it is equal.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct LineStyle<'a> {
    class: Option<&'a str>,
    color: Option<Color>,
    arrows: [u8; 2],
    /// Its width and dashes, as bits.
    lengths: (Option<u64>, Vec<u64>),
}

impl<'a> ResolvedEdge<'a> {
    /// What is drawn at its source and its target.
    pub fn arrows(&self) -> [Arrow; 2] {
        arrows(self.sent.class.as_deref(), [self.sent.extras.source_arrow, self.sent.extras.target_arrow], true)
    }

    pub fn line_style(&self) -> LineStyle<'a> {
        let extras = &*self.sent.extras;
        LineStyle {
            class: self.sent.class.as_deref(),
            color: self.sent.colors.and_then(|colors| colors.stroke),
            arrows: self.arrows().map(|arrow| arrow as u8),
            lengths: (
                extras.stroke_width.map(f64::to_bits),
                extras.dashes.iter().flatten().map(|dash| dash.to_bits()).collect(),
            ),
        }
    }

    pub fn label_sizes(&self, direction: Direction) -> [Option<Size>; 3] {
        self.labels.as_ref().map_or([None; 3], |labels| labels.sizes(direction))
    }
}

/// There is at least one.
pub struct EdgeLabels {
    pub middle: Option<Text>,
    /// At the source and the target.
    pub ends: Option<Box<[Option<Caption>; 2]>>,
}

impl EdgeLabels {
    #[inline]
    pub fn of(sent: &Edge, typesetter: &mut Typesetter, place: Place) -> Result<Option<Box<Self>>, Error> {
        if sent.label.is_none() && !sent.extras.is_set() {
            return Ok(None);
        }
        let extras = &*sent.extras;
        check_look(extras.font_size, extras.stroke_width, extras.dashes.as_deref(), place)?;
        typesetter.claim_extras(sent.extras.is_set().into())?;
        let label = sent.label.as_deref().filter(|label| !label.trim().is_empty() || extras.markup.icon.is_some());
        let size =
            checked_size(extras.label_size.map_or([None; 2], |size| [Some(size.width), Some(size.height)]), place)?;
        let set =
            |label| typesetter.set(Label::styled(label, &extras.markup), Holder::Edge, size, extras.font_size, place);
        let middle = label.map(set).transpose()?;
        let mut end = |label: &Option<String>, markup, size: Option<Size>| {
            checked_size(size.map_or([None; 2], |size| [Some(size.width), Some(size.height)]), place)?;
            let caption = typesetter.caption(label.as_deref(), markup, Holder::Edge, extras.font_size, place)?;
            Ok::<_, Error>(caption.map(|caption| {
                let Size { width, height } = size.unwrap_or(caption.size());
                Caption { width, height, ..caption }
            }))
        };
        let ends = [
            end(&extras.source_label, &extras.source_markup, extras.end_label_sizes[0])?,
            end(&extras.target_label, &extras.target_markup, extras.end_label_sizes[1])?,
        ];
        let ends = ends.iter().any(Option::is_some).then(|| Box::new(ends));
        Ok((middle.is_some() || ends.is_some()).then(|| Box::new(Self { middle, ends })))
    }

    /// From the source to the target, as a layout that points down sees them.
    pub fn sizes(&self, direction: Direction) -> [Option<Size>; 3] {
        let end = |end: usize| self.ends.as_ref()?[end].as_ref().map(Caption::size);
        [end(0), self.middle.as_ref().map(|text| text.size), end(1)]
            .map(|size| size.map(|size| direction.turn_size(size)))
    }
}
