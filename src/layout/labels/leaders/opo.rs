//! Leaders that run out of the frame, along a gutter, and out again. Labels have to keep their leaders' order, so the
//! best drawing is that of a fixed order.

use super::lines::Leaders;
use super::po;
use crate::layout::labels::problem::{FAR, SideProblem, Site, by_site, order_of};
use crate::layout::labels::stack::Stack;
use crate::layout::labels::sweep;
use crate::model::lists::Lists;
use crate::model::options::Objective;

const WIDEST_PITCH: i64 = 600;

pub fn draw(problem: &SideProblem) -> Option<Leaders> {
    // Where a leader leaves the frame is a `po` labelling too, with labels of no height. Only ties make it jog.
    let sites = problem.sites.iter().map(|site| Site { half: 0, ..*site }).collect();
    let inside = SideProblem { sites, gap: problem.clearance, span: None, ..*problem };
    let exits = sweep::first_drawing(&inside);
    let inner = po::trace(&inside, &exits);

    let count = problem.sites.len() as i64;
    let (edge, gutter) =
        (inner.lines.items().last().map_or(0, |port| port[0]), (1200 + 200 * count).min(9000).max(4 * count));
    let outside = |site: &Site, exit: i64| Site {
        y: exit,
        run: site.length(exit) - edge + gutter,
        opening: [-FAR, FAR],
        ..*site
    };
    let order = order_of(&exits);
    let ordered: Vec<Site> = order.iter().map(|&site| outside(&problem.sites[site], exits[site])).collect();
    let stack = Stack::plain(problem, ordered.iter());
    let longest = stack.least_longest()?;
    let ports = stack.ports(if problem.objective == Objective::Longest { longest } else { FAR });

    let lower_bound = match problem.sites.iter().zip(&exits).all(|(site, &exit)| site.y == exit) {
        true => SideProblem { sites: ordered.clone(), ..*problem }.score(&ports).1,
        false => SideProblem { sites: problem.sites.iter().map(|site| outside(site, site.y)).collect(), ..*problem }
            .lower_bound(),
    };
    let (tracks, ports) = (by_site(&order, tracks(&ordered, &ports, gutter)), by_site(&order, ports));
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

/// How far into the gutter each leader turns. Of two that overlap, the one ahead turns first.
fn tracks(sites: &[Site], ports: &[i64], gutter: i64) -> Vec<i64> {
    let slots: Vec<usize> = (0..sites.len()).collect();
    let way = |slot: usize| (ports[slot] - sites[slot].y).signum();
    let overlap = |&upper: &usize, &lower: &usize| {
        way(upper) == way(lower)
            && ports[lower].min(sites[lower].y) <= ports[upper].max(sites[upper].y) + WIDEST_PITCH / 2
    };
    let turns = slots.chunk_by(overlap).flat_map(|chain| {
        let count = chain.len() as i64;
        let pitch = (gutter / (count + 1)).min(WIDEST_PITCH) * if way(chain[0]) < 0 { 1 } else { -1 };
        (0..count).map(move |place| (gutter - pitch * (count - 1)) / 2 + pitch * place)
    });
    turns.collect()
}
