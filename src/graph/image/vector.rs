//! The size of an SVG, from its root.

use super::head::{ExifOrientation, ImageFault, ImageFormat, ImageHead};
use super::tags::{SvgTag, SvgTagKind, SvgTags};
use crate::geometry::Size;
use crate::support::limits;

/// CSS's absolute units, in pixels.
const UNITS: [(&str, f64); 6] =
    [("px", 1.0), ("pt", 96.0 / 72.0), ("pc", 16.0), ("in", 96.0), ("cm", 96.0 / 2.54), ("mm", 96.0 / 25.4)];

pub fn head(bytes: &[u8]) -> Result<ImageHead, ImageFault> {
    let text = String::from_utf8_lossy(bytes);
    let is_markup = text.trim_start_matches('\u{feff}').trim_start().starts_with('<');
    let root = SvgTags::new(&text).find(|tag| tag.kind != SvgTagKind::Declaration);
    let Some(root) = root.filter(|root| is_markup && root.name() == "svg") else {
        return Err("is no PNG, JPEG or SVG; convert it to one of these".into());
    };
    if !root.text.contains("xmlns") {
        let fault = "is an SVG that browsers would not show; add `xmlns=\"http://www.w3.org/2000/svg\"` to its root";
        return Err(fault.into());
    }
    let size = size_of(root).ok_or("is an SVG with no size; give its root a `viewBox`, or a `width` and a `height`")?;
    Ok(ImageHead { format: ImageFormat::Svg, size, orientation: ExifOrientation::default() })
}

/// An extent that is missing or relative comes from the `viewBox`.
fn size_of(root: SvgTag) -> Option<Size> {
    let size = match (root.attribute("width").and_then(pixels), root.attribute("height").and_then(pixels)) {
        (Some(width), Some(height)) => Size::new(width, height),
        (width, height) => {
            let view = view_size(root.attribute("viewBox")?)?;
            let zoom = width.map(|width| width / view.width).or(height.map(|height| height / view.height));
            Size::new(zoom.unwrap_or(1.0) * view.width, zoom.unwrap_or(1.0) * view.height)
        }
    };
    // Drawings have two decimals.
    let is_usable = |extent: f64| (0.01..=limits::MAGNITUDE).contains(&extent);
    (is_usable(size.width) && is_usable(size.height)).then_some(size)
}

fn pixels(length: &str) -> Option<f64> {
    let length = length.trim();
    for (unit, pixels) in UNITS {
        if let Some(number) = length.strip_suffix(unit) {
            return number.parse().ok().map(|number: f64| number * pixels);
        }
    }
    length.parse().ok()
}

fn view_size(view_box: &str) -> Option<Size> {
    let parts = view_box.split(|letter: char| letter.is_ascii_whitespace() || letter == ',');
    let mut extents = parts.filter(|part| !part.is_empty()).skip(2);
    Some(Size::new(extents.next()?.parse().ok()?, extents.next()?.parse().ok()?))
}
