//! The leaders of a legal drawing. Where runs along the side would coincide, the inner ones first jog towards it.

use super::Flank;
use crate::model::geometry::Point;
use crate::model::lists::Lists;

/// The distance between jogged runs where there is room, in hundredths.
const JOG: i64 = 300;

pub struct Leaders {
    /// In request order: the site, the end of its jog, the bend and the port.
    pub lines: Vec<[Point; 4]>,
    pub may_touch: bool,
}

pub fn trace(flank: &Flank, ports: &[i64]) -> Leaders {
    let sites = &flank.sites;
    let count = sites.iter().map(|site| site.column + 1).max().unwrap_or(0);
    let columns = Lists::group(count, sites.iter().enumerate().map(|(place, site)| (site.column, place)));
    // How far from the side each leader runs along it.
    let mut runs: Vec<i64> = sites.iter().map(|site| site.run).collect();
    let mut inner_limit = None;
    let mut may_touch = false;
    for column in columns.iter() {
        let own_runs = column.iter().map(|&site| sites[site].run);
        let room = inner_limit.map_or(i64::MAX, |limit: i64| own_runs.clone().min().unwrap_or(0) - limit - 1);
        inner_limit = own_runs.max();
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
        let step = (room / (steps as i64 + 1)).clamp(1, JOG);
        for pair @ (outer, inner) in passing {
            runs[inner] = runs[inner].min(runs[outer] - if needs_step(&pair) { step } else { 0 });
        }
    }

    // Jogs from the frame's very edge push the labels out.
    let port_run = runs.iter().copied().min().unwrap_or(0).min(0);
    let point = |run: i64, y: i64| [(flank.side - run) as f64 / 100.0, y as f64 / 100.0];
    let mut lines = vec![[[0.0; 2]; 4]; sites.len()];
    for ((site, &port), run) in sites.iter().zip(ports).zip(runs) {
        lines[site.index] = [point(site.run, site.y), point(run, site.y), point(run, port), point(port_run, port)];
    }
    Leaders { lines, may_touch }
}
