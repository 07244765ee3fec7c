//! A figure with its frame known and every label measured.

use super::ids::index_ids;
use super::sent_at::RequestPart;
use super::typesetter::{GivenSize, Typesetter};
use crate::geometry::{Rect, Side, round2};
use crate::model::appearance::Appearance;
use crate::model::request::{Figure, Site};
use crate::support::error::{Error, ErrorCode, quoted};
use crate::support::memory::{self, Use};
use crate::support::{check, limits};
use crate::text::{Holder, Label, Text};

/// Between the outermost sites and a frame that was not sent.
const FRAME_PADDING: f64 = 20.0;
/// A site on the far edge of its frame must not be refused because x + width came out a hair short.
const FRAME_SLACK: f64 = 1e-6;

pub struct ResolvedFigure<'a> {
    pub frame: Rect,
    pub sites: &'a [Site],
    /// Each site's label.
    pub texts: Vec<Text>,
}

impl<'a> ResolvedFigure<'a> {
    pub fn new(figure: &'a Figure, label_gap: f64, sides: &[Side], appearance: Appearance) -> Result<Self, Error> {
        check::no_previous(figure.has_previous)?;
        let sites = &figure.sites[..];
        check::count(sites.len(), limits::SITES, "sites", "/sites")?;
        memory::claim(Use::Nodes, sites.len())?;
        index_ids(sites.iter().map(|site| &site.id), |place| RequestPart::Sites.at(place))?;
        let mut typesetter = Typesetter::new(appearance);
        let mut texts = Vec::with_capacity(sites.len());
        for (place, site) in sites.iter().enumerate() {
            check::coordinate(site.x, format_args!("/sites/{place}/x"))?;
            check::coordinate(site.y, format_args!("/sites/{place}/y"))?;
            let label = site.label.as_deref().unwrap_or(site.id.as_str());
            let size = GivenSize { width: site.width, height: site.height }.checked(RequestPart::Sites.at(place))?;
            texts.push(typesetter.set(Label::plain(label), Holder::Site, size, None, RequestPart::Sites)?);
        }
        let frame = match figure.frame {
            Some(frame) => checked_frame(frame, sites)?,
            None => default_frame(sites, &texts, label_gap, sides),
        };
        Ok(Self { frame, sites, texts })
    }
}

fn checked_frame(frame: Rect, sites: &[Site]) -> Result<Rect, Error> {
    check::coordinate(frame.x, "/frame/x")?;
    check::coordinate(frame.y, "/frame/y")?;
    check::length(frame.width, "/frame/width")?;
    check::length(frame.height, "/frame/height")?;
    let slack = frame.padded(FRAME_SLACK, FRAME_SLACK);
    let inside =
        |site: &Site| (slack.x..=slack.right()).contains(&site.x) && (slack.y..=slack.bottom()).contains(&site.y);
    let Some((place, site)) = sites.iter().enumerate().find(|(_, site)| !inside(site)) else { return Ok(frame) };
    let detail = format!(
        "the site {} at ({}, {}) is outside the frame, which spans ({}, {}) to ({}, {}); enlarge `frame` or leave it out",
        quoted(site.id.as_str()),
        site.x,
        site.y,
        frame.x,
        frame.y,
        round2(frame.right()),
        round2(frame.bottom()),
    );
    Err(Error::new(ErrorCode::SiteOutsideFrame, detail).at(format_args!("/sites/{place}")))
}

/// The sites' padded bounding box, lengthened until the labels fit along it: along its left and right side if either
/// is on offer, or else along its top and bottom.
fn default_frame(sites: &[Site], texts: &[Text], label_gap: f64, sides: &[Side]) -> Rect {
    let tight = Rect::around(sites.iter().map(|site| [site.x, site.y]));
    let count_offered = |pair: [Side; 2]| pair.iter().filter(|side| sides.contains(side)).count();
    let upright_sides = count_offered([Side::Left, Side::Right]);
    let padded = if upright_sides > 0 {
        let pitches = texts.iter().map(|text| label_gap + text.size.height);
        tight.padded(FRAME_PADDING, padding(tight.height, pitches, upright_sides))
    } else {
        let pitches = texts.iter().map(|text| label_gap + text.size.width);
        tight.padded(padding(tight.width, pitches, count_offered([Side::Top, Side::Bottom])), FRAME_PADDING)
    };
    padded.rounded()
}

/// What sides of this `length` need at each end, to hold labels with these pitches between them.
fn padding(length: f64, pitches: impl Iterator<Item = f64> + Clone, side_count: usize) -> f64 {
    let total: f64 = pitches.clone().sum();
    // Two sides cannot share a label, so one may have to take the largest on top of its half.
    let needed = if side_count == 2 { (total + pitches.fold(0.0, f64::max)) / 2.0 } else { total };
    FRAME_PADDING + ((needed - length).max(0.0) / 2.0).ceil()
}
