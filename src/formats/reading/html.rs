//! HTML in a label, as text with styles. Only the tags that labels have are understood, and no input is refused.

use std::borrow::Cow;

use crate::geometry::Size;
use crate::model::colors::Color;
use crate::model::markup::{Align, Icon, StyledText, TextStyle};

/// Tags that are nested deeper have no effect.
const DEEPEST: usize = 64;
/// The room for an image that gives no size.
const IMAGE_EXTENT: f64 = 32.0;
/// Graphviz keeps the numbers of attributes in 16 bits.
const LARGEST_NUMBER: f64 = 65_535.0;
/// How browsers scale the text in `small` and `big`.
const SMALLER: f64 = 0.83;
const LARGER: f64 = 1.2;
/// Tags whose text stands on lines of its own.
const BLOCKS: [&str; 11] = ["p", "div", "li", "tr", "hr", "h1", "h2", "h3", "h4", "h5", "h6"];
/// The room for an icon within a line.
pub const ICON_SIZE: Size = Size::new(14.0, 14.0);

pub enum HtmlToken<'a> {
    Text(&'a str),
    Open(Tag<'a>),
    /// In lower case.
    Close(String),
}

pub struct Tag<'a> {
    /// In lower case.
    pub name: String,
    attributes: &'a str,
}

impl<'a> Tag<'a> {
    pub fn get(&self, name: &str) -> Option<&'a str> {
        let mut rest = self.attributes;
        loop {
            let (before, after) = rest.split_once('=')?;
            let (value, later) = split_value(after.trim_start());
            rest = later;
            if before.split_whitespace().next_back().is_some_and(|written| written.eq_ignore_ascii_case(name)) {
                return Some(value);
            }
        }
    }

    pub fn number(&self, name: &str) -> Option<f64> {
        self.get(name)?
            .trim()
            .trim_end_matches("px")
            .parse()
            .ok()
            .filter(|number| (0.0..=LARGEST_NUMBER).contains(number))
    }

    pub fn align(&self, name: &str) -> Option<Align> {
        let value = self.get(name)?;
        let sides = [("left", Align::Left), ("right", Align::Right), ("center", Align::Center)];
        sides.into_iter().find(|(side, _)| value.eq_ignore_ascii_case(side)).map(|(_, align)| align)
    }
}

/// The value of an attribute at the start of `text`, without its quotes, and what follows it.
fn split_value(text: &str) -> (&str, &str) {
    match text.chars().next() {
        Some(quote @ ('"' | '\'')) => text[1..].split_once(quote).unwrap_or((&text[1..], "")),
        _ => text.split_once(char::is_whitespace).unwrap_or((text, "")),
    }
}

pub fn tokens(mut rest: &str) -> impl Iterator<Item = HtmlToken<'_>> {
    std::iter::from_fn(move || take_token(&mut rest))
}

/// Passes over comments and other tags that have no name.
fn take_token<'a>(rest: &mut &'a str) -> Option<HtmlToken<'a>> {
    while !rest.is_empty() {
        let (text, from_tag) = rest.split_at(start_of_tag(rest).unwrap_or(rest.len()));
        if !text.is_empty() {
            *rest = from_tag;
            return Some(HtmlToken::Text(text));
        }
        let end = if from_tag.starts_with("<!--") { "-->" } else { ">" };
        let Some((tag, after)) = from_tag[1..].split_once(end) else {
            // If nothing closes this tag, nothing closes a later one either.
            return Some(HtmlToken::Text(std::mem::take(rest)));
        };
        *rest = after;
        let inner = tag.trim_start_matches('/');
        let (name, attributes) =
            inner.split_at(inner.find(|letter: char| !letter.is_ascii_alphanumeric()).unwrap_or(inner.len()));
        if !name.is_empty() {
            let name = name.to_ascii_lowercase();
            return Some(if tag.starts_with('/') {
                HtmlToken::Close(name)
            } else {
                HtmlToken::Open(Tag { name, attributes })
            });
        }
    }
    None
}

/// A `<` that opens no tag is text.
fn start_of_tag(text: &str) -> Option<usize> {
    let may_follow = |letter: char| letter.is_ascii_alphabetic() || letter == '/' || letter == '!';
    text.match_indices('<').map(|(at, _)| at).find(|&at| text[at + 1..].starts_with(may_follow))
}

/// What differs between the formats that have HTML.
#[derive(Clone, Copy)]
pub struct Dialect<'a> {
    pub decode: fn(&str) -> Cow<str>,
    pub color: &'a dyn Fn(&str) -> Option<Color>,
    /// The size of the text that no tag changes.
    pub font_size: f64,
}

/// Collects the text of tokens. White space is collapsed, as in a browser.
pub struct TextWriter<'a> {
    dialect: Dialect<'a>,
    written: StyledText,
    open: Vec<OpenTag>,
    has_space: bool,
    /// What it could not keep.
    pub lost: Option<&'static str>,
}

struct OpenTag {
    name: String,
    /// Of the text within it.
    style: TextStyle,
}

impl<'a> TextWriter<'a> {
    pub fn new(dialect: Dialect<'a>) -> Self {
        Self { dialect, written: StyledText::default(), open: Vec::new(), has_space: false, lost: None }
    }

    pub fn style(&self) -> TextStyle {
        self.open.last().map(|tag| tag.style).unwrap_or_default()
    }

    pub fn write(&mut self, token: HtmlToken) {
        match token {
            HtmlToken::Text(text) => {
                let is_code = self.open.last().is_some_and(|tag| tag.name == "script" || tag.name == "style");
                if !is_code {
                    self.text(text);
                }
            }
            HtmlToken::Open(tag) => match &*tag.name {
                "br" => self.break_line(tag.align("align")),
                "td" | "th" => self.has_space = true,
                "img" => self.image(&tag),
                _ => self.open_tag(tag),
            },
            HtmlToken::Close(name) => match &*name {
                "br" => self.break_line(None),
                "td" | "th" => self.has_space = true,
                _ => self.close_tag(&name),
            },
        }
    }

    /// An image is never fetched, but it gets its room.
    fn image(&mut self, tag: &Tag) {
        let width = tag.number("width").unwrap_or(IMAGE_EXTENT);
        let height = tag.number("height").unwrap_or(width);
        self.written.markup.icon = Some(Icon { size: Size::new(width, height), is_above: true });
        self.lost = Some("images");
    }

    fn open_tag(&mut self, tag: Tag) {
        if BLOCKS.contains(&&*tag.name) {
            self.end_line();
        }
        let is_font_awesome = tag.name == "i" && tag.get("class").is_some_and(|class| class.contains("fa-"));
        if is_font_awesome {
            self.written.markup.icon = Some(Icon { size: ICON_SIZE, is_above: false });
        }
        if tag.name == "sub" || tag.name == "sup" {
            self.lost.get_or_insert("raised and lowered text");
        }
        let has_content = tag.name != "hr" && !tag.attributes.ends_with('/');
        if has_content && self.open.len() < DEEPEST {
            let style = self.style_within(&tag);
            self.open.push(OpenTag { name: tag.name, style });
        }
    }

    /// It also closes the tags that were left open within it.
    fn close_tag(&mut self, name: &str) {
        if BLOCKS.contains(&name) {
            self.end_line();
        }
        if let Some(place) = self.open.iter().rposition(|tag| tag.name == name) {
            self.open.truncate(place);
        }
    }

    fn style_within(&self, tag: &Tag) -> TextStyle {
        let mut style = self.style();
        match &*tag.name {
            "b" | "strong" | "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => style.bold = true,
            "i" | "em" => style.italic = true,
            "u" | "ins" => style.underline = true,
            "o" => style.overline = true,
            "s" | "strike" | "del" => style.strike = true,
            "small" | "sub" | "sup" => style.scale = scaled(style.scale.unwrap_or(1.0) * SMALLER),
            "big" => style.scale = scaled(style.scale.unwrap_or(1.0) * LARGER),
            "font" => {
                style.color = tag.get("color").and_then(self.dialect.color).or(style.color);
                if let Some(size) = tag.number("point-size") {
                    style.scale = scaled(size / self.dialect.font_size);
                }
            }
            _ => {}
        }
        for declaration in tag.get("style").unwrap_or_default().split(';') {
            if let Some((property, value)) = declaration.split_once(':') {
                self.apply_css(property.trim(), value.trim(), &mut style);
            }
        }
        style
    }

    fn apply_css(&self, property: &str, value: &str, style: &mut TextStyle) {
        match property {
            "color" => style.color = (self.dialect.color)(value).or(style.color),
            "font-weight" => style.bold = is_bold(value),
            "font-style" => style.italic = value != "normal",
            "font-size" => {
                if let Some(size) = css_length(value, self.dialect.font_size) {
                    style.scale = scaled(size / self.dialect.font_size);
                }
            }
            _ => {}
        }
    }

    fn text(&mut self, text: &str) {
        for (place, word) in text.split(|letter: char| letter.is_ascii_whitespace()).enumerate() {
            self.has_space |= place > 0;
            if !word.is_empty() {
                let style = self.style();
                if std::mem::take(&mut self.has_space) && !self.is_at_line_start() {
                    self.written.text.push(' ');
                }
                self.written.push(&(self.dialect.decode)(word), style);
            }
        }
    }

    fn is_at_line_start(&self) -> bool {
        self.written.text.is_empty() || self.written.text.ends_with('\n')
    }

    fn end_line(&mut self) {
        if !self.is_at_line_start() {
            self.break_line(None);
        }
    }

    fn break_line(&mut self, align: Option<Align>) {
        if !self.written.text.is_empty() {
            self.written.end_line(align);
        }
    }

    /// Takes what has been written. The open tags stay open.
    pub fn take(&mut self) -> StyledText {
        let mut written = std::mem::take(&mut self.written);
        written.truncate(written.text.trim_end_matches('\n').len());
        written
    }
}

/// The `scale` of a style, within the bounds of what can be read beside other text.
fn scaled(scale: f64) -> Option<f64> {
    let scale = scale.clamp(0.1, 20.0);
    if scale == 1.0 { None } else { Some(scale) }
}

pub fn is_bold(weight: &str) -> bool {
    weight.starts_with("bold") || weight.parse().is_ok_and(|weight: u32| weight >= 600)
}

/// In pixels, where an em is `em`.
pub fn css_length(value: &str, em: f64) -> Option<f64> {
    let units = [("px", 1.0), ("pt", 4.0 / 3.0), ("rem", em), ("em", em), ("%", em / 100.0), ("", 1.0)];
    let length = units
        .into_iter()
        .find_map(|(unit, factor)| Some(value.strip_suffix(unit)?.trim().parse::<f64>().ok()? * factor));
    length.filter(|length| length.is_finite() && *length >= 0.0)
}
