//! A figure with its frame known, its sites in the picture's coordinates, and every label measured.

mod crop;
mod map;
mod plot;
mod room;
mod stage;

use plot::PlotPlan;
use stage::FigureStage;

use super::ids::index_ids;
use super::image::ImageFile;
use super::sent_at::RequestPart;
use super::skipped::unsafe_link;
use super::typesetter::{GivenSize, Typesetter};
use crate::geometry::{Point, Rect, Size, round2};
use crate::model::appearance::Appearance;
use crate::model::deserialize::remarks::Remarks;
use crate::model::details::Caption;
use crate::model::figure::{FrameShape, PlacedImage, SiteUnits};
use crate::model::markup::Markup;
use crate::model::options::LabelsOptions;
use crate::model::request::{Figure, Site};
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode, quoted};
use crate::support::memory::{self, Use};
use crate::support::{check, limits};
use crate::text::{Holder, Label, Text};

/// A site on the far edge of its frame must not be refused because x + width came out a hair short.
const FRAME_SLACK: f64 = 1e-6;

/// A plot's values are scaled, and so may be as large as a country's budget.
const LARGEST_DATUM: f64 = 1e18;

pub struct ResolvedFigure<'a> {
    pub sites: &'a [Site],
    /// Each site's label.
    pub texts: Vec<Text>,
    pub title: Option<Caption>,
    pub shape: FrameShape,
    pub stage: FigureStage,
    pub appearance: Appearance,
    pub warnings: Vec<Warning>,
}

impl<'a> ResolvedFigure<'a> {
    pub fn new(figure: &'a Figure, options: &LabelsOptions) -> Result<Self, Error> {
        let appearance = options.appearance()?;
        check::no_previous(figure.has_previous)?;
        let sites = &figure.sites[..];
        check::count(sites.len(), limits::SITES, "sites", "/sites")?;
        memory::claim(Use::Nodes, sites.len())?;
        index_ids(sites.iter().map(|site| &site.id), |place| RequestPart::Sites.at(place))?;
        let mut typesetter = Typesetter::new(appearance);
        let largest = if is_plot(figure, options) { LARGEST_DATUM } else { limits::MAGNITUDE };
        let mut texts = Vec::with_capacity(sites.len());
        for (place, site) in sites.iter().enumerate() {
            check::between(site.x, [-largest, largest], format_args!("/sites/{place}/x"))?;
            check::between(site.y, [-largest, largest], format_args!("/sites/{place}/y"))?;
            let label = site.label.as_deref().unwrap_or(site.id.as_str());
            let size = GivenSize { width: site.width, height: site.height }.checked(RequestPart::Sites.at(place))?;
            texts.push(typesetter.set(Label::plain(label), Holder::Site, size, None, RequestPart::Sites)?);
            typesetter.claim_extras(usize::from(site.extras.is_set()))?;
        }
        if let Some(frame) = figure.frame {
            check_frame(frame, sites)?;
        }
        let title = figure.extras.title.as_deref();
        let title = typesetter.caption(title, &Markup::default(), Holder::Title, None, RequestPart::Sites)?;
        let mut resolved = Self {
            sites,
            texts,
            title,
            shape: figure.frame_extras.shape.unwrap_or_default(),
            stage: FigureStage::default(),
            appearance,
            warnings: skipped_values(figure, appearance),
        };
        resolved.stage = resolved.staged(figure, options, &mut typesetter)?;
        Ok(resolved)
    }

    /// A figure is a map, an image, a plot, or bare sites.
    fn staged(
        &mut self,
        figure: &Figure,
        options: &LabelsOptions,
        typesetter: &mut Typesetter,
    ) -> Result<FigureStage, Error> {
        let needed = room::needed(&self.texts, options.label_gap, &options.sides);
        let zoom = self.appearance.zoom();
        let points: Vec<Point> = self.sites.iter().map(|site| [site.x, site.y]).collect();
        let image = self.image(figure);
        let is_plot = is_plot(figure, options);
        if options.axes == Some(true) && !is_plot {
            let message = "a map, an image or an ellipse has coordinates of its own, and gets no `axes`; leave one of the two out";
            self.warnings.push(Warning::new(WarningCode::OptionIgnored, message));
        }
        if figure.extras.units == SiteUnits::Map {
            return Ok(map::stage(figure, needed, zoom));
        } else if let Some(image) = image {
            return Ok(self.on_image(&image, figure.frame, points));
        }
        if is_plot {
            let names = if let SiteUnits::Columns(names) = &figure.extras.units { Some(names) } else { None };
            let labelled_sides = &options.sides;
            return PlotPlan { range: figure.frame, names, needed, labelled_sides, zoom }.stage(&points, typesetter);
        }
        let frame = figure.frame.unwrap_or_else(|| room::frame_around(Rect::around(points.iter().copied()), needed));
        Ok(FigureStage { frame, points, ..FigureStage::default() })
    }

    /// Earlier releases ignored `figure`, so one that cannot be used only gets a warning.
    fn image(&mut self, figure: &Figure) -> Option<ImageFile> {
        let address = &figure.extras.figure.as_ref()?.image;
        let outcome = match figure.extras.units {
            SiteUnits::Map => {
                Err("has no place on a map; give the sites `x` and `y` in its pixels, or send GeoJSON".into())
            }
            _ => ImageFile::from_address(address),
        };
        if let Err(fault) = &outcome {
            let warning = Warning::new(WarningCode::InputSkipped, format!("the figure was skipped, as it {fault}"));
            self.warnings.push(Warning { pointer: Some("/figure/image".to_owned()), ..warning });
        }
        outcome.ok()
    }

    fn on_image(&mut self, image: &ImageFile, sent_frame: Option<Rect>, points: Vec<Point>) -> FigureStage {
        let Size { width, height } = image.head.size;
        let bounds = sent_frame.unwrap_or(Rect::new(0.0, 0.0, width, height).rounded());
        let mut frame = bounds;
        if let Some(place) = first_outside(bounds, self.sites) {
            frame = bounds.union(&Rect::around(points.iter().copied())).rounded();
            let message = format!(
                "the site {} is outside the image, which is {} by {}; send its pixels, or a `frame` for it to fill",
                quoted(self.sites[place].id.as_str()),
                bounds.width,
                bounds.height
            );
            let warning = Warning::new(WarningCode::InputGuessed, message);
            self.warnings.push(Warning { pointer: Some(format!("/sites/{place}")), ..warning });
        }
        let image = Some(PlacedImage { image: image.address(), bounds });
        FigureStage { frame, points, image, ..FigureStage::default() }
    }
}

fn is_plot(figure: &Figure, options: &LabelsOptions) -> bool {
    let is_box = figure.frame_extras.shape.unwrap_or_default().is_box();
    let extent = || Rect::around(figure.sites.iter().map(|site| [site.x, site.y])).size();
    match figure.extras.units {
        _ if !is_box || figure.extras.figure.is_some() => false,
        SiteUnits::Map => false,
        SiteUnits::Picture => options.axes == Some(true),
        SiteUnits::Columns(_) => options.axes.unwrap_or_else(|| plot::are_data(extent(), figure.sites.len())),
    }
}

fn skipped_values(figure: &Figure, appearance: Appearance) -> Vec<Warning> {
    let mut remarks = Remarks::default();
    remarks.add(&figure.extras.remarks, || Some(String::new()));
    remarks.add(&figure.frame_extras.remarks, || Some("/frame".to_owned()));
    for (place, site) in figure.sites.iter().enumerate().filter(|(_, site)| site.extras.is_set()) {
        let pointer = || Some(format!("/sites/{place}"));
        remarks.add(&site.extras.remarks, pointer);
        remarks.add(unsafe_link(site.extras.href.as_deref(), appearance).as_slice(), pointer);
    }
    remarks.into_warnings().collect()
}

fn first_outside(frame: Rect, sites: &[Site]) -> Option<usize> {
    let slack = frame.padded(FRAME_SLACK, FRAME_SLACK);
    sites.iter().position(|site| !slack.contains([site.x, site.y]))
}

fn check_frame(frame: Rect, sites: &[Site]) -> Result<(), Error> {
    check::coordinate(frame.x, "/frame/x")?;
    check::coordinate(frame.y, "/frame/y")?;
    check::length(frame.width, "/frame/width")?;
    check::length(frame.height, "/frame/height")?;
    let Some(place) = first_outside(frame, sites) else { return Ok(()) };
    let site = &sites[place];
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
