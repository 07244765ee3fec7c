//! A figure with its frame known and every label measured.

use super::ids::index_ids;
use super::typesetter::{Typesetter, checked_size};
use crate::geometry::{Rect, Side, round2};
use crate::model::appearance::Appearance;
use crate::model::request::{Figure, Site};
use crate::support::error::{Error, ErrorCode, quoted};
use crate::support::memory::{self, Use};
use crate::support::{check, limits};
use crate::text::{Holder, Label, Text};

const FRAME_PADDING: f64 = 20.0;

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
        index_ids(sites.iter().map(|site| &site.id), "/sites")?;
        let mut typesetter = Typesetter::new(appearance);
        let mut texts = Vec::with_capacity(sites.len());
        for (place, site) in sites.iter().enumerate() {
            check::coordinate(site.x, format_args!("/sites/{place}/x"))?;
            check::coordinate(site.y, format_args!("/sites/{place}/y"))?;
            let label = site.label.as_deref().unwrap_or(site.id.as_str());
            let place = ("/sites", place);
            let size = checked_size([site.width, site.height], place)?;
            texts.push(typesetter.set(Label::plain(label), Holder::Site, size, None, place)?);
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
    // A site on the far edge must not be refused because x + width came out a hair short.
    let slack = frame.padded(1e-6, 1e-6);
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

/// The sites' padded bounding box, lengthened until the labels fit the upright sides on offer, or else the others.
fn default_frame(sites: &[Site], texts: &[Text], label_gap: f64, sides: &[Side]) -> Rect {
    let tight = Rect::around(sites.iter().map(|site| [site.x, site.y]));
    let offered = |pair: [Side; 2]| pair.iter().filter(|side| sides.contains(side)).count();
    let (upright, level) = (offered([Side::Left, Side::Right]), offered([Side::Top, Side::Bottom]));
    let pitches = texts.iter().map(|text| label_gap + if upright > 0 { text.size.height } else { text.size.width });
    // Two sides cannot share a label.
    let needed = match if upright > 0 { upright } else { level } {
        2 => (pitches.clone().sum::<f64>() + pitches.fold(0.0, f64::max)) / 2.0,
        _ => pitches.sum(),
    };
    let padding = |extent: f64| FRAME_PADDING + ((needed - extent).max(0.0) / 2.0).ceil();
    let [x, y] =
        if upright > 0 { [FRAME_PADDING, padding(tight.height)] } else { [padding(tight.width), FRAME_PADDING] };
    tight.padded(x, y).rounded()
}
