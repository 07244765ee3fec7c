//! The figure in whole hundredths, and each side's view of it.

use crate::geometry::hundredths;
use crate::geometry::{Point, Side};
use crate::graph::ResolvedFigure;
use crate::layout::labels::leaders::SidePoint;
use crate::layout::labels::problem::{FAR, SideProblem, SideSite, USUAL_CLEARANCE};
use crate::model::options::{LabelsOptions, Span};

pub type PlanPoint = [i64; 2];

/// So many of a map's sites at each end may be outliers. Among the states of the US, that is two.
const OUTLIER_SHARE: f64 = 0.05;

pub struct Plan {
    /// Its two corners.
    frame: [PlanPoint; 2],
    /// The corners of the part of it that labels stand along. In a plot, that keeps leaders from running along an axis's numbers.
    spanned: [PlanPoint; 2],
    pub points: Vec<PlanPoint>,
    /// Half of each label's width and height.
    pub halves: Vec<[i64; 2]>,
    is_confined: bool,
    /// On a map, the corners of the box round the sites without their outliers. Otherwise those of the frame.
    core: [PlanPoint; 2],
    /// With no sites.
    pub rules: SideProblem,
}

impl Side {
    /// The axis along which its leaders run out.
    pub(crate) fn leader_axis(self) -> usize {
        usize::from(matches!(self, Self::Top | Self::Bottom))
    }

    /// 1 if it is at the larger end of that axis, else -1.
    pub(crate) fn sign(self) -> i64 {
        if matches!(self, Self::Right | Self::Bottom) { 1 } else { -1 }
    }
}

impl Plan {
    pub fn new(figure: &ResolvedFigure, options: &LabelsOptions) -> Self {
        let at_least = |length: f64| (length * 100.0 - 1e-6).ceil() as i64;
        let frame = figure.stage.frame.corners().map(|corner| corner.map(hundredths));
        let inside = |point: Point| [0, 1].map(|axis| hundredths(point[axis]).clamp(frame[0][axis], frame[1][axis]));
        let halves = figure
            .texts
            .iter()
            .map(|text| [text.size.width, text.size.height].map(|extent| at_least(extent / 2.0).max(1)));
        let gap = at_least(options.label_gap);
        let is_lenient = options.clearance == 0.0;
        let objective = options.objective;
        let clearance = if is_lenient { USUAL_CLEARANCE } else { at_least(options.clearance) };
        let points: Vec<PlanPoint> = figure.stage.points.iter().map(|&point| inside(point)).collect();
        Self {
            frame,
            core: if figure.stage.is_map && !points.is_empty() { core(&points) } else { frame },
            spanned: figure
                .stage
                .plot
                .as_ref()
                .map_or(frame, |plot| plot.area.corners().map(|corner| corner.map(hundredths))),
            points,
            halves: halves.collect(),
            is_confined: options.span == Span::Frame,
            rules: SideProblem {
                sites: Vec::new(),
                gap,
                clearance,
                is_lenient,
                objective,
                span: None,
                shares_column: false,
            },
        }
    }

    fn edge(&self, side: Side) -> i64 {
        self.frame[usize::from(side.sign() > 0)][side.leader_axis()]
    }

    /// The part of a leader that only crosses the open sea, between a side and all but the outliers.
    pub fn open_run(&self, side: Side) -> i64 {
        self.spot(side, self.core[usize::from(side.sign() > 0)])[0]
    }

    /// Where a side begins and ends.
    pub fn ends(&self, side: Side) -> [i64; 2] {
        self.spanned.map(|corner| corner[1 - side.leader_axis()])
    }

    pub fn length(&self, side: Side) -> i64 {
        self.ends(side)[1] - self.ends(side)[0]
    }

    pub fn span(&self, side: Side) -> Option<[i64; 2]> {
        self.is_confined.then(|| self.ends(side))
    }

    /// The room that a site's label takes along a side, with its gap.
    pub fn pitch(&self, side: Side, site: usize) -> i64 {
        2 * self.halves[site][1 - side.leader_axis()] + self.rules.gap
    }

    pub fn spot(&self, side: Side, place: PlanPoint) -> SidePoint {
        [side.sign() * (self.edge(side) - place[side.leader_axis()]), place[1 - side.leader_axis()]]
    }

    pub fn place(&self, side: Side, [run, along]: SidePoint) -> PlanPoint {
        let mut place = [along; 2];
        place[side.leader_axis()] = self.edge(side) - side.sign() * run;
        place
    }

    pub fn site(&self, side: Side, index: usize) -> SideSite {
        let [run, y] = self.spot(side, self.points[index]);
        SideSite { index, y, run, half: self.halves[index][1 - side.leader_axis()], opening: [-FAR, FAR], column: 0 }
    }
}

fn core(points: &[PlanPoint]) -> [PlanPoint; 2] {
    let outliers = (OUTLIER_SHARE * points.len() as f64) as usize;
    let mut corners = [[0; 2]; 2];
    for axis in 0..2 {
        let mut coordinates: Vec<i64> = points.iter().map(|point| point[axis]).collect();
        coordinates.sort_unstable();
        corners[0][axis] = coordinates[outliers];
        corners[1][axis] = coordinates[points.len() - 1 - outliers];
    }
    corners
}
