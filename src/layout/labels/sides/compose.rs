//! Labels the sides of a split one after another, each keeping clear of the others.
//!
//! Guarantees: leaders and labels of different sides never meet. The main sides are parted by their line. Otherwise
//! each site gets an opening: a strip from it to its side, with nothing of another side in it.

use super::plan::{Plan, PlanPoint};
use crate::geometry::{Side, distance};
use crate::layout::labels::leaders::Leaders;
use crate::layout::labels::problem::{SideProblem, SideSite};
use crate::model::options::Leader;
use crate::support::budget::{Budget, Stop};

/// Leaders of different sides stay at least this far apart.
const MARGIN: i64 = 300;

/// One side's part of a drawing.
pub struct LabelledSide {
    pub side: Side,
    pub problem: SideProblem,
    pub leaders: Leaders,
}

impl LabelledSide {
    pub fn lengths(&self) -> impl Iterator<Item = f64> {
        self.leaders.lines.iter().map(|line| {
            line.windows(2).map(|pair| distance(pair[0].map(|v| v as f64), pair[1].map(|v| v as f64))).sum()
        })
    }

    /// How far its labels reach beyond its span, at both ends together.
    pub fn overflow(&self) -> i64 {
        let Some([top, bottom]) = self.problem.span else { return 0 };
        let labels = self
            .problem
            .sites
            .iter()
            .zip(self.leaders.lines.iter())
            .map(|(site, line)| (site.half, line[line.len() - 1][1]));
        let [first, last] =
            labels.fold([top, bottom], |[first, last], (half, port)| [first.min(port - half), last.max(port + half)]);
        (top - first) + (last - bottom)
    }

    /// Boxes around its labels and the segments of its leaders.
    fn obstacles(&self, plan: &Plan) -> impl Iterator<Item = [PlanPoint; 2]> {
        self.problem.sites.iter().zip(self.leaders.lines.iter()).flat_map(move |(site, line)| {
            let [run, port] = line[line.len() - 1];
            let label = [
                [run, port - site.half],
                [run - 2 * plan.halves[site.index][self.side.leader_axis()], port + site.half],
            ];
            line.windows(2)
                .map(|pair| [pair[0], pair[1]])
                .chain([label])
                .map(|corners| corners.map(|spot| plan.place(self.side, spot)))
        })
    }
}

/// `parts` has the cross sides, which are off `main_axis`, first. `None` if they leave some site no way out.
pub fn compose(
    plan: &Plan,
    parts: &[(Side, Vec<usize>)],
    (main_axis, leader): (usize, Leader),
    budget: &Budget,
    mut draw: impl FnMut(&SideProblem) -> Option<Leaders>,
) -> Result<Option<Vec<LabelledSide>>, Stop> {
    let mut labelled_sides = Vec::new();
    let mut drawn = Vec::new();
    for (number, &(side, ref members)) in parts.iter().enumerate() {
        let is_cross = side.leader_axis() != main_axis;
        let mut sites: Vec<SideSite> = members.iter().map(|&site| plan.site(side, site)).collect();
        let mut rules = SideProblem { span: plan.span(side), ..plan.rules.clone() };
        let mut obstacles = drawn.clone();
        if is_cross {
            // The corners belong to the main sides.
            rules.span = Some(plan.ends(side));
            for site in sites.iter_mut() {
                site.opening = plan.ends(side);
            }
            obstacles
                .extend(parts[number + 1..].iter().flat_map(|(_, later)| later).map(|&site| [plan.points[site]; 2]));
        } else {
            let farthest = sites.iter().map(|site| site.run).max();
            let opposite = parts
                .iter()
                .filter(|(other, _)| other.leader_axis() == main_axis && *other != side)
                .flat_map(|(_, sites)| sites);
            rules.shares_column = opposite.map(|&site| plan.site(side, site).run).min() == farthest;
        }
        if !obstacles.is_empty() {
            budget.spend(obstacles.len() * (8 + sites.len()))?;
            if !narrow_openings(plan, side, &mut sites, &obstacles) {
                return Ok(None);
            }
        }
        let problem = rules.of(sites);
        let Some(leaders) = draw(&problem) else { return Ok(None) };
        let labelled_side = LabelledSide { side, problem, leaders };
        if is_cross && labelled_side.overflow() > 0 {
            return Ok(None);
        }
        if is_cross {
            let is_outside = |corners: &[PlanPoint; 2]| {
                leader == Leader::Opo && corners.iter().all(|&corner| plan.spot(side, corner)[0] < 0)
            };
            drawn.extend(labelled_side.obstacles(plan).filter(|corners| !is_outside(corners)));
        }
        labelled_sides.push(labelled_side);
    }
    Ok(Some(labelled_sides))
}

/// Returns false if an obstacle lies straight between a site and its side.
fn narrow_openings(plan: &Plan, side: Side, sites: &mut [SideSite], obstacles: &[[PlanPoint; 2]]) -> bool {
    let margin = MARGIN.max(plan.rules.clearance);
    for corners in obstacles {
        let [a, b] = corners.map(|corner| plan.spot(side, corner));
        let run = a[0].min(b[0]) - margin;
        let top = a[1].min(b[1]) - margin;
        let bottom = a[1].max(b[1]) + margin;
        for site in sites.iter_mut().filter(|site| site.run > run) {
            match (site.y <= top, site.y >= bottom) {
                (true, _) => site.opening[1] = site.opening[1].min(top),
                (_, true) => site.opening[0] = site.opening[0].max(bottom),
                _ => return false,
            }
        }
    }
    true
}
