//! A node or an edge with its text set.

use std::borrow::Cow;

use super::sent_at::{RequestPart, SentAt};
use super::typesetter::{GivenSize, Typesetter};
use crate::geometry::Size;
use crate::geometry::direction::Direction;
use crate::geometry::shape::{Arrow, Shape};
use crate::model::colors::Color;
use crate::model::details::{Caption, NodeDetails};
use crate::model::extras::Extras;
use crate::model::id::Id;
use crate::model::look::{LONGEST_DASH, NodeExtras, WIDEST_STROKE, arrows};
use crate::model::markup::Markup;
use crate::model::port::Port;
use crate::model::request::{Edge, Node};
use crate::model::table::Table;
use crate::support::check;
use crate::support::error::Error;
use crate::support::limits::FONT_SIZES;
use crate::text::{Holder, Label, Text};

/// So many aliases, as sent and as echoed, take as much memory as one node's rare fields.
const ALIASES_PER_EXTRA: usize = 8;

pub struct ResolvedNode<'a> {
    pub id: &'a Id,
    /// `None` if only edges name it. For a group, it is the node that was made of the group.
    pub sent: Option<&'a Node>,
    pub sent_at: SentAt,
    pub label: &'a str,
    pub shape: Shape,
    pub lines: Vec<String>,
    pub size: Size,
    /// As they are answered, but with the cells counted from the node's corner, and the outer label not yet placed.
    pub details: Extras<NodeDetails>,
}

impl<'a> ResolvedNode<'a> {
    /// A node that is only named, by the edge at `sent_at`.
    pub(super) fn bare(id: &'a Id, sent_at: SentAt, typesetter: &mut Typesetter) -> Result<Self, Error> {
        let label = id.as_str();
        let shape = Shape::Box;
        let Text { lines, size, .. } =
            typesetter.set(Label::plain(label), Holder::Node(shape), GivenSize::default(), None, sent_at.part)?;
        Ok(Self { id, sent: None, sent_at, label, shape, lines, size, details: Extras::default() })
    }

    pub(super) fn of(
        sent: &'a Node,
        sent_at: SentAt,
        direction: Direction,
        typesetter: &mut Typesetter,
    ) -> Result<Self, Error> {
        let given = GivenSize { width: sent.width, height: sent.height }.checked(sent_at)?;
        let mut node = Self {
            id: &sent.id,
            sent: Some(sent),
            sent_at,
            label: sent.label.as_deref().unwrap_or(sent.id.as_str()),
            shape: sent.shape.unwrap_or_default(),
            lines: Vec::new(),
            size: Size::default(),
            details: Extras::echoing_node(&sent.extras),
        };
        let extras = node.extras();
        if let Some(extras) = extras {
            check_look(extras.font_size, extras.stroke_width, extras.dashes.as_deref(), sent_at)?;
            typesetter.claim_extras(1 + extras.aliases.as_ref().map_or(0, Vec::len) / ALIASES_PER_EXTRA)?;
            node.set_outer_label(extras, typesetter)?;
        }

        if let Some(usual) = node.shape.size_without_text() {
            let usual = if node.shape == Shape::Bar { direction.turn_size(usual) } else { usual };
            node.size = symbol_size(usual, given);
            node.label = sent.label.as_deref().unwrap_or_default();
        } else if let Some(table) = extras.and_then(|extras| table_of(node.label, extras)) {
            let set = typesetter.table(&table, sent, sent_at.part)?;
            node.lines =
                set.cells.iter().flat_map(|cell| &cell.lines).filter(|line| !line.is_empty()).cloned().collect();
            node.size = set.node_size;
            node.details.cells = set.cells;
        } else {
            node.set_label(given, typesetter)?;
        }
        Ok(node)
    }

    /// That of a group is its title.
    fn set_outer_label(&mut self, extras: &NodeExtras, typesetter: &mut Typesetter) -> Result<(), Error> {
        let holder = if extras.is_group { Holder::Site } else { Holder::Edge };
        let font_size = if extras.is_group { extras.font_size } else { None };
        let label = extras.outer_label.as_deref();
        if let Some(caption) = typesetter.caption(label, &extras.outer_markup, holder, font_size, self.sent_at.part)? {
            self.details.outer_label_box = Some(caption);
        }
        Ok(())
    }

    /// Sets the text within the node, and takes the node's size from that.
    #[inline]
    pub(super) fn set_label(&mut self, given: GivenSize, typesetter: &mut Typesetter) -> Result<(), Error> {
        let extras = self.extras();
        let align = extras.and_then(|extras| extras.align).unwrap_or_default();
        let label = Label { text: self.label, markup: extras.map(|extras| &extras.markup), align };
        let font_size = extras.and_then(|extras| extras.font_size);
        let is_bare_text = extras.is_some_and(|extras| extras.is_bare_text);
        let holder = if is_bare_text { Holder::Site } else { Holder::Node(self.shape) };
        let text = typesetter.set(label, holder, given, font_size, self.sent_at.part)?;
        self.lines = text.lines;
        self.size = text.size;
        if !text.styled.is_empty() {
            self.details.styled_lines = text.styled;
        }
        if let Some(extras) = extras {
            let least = extras.least_size;
            self.size = given.or(Size::new(self.size.width.max(least.width), self.size.height.max(least.height)));
            if extras.is_regular {
                let side = self.size.width.max(self.size.height);
                self.size = given.or(Size::new(side, side));
            }
        }
        Ok(())
    }

    /// Its rare fields, if it has any.
    #[inline]
    pub fn extras(&self) -> Option<&'a NodeExtras> {
        let extras = &self.sent?.extras;
        if extras.is_set() { Some(extras) } else { None }
    }

    pub fn sent_ports(&self) -> &'a [Port] {
        self.extras().and_then(|extras| extras.ports.as_deref()).unwrap_or_default()
    }

    #[inline]
    pub fn outer_label_size(&self) -> Option<Size> {
        if self.details.is_set() { self.details.outer_label_box.as_ref().map(Caption::size) } else { None }
    }
}

/// The size of a shape that holds no text. A round one with one extent given stays round.
fn symbol_size(usual: Size, given: GivenSize) -> Size {
    match given.width.or(given.height) {
        Some(extent) if usual.width == usual.height => given.or(Size::new(extent, extent)),
        _ => given.or(usual),
    }
}

fn table_of<'a>(heading: &str, extras: &'a NodeExtras) -> Option<Cow<'a, Table>> {
    match extras.rows.as_deref() {
        Some(rows) if !rows.is_empty() => Some(Cow::Owned(Table::of_rows(heading, rows))),
        _ => extras.table.as_ref().map(Cow::Borrowed),
    }
}

/// JSON's values are checked as they are read, but not those that a Rust caller sets.
fn check_look(
    font_size: Option<f64>,
    stroke_width: Option<f64>,
    dashes: Option<&[f64]>,
    sent_at: SentAt,
) -> Result<(), Error> {
    if let Some(size) = font_size {
        check::between(size, FONT_SIZES, format_args!("{sent_at}/fontSize"))?;
    }
    if let Some(width) = stroke_width {
        check::between(width, [0.0, WIDEST_STROKE], format_args!("{sent_at}/strokeWidth"))?;
    }
    for &length in dashes.unwrap_or_default() {
        check::between(length, [0.0, LONGEST_DASH], format_args!("{sent_at}/dashes"))?;
    }
    Ok(())
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum WhichEnd {
    Source,
    Target,
}

impl WhichEnd {
    pub const BOTH: [Self; 2] = [Self::Source, Self::Target];

    pub fn other(self) -> Self {
        self.choose(Self::Target, Self::Source)
    }

    pub fn choose<T>(self, at_source: T, at_target: T) -> T {
        match self {
            Self::Source => at_source,
            Self::Target => at_target,
        }
    }
}

pub struct ResolvedEdge<'a> {
    pub source: usize,
    pub target: usize,
    pub sent: &'a Edge,
    /// In the request's `edges`.
    pub(super) place: usize,
    pub labels: Option<Box<EdgeLabels>>,
}

/// All that shows in an edge's line. Edges may share a trunk only if it is equal.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct LineStyle<'a> {
    class: Option<&'a str>,
    relation: Option<&'a str>,
    color: Option<Color>,
    arrows: [u8; 2],
    /// Lengths are kept as bits, which can be ordered.
    width: Option<u64>,
    dashes: Vec<u64>,
}

impl<'a> ResolvedEdge<'a> {
    pub fn sent_at(&self) -> SentAt {
        RequestPart::Edges.at(self.place)
    }

    pub fn node(&self, end: WhichEnd) -> usize {
        end.choose(self.source, self.target)
    }

    pub fn min_length(&self) -> u32 {
        self.sent.extras.min_length.unwrap_or(1)
    }

    pub fn weight(&self) -> f64 {
        self.sent.extras.weight.unwrap_or(1.0)
    }

    pub fn relation(&self) -> Option<&'a str> {
        self.sent.extras.relation.as_deref()
    }

    /// Whether it has a say in the levels of its nodes.
    pub fn is_constraint(&self) -> bool {
        self.sent.extras.constraint.unwrap_or(true)
    }

    /// What is drawn at its source and its target.
    pub fn arrows(&self) -> [Arrow; 2] {
        arrows(self.sent.class.as_deref(), [self.sent.extras.source_arrow, self.sent.extras.target_arrow], true)
    }

    pub fn line_style(&self) -> LineStyle<'a> {
        let extras = &*self.sent.extras;
        LineStyle {
            class: self.sent.class.as_deref(),
            relation: extras.relation.as_deref(),
            color: self.sent.colors.and_then(|colors| colors.stroke),
            arrows: self.arrows().map(|arrow| arrow as u8),
            width: extras.stroke_width.map(f64::to_bits),
            dashes: extras.dashes.iter().flatten().map(|dash| dash.to_bits()).collect(),
        }
    }

    pub fn has_label_at(&self, end: WhichEnd) -> bool {
        self.labels.as_ref().is_some_and(|labels| labels.at(end).is_some())
    }

    pub fn label_sizes(&self, direction: Direction) -> [Option<Size>; 3] {
        self.labels.as_ref().map_or([None; 3], |labels| labels.sizes(direction))
    }
}

/// The labels of an edge that has at least one.
pub struct EdgeLabels {
    pub middle: Option<Text>,
    /// At the source and the target.
    pub ends: Option<Box<[Option<Caption>; 2]>>,
}

impl EdgeLabels {
    #[inline]
    pub(super) fn of(sent: &Edge, sent_at: SentAt, typesetter: &mut Typesetter) -> Result<Option<Box<Self>>, Error> {
        if sent.label.is_none() && !sent.extras.is_set() {
            return Ok(None);
        }
        let extras = &*sent.extras;
        check_look(extras.font_size, extras.stroke_width, extras.dashes.as_deref(), sent_at)?;
        typesetter.claim_extras(sent.extras.is_set().into())?;

        let given = GivenSize::whole(extras.label_size).checked(sent_at)?;
        let mut middle = None;
        if let Some(text) = &sent.label
            && (!text.trim().is_empty() || extras.markup.icon.is_some())
        {
            let label = Label::styled(text, &extras.markup);
            middle = Some(typesetter.set(label, Holder::Edge, given, extras.font_size, sent_at.part)?);
        } else if extras.has_blank_labels {
            middle = extras.label_size.map(|size| Text { size, ..Text::default() });
        }
        let at_source = end_label(sent, WhichEnd::Source, sent_at, typesetter)?;
        let at_target = end_label(sent, WhichEnd::Target, sent_at, typesetter)?;
        let ends = (at_source.is_some() || at_target.is_some()).then(|| Box::new([at_source, at_target]));
        Ok((middle.is_some() || ends.is_some()).then(|| Box::new(Self { middle, ends })))
    }

    fn at(&self, end: WhichEnd) -> Option<&Caption> {
        let [at_source, at_target] = self.ends.as_deref()?;
        end.choose(at_source, at_target).as_ref()
    }

    /// From the source to the target, as a layout that points down sees them.
    pub fn sizes(&self, direction: Direction) -> [Option<Size>; 3] {
        let at_end = |end: WhichEnd| self.at(end).map(|caption| direction.turn_size(caption.size()));
        let middle = self.middle.as_ref().map(|text| direction.turn_size(text.size));
        [at_end(WhichEnd::Source), middle, at_end(WhichEnd::Target)]
    }
}

fn end_label(
    sent: &Edge,
    end: WhichEnd,
    sent_at: SentAt,
    typesetter: &mut Typesetter,
) -> Result<Option<Caption>, Error> {
    let extras = &*sent.extras;
    let label = end.choose(&extras.source_label, &extras.target_label).as_deref();
    let markup: &Markup = end.choose(&extras.source_markup, &extras.target_markup);
    let room = extras.end_label_sizes[end.choose(0, 1)];
    let given = GivenSize::whole(room).checked(sent_at)?;
    if extras.has_blank_labels
        && let Some(size) = room
    {
        return Ok(Some(Caption::new("", size, Vec::new(), Vec::new())));
    }
    let Some(caption) = typesetter.caption(label, markup, Holder::Edge, extras.font_size, sent_at.part)? else {
        return Ok(None);
    };
    let Size { width, height } = given.or(caption.size());
    Ok(Some(Caption { width, height, ..caption }))
}
