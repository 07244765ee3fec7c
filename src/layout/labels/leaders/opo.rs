//! Leaders that run out of the frame, along a gutter, and out again. Labels have to keep their leaders' order, so the
//! best drawing is that of a fixed order.

use super::lines::Leaders;
use super::po;
use super::separate::Separator;
use crate::layout::labels::problem::{FAR, SideProblem, SideSite, USUAL_CLEARANCE, by_site, order_of};
use crate::layout::labels::stack::Stack;
use crate::layout::labels::sweep;
use crate::model::options::{Leader, Objective};
use crate::support::budget::Budget;
use crate::support::lists::Lists;

const WIDEST_PITCH: i64 = 600;

pub fn draw(problem: &SideProblem, budget: &Budget) -> Option<Leaders> {
    // Where a leader leaves the frame is a `po` labelling too, with labels of no height. Only sites that are nearly level make it jog.
    let sites = problem.sites.iter().map(|site| SideSite { half: 0, ..*site }).collect();
    let inside = SideProblem { sites, gap: problem.clearance, span: None, ..*problem };
    let mut exits = sweep::first_drawing(&inside);
    if problem.is_lenient && problem.sites.iter().zip(&exits).any(|(site, &exit)| site.y != exit) {
        let mut separator = Separator::new(&inside, Leader::Po, problem.clearance, exits, budget);
        separator.run(0.0);
        exits = separator.ports;
    }
    let inner = po::trace(&inside, &exits);

    let count = problem.sites.len() as i64;
    let edge = inner.lines.items().last().map_or(0, |port| port[0]);
    let gutter = (1200 + 200 * count).min(9000).max(4 * count);
    let outside = |site: &SideSite, exit: i64| SideSite {
        y: exit,
        run: site.length(exit) - edge + gutter,
        opening: [-FAR, FAR],
        ..*site
    };
    let order = order_of(&exits);
    let ordered: Vec<SideSite> = order.iter().map(|&site| outside(&problem.sites[site], exits[site])).collect();
    let stack = Stack::plain(problem, ordered.iter());
    let longest = stack.least_longest()?;
    let ports = stack.ports(if problem.objective == Objective::Longest { longest } else { FAR });

    let lower_bound = match problem.sites.iter().zip(&exits).all(|(site, &exit)| site.y == exit) {
        true => SideProblem { sites: ordered.clone(), ..*problem }.score(&ports).1,
        false => SideProblem { sites: problem.sites.iter().map(|site| outside(site, site.y)).collect(), ..*problem }
            .lower_bound(),
    };
    let chains = chains(&ordered, &ports);
    let widest = chains.iter().map(|chain| chain.len() as i64 + 1).max().unwrap_or(0);
    let gutter = if problem.is_lenient { gutter.max(widest * problem.clearance) } else { gutter };
    let tracks = by_site(&order, tracks(&chains, gutter));
    let ports = by_site(&order, ports);
    let mut lines = Lists::new();
    for (site, line) in inner.lines.iter().enumerate() {
        let track = edge - tracks[site];
        lines.push(line.iter().copied().chain([
            [track, exits[site]],
            [track, ports[site]],
            [edge - gutter, ports[site]],
        ]));
    }
    Some(Leaders { lines, lower_bound, ..inner })
}

/// The runs of leaders that overlap in the gutter, each leader as the way that it goes there.
fn chains(sites: &[SideSite], ports: &[i64]) -> Vec<Vec<i64>> {
    let slots: Vec<usize> = (0..sites.len()).collect();
    let way = |slot: usize| (ports[slot] - sites[slot].y).signum();
    let overlap = |&upper: &usize, &lower: &usize| {
        way(upper) == way(lower)
            && ports[lower].min(sites[lower].y) < ports[upper].max(sites[upper].y) + USUAL_CLEARANCE
    };
    slots.chunk_by(overlap).map(|chain| chain.iter().map(|&slot| way(slot)).collect()).collect()
}

/// How far into the gutter each leader turns. Of two that overlap, the one ahead turns first.
fn tracks(chains: &[Vec<i64>], gutter: i64) -> Vec<i64> {
    let turns = chains.iter().flat_map(|chain| {
        let count = chain.len() as i64;
        let pitch = (gutter / (count + 1)).min(WIDEST_PITCH) * if chain[0] < 0 { 1 } else { -1 };
        (0..count).map(move |place| (gutter - pitch * (count - 1)) / 2 + pitch * place)
    });
    turns.collect()
}
