//! How large a user's SVG is once resvg has copied all that its elements refer to. A short text can stand for any amount:
//! `use` copies an element, a marker is copied to each corner of a line, and each shape may get its own pattern.

use foldhash::HashMap;
use resvg::usvg::roxmltree::{Document, Node, NodeId};
use simplecss::Declaration;
use svgtypes::{PathParser, PathSegment};

use super::markup::DEEPEST;
use super::styles::FigureStyles;
use crate::support::limits;

/// An element with no attributes takes about as much as so many bytes of path data.
const BYTES_PER_ELEMENT: f64 = 20.0;
/// An embedded bitmap stays bytes, which take so much less than path data does.
const BITMAP_SHARE: f64 = 0.05;
/// A value is read anew for each element that inherits it. Up to this length, that is in the price of the element.
const LONGEST_CHEAP_VALUE: usize = 200;
/// An arc is cut into more curves the larger it is. Up to this radius there are at most some twenty.
const LARGEST_LENGTH: f64 = 1e7;
/// resvg shapes a line once for each span in it. So many times are in the price of a letter.
const SPANS_PER_LETTER: f64 = 8.0;

/// The counts are floats, as they can outgrow any integer.
#[derive(Clone, Copy, Default)]
pub struct ExpandedSize {
    pub elements: f64,
    pub bytes: f64,
    pub letters: f64,
    /// The most corners that its lines can have.
    corners: f64,
    /// The longest chain of elements within it, and within what it refers to.
    depth: usize,
}

impl ExpandedSize {
    fn add(&mut self, part: Self, times: f64) {
        self.elements += times * part.elements;
        self.bytes += times * part.bytes;
        self.letters += times * part.letters;
        self.corners += times * part.corners;
        self.depth = self.depth.max(part.depth + 1);
    }
}

pub struct Expander<'a> {
    styles: &'a FigureStyles<'a>,
    /// resvg takes the first element with an id for some references and the last for others, so all count.
    by_id: HashMap<&'a str, Vec<Node<'a, 'a>>>,
    known: HashMap<NodeId, ExpandedSize>,
    has_patterns: bool,
    pub has_filters: bool,
}

impl<'a> Expander<'a> {
    pub fn new(document: &'a Document<'a>, styles: &'a FigureStyles<'a>) -> Self {
        let mut by_id: HashMap<&str, Vec<Node>> = HashMap::default();
        for element in document.descendants() {
            for id in element.attributes().filter(|attribute| attribute.name() == "id") {
                by_id.entry(id.value()).or_default().push(element);
            }
        }
        let has_patterns = document.descendants().any(|element| element.has_tag_name("pattern"));
        Self { styles, by_id, known: HashMap::default(), has_patterns, has_filters: false }
    }

    /// It recurses no deeper than `DEEPEST`, which also ends a cycle of references. The error follows the words "the figure".
    pub fn expand(&mut self, element: Node<'a, 'a>, depth: usize) -> Result<ExpandedSize, &'static str> {
        let known = self.known.get(&element.id()).copied();
        if depth + known.map_or(0, |known| known.depth) > DEEPEST {
            return Err("is nested too deeply, or refers to itself");
        } else if let Some(known) = known {
            return Ok(known);
        }
        let properties = self.styles.properties(element);
        let mut whole = self.by_itself(element, &properties)?;
        for child in element.children().filter(Node::is_element) {
            whole.add(self.expand(child, depth + 1)?, 1.0);
        }
        // A link leads nowhere in an image.
        for link in properties.iter().filter(|property| property.name == "href" && !element.has_tag_name("a")) {
            if let Some(id) = link.value.trim_start().strip_prefix('#') {
                whole.add(self.referred(id.split(' ').next().unwrap_or(id), depth)?, 1.0);
            }
        }
        let content = whole;
        for property in properties.iter().filter(|property| is_inherited(property.name)) {
            if property.value.len() > LONGEST_CHEAP_VALUE {
                whole.bytes += content.elements * property.value.len() as f64;
            }
        }
        for property in &properties {
            let Some(id) = referred_id(property.value) else { continue };
            let times = match property.name {
                "marker" | "marker-mid" => content.corners,
                name if is_inherited(name) => content.elements,
                _ => 1.0,
            };
            whole.add(self.referred(id, depth)?, times);
        }
        self.known.insert(element.id(), whole);
        Ok(whole)
    }

    fn referred(&mut self, id: &str, depth: usize) -> Result<ExpandedSize, &'static str> {
        /// Pasting can leave a few elements with one id. More would make each reference slow.
        const MOST_NAMESAKES: usize = 100;
        let targets = self.by_id.get(id).cloned().unwrap_or_default();
        if targets.len() > MOST_NAMESAKES {
            return Err("has too many elements with one id");
        }
        let mut all = ExpandedSize::default();
        for target in targets {
            all.add(self.expand(target, depth + 1)?, 1.0);
        }
        Ok(all)
    }

    /// Without its children and what it refers to.
    fn by_itself(&mut self, element: Node<'a, 'a>, properties: &[Declaration]) -> Result<ExpandedSize, &'static str> {
        // No shape but a path has more corners than a box with round ones.
        const CORNERS_OF_SHAPE: f64 = 9.0;
        let name = element.tag_name().name();
        if matches!(name, "tref" | "textPath") {
            return Err("has text on a path, or text that is a copy");
        } else if matches!(name, "marker" | "pattern" | "mask" | "clipPath") && self.inherits_drawings(element) {
            return Err("defines a marker or pattern within a group that uses one");
        }
        let mut alone = ExpandedSize {
            elements: 1.0,
            bytes: BYTES_PER_ELEMENT,
            corners: CORNERS_OF_SHAPE,
            ..ExpandedSize::default()
        };
        for Declaration { name: key, value, .. } in properties {
            let length = value.len() as f64;
            alone.bytes += if *key == "href" { BITMAP_SHARE * length } else { length };
            self.has_filters |= *key == "filter" && *value != "none";
            if matches!(*key, "d" | "points") {
                // A corner takes at least two bytes.
                alone.corners += length / 2.0;
            }
            let is_radius = matches!(*key, "r" | "rx" | "ry") && matches!(name, "circle" | "ellipse" | "rect");
            if is_radius && !is_small(value.trim().trim_end_matches("px")) || *key == "d" && has_large_arc(value) {
                return Err("has a radius that is huge, or not in pixels");
            }
            // These reach what no attribute of the element names.
            let is_passed_on = *value == "inherit" && matches!(*key, "clip-path" | "mask" | "filter");
            if is_passed_on || self.has_patterns && value.contains("context-") {
                return Err("passes on clips or patterns by `inherit` or `context-fill`");
            }
        }
        if name == "text" {
            let texts = element.descendants().filter(Node::is_text).filter_map(|node| node.text());
            let letters: usize = texts.map(|text| text.trim().chars().count()).sum();
            if letters > limits::RASTER_LINE {
                return Err("has a text that is too long");
            }
            alone.letters = letters as f64 * (element.descendants().count() as f64 / SPANS_PER_LETTER).ceil();
        }
        Ok(alone)
    }

    /// Whether the content of a definition would get markers or patterns from the elements around it.
    fn inherits_drawings(&self, definition: Node<'a, 'a>) -> bool {
        let draws = |property: &Declaration| {
            let may_draw = property.name.starts_with("marker") || self.has_patterns && is_inherited(property.name);
            may_draw && referred_id(property.value).is_some()
        };
        let mut around = definition.ancestors().skip(1).filter(Node::is_element);
        around.any(|ancestor| self.styles.properties(ancestor).iter().any(draws))
    }
}

fn is_inherited(property: &str) -> bool {
    ["fill", "stroke", "marker", "font", "color"].iter().any(|start| property.starts_with(start))
}

/// The id in `url(#id)`, which may have quotes and spaces.
fn referred_id(value: &str) -> Option<&str> {
    let address = value.trim_start().strip_prefix("url(")?.trim_start();
    let end: &[char] = match address.chars().next()? {
        '"' => &['"'],
        '\'' => &['\''],
        _ => &[' ', ')'],
    };
    let (_, id) = address.split_once('#')?;
    id.split(end).next().map(str::trim_end)
}

fn is_small(number: &str) -> bool {
    number.parse().is_ok_and(|number: f64| number.abs() <= LARGEST_LENGTH)
}

/// An arc's radii grow until it reaches its end, so any of the path's numbers can make it large.
fn has_large_arc(path: &str) -> bool {
    let is_large = |segment| match segment {
        PathSegment::EllipticalArc { rx, ry, x, y, .. } => {
            let stretch = (rx / ry).abs().max((ry / rx).abs());
            // With a radius of 0 it is a straight line.
            rx != 0.0
                && ry != 0.0
                && [rx, ry, x * stretch, y * stretch].iter().any(|length| length.abs() > LARGEST_LENGTH)
        }
        PathSegment::MoveTo { x, y, .. }
        | PathSegment::LineTo { x, y, .. }
        | PathSegment::CurveTo { x, y, .. }
        | PathSegment::SmoothCurveTo { x, y, .. }
        | PathSegment::Quadratic { x, y, .. }
        | PathSegment::SmoothQuadratic { x, y, .. } => x.abs().max(y.abs()) > LARGEST_LENGTH,
        PathSegment::HorizontalLineTo { x: along, .. } | PathSegment::VerticalLineTo { y: along, .. } => {
            along.abs() > LARGEST_LENGTH
        }
        PathSegment::ClosePath { .. } => false,
    };
    path.contains(['a', 'A']) && PathParser::from(path).map_while(Result::ok).any(is_large)
}
