//! Colours. Each is parsed on the way in, so nothing but a colour can reach a picture.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::support::error::{Error, ErrorCode, quoted};

/// A CSS colour: a name, `#rrggbb`, `rgb(…)`, `hsl(…)` and the like. It comes back as `#rrggbb` or `#rrggbbaa`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ToSchema)]
#[serde(try_from = "String", into = "String")]
#[schema(value_type = String, format = "color", example = "#27498f")]
pub struct Color([u8; 4]);

impl FromStr for Color {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        const LONGEST: usize = 100;
        let color = Some(text).filter(|text| text.len() <= LONGEST).and_then(|text| csscolorparser::parse(text).ok());
        let refusal = || {
            Error::new(
                ErrorCode::InvalidValue,
                format!("{} is no CSS colour, such as \"#27498f\" or \"teal\"", quoted(text)),
            )
        };
        color.map(|color| Self(color.to_rgba8())).ok_or_else(refusal)
    }
}

impl TryFrom<String> for Color {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("#")?;
        self.0[..if self.0[3] == u8::MAX { 3 } else { 4 }].iter().try_for_each(|channel| write!(f, "{channel:02x}"))
    }
}

impl From<Color> for String {
    fn from(color: Color) -> Self {
        color.to_string()
    }
}

impl Color {
    pub(crate) const fn opaque(rgb: u32) -> Self {
        Self((rgb << 8 | 0xff).to_be_bytes())
    }

    #[cfg(feature = "formats")]
    pub(crate) const fn new(channels: [u8; 4]) -> Self {
        Self(channels)
    }

    #[cfg(feature = "formats")]
    pub(crate) fn faded(self, opacity: f64) -> Self {
        let [red, green, blue, alpha] = self.0;
        Self([red, green, blue, (f64::from(alpha) * opacity).round() as u8])
    }

    /// What is seen where it lies on `ground`.
    pub(crate) fn over(self, ground: Self) -> Self {
        let alpha = u32::from(self.0[3]);
        let mixed = |channel: usize| {
            ((u32::from(self.0[channel]) * alpha + u32::from(ground.0[channel]) * (255 - alpha)) / 255) as u8
        };
        Self([mixed(0), mixed(1), mixed(2), u8::MAX])
    }

    pub(crate) fn solid(self) -> Self {
        let [red, green, blue, _] = self.0;
        Self([red, green, blue, u8::MAX])
    }

    pub(crate) fn is_transparent(self) -> bool {
        self.0[3] == 0
    }

    pub(crate) fn is_dark(self) -> bool {
        let [red, green, blue, _] = self.0.map(u32::from);
        299 * red + 587 * green + 114 * blue <= 140_000
    }

    /// Near-black or white, whichever reads better on it.
    pub(crate) fn contrasting(self) -> Self {
        Self::opaque(if self.is_dark() { 0xffffff } else { 0x151a23 })
    }

    /// Itself, or as little lighter or darker as gives this contrast.
    pub(crate) fn legible_on(self, ground: Self, contrast: f64) -> Self {
        let Self([red, green, blue, _]) = ground.contrasting();
        let steps = (1..=15).map(|step| Self([red, green, blue, 17 * step]).over(self.over(ground)));
        [self]
            .into_iter()
            .chain(steps)
            .find(|color| color.contrast_on(ground) >= contrast)
            .unwrap_or(ground.contrasting())
    }

    /// The contrast ratio of WCAG 2, from 1 to 21.
    pub(crate) fn contrast_on(self, ground: Self) -> f64 {
        let [own, other] = [self.over(ground), ground].map(|color| {
            let [red, green, blue, _] = color.0.map(|channel| (f64::from(channel) / 255.0).powf(2.2));
            0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05
        });
        own.max(other) / own.min(other)
    }
}

/// Colours in place of the theme's.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields, expecting = "an object with `fill`, `stroke` or `text`")]
#[non_exhaustive]
pub struct Colors {
    /// Of a node's inside, or behind an edge's label.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fill: Option<Color>,
    /// Of a node's outline, or of an edge.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stroke: Option<Color>,
    /// Of the label. By default it contrasts with `fill`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<Color>,
}

impl Colors {
    pub(crate) fn unless_empty(self) -> Option<Self> {
        (self != Self::default()).then_some(self)
    }
}
