//! Leaders that run along the side, then out to it. Where runs along the side would coincide, the inner ones first jog
//! towards it.

use super::lines::Leaders;
use crate::layout::labels::problem::SideProblem;
use crate::layout::labels::{cluster, exact, sweep};
use crate::model::options::LabelsMethod;
use crate::support::budget::Budget;
use crate::support::lists::Lists;

/// The distance between jogged runs where there is room, in hundredths. A given clearance asks for the shortest leaders.
const JOG: i64 = 800;
const TIGHT_JOG: i64 = 300;

/// `None` if no drawing fits.
pub fn draw(problem: &SideProblem, method: LabelsMethod, budget: &Budget) -> Option<Leaders> {
    let first = sweep::first_drawing(problem);
    let exact::Solution { ports, lower_bound, is_at_limit } = match method {
        LabelsMethod::Exact => exact::solve(problem, first, budget)?,
        LabelsMethod::Cluster => {
            let ports =
                cluster::place(problem, budget).into_iter().chain([first]).min_by_key(|ports| problem.score(ports))?;
            exact::Solution { ports, lower_bound: problem.lower_bound(), is_at_limit: false }
        }
    };
    Some(Leaders { lower_bound, is_at_limit, is_settled: problem.score(&ports).0 == 0, ..trace(problem, &ports) })
}

/// The leaders of a legal drawing.
pub fn trace(problem: &SideProblem, ports: &[i64]) -> Leaders {
    let sites = &problem.sites;
    let count = sites.iter().map(|site| site.column + 1).max().unwrap_or(0);
    let columns = Lists::group(count, sites.iter().enumerate().map(|(place, site)| (site.column, place)));
    // How far from the side each leader runs along it.
    let mut runs: Vec<i64> = sites.iter().map(|site| site.run).collect();
    let mut inner_limit = None;
    let mut may_touch = false;
    for (number, column) in columns.iter().enumerate() {
        let column_runs = column.iter().map(|&site| sites[site].run);
        let room = inner_limit.map_or(i64::MAX, |limit: i64| column_runs.clone().min().unwrap_or(0) - limit);
        inner_limit = column_runs.max();
        let pairs = || column.windows(2).map(|pair| (pair[0], pair[1]));
        may_touch |= pairs().any(|(a, b)| sites[a].y == sites[b].y && sites[a].run != sites[b].run);

        // A leader that passes its neighbour's site steps around it; the neighbour is further out on the same way.
        let upwards = pairs().filter(|&(outer, inner)| ports[inner] <= sites[outer].y);
        let downwards = pairs().rev().filter(|&(inner, outer)| ports[inner] >= sites[outer].y).map(|(a, b)| (b, a));
        let passing: Vec<(usize, usize)> = upwards.chain(downwards).collect();
        let needs_step =
            |&(outer, inner): &(usize, usize)| (sites[outer].y, sites[outer].run) != (sites[inner].y, sites[inner].run);
        let chains = passing.chunk_by(|a, b| a.1 == b.0);
        let steps = chains.map(|chain| chain.iter().filter(|pair| needs_step(pair)).count()).max().unwrap_or(0);
        let is_shared = problem.shares_column && number + 1 == count;
        let step = (room / (steps as i64 + 1 + i64::from(is_shared)))
            .clamp(1, if problem.is_lenient { JOG } else { TIGHT_JOG });
        if is_shared {
            for &site in column.iter() {
                runs[site] -= step;
            }
        }
        for pair @ (outer, inner) in passing {
            runs[inner] = runs[inner].min(runs[outer] - if needs_step(&pair) { step } else { 0 });
        }
    }

    // Jogs from the frame's very edge push the labels out.
    let mut port_run = runs.iter().copied().min().unwrap_or(0).min(0);
    // A leader that ran along its label would not show which one it is.
    let turns = sites.iter().zip(ports).zip(&runs).filter(|((site, port), _)| site.y != **port && site.half > 0);
    if problem.is_lenient && { turns }.any(|(_, &run)| run <= port_run + JOG / 16) {
        port_run -= JOG;
    }
    let mut lines = Lists::new();
    for ((site, &port), run) in sites.iter().zip(ports).zip(runs) {
        lines.push([[site.run, site.y], [run, site.y], [run, port], [port_run, port]]);
    }
    Leaders { may_touch, clearance: problem.clearance, ..Leaders::new(lines, 0) }
}
