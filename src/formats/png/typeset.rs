//! Has resvg set each run of a line apart.
//!
//! resvg shapes a whole line with one font and as one script, and mixes fonts only if all give it the same number of
//! glyphs. But it shapes each *chunk* by itself, and a `tspan` with a `y` begins a chunk where the last one ended. Only
//! the first chunk is then aligned to the line's anchor, so such lines are measured first and moved into place.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt::Write;

use foldhash::HashMap;
use resvg::usvg::{Node, Options, Text, TextAnchor, Tree};

use super::fonts::{self, PictureFonts};
use super::lines::TextElement;
use super::runs::{self, FontRun};

/// resvg shapes a whole chunk once for each span in it. A line with more spans is set apart too, to keep that linear.
const MOST_SPANS_IN_A_CHUNK: usize = 8;
/// Between these, spaces and punctuation run from right to left too.
const RIGHT_TO_LEFT_MARK: char = '\u{200f}';

/// The letters for which fallback fonts are to be asked.
pub fn letters_to_find(lines: &[TextElement]) -> BTreeSet<char> {
    let mut letters = BTreeSet::new();
    for line in lines {
        // All letters of the line count, as a mark's base must come from the mark's font, even if it is built in.
        if !line.letters().all(runs::is_built_in) {
            letters.extend(line.letters());
        }
    }
    letters
}

pub struct FallbackTypesetter<'a> {
    svg: &'a str,
    lines: &'a [TextElement<'a>],
    /// For each line. `None` if resvg draws it well as it is.
    runs: Vec<Option<Vec<FontRun>>>,
}

impl<'a> FallbackTypesetter<'a> {
    pub fn new(svg: &'a str, lines: &'a [TextElement<'a>], fonts: &PictureFonts) -> Self {
        let mut runs = Vec::with_capacity(lines.len());
        for line in lines {
            runs.push(if needs_runs(line) { Some(runs::of_line(line, fonts)) } else { None });
        }
        Self { svg, lines, runs }
    }

    pub fn runs(&self) -> impl Iterator<Item = &FontRun> {
        self.runs.iter().flatten().flatten()
    }

    /// `None` if resvg cannot read the picture.
    pub fn parse(&self, options: &Options) -> Option<Tree> {
        let shifts = self.measure(options)?;
        let svg = self.rewritten(|place, svg| match &self.runs[place] {
            Some(runs) => write_line(&self.lines[place], runs, place, shifts.get(&place).copied(), svg),
            None => svg.push_str(&self.svg[self.lines[place].range.clone()]),
        });
        Tree::from_str(&svg, options).ok()
    }

    /// How far each line of several runs has to move to the right, by its place.
    fn measure(&self, options: &Options) -> Option<HashMap<usize, f32>> {
        let mut shifts = HashMap::default();
        if self.runs.iter().flatten().all(|runs| runs.len() <= 1) {
            return Some(shifts);
        }
        // The rest of the picture stays, since a line's size and anchor come from the elements around it.
        let svg = self.rewritten(|place, svg| {
            if let Some(runs) = &self.runs[place]
                && runs.len() > 1
            {
                write_line(&self.lines[place], runs, place, None, svg);
            }
        });
        for text in texts(&Tree::from_str(&svg, options).ok()?) {
            let place = text.id().parse().ok()?;
            let first = text.chunks().first()?;
            let bounds = text.bounding_box();
            let anchored = match first.anchor() {
                TextAnchor::Start => bounds.left(),
                TextAnchor::Middle => bounds.left() + bounds.width() / 2.0,
                TextAnchor::End => bounds.right(),
            };
            shifts.insert(place, first.x()? - anchored);
        }
        Some(shifts)
    }

    /// The SVG with what `write` puts in the place of each line. It is not copied if no line has runs.
    fn rewritten(&self, mut write: impl FnMut(usize, &mut String)) -> Cow<'a, str> {
        if self.runs.iter().all(Option::is_none) {
            return self.svg.into();
        }
        let mut svg = String::with_capacity(self.svg.len());
        let mut copied = 0;
        for (place, line) in self.lines.iter().enumerate() {
            svg.push_str(&self.svg[copied..line.range.start]);
            write(place, &mut svg);
            copied = line.range.end;
        }
        svg.push_str(&self.svg[copied..]);
        svg.into()
    }
}

/// Whether resvg would draw the line wrongly, or slowly, as it is written.
fn needs_runs(line: &TextElement) -> bool {
    if line.spans.is_empty() {
        return false;
    }
    line.is_right_to_left() || line.spans.len() > MOST_SPANS_IN_A_CHUNK || !line.letters().all(runs::is_built_in)
}

/// Writes the line with a `tspan` for each run. Its id is its `place`, by which `measure` finds it again.
fn write_line(line: &TextElement, runs: &[FontRun], place: usize, shift: Option<f32>, svg: &mut String) {
    _ = write!(svg, "<text id=\"{place}\"{}", line.attributes);
    if let Some(shift) = shift {
        _ = write!(svg, " transform=\"translate({shift})\"");
    }
    svg.push('>');
    let baseline = line.attribute("y").unwrap_or("0");
    for (number, run) in runs.iter().enumerate() {
        _ = write!(svg, "<tspan{}", line.spans[run.span].attributes);
        if number > 0 {
            _ = write!(svg, " y=\"{baseline}\" text-anchor=\"start\"");
        }
        if let Some(fallback) = run.fallback {
            _ = write!(svg, " font-family=\"{}\"", fonts::family_of(fallback));
        }
        let text = html_escape::encode_text(&run.text);
        if run.is_right_to_left {
            _ = write!(svg, ">{RIGHT_TO_LEFT_MARK}{text}{RIGHT_TO_LEFT_MARK}</tspan>");
        } else {
            _ = write!(svg, ">{text}</tspan>");
        }
    }
    svg.push_str("</text>");
}

/// All lines of a picture that resvg has read, in any order.
pub fn texts(tree: &Tree) -> Vec<&Text> {
    let mut texts = Vec::new();
    let mut groups = vec![tree.root()];
    while let Some(group) = groups.pop() {
        for node in group.children() {
            match node {
                Node::Group(inner) => groups.push(inner),
                Node::Text(text) => texts.push(&**text),
                Node::Path(_) | Node::Image(_) => {}
            }
        }
    }
    texts
}
