//! The options that a picture needs besides the coordinates.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::colors::Color;

/// The options that a picture needs besides the coordinates.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Appearance {
    /// As asked for.
    pub theme: Theme,
    /// As asked for, in place of the theme's.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub background: Option<Color>,
    /// The size for which labels were wrapped and measured.
    pub font_size: f64,
    /// An `href` becomes a link.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub links: bool,
    /// Back edges and a hierarchy's links look like other edges, because the format has line styles of its own.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub uniform_edges: bool,
}

impl Appearance {
    pub(crate) const FONT_SIZE: f64 = 14.0;

    /// What lines and text are seen against. A see-through background is taken to lie on the theme's.
    pub(crate) fn ground(self) -> Color {
        let of_theme = self.theme.background();
        self.background.map_or(of_theme, |background| background.over(of_theme))
    }

    /// Text is set at the usual size, and then scaled by this.
    pub(crate) fn zoom(self) -> f64 {
        self.font_size / Self::FONT_SIZE
    }
}

/// The colours of a picture.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Theme {
    /// Dark on white.
    Light,
    /// Light on near-black.
    Dark,
}

impl Theme {
    fn background(self) -> Color {
        Palette::of(self).background
    }

    /// The one that reads on this background. `None` if it is so see-through that the page behind it decides.
    #[cfg(feature = "formats")]
    pub(crate) fn suited_to(background: Color) -> Option<Self> {
        let is_dark_on = |theme: Self| background.over(theme.background()).is_dark();
        match (is_dark_on(Self::Light), is_dark_on(Self::Dark)) {
            (true, true) => Some(Self::Dark),
            (false, false) => Some(Self::Light),
            _ => None,
        }
    }
}

/// The colours of a theme that code has to know. The SVG's style sheet takes them from here.
#[derive(Clone, Copy)]
pub struct Palette {
    pub background: Color,
    /// Of edges and of nodes' outlines.
    pub line: Color,
    pub node_fill: Color,
    pub group_line: Color,
    /// A group's fill is see-through, so that each nested one is stronger.
    pub group_tint: Color,
    pub group_opacity: f64,
}

impl Palette {
    pub fn of(theme: Theme) -> Self {
        match theme {
            Theme::Light => Self {
                background: Color::opaque(0xffffff),
                line: Color::opaque(0x27498f),
                node_fill: Color::opaque(0xf1f5fd),
                group_line: Color::opaque(0x93a0b8),
                group_tint: Color::opaque(0x64789b),
                group_opacity: 0.08,
            },
            Theme::Dark => Self {
                background: Color::opaque(0x12161e),
                line: Color::opaque(0x8fb0f2),
                node_fill: Color::opaque(0x1d2638),
                group_line: Color::opaque(0x56627a),
                group_tint: Color::opaque(0x8fb0f2),
                group_opacity: 0.07,
            },
        }
    }
}
