//! What a figure shows besides its sites: an image, a map or axes, and a title. Both as it is sent and as it is answered.

use serde::de::MapAccess;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::colors::Colors;
use super::deserialize::lenient::{Lenient, LenientObject, Scalar};
use super::details::Caption;
use super::extras::{fields, request_fields};
use super::footprint::Footprint;
use crate::geometry::{Rect, Side};

/// The shape of what is labelled.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FrameShape {
    /// Labels stand along its sides.
    #[default]
    Box,
    /// For pies: labels stand left and right in the order of their sites, and no leader comes back in.
    Ellipse,
}

impl FrameShape {
    pub(crate) fn is_box(&self) -> bool {
        *self == Self::Box
    }
}

impl Lenient for FrameShape {
    fn from_scalar(scalar: Scalar) -> Option<Self> {
        scalar.parse()
    }
}

/// The extent of what is labelled.
#[derive(ToSchema)]
#[schema(as = Frame)]
#[expect(dead_code, reason = "in Rust a frame is a `Rect`, and its shape is beside it")]
pub struct FrameSchema {
    /// The left side.
    x: f64,
    /// The top side.
    y: f64,
    /// Extent along x.
    width: f64,
    /// Extent along y.
    height: f64,
    /// By default `box`. With `ellipse`, for pies, labels stand left and right in the order of their sites.
    shape: Option<FrameShape>,
}

/// What is drawn behind the sites. The service also takes GeoJSON in its place, as a base map.
#[derive(Debug, Clone, PartialEq, ToSchema)]
#[non_exhaustive]
pub struct Backdrop {
    /// A PNG, JPEG or SVG as a `data:` address. It fills the frame, which defaults to its size.
    #[schema(required = false)]
    pub image: String,
}

impl Backdrop {
    /// From a `data:` address, such as `data:image/png;base64,iVBORw0…`.
    pub fn new(image: impl Into<String>) -> Self {
        Self { image: image.into() }
    }
}

impl Lenient for Backdrop {
    fn from_object<'de, A: MapAccess<'de>>(mut object: LenientObject<A>) -> Result<Option<Self>, A::Error> {
        let mut image: Option<String> = None;
        while let Some(key) = object.next_key()? {
            match &*key {
                // The layout warns of whatever is no `data:` address.
                "image" => image = Some(object.value_or_default()?),
                _ => object.ignore_value()?,
            }
        }
        Ok(image.map(Self::new))
    }
}

/// What the coordinates of a figure's sites are.
#[derive(Debug, Clone, Default, PartialEq)]
#[cfg_attr(not(feature = "formats"), expect(dead_code, reason = "only the readers of formats know maps and tables"))]
pub enum SiteUnits {
    /// Those of the picture.
    #[default]
    Picture,
    /// A flat map's, with y downwards, at any scale.
    Map,
    /// Two columns of a table, which may hold anything.
    Columns(AxisNames),
}

#[derive(Debug, Clone, PartialEq)]
pub struct AxisNames {
    pub x: String,
    pub y: String,
}

/// A feature of a base map.
#[derive(Debug, Clone, PartialEq)]
pub struct MapFeature {
    pub footprint: Footprint,
    pub colors: Option<Colors>,
}

request_fields! {
    /// The fields that few figures have.
    FigureExtras {
        /// A heading, with room of its own.
        title: String = "title", "a string";
        /// What is drawn behind the sites.
        figure: Backdrop = "figure", "{\"image\": \"data:image/png;base64,…\"}, or GeoJSON to the service";
    }
    private {
        units: SiteUnits,
        /// In the coordinates of the sites.
        base_map: Vec<MapFeature>,
        /// Only the part of it around the sites is shown.
        crops_base_map: bool,
    }
}

request_fields! {
    /// The fields that few frames have.
    FrameExtras {
        /// By default `box`.
        shape: FrameShape = "shape", "`box` or `ellipse`";
    }
    private {}
}

request_fields! {
    /// The fields that few sites have.
    SiteExtras {
        /// Echoed in the drawing, and added to the classes in SVG.
        class: String = "class", "a string";
        /// `stroke` is for its dot and leader, `text` for its label, and `fill` for its region or else behind its label.
        colors: Colors = "colors", "an object with `fill`, `stroke` or `text`";
        /// Shown when the pointer rests on it.
        tooltip: String = "tooltip", "a string";
        /// It becomes a link in SVG with the option `links`, if it is http, https or relative.
        href: String = "href", "a string";
    }
    private {
        /// What it covers on a map, unless that is one point.
        footprint: Option<Footprint>,
    }
}

/// The fields that few labels have.
#[derive(Debug, Clone, Default, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct LabelDetails {
    /// As sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub class: Option<String>,
    /// As sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub colors: Option<Colors>,
    /// As sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub tooltip: Option<String>,
    /// As sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub href: Option<String>,
    /// On a map: the regions and lines of the site's feature.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub outline: Option<PlacedOutline>,
}

fields!(LabelDetails);

/// A feature of a map, as SVG path data. Detail that would not be seen is left out.
#[derive(Debug, Clone, Default, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct PlacedOutline {
    /// Its regions, to be filled by the rule `evenodd`.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub regions: String,
    /// Its lines.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub lines: String,
    /// Its points, each as a very short line.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub points: String,
    /// For a feature of a base map: as sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub colors: Option<Colors>,
}

/// A figure's image.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct PlacedImage {
    /// As a `data:` address in base64.
    pub image: String,
    /// What it fills: the frame, unless that had to grow to hold the sites.
    pub bounds: Rect,
}

/// The axes of a plot.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Plot {
    /// The part of the frame that is within the axes.
    pub area: Rect,
    /// Its values grow to the right.
    pub x: PlotAxis,
    /// Its values grow upwards.
    pub y: PlotAxis,
}

/// One axis of a plot. Its scale is linear.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct PlotAxis {
    /// The side of the plot's area that it runs along.
    pub side: Side,
    /// The value at the area's left or bottom side.
    pub least: f64,
    /// The value at its right or top side.
    pub greatest: f64,
    /// From the least.
    pub ticks: Vec<Tick>,
    /// The name of the table's column.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub title: Option<Caption>,
}

/// A round value on an axis.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Tick {
    /// In the data's units.
    pub value: f64,
    /// Its x or y in the drawing.
    pub at: f64,
    /// The value as it is written.
    pub caption: Caption,
}
