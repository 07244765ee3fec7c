//! The image behind a figure, which is the one part of a picture that a user has written.
//!
//! It is taken out of the picture, bounded, and handed to resvg apart. resvg runs no script, and is given no way to open
//! a file. `work.rs` then prices it with the rest.

mod expansion;
mod markup;
mod styles;

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use expansion::Expander;
use resvg::usvg::roxmltree::{Document, Node, ParsingOptions};
use resvg::usvg::{ImageHrefResolver, ImageKind, Options, Tree};
use styles::FigureStyles;

use super::fonts::Fonts;
use super::{missing, runs};
use crate::graph::image::tags::SvgTags;
use crate::graph::image::{ExifOrientation, ImageFile, ImageFormat, ImageHead};
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::Error;
use crate::support::limits;
use crate::support::memory::{self, Use};

/// Users' text has its `<` escaped, so this is always our own markup.
const OPENING: &str = "<image class=\"figure\"";
/// The cost of a filter cannot be told from its size.
const NO_FILTERS: &str = "* { filter: none !important; }";

/// A picture without its image's address, and that address.
pub fn take_out(svg: &str) -> (Cow<'_, str>, Option<&str>) {
    const ADDRESS: &str = " href=\"";
    let parts = svg.find(OPENING).and_then(|element| {
        let start = element + svg[element..].find(ADDRESS)? + ADDRESS.len();
        Some((&svg[..start], svg[start..].split_once('"')?))
    });
    match parts {
        Some((before, (address, after))) => (format!("{before}figure\"{after}").into(), Some(address)),
        None => (svg.into(), None),
    }
}

/// An image that resvg can be given.
pub struct UserImage {
    kind: ImageKind,
    orientation: ExifOrientation,
}

impl UserImage {
    /// `None`, with a warning, if it cannot be drawn. Earlier releases drew no figure, and so did not fail for one.
    pub fn load(address: &str, fonts: &Fonts, warnings: &mut Vec<Warning>) -> Result<Option<Self>, Error> {
        match Self::read(address, fonts, warnings) {
            Ok(image) => Ok(Some(image)),
            Err(ImageFailure::NoMemory(error)) => Err(error),
            Err(ImageFailure::Unusable(fault)) => {
                warnings.push(left_out(fault));
                Ok(None)
            }
        }
    }

    fn read(address: &str, fonts: &Fonts, warnings: &mut Vec<Warning>) -> Result<Self, ImageFailure> {
        let ImageFile { bytes, head } = ImageFile::from_address(address).map_err(|_| "is no usable image")?;
        let bytes = Arc::new(bytes);
        let kind = match bitmap(&bytes) {
            Some(kind) => kind,
            None => ImageKind::SVG(parse_svg(&bytes, fonts, warnings)?),
        };
        Ok(Self { kind, orientation: head.orientation })
    }

    /// resvg ignores a photograph's orientation, so the element is turned in its place.
    pub fn turn<'a>(&self, svg: Cow<'a, str>) -> Cow<'a, str> {
        if self.orientation == ExifOrientation::default() {
            return svg;
        }
        self.turned(&svg).map_or(svg, Cow::Owned)
    }

    fn turned(&self, svg: &str) -> Option<String> {
        let start = svg.find(OPENING)?;
        let tag = SvgTags::new(&svg[start..]).next()?;
        let number = |name: &str| tag.attribute(name)?.parse::<f64>().ok();
        let (mut x, mut y, mut width, mut height) = (number("x")?, number("y")?, number("width")?, number("height")?);
        if self.orientation.mirrors_x {
            x += width;
            width = -width;
        }
        if self.orientation.mirrors_y {
            y += height;
            height = -height;
        }
        let axes = if self.orientation.is_transposed {
            format!("0 {height} {width} 0")
        } else {
            format!("{width} 0 0 {height}")
        };
        let element = format!(
            r#"<image width="1" height="1" preserveAspectRatio="none" href="figure" transform="matrix({axes} {x} {y})"/>"#
        );
        Some(svg.replacen(&format!("<{}>", tag.text), &element, 1))
    }
}

/// Gives resvg `image` for any address, and so never a file.
pub fn resolver(image: Option<&UserImage>) -> ImageHrefResolver<'_> {
    ImageHrefResolver {
        resolve_string: Box::new(move |_, _| Some(image?.kind.clone())),
        // Fonts have their emoji at such addresses.
        resolve_data: ImageHrefResolver::default_data_resolver(),
    }
}

/// `fault` follows the words "the figure".
pub fn left_out(fault: &str) -> Warning {
    let message =
        format!("the figure {fault}, and is left out of the PNG; ask for `svg`, or send a simpler or smaller image");
    Warning::new(WarningCode::InputSkipped, message)
}

/// `None` unless it is a PNG or JPEG within the limit on pixels.
fn bitmap(bytes: &Arc<Vec<u8>>) -> Option<ImageKind> {
    match ImageHead::of(bytes).ok()?.format {
        ImageFormat::Png => Some(ImageKind::PNG(bytes.clone())),
        ImageFormat::Jpeg => Some(ImageKind::JPEG(bytes.clone())),
        ImageFormat::Svg => None,
    }
}

enum ImageFailure {
    /// It follows the words "the figure".
    Unusable(&'static str),
    NoMemory(Error),
}

impl From<&'static str> for ImageFailure {
    fn from(fault: &'static str) -> Self {
        Self::Unusable(fault)
    }
}

fn parse_svg(bytes: &[u8], fonts: &Fonts, warnings: &mut Vec<Warning>) -> Result<Tree, ImageFailure> {
    const MALFORMED: &str = "is no well-formed SVG";
    let text = String::from_utf8_lossy(bytes);
    markup::check(&text)?;
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(&text, options).map_err(|_| MALFORMED)?;
    let has_filters = book(&document)?;

    let texts = document.descendants().filter(Node::is_text).filter_map(|node| node.text());
    let letters: BTreeSet<char> =
        texts.flat_map(str::chars).filter(|&letter| !letter.is_ascii() && !runs::is_built_in(letter)).collect();
    let fonts = fonts.for_picture(letters, false);
    let lacks_images = AtomicBool::new(false);
    let embedded = |bytes: Option<Arc<Vec<u8>>>| {
        let kind = bytes.as_ref().and_then(bitmap);
        lacks_images.fetch_or(kind.is_none(), Ordering::Relaxed);
        kind
    };
    let options = Options {
        fontdb: fonts.database.clone(),
        font_resolver: fonts.resolver_for_any_text(),
        image_href_resolver: ImageHrefResolver {
            resolve_data: Box::new(|_, bytes, _| embedded(Some(bytes))),
            resolve_string: Box::new(|_, _| embedded(None)),
        },
        style_sheet: Some(NO_FILTERS.to_owned()),
        ..Options::default()
    };
    let tree = Tree::from_xmltree(&document, &options).map_err(|_| MALFORMED)?;

    warnings.extend(missing::warning(&tree));
    if has_filters {
        let message =
            "the figure's filters, such as shadows and blurs, are left out of the PNG; ask for `svg` to see them";
        warnings.push(Warning::new(WarningCode::StylesIgnored, message));
    }
    if lacks_images.load(Ordering::Relaxed) {
        let message =
            "the figure has images that are left out, as no other file is ever opened; embed them as PNG or JPEG";
        warnings.push(Warning::new(WarningCode::InputSkipped, message));
    }
    Ok(tree)
}

/// Keeps the limits on what resvg is going to make of the document, and books that. Says whether it has filters.
fn book(document: &Document) -> Result<bool, ImageFailure> {
    let elements = || document.descendants().filter(Node::is_element);
    let sheets = styles::texts(document)?;
    let styles = FigureStyles::new(&sheets, elements().map(|element| element.ancestors().count()).max().unwrap_or(0));
    styles.check(elements().count() as f64)?;
    let mut expander = Expander::new(document, &styles);
    let whole = expander.expand(document.root_element(), 0)?;
    if whole.bytes > limits::FIGURE_SVG_BYTES as f64 || whole.letters > limits::FIGURE_LETTERS as f64 {
        return Err("has too many parts or too much text".into());
    }
    styles.check(whole.elements)?;
    memory::claim(Use::FigureSource, whole.bytes as usize).map_err(ImageFailure::NoMemory)?;
    memory::claim(Use::FigureLetters, whole.letters as usize).map_err(ImageFailure::NoMemory)?;
    Ok(expander.has_filters)
}
