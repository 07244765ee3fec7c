//! HTML in a label, as text with styles. Only the tags that labels have are understood, and no input is refused.

use std::borrow::Cow;

use crate::geometry::Size;
use crate::model::colors::Color;
use crate::model::markup::{Align, Icon, StyledText, TextStyle};

/// Tags that are nested deeper have no effect.
const DEEPEST: usize = 64;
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
            let after = after.trim_start();
            let quote = after.chars().next().filter(|quote| ['"', '\''].contains(quote));
            let unquoted = || after.split_once(char::is_whitespace).unwrap_or((after, ""));
            let value;
            (value, rest) =
                quote.map_or_else(unquoted, |quote| after[1..].split_once(quote).unwrap_or((&after[1..], "")));
            if before.split_whitespace().next_back().is_some_and(|own| own.eq_ignore_ascii_case(name)) {
                return Some(value);
            }
        }
    }

    pub fn number(&self, name: &str) -> Option<f64> {
        self.get(name)?.trim().trim_end_matches("px").parse().ok().filter(|number| (0.0..=65_535.0).contains(number))
    }

    pub fn align(&self, name: &str) -> Option<Align> {
        let value = self.get(name)?;
        let sides = [("left", Align::Left), ("right", Align::Right), ("center", Align::Center)];
        sides.into_iter().find(|(own, _)| value.eq_ignore_ascii_case(own)).map(|(_, align)| align)
    }
}

/// A `<` that opens no tag is text.
pub fn tokens(mut rest: &str) -> impl Iterator<Item = HtmlToken<'_>> {
    let is_tag =
        |after: &str| after.starts_with(|first: char| first.is_ascii_alphabetic() || first == '/' || first == '!');
    std::iter::from_fn(move || {
        loop {
            let start =
                rest.match_indices('<').map(|(at, _)| at).find(|&at| is_tag(&rest[at + 1..])).unwrap_or(rest.len());
            let end = if rest.starts_with("<!--") { "-->" } else { ">" };
            let Some((tag, after)) = rest.get(1..).filter(|_| start == 0).and_then(|rest| rest.split_once(end)) else {
                // If nothing closes this tag, nothing closes a later one either.
                let text;
                (text, rest) = rest.split_at(if start == 0 { rest.len() } else { start });
                return (!text.is_empty()).then_some(HtmlToken::Text(text));
            };
            rest = after;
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
    })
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
    /// The tags that are open, each with the style within it.
    open: Vec<(String, TextStyle)>,
    has_space: bool,
    /// What it could not keep.
    pub lost: Option<&'static str>,
}

impl<'a> TextWriter<'a> {
    pub fn new(dialect: Dialect<'a>) -> Self {
        Self { dialect, written: StyledText::default(), open: Vec::new(), has_space: false, lost: None }
    }

    pub fn style(&self) -> TextStyle {
        self.open.last().map(|&(_, style)| style).unwrap_or_default()
    }

    pub fn write(&mut self, token: HtmlToken) {
        const BLOCKS: [&str; 11] = ["p", "div", "li", "tr", "hr", "h1", "h2", "h3", "h4", "h5", "h6"];
        match token {
            HtmlToken::Text(_) if self.open.last().is_some_and(|(name, _)| name == "script" || name == "style") => {}
            HtmlToken::Text(text) => self.text(text),
            HtmlToken::Open(tag) if tag.name == "br" => self.break_line(tag.align("align")),
            HtmlToken::Close(name) if name == "br" => self.break_line(None),
            HtmlToken::Open(Tag { name, .. }) | HtmlToken::Close(name) if name == "td" || name == "th" => {
                self.has_space = true
            }
            HtmlToken::Open(tag) if tag.name == "img" => {
                let size = Size::new(
                    tag.number("width").unwrap_or(32.0),
                    tag.number("height").or(tag.number("width")).unwrap_or(32.0),
                );
                (self.written.markup.icon, self.lost) = (Some(Icon { size, is_above: true }), Some("images"));
            }
            HtmlToken::Open(tag) => {
                if BLOCKS.contains(&&*tag.name) {
                    self.end_line();
                }
                if tag.name == "i" && tag.get("class").is_some_and(|class| class.contains("fa-")) {
                    self.written.markup.icon = Some(Icon { size: ICON_SIZE, is_above: false });
                }
                self.lost = self.lost.or(["sub", "sup"].contains(&&*tag.name).then_some("raised and lowered text"));
                if self.open.len() < DEEPEST && tag.name != "hr" && !tag.attributes.ends_with('/') {
                    let style = self.style_within(&tag);
                    self.open.push((tag.name, style));
                }
            }
            HtmlToken::Close(name) => {
                if BLOCKS.contains(&&*name) {
                    self.end_line();
                }
                self.open.truncate(self.open.iter().rposition(|(own, _)| *own == name).unwrap_or(DEEPEST));
            }
        }
    }

    fn style_within(&self, tag: &Tag) -> TextStyle {
        let mut style = self.style();
        let scaled = |scale: f64| Some(scale.clamp(0.1, 20.0)).filter(|&scale| scale != 1.0);
        match &*tag.name {
            "b" | "strong" | "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => style.bold = true,
            "i" | "em" => style.italic = true,
            "u" | "ins" => style.underline = true,
            "o" => style.overline = true,
            "s" | "strike" | "del" => style.strike = true,
            "small" | "sub" | "sup" => style.scale = scaled(style.scale.unwrap_or(1.0) * 0.83),
            "big" => style.scale = scaled(style.scale.unwrap_or(1.0) * 1.2),
            "font" => {
                style.color = tag.get("color").and_then(self.dialect.color).or(style.color);
                style.scale =
                    tag.number("point-size").map_or(style.scale, |size| scaled(size / self.dialect.font_size));
            }
            _ => {}
        }
        let declarations =
            tag.get("style").into_iter().flat_map(|rules| rules.split(';')).filter_map(|rule| rule.split_once(':'));
        for (name, value) in declarations.map(|(name, value)| (name.trim(), value.trim())) {
            match name {
                "color" => style.color = (self.dialect.color)(value).or(style.color),
                "font-weight" => style.bold = is_bold(value),
                "font-style" => style.italic = value != "normal",
                "font-size" => {
                    style.scale = css_length(value, self.dialect.font_size)
                        .map_or(style.scale, |size| scaled(size / self.dialect.font_size))
                }
                _ => {}
            }
        }
        style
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
