//! What the head of an image says.

use crate::geometry::Size;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ImageFormat {
    Png,
    Jpeg,
    Svg,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ImageHead {
    pub format: ImageFormat,
    /// As it is shown, and so after `orientation`.
    pub size: Size,
    pub orientation: ExifOrientation,
}

/// How a photograph's pixels are turned to be shown, in this order. Cameras note it, and browsers honour it.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct ExifOrientation {
    /// Rows become columns.
    pub is_transposed: bool,
    pub mirrors_x: bool,
    pub mirrors_y: bool,
}

/// Why an image cannot be used, and the remedy. It follows the words "the figure".
pub type ImageFault = String;
