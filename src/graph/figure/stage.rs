//! Where a figure's sites stand in the picture, and what is drawn behind them.

use crate::geometry::{Point, Rect};
use crate::model::figure::{PlacedImage, PlacedOutline, Plot};

#[derive(Default)]
pub struct FigureStage {
    pub frame: Rect,
    /// Each site's place, within the frame.
    pub points: Vec<Point>,
    /// One for each site of a map, and none otherwise.
    pub outlines: Vec<Option<PlacedOutline>>,
    pub is_map: bool,
    pub base_map: Vec<PlacedOutline>,
    pub image: Option<PlacedImage>,
    pub plot: Option<Plot>,
}
