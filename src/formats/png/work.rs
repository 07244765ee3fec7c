//! What painting a picture would cost. A short request can ask for long dashed lines, or for a heap of large shapes.
//!
//! Our SVG has only plain shapes and text, but a font's glyphs may be bitmaps, or drawings with layers, gradients and
//! clips, and a user's figure may be anything. So the estimate covers all that resvg can paint, not just what we write. No `match` here has a catch-all arm,
//! and what has no price is infinite.
//!
//! The unit is a pixel of an opaque fill, for which 2.5 ns are allowed. The other prices were measured against that.

use resvg::tiny_skia::{self, Transform};
use resvg::usvg::{Group, Image, ImageKind, Node, Opacity, Paint, Path, Rect, Stroke, Tree};

use crate::support::limits;

/// For each pixel that is covered.
const OPAQUE: f64 = 1.0;
const TRANSLUCENT: f64 = 2.0;
const GRADIENT: f64 = 10.0;
const RESAMPLED: f64 = 25.0;
/// For each pixel of a bitmap, which is decoded anew wherever it is drawn.
const DECODED: f64 = 4.0;
const DECODED_JPEG: f64 = 8.0;
/// For each pixel of a JPEG, in each of its scans.
const SCANNED: f64 = 1.0;
/// For each pixel, and each colour of its gradient.
const STOP: f64 = 0.25;
/// For two edges that change places in a row.
const CROSSING: f64 = 1.0;
/// For each row, and each column, that a smoothed edge passes. Shapes are painted row by row.
const EDGE_ROW: f64 = 60.0;
const EDGE_COLUMN: f64 = 4.0;
/// For each dash and each gap.
const DASH: f64 = 2000.0;
/// For each pair of dashes in a row of pixels, where they are narrower than a pixel. tiny-skia then searches the row
/// from its start for each.
const PAIR_OF_SLIVERS: f64 = 0.5;

/// What painting something takes.
#[derive(Clone, Copy, Default)]
pub struct PaintingCost {
    pub work: f64,
    /// The most pixels that layers, tiles and decoded bitmaps have at one time.
    pub held_pixels: f64,
}

impl PaintingCost {
    const UNKNOWN: Self = Self { work: f64::INFINITY, held_pixels: 0.0 };

    /// False too if it is not a number.
    pub fn is_within_limits(self) -> bool {
        // That leaves room for the largest bitmap, and a layer of the whole picture.
        self.work <= limits::PIXELS_PAINTED && self.held_pixels <= (limits::IMAGE_PIXELS + limits::PIXELS) as f64
    }

    /// One after the other.
    fn then(self, next: Self) -> Self {
        Self { work: self.work + next.work, held_pixels: self.held_pixels.max(next.held_pixels) }
    }

    /// On a layer of so many pixels, which is then laid over what is below.
    fn on_layer(self, pixels: f64) -> Self {
        Self { work: self.work + RESAMPLED * pixels, held_pixels: self.held_pixels + pixels }
    }
}

pub fn of_picture(tree: &Tree, scale: f64) -> PaintingCost {
    let pixels = scale * scale * f64::from(tree.size().width()) * f64::from(tree.size().height());
    Canvas { pixels }.of_group(tree.root(), Transform::from_scale(scale as f32, scale as f32))
}

/// What is painted on. Each method takes the transform from the units of what it prices to pixels.
struct Canvas {
    pixels: f64,
}

impl Canvas {
    /// It recurses only as deeply as our renderer and the fonts nest their elements, or `user_image/` lets a figure.
    fn of_group(&self, group: &Group, outer: Transform) -> PaintingCost {
        let transform = outer.pre_concat(group.transform());
        let mut cost = PaintingCost::default();
        for node in group.children() {
            cost = cost.then(match node {
                Node::Group(inner) => self.of_group(inner, transform),
                Node::Text(text) => self.of_group(text.flattened(), transform),
                Node::Image(image) => self.of_image(image, transform),
                Node::Path(path) => self.of_path(path, transform),
            });
        }
        if group.should_isolate() { self.of_layer(group, cost, transform) } else { cost }
    }

    /// A group with an opacity, a clip or the like is painted apart. So is each clip and mask, on a layer as large.
    fn of_layer(&self, group: &Group, content: PaintingCost, transform: Transform) -> PaintingCost {
        if !group.filters().is_empty() {
            return PaintingCost::UNKNOWN;
        }
        let pixels = group.layer_bounding_box().map_or(0.0, |bounds| pixels_in(bounds.to_rect(), transform));
        let mut next_clip = group.clip_path();
        let mut clips = PaintingCost::default();
        while let Some(clip) = next_clip {
            // A group within a clip takes a layer of the clip's size.
            let inner_layers = clip.root().children().iter().filter(|node| matches!(node, Node::Group(_))).count();
            clips = clips.then(self.of_group(clip.root(), transform.pre_concat(clip.transform()))).on_layer(pixels);
            clips.work += RESAMPLED * pixels * inner_layers as f64;
            next_clip = clip.clip_path();
        }
        let mut next_mask = group.mask();
        while let Some(mask) = next_mask {
            clips = clips.then(self.of_group(mask.root(), transform)).on_layer(pixels);
            next_mask = mask.mask();
        }
        content.then(clips).on_layer(pixels)
    }

    fn of_image(&self, image: &Image, transform: Transform) -> PaintingCost {
        let source_pixels = f64::from(image.size().width()) * f64::from(image.size().height());
        let drawn_pixels = image.size().to_rect(0.0, 0.0).map_or(0.0, |rect| pixels_in(rect, transform));
        let of_bitmap = |decoding: f64| PaintingCost {
            work: RESAMPLED * drawn_pixels + decoding * source_pixels,
            held_pixels: source_pixels,
        };
        match image.kind() {
            ImageKind::PNG(_) | ImageKind::GIF(_) | ImageKind::WEBP(_) => of_bitmap(DECODED),
            ImageKind::JPEG(bytes) => {
                // A progressive JPEG goes over its pixels once for each scan. Within data, this mark never occurs.
                let scans = bytes.windows(2).filter(|pair| pair == b"\xff\xda").count();
                of_bitmap(DECODED_JPEG + SCANNED * scans as f64)
            }
            // It is painted on a layer as large as the whole picture.
            ImageKind::SVG(tree) => self.of_group(tree.root(), transform).on_layer(self.pixels),
        }
    }

    fn of_path(&self, path: &Path, transform: Transform) -> PaintingCost {
        let mut cost = PaintingCost::default();
        if !path.is_visible() {
            return cost;
        }
        let scale = stretch_of(transform);
        let travel = Travel::of(path.data(), transform);
        if let Some(fill) = path.fill() {
            cost = cost.then(self.of_tile(fill.paint(), transform));
            cost.work += price_of_pixel(fill.paint(), fill.opacity()) * pixels_in(path.data().bounds(), transform);
            cost.work += travel.price_of_edge() + travel.price_of_crossings(path.data(), transform);
        }
        if let Some(stroke) = path.stroke() {
            cost = cost.then(self.of_tile(stroke.paint(), transform));
            cost.work += of_stroke(stroke, path.data(), &travel, scale);
        }
        cost
    }

    /// A pattern's tile is painted anew for each shape.
    fn of_tile(&self, paint: &Paint, transform: Transform) -> PaintingCost {
        let Paint::Pattern(pattern) = paint else { return PaintingCost::default() };
        let scale = stretch_of(transform.pre_concat(pattern.transform())) as f32;
        let to_tile = Transform::from_scale(scale, scale);
        self.of_group(pattern.root(), to_tile).on_layer(pixels_in(pattern.rect().to_rect(), to_tile))
    }
}

/// About the most by which it lengthens anything.
fn stretch_of(transform: Transform) -> f64 {
    let Transform { sx, ky, kx, sy, .. } = transform;
    f64::from(sx.hypot(ky).max(kx.hypot(sy)).max(sx.hypot(kx)).max(ky.hypot(sy)))
}

/// Those of the upright box around it.
fn pixels_in(rect: Rect, transform: Transform) -> f64 {
    rect.transform(transform).map_or(f64::INFINITY, |drawn| f64::from(drawn.width()) * f64::from(drawn.height()))
}

fn price_of_pixel(paint: &Paint, opacity: Opacity) -> f64 {
    match paint {
        Paint::Color(_) if opacity == Opacity::ONE => OPAQUE,
        Paint::Color(_) => TRANSLUCENT,
        Paint::LinearGradient(gradient) => GRADIENT + STOP * gradient.stops().len() as f64,
        Paint::RadialGradient(gradient) => GRADIENT + STOP * gradient.stops().len() as f64,
        Paint::Pattern(_) => RESAMPLED,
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
    fn of(path: &tiny_skia::Path, transform: Transform) -> Self {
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
                let (x, y) = (point.x - last.x, point.y - last.y);
                let across = f64::from(transform.sx * x + transform.kx * y).abs();
                let down = f64::from(transform.ky * x + transform.sy * y).abs();
                travel.length += across.hypot(down);
                travel.across += across;
                travel.down += down;
                last = point;
            }
        }
        travel
    }

    fn price_of_edge(&self) -> f64 {
        EDGE_ROW * self.down + EDGE_COLUMN * self.across
    }

    /// The edges in a row are kept in order, so each may have to pass all the others that it shares rows with.
    fn price_of_crossings(&self, path: &tiny_skia::Path, transform: Transform) -> f64 {
        let rows = path.bounds().transform(transform).map_or(1.0, |drawn| f64::from(drawn.height()).max(1.0));
        CROSSING * path.points().len() as f64 * self.down / rows
    }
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
                let work = of_picture(&tree, 2.0).work;
                assert!(changed > 0.0 && work >= least_price * changed, "{content} {transform}: {work}, {changed}");
            }
        }
    }

    #[test]
    fn a_small_bitmap_still_has_to_be_decoded() {
        assert!(of_picture(&parse(r#"<image href="glyph" width="8" height="8"/>"#), 0.01).work >= DECODED * 64.0);
    }

    #[test]
    fn slivers_cost_the_square_of_their_number() {
        let work = |length: u32, dash: f64| {
            let line =
                format!(r#"<path d="M0 0h{length}" stroke="red" stroke-width="100" stroke-dasharray="{dash}"/>"#);
            of_picture(&parse(&line), 1.0).work
        };
        assert!(work(8000, 0.5) > 10.0 * work(2000, 0.5));
        assert!(work(8000, 2.0) < 5.0 * work(2000, 2.0));
    }
}
