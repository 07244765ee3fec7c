//! What is drawn behind a figure's sites, where it comes as a file of its own or as GeoJSON within the request.

use super::reading::document::{BaseMap, Content, Document};
use super::reading::encoding;
use super::{foreign, geojson};
use crate::graph::image::ImageFile;
use crate::model::figure::{Backdrop, MapFeature};
use crate::model::footprint::Footprint;
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode};
use crate::support::memory::{self, Use};

/// A `file` wins over the request's own `figure`. It may be gzipped, and grow to `most_bytes`.
pub fn read(document: &mut Document, file: Option<&[u8]>, most_bytes: usize) -> Result<(), Error> {
    let in_figure = |error: Error| Error { detail: format!("in the figure: {}", error.detail), ..error };
    let in_request = document.base_map_text.take();
    if let Some(file) = file {
        return read_file(document, file, most_bytes).map_err(in_figure);
    }
    // Earlier releases ignored the field, so it must not fail a request.
    if let Some(text) = in_request
        && let Err(error) = read_base_map(document, &text)
    {
        let warning = Warning::new(WarningCode::InputSkipped, format!("`/figure` was skipped, as {}", error.detail));
        document.warnings.push(Warning { pointer: Some("/figure".to_owned()), ..warning });
    }
    Ok(())
}

fn read_file(document: &mut Document, file: &[u8], most_bytes: usize) -> Result<(), Error> {
    let bytes = encoding::unpack(file.to_vec(), most_bytes)?;
    memory::claim(Use::Backdrop, bytes.len())?;
    let start = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes).trim_ascii_start();
    if start.starts_with(b"{") || start.starts_with(b"[") {
        return read_base_map(document, &encoding::decode(bytes, None)?.text);
    }
    let image =
        ImageFile::new(bytes).map_err(|fault| Error::new(ErrorCode::InvalidValue, format!("the file {fault}")))?;
    document.backdrop = Some(Backdrop::new(image.address()));
    Ok(())
}

fn read_base_map(document: &mut Document, text: &str) -> Result<(), Error> {
    if !geojson::is_likely(text) {
        serde_json::from_str::<serde::de::IgnoredAny>(text)
            .map_err(|error| super::reading::serde_errors::syntax(&error))?;
        let no_geojson =
            || Error::new(ErrorCode::Syntax, "this is no GeoJSON; send a `FeatureCollection`, or an image");
        return Err(foreign::of_text(text).map_or_else(no_geojson, |format| format.refusal()));
    }
    let mut map = geojson::read(text, None, Content::Sites)?;
    // A base map has no labels to guess.
    for warning in map.warnings.iter().filter(|warning| warning.code != WarningCode::InputGuessed) {
        let message = format!("in the figure: {}", warning.message);
        document.warnings.push(Warning::new(WarningCode::InputSkipped, message));
    }
    let mut features = Vec::new();
    for mut node in map.graph.nodes.take().unwrap_or_default() {
        let point = || Footprint::of_point([node.x.unwrap_or_default(), node.y.unwrap_or_default()]);
        features
            .push(MapFeature { footprint: node.extras.footprint.take().unwrap_or_else(point), colors: node.colors });
    }
    if !features.is_empty() {
        document.base_map = Some(BaseMap { features, is_in_degrees: map.degrees.is_some() });
    }
    Ok(())
}
