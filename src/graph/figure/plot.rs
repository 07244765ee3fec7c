//! Sites whose `x` and `y` are data: they are scaled to a frame that suits the labels, within axes.
//!
//! The axes' numbers and titles are inside the frame, so labels never meet them. Each axis takes a side that has no
//! labels, if there is one, so that no leader crosses it.

use super::stage::FigureStage;
use crate::geometry::{Point, Rect, Side, Size, round2};
use crate::graph::sent_at::RequestPart;
use crate::graph::typesetter::Typesetter;
use crate::model::details::Caption;
use crate::model::figure::{AxisNames, Plot, PlotAxis, Tick};
use crate::model::markup::Markup;
use crate::support::error::Error;
use crate::support::limits::MAGNITUDE;
use crate::text::Holder;

/// The area within the axes, at the usual font size, unless the labels need more.
const LEAST_AREA: Size = Size::new(520.0, 380.0);
/// Labels with so much room to spare can keep their leaders clear of other sites.
const SLACK: f64 = 1.2;
/// As the labels lengthen one extent, the other stays at least this share of it.
const LEAST_ASPECT: f64 = 0.7;
/// The share of the data's range that is left free at each end, so that no site lies on an axis.
const MARGIN: f64 = 0.05;
/// About the least distance between ticks, at the usual font size. Numbers are wider than they are high.
const TICK_PITCH: Size = Size::new(75.0, 45.0);
/// A very long axis gets no more, as each is a line across the plot.
const MOST_TICKS: f64 = 20.0;
/// Between the area and its numbers, and between those and a title.
const GAP: f64 = 4.0;
/// Between the area and a side of the frame that has no axis.
const BARE_SIDE: f64 = 10.0;

/// Whether a table's sites, taken as pixels, would make no readable picture.
pub fn are_data(Size { width, height }: Size, sites: usize) -> bool {
    /// A smaller picture is a blot beside its labels, and a larger one fits no screen.
    const READABLE: std::ops::RangeInclusive<f64> = 100.0..=4000.0;
    /// With a square of less than 20 for each site, their dots and leaders run together.
    const LEAST_AREA_FOR_EACH: f64 = 400.0;
    let area = width * height;
    let is_crowded = area > 0.0 && area < LEAST_AREA_FOR_EACH * sites as f64;
    let longest = width.max(height);
    longest > 0.0 && (!READABLE.contains(&longest) || is_crowded)
}

pub struct PlotPlan<'a> {
    /// The range of the axes, if the request has a frame.
    pub range: Option<Rect>,
    pub names: Option<&'a AxisNames>,
    /// What the labels need of the frame.
    pub needed: Size,
    pub labelled_sides: &'a [Side],
    /// That of the text.
    pub zoom: f64,
}

impl PlotPlan<'_> {
    pub fn stage(&self, data: &[Point], typesetter: &mut Typesetter) -> Result<FigureStage, Error> {
        let needed = Size::new(SLACK * self.needed.width, SLACK * self.needed.height);
        let width = (self.zoom * LEAST_AREA.width).max(needed.width).max(LEAST_ASPECT * needed.height);
        let height = (self.zoom * LEAST_AREA.height).max(needed.height).max(LEAST_ASPECT * needed.width / 2.0);
        let area = Rect::new(0.0, 0.0, width.min(MAGNITUDE).ceil(), height.min(MAGNITUDE).ceil());
        let range = self.range.unwrap_or_else(|| Rect::around(data.iter().copied()));
        let margin = if self.range.is_some() { 0.0 } else { MARGIN };
        let across = LinearScale::new(range.x, range.right(), margin, area.x, area.right());
        let up = LinearScale::new(range.y, range.bottom(), margin, area.bottom(), area.y);

        let mut x = across.axis(self.free_side(Side::Bottom, Side::Top), self.zoom * TICK_PITCH.width, typesetter)?;
        let mut y = up.axis(self.free_side(Side::Left, Side::Right), self.zoom * TICK_PITCH.height, typesetter)?;
        place_numbers(&mut x, area);
        place_numbers(&mut y, area);
        if let Some(names) = self.names {
            x.title = caption(&names.x, typesetter)?.map(|title| title_of_x(title, &x, area));
            y.title = caption(&names.y, typesetter)?.map(|title| title_of_y(title, &x, &y, area));
        }

        let frame = extent_with(&y, extent_with(&x, area.padded(BARE_SIDE, BARE_SIDE))).rounded();
        let points = data.iter().map(|&[x, y]| [across.place(x), up.place(y)]).collect();
        Ok(FigureStage { frame, points, plot: Some(Plot { area, x, y }), ..FigureStage::default() })
    }

    fn free_side(&self, usual: Side, opposite: Side) -> Side {
        let is_labelled = |side| self.labelled_sides.contains(&side);
        if is_labelled(usual) && !is_labelled(opposite) { opposite } else { usual }
    }
}

fn caption(text: &str, typesetter: &mut Typesetter) -> Result<Option<Caption>, Error> {
    typesetter.caption(Some(text), &Markup::default(), Holder::Edge, None, RequestPart::Sites)
}

/// `rect`, grown to hold the text of an axis.
fn extent_with(axis: &PlotAxis, rect: Rect) -> Rect {
    let captions = axis.ticks.iter().map(|tick| &tick.caption).chain(&axis.title);
    captions.fold(rect, |extent, caption| extent.union(&caption.rect()))
}

fn place_numbers(axis: &mut PlotAxis, area: Rect) {
    for tick in &mut axis.ticks {
        let Size { width, height } = tick.caption.size();
        let centre = match axis.side {
            Side::Bottom => [tick.at, area.bottom() + GAP + height / 2.0],
            Side::Top => [tick.at, area.y - GAP - height / 2.0],
            Side::Left => [area.x - GAP / 2.0 - width / 2.0, tick.at],
            Side::Right => [area.right() + GAP / 2.0 + width / 2.0, tick.at],
        };
        tick.caption = tick.caption.clone().centred(centre);
    }
}

/// Beyond the middle of the numbers.
fn title_of_x(title: Caption, x: &PlotAxis, area: Rect) -> Caption {
    let numbered = extent_with(x, area);
    let reach = GAP + title.height / 2.0;
    let middle = if x.side == Side::Top { numbered.y - reach } else { numbered.bottom() + reach };
    title.centred([area.centre()[0], middle])
}

/// Above all else, from the outer edge of the numbers. It reads better there than turned on its side.
fn title_of_y(title: Caption, x: &PlotAxis, y: &PlotAxis, area: Rect) -> Caption {
    let numbered = extent_with(y, area);
    let middle = extent_with(x, numbered).y - GAP - title.height / 2.0;
    let reach = title.width / 2.0;
    title.centred([if y.side == Side::Right { numbered.right() - reach } else { numbered.x + reach }, middle])
}

/// From the values `least` and `greatest` to the coordinates `start` and `end`.
struct LinearScale {
    least: f64,
    greatest: f64,
    start: f64,
    end: f64,
}

impl LinearScale {
    fn new(least: f64, greatest: f64, margin: f64, start: f64, end: f64) -> Self {
        /// Values that differ by a smaller share, or by less than its square, count as one.
        const PRECISION: f64 = 1e-12;
        let magnitude = least.abs().max(greatest.abs());
        let is_one_value = greatest - least <= PRECISION * magnitude.max(PRECISION);
        let spare = if is_one_value { (MARGIN * magnitude).max(1.0) } else { margin * (greatest - least) };
        Self { least: least - spare, greatest: greatest + spare, start, end }
    }

    fn place(&self, value: f64) -> f64 {
        let share = ((value - self.least) / (self.greatest - self.least)).clamp(0.0, 1.0);
        round2(self.start + share * (self.end - self.start))
    }

    /// Its ticks are 1, 2 or 5 times a power of ten apart. Their captions are yet to be placed.
    fn axis(&self, side: Side, pitch: f64, typesetter: &mut Typesetter) -> Result<PlotAxis, Error> {
        let count = ((self.end - self.start).abs() / pitch).min(MOST_TICKS);
        let least_step = (self.greatest - self.least) / count;
        let power = 10f64.powf(least_step.log10().floor());
        let step = power * [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= least_step).unwrap_or(10.0);

        let mut ticks = Vec::new();
        for multiple in (self.least / step).ceil() as i64..=(self.greatest / step).floor() as i64 {
            let value = format!("{:.*}", decimals(step), multiple as f64 * step).parse().unwrap_or_default();
            if let Some(caption) = caption(&self.written(value, step), typesetter)? {
                ticks.push(Tick { value, at: self.place(value), caption });
            }
        }
        // Of long numbers side by side, every second one is left out.
        let are_too_near = |pair: &[Tick]| pair[1].at - pair[0].at < pair[0].caption.width.max(pair[1].caption.width);
        while side.axis() == 0 && ticks.windows(2).any(are_too_near) {
            ticks = ticks.into_iter().step_by(2).collect();
        }
        Ok(PlotAxis { side, least: self.least, greatest: self.greatest, ticks, title: None })
    }

    /// With a true minus sign, and with commas between thousands unless the values may be years.
    fn written(&self, value: f64, step: f64) -> String {
        const LEAST_GROUPED: f64 = 10_000.0;
        const UNITS: [(f64, &str); 3] = [(1e12, "T"), (1e9, "B"), (1e6, "M")];
        let magnitude = self.least.abs().max(self.greatest.abs());
        // A unit is used if it leaves at most one decimal.
        let fits = |&(unit, _): &(f64, &str)| value != 0.0 && magnitude >= unit && decimals(step / unit) <= 1;
        let (unit, suffix) = UNITS.into_iter().find(fits).unwrap_or((1.0, ""));
        let is_grouped = magnitude >= LEAST_GROUPED;
        let sign = if value < 0.0 { "−" } else { "" };
        let digits = format!("{:.*}", decimals(step / unit), value.abs() / unit);
        let whole = digits.find('.').unwrap_or(digits.len());
        let mut text = sign.to_owned();
        for (place, digit) in digits.char_indices() {
            if is_grouped && 0 < place && place < whole && (whole - place).is_multiple_of(3) {
                text.push(',');
            }
            text.push(digit);
        }
        text + suffix
    }
}

/// As many as tell multiples of `step` apart.
fn decimals(step: f64) -> usize {
    /// Keeps a step that came out just under a power of ten from getting one more.
    const SLACK: f64 = 1e-9;
    (-step.log10() - SLACK).ceil().max(0.0) as usize
}
