//! The library's way from a drawing to a PNG.

use std::fmt;
use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

use super::fonts::Fonts;
use super::raster::{self, Scale};
use crate::model::drawing::{Drawing, GridDrawing, LabelsDrawing};
use crate::model::warning::Warning;
use crate::support::error::Error;

/// Finding the system's fonts takes a while, so all default options share them.
static SYSTEM_FONTS: LazyLock<Arc<Fonts>> = LazyLock::new(|| Arc::new(Fonts::new(None)));

/// How a PNG is drawn. It needs the feature `png`.
///
/// ```
/// use haichi::{Budget, Edge, FlowOptions, Graph, PngOptions};
///
/// let drawing = haichi::flow(&Graph::from_edges(vec![Edge::new("a", "b")]), &FlowOptions::default(), Budget::default())?;
/// let mut options = PngOptions::default();
/// options.scale = 2.0;
/// assert!(drawing.to_png(&options)?.bytes.starts_with(b"\x89PNG"));
/// # Ok::<(), haichi::Error>(())
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub struct PngOptions {
    /// Pixels for each unit of the drawing, from 0.01 to 100. The default is 1.
    pub scale: f64,
    fonts: Arc<Fonts>,
}

impl PngOptions {
    /// Looks for the letters that the built-in font lacks in this folder, before the system's fonts. It is read once,
    /// when a picture first needs it, so keep these options for further pictures.
    #[must_use]
    pub fn with_fonts(self, folder: impl Into<PathBuf>) -> Self {
        Self { fonts: Arc::new(Fonts::new(Some(folder.into()))), ..self }
    }

    fn draw(&self, svg: &str) -> Result<Png, Error> {
        let scale = Scale::parse(&self.scale.to_string())?;
        let mut warnings = Vec::new();
        let bytes = raster::draw(svg, Some(scale), &self.fonts, &mut warnings)?;
        Ok(Png { bytes, warnings })
    }
}

impl Default for PngOptions {
    fn default() -> Self {
        Self { scale: 1.0, fonts: SYSTEM_FONTS.clone() }
    }
}

impl fmt::Debug for PngOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PngOptions").field("scale", &self.scale).finish_non_exhaustive()
    }
}

/// A drawing as a PNG file.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Png {
    /// The file.
    pub bytes: Vec<u8>,
    /// Whether it was drawn smaller than was asked, or lacks a font. The drawing has its own warnings.
    pub warnings: Vec<Warning>,
}

impl<Stats> Drawing<Stats> {
    /// Its SVG as a PNG. Fails if that would take too much work or memory.
    pub fn to_png(&self, options: &PngOptions) -> Result<Png, Error> {
        options.draw(&self.to_svg())
    }
}

impl GridDrawing {
    /// Its SVG as a PNG. Fails if that would take too much work or memory.
    pub fn to_png(&self, options: &PngOptions) -> Result<Png, Error> {
        options.draw(&self.to_svg())
    }
}

impl LabelsDrawing {
    /// Its SVG as a PNG. Fails if that would take too much work or memory.
    pub fn to_png(&self, options: &PngOptions) -> Result<Png, Error> {
        options.draw(&self.to_svg())
    }
}
