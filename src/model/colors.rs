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
        /// No real colour is longer, so the parser is spared the rest.
        const LONGEST: usize = 100;
        if text.len() <= LONGEST
            && let Ok(color) = csscolorparser::parse(text)
        {
            return Ok(Self(color.to_rgba8()));
        }
        let detail = format!("{} is no CSS colour, such as \"#27498f\" or \"teal\"", quoted(text));
        Err(Error::new(ErrorCode::InvalidValue, detail))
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
        let [red, green, blue, alpha] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")?;
        if alpha != u8::MAX {
            write!(f, "{alpha:02x}")?;
        }
        Ok(())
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

    /// Red, green, blue and alpha.
    pub(crate) fn channels(self) -> [u8; 4] {
        self.0
    }

    /// What is seen where it lies on `ground`.
    pub(crate) fn over(self, ground: Self) -> Self {
        let alpha = u32::from(self.0[3]);
        let mixed = |channel: usize| {
            ((u32::from(self.0[channel]) * alpha + u32::from(ground.0[channel]) * (255 - alpha)) / 255) as u8
        };
        Self([mixed(0), mixed(1), mixed(2), u8::MAX])
    }

    /// The colour at a `share` of the way from it to `other`.
    pub(crate) fn mixed(self, other: Self, share: f64) -> Self {
        let channel = |place: usize| f64::from(self.0[place]) * (1.0 - share) + f64::from(other.0[place]) * share;
        Self([0, 1, 2, 3].map(|place| channel(place).round() as u8))
    }

    pub(crate) fn solid(self) -> Self {
        let [red, green, blue, _] = self.0;
        Self([red, green, blue, u8::MAX])
    }

    pub(crate) fn is_transparent(self) -> bool {
        self.0[3] == 0
    }

    pub(crate) fn is_dark(self) -> bool {
        // This is the luma of ITU-R BT.601 in thousandths, and the bound is a little above the middle of 0 to 255.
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
        if self.contrast_on(ground) >= contrast {
            return self;
        }
        // The contrasting colour is laid over it in fifteen steps of opacity.
        for alpha in (17..=u8::MAX).step_by(17) {
            let mixed = Self([red, green, blue, alpha]).over(self.over(ground));
            if mixed.contrast_on(ground) >= contrast {
                return mixed;
            }
        }
        ground.contrasting()
    }

    /// The contrast ratio of WCAG 2, from 1 to 21.
    pub(crate) fn contrast_on(self, ground: Self) -> f64 {
        /// WCAG's allowance for the light around a screen.
        const FLARE: f64 = 0.05;
        let of_color = self.over(ground).luminance() + FLARE;
        let of_ground = ground.luminance() + FLARE;
        of_color.max(of_ground) / of_color.min(of_ground)
    }

    /// The relative luminance of sRGB, with a plain gamma curve.
    fn luminance(self) -> f64 {
        let [red, green, blue, _] = self.0.map(|channel| (f64::from(channel) / 255.0).powf(2.2));
        0.2126 * red + 0.7152 * green + 0.0722 * blue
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
