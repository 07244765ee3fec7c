//! Makes one figure of a document's sites or nodes and its backdrop, with the options that suit it.

use serde_json::json;

use super::map;
use crate::formats::reading::document::{BaseMap, Document, FormatOption, FromDocument};
use crate::geometry::Size;
use crate::graph::image::ImageFile;
use crate::model::appearance::Appearance;
use crate::model::extras::Extras;
use crate::model::figure::SiteUnits;
use crate::model::footprint::are_degrees;
use crate::model::request::Figure;
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::Error;
use crate::support::limits::FONT_SIZES;

/// Text of the usual size suits an image up to this long. A longer one is seen scaled down, so its text grows with it.
const LONGEST_AT_USUAL_SIZE: f64 = 1200.0;

pub fn compose(document: &mut Document) -> Result<(), Error> {
    let mut figure = Figure::take(document, false)?;
    let base_map = document.base_map.take();
    if document.backdrop.is_some() || base_map.is_some() {
        figure.extras.figure = document.backdrop.take();
    }
    let mut is_in_degrees = document.degrees.is_some();
    if let Some(base_map) = base_map.filter(|base_map| fits_sites(base_map, &figure, document)) {
        is_in_degrees = base_map.is_in_degrees;
        figure.extras.base_map = base_map.features;
    }

    if document.is_map() || !figure.extras.base_map.is_empty() {
        if figure.frame.take().is_some() {
            figure.frame_extras = Extras::default();
            let message = "`/frame` was skipped; a map is scaled to suit its labels, and has a frame of its own";
            let warning = Warning::new(WarningCode::InputSkipped, message);
            document.warnings.push(Warning { pointer: Some("/frame".to_owned()), ..warning });
        }
        figure.extras.units = SiteUnits::Map;
        map::flatten_figure(&mut figure, is_in_degrees);
        // On one side, the leaders would cross the whole map, and it would have to be twice as large.
        if document.is_geojson || !figure.extras.base_map.is_empty() {
            document.format_options.push(FormatOption::new("sides", json!(["left", "right"])));
        }
    } else {
        if let Some(names) = document.axis_names.take() {
            figure.extras.units = SiteUnits::Columns(names);
        }
        document.format_options.extend(font_size_for_image(&figure));
    }
    document.figure = Some(figure);
    Ok(())
}

/// Whether both are in degrees, or neither is. Otherwise it warns.
fn fits_sites(base_map: &BaseMap, figure: &Figure, document: &mut Document) -> bool {
    let fits = if base_map.is_in_degrees {
        !document.has_map_units && figure.sites.iter().all(|site| are_degrees([site.x, site.y]))
    } else {
        document.degrees.is_none()
    };
    if !fits {
        let (in_degrees, other) =
            if base_map.is_in_degrees { ("it is", "the sites are") } else { ("the sites are", "it is") };
        let message = format!(
            "the figure was skipped, as {in_degrees} in degrees and {other} not; send both as longitude and latitude"
        );
        document.warnings.push(Warning::new(WarningCode::InputSkipped, message));
    }
    fits
}

fn font_size_for_image(figure: &Figure) -> Option<FormatOption> {
    let image = ImageFile::from_address(&figure.extras.figure.as_ref()?.image).ok()?;
    let Size { width, height } = figure.frame.map_or(image.head.size, |frame| frame.size());
    let zoom = width.max(height) / LONGEST_AT_USUAL_SIZE;
    // Labels with sizes of their own were measured for some font already.
    let is_measured = figure.sites.iter().all(|site| site.width.is_none() && site.height.is_none());
    let font_size = (zoom * Appearance::FONT_SIZE).round().min(FONT_SIZES[1]);
    (zoom > 1.0 && is_measured).then(|| FormatOption::new("fontSize", font_size))
}
