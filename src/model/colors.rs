//! Colours. Each is parsed on the way in, so nothing but a colour can reach a picture.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::error::{Error, ErrorCode, quoted};

/// A CSS colour: a name, `#rrggbb`, `rgb(…)`, `hsl(…)` and the like. It comes back as `#rrggbb` or `#rrggbbaa`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ToSchema)]
#[serde(try_from = "String", into = "String")]
#[schema(value_type = String, example = "#27498f")]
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

    /// Black or white, whichever reads better on it. `None` if the background shows through.
    pub(crate) fn contrast(self) -> Option<Self> {
        let [red, green, blue, alpha] = self.0.map(u32::from);
        (alpha > 160)
            .then(|| Self::opaque(if 299 * red + 587 * green + 114 * blue > 140_000 { 0x151a23 } else { 0xffffff }))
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
