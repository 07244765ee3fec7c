//! What painting a picture would cost. A short request can ask for long dashed lines, or for a heap of large shapes.
//!
//! Our SVG has only plain shapes and text, but a font's glyphs may be bitmaps, or drawings with layers, gradients and
//! clips. So the estimate covers all that resvg can paint, not just what we write. No `match` here has a catch-all arm,
//! and what has no price is infinite.
//!
//! The unit is a pixel of an opaque fill, for which 2.5 ns are allowed. The other prices were measured against that.

use resvg::tiny_skia::{self, Transform};
use resvg::usvg::{Group, Image, ImageKind, Node, Opacity, Paint, Path, Rect, Stroke, Tree};

/// For each pixel that is covered.
const OPAQUE: f64 = 1.0;
const TRANSLUCENT: f64 = 2.0;
const GRADIENT: f64 = 10.0;
const RESAMPLED: f64 = 25.0;
/// For each pixel of a bitmap, which is decoded anew wherever it is drawn.
const DECODED: f64 = 4.0;
/// For each row, and each column, that a smoothed edge passes. Shapes are painted row by row.
const EDGE_ROW: f64 = 60.0;
const EDGE_COLUMN: f64 = 4.0;
/// For each dash and each gap.
const DASH: f64 = 2000.0;
/// For each pair of dashes in a row of pixels, where they are narrower than a pixel. tiny-skia then searches the row
/// from its start for each.
const PAIR_OF_SLIVERS: f64 = 0.5;

pub fn of_picture(tree: &Tree, scale: f64) -> f64 {
    of_group(tree.root(), scale)
}

/// It recurses only as deeply as our renderer and the fonts nest their elements.
fn of_group(group: &Group, outer_scale: f64) -> f64 {
    let scale = outer_scale * stretch_of(group.transform());
    let mut work = of_layer(group, scale);
    for node in group.children() {
        work += match node {
            Node::Group(inner) => of_group(inner, scale),
            Node::Text(text) => of_group(text.flattened(), scale),
            Node::Image(image) => of_image(image, scale),
            Node::Path(path) => of_path(path, scale),
        };
    }
    work
}

/// About the most by which it lengthens anything.
fn stretch_of(transform: Transform) -> f64 {
    f64::from(transform.sx.hypot(transform.ky).max(transform.kx.hypot(transform.sy)))
}

fn pixels_in(rect: Rect, scale: f64) -> f64 {
    scale * scale * f64::from(rect.width()) * f64::from(rect.height())
}

/// A group with an opacity, a clip or the like is painted apart, and then laid over the picture.
fn of_layer(group: &Group, scale: f64) -> f64 {
    if !group.should_isolate() {
        return 0.0;
    }
    if !group.filters().is_empty() || group.mask().is_some() {
        return f64::INFINITY;
    }
    let layer = group.layer_bounding_box().map_or(0.0, |bounds| RESAMPLED * pixels_in(bounds.to_rect(), scale));
    let mut work = layer;
    let mut next_clip = group.clip_path();
    while let Some(clip) = next_clip {
        work += layer + of_group(clip.root(), scale * stretch_of(clip.transform()));
        next_clip = clip.clip_path();
    }
    work
}

fn of_image(image: &Image, scale: f64) -> f64 {
    let source_pixels = f64::from(image.size().width()) * f64::from(image.size().height());
    let resampling = RESAMPLED * scale * scale * source_pixels;
    match image.kind() {
        ImageKind::PNG(_) | ImageKind::JPEG(_) | ImageKind::GIF(_) | ImageKind::WEBP(_) => {
            resampling + DECODED * source_pixels
        }
        // It is painted on a layer as large as the whole picture.
        ImageKind::SVG(_) => f64::INFINITY,
    }
}

fn price_of_pixel(paint: &Paint, opacity: Opacity) -> f64 {
    match paint {
        Paint::Color(_) if opacity == Opacity::ONE => OPAQUE,
        Paint::Color(_) => TRANSLUCENT,
        Paint::LinearGradient(_) | Paint::RadialGradient(_) => GRADIENT,
        Paint::Pattern(_) => f64::INFINITY,
    }
}

/// How far the lines through a path's points run, in pixels. No curve runs further.
#[derive(Default)]
struct Travel {
    length: f64,
    across: f64,
    down: f64,
}

impl Travel {
    fn of(path: &tiny_skia::Path, scale: f64) -> Self {
        use tiny_skia::PathSegment::{Close, CubicTo, LineTo, MoveTo, QuadTo};
        let mut travel = Self::default();
        let mut start = tiny_skia::Point::zero();
        let mut last = tiny_skia::Point::zero();
        for segment in path.segments() {
            let points: &[tiny_skia::Point] = match segment {
                MoveTo(point) => {
                    start = point;
                    last = point;
                    &[]
                }
                LineTo(end) => &[end],
                QuadTo(control, end) => &[control, end],
                CubicTo(first, second, end) => &[first, second, end],
                Close => &[start],
            };
            for &point in points {
                travel.length += scale * f64::from(last.distance(point));
                travel.across += scale * f64::from((point.x - last.x).abs());
                travel.down += scale * f64::from((point.y - last.y).abs());
                last = point;
            }
        }
        travel
    }

    fn price_of_edge(&self) -> f64 {
        EDGE_ROW * self.down + EDGE_COLUMN * self.across
    }
}

fn of_path(path: &Path, scale: f64) -> f64 {
    if !path.is_visible() {
        return 0.0;
    }
    let travel = Travel::of(path.data(), scale);
    let mut work = 0.0;
    if let Some(fill) = path.fill() {
        work += price_of_pixel(fill.paint(), fill.opacity()) * pixels_in(path.data().bounds(), scale);
        work += travel.price_of_edge();
    }
    if let Some(stroke) = path.stroke() {
        work += of_stroke(stroke, path.data(), &travel, scale);
    }
    work
}

fn of_stroke(stroke: &Stroke, path: &tiny_skia::Path, travel: &Travel, scale: f64) -> f64 {
    let width = scale * f64::from(stroke.width().get());
    let pixel = price_of_pixel(stroke.paint(), stroke.opacity());
    // At each corner, and each end of a dash, an edge runs across the stroke, and a join or a cap may stick out.
    let corner = EDGE_ROW * width + pixel * width * width;
    let area = pixel * travel.length * width;
    let both_edges = 2.0 * travel.price_of_edge();
    let solid = area + both_edges + corner * path.points().len() as f64;
    let Some(pattern) = stroke.dasharray() else { return solid };

    let period = scale * f64::from(pattern.iter().sum::<f32>());
    let ends = travel.length * pattern.len() as f64 / period;
    let mut work = solid + (DASH + corner) * ends;
    // A stroke of a pixel or less is drawn as a line, and not filled row by row.
    let mut dashes = pattern.iter().step_by(2);
    let has_slivers = width > 1.0 && dashes.any(|&dash| scale * f64::from(dash) < 1.0);
    if has_slivers {
        let columns = scale * f64::from(path.bounds().width()) + width;
        work += PAIR_OF_SLIVERS * width * ends * ends.min(columns);
    }
    work
}

#[cfg(test)]
mod tests {
    use resvg::tiny_skia::{Color, Pixmap};
    use resvg::usvg::{ImageHrefResolver, Options};

    use super::*;

    const SIDE: u32 = 200;

    /// Any image's address gives a bitmap of 8 by 8.
    fn parse(content: &str) -> Tree {
        let mut bitmap = Pixmap::new(8, 8).unwrap();
        bitmap.fill(Color::BLACK);
        let png = std::sync::Arc::new(bitmap.encode_png().unwrap());
        let resolve_string = Box::new(move |_: &str, _: &Options| Some(ImageKind::PNG(png.clone())));
        let options = Options {
            image_href_resolver: ImageHrefResolver { resolve_string, ..ImageHrefResolver::default() },
            ..Options::default()
        };
        let svg = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{SIDE}" height="{SIDE}">
            <linearGradient id="linear"><stop stop-color="red"/><stop offset="1"/></linearGradient>
            <radialGradient id="radial"><stop stop-color="red"/><stop offset="1"/></radialGradient>
            <pattern id="pattern" width="1" height="1"><rect width="9" height="9"/></pattern>
            <clipPath id="clip"><circle r="9"/></clipPath>
            <mask id="mask"><rect width="9" height="9" fill="white"/></mask>
            <filter id="filter"><feGaussianBlur stdDeviation="1"/></filter>
            {content}</svg>"#
        );
        Tree::from_str(&svg, &options).unwrap()
    }

    /// The measure is what resvg really paints, so no way of painting can be free, nor blind to how large it is drawn.
    #[test]
    fn each_way_of_painting_costs_at_least_its_price_for_the_pixels_that_it_changes() {
        let square = |attributes: &str| format!(r#"<rect width="8" height="8" {attributes}/>"#);
        for (content, least_price) in [
            (square(""), OPAQUE),
            (square(r#"fill-opacity="0.5""#), TRANSLUCENT),
            (square(r#"fill="url(#linear)""#), GRADIENT),
            (square(r#"fill="url(#radial)""#), GRADIENT),
            (square(r#"fill="url(#pattern)""#), RESAMPLED),
            (square(r#"fill="none" stroke="url(#linear)" stroke-width="4""#), GRADIENT),
            (square(r#"opacity="0.5""#), RESAMPLED),
            (square(r#"style="mix-blend-mode: multiply""#), RESAMPLED),
            (square(r#"clip-path="url(#clip)""#), RESAMPLED),
            (square(r#"mask="url(#mask)""#), RESAMPLED),
            (square(r#"filter="url(#filter)""#), RESAMPLED),
            (r#"<path d="M4 4h0.1" stroke="red" stroke-width="8" stroke-linecap="round"/>"#.to_owned(), OPAQUE),
            // This is how a bitmap font's glyph comes.
            (r#"<image href="glyph" width="8" height="8"/>"#.to_owned(), RESAMPLED),
        ] {
            for transform in ["scale(1)", "scale(12)", "rotate(30) scale(12 6)"] {
                let tree = parse(&format!(r#"<g transform="{transform}">{content}</g>"#));
                let mut pixmap = Pixmap::new(SIDE, SIDE).unwrap();
                resvg::render(&tree, Transform::from_scale(2.0, 2.0), &mut pixmap.as_mut());
                let changed = pixmap.pixels().iter().filter(|pixel| pixel.alpha() > 0).count() as f64;
                let work = of_picture(&tree, 2.0);
                assert!(changed > 0.0 && work >= least_price * changed, "{content} {transform}: {work}, {changed}");
            }
        }
    }

    #[test]
    fn a_small_bitmap_still_has_to_be_decoded() {
        assert!(of_picture(&parse(r#"<image href="glyph" width="8" height="8"/>"#), 0.01) >= DECODED * 64.0);
    }

    #[test]
    fn slivers_cost_the_square_of_their_number() {
        let work = |length: u32, dash: f64| {
            let line =
                format!(r#"<path d="M0 0h{length}" stroke="red" stroke-width="100" stroke-dasharray="{dash}"/>"#);
            of_picture(&parse(&line), 1.0)
        };
        assert!(work(8000, 0.5) > 10.0 * work(2000, 0.5));
        assert!(work(8000, 2.0) < 5.0 * work(2000, 2.0));
    }
}
