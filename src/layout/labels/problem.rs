//! The sites that are labelled on one side, turned so that it is the right one. Lengths are whole hundredths, so that
//! legality is decided exactly.
//!
//! A drawing is a port for each site: the y at which its leader reaches the side. With `po` leaders it is legal if
//! labels keep their gap and, for every two sites, the nearer one and its port lie on the same side of the farther
//! one's port, the site by at least the clearance. Sites in one column instead keep their order.

use crate::model::options::Objective;

/// Beyond any drawing, and still safe to add to.
pub const FAR: i64 = i64::MAX / 16;
/// Unless a clearance is asked for, it is the usual one, which clears the dots of our pictures, or in a crowd the least.
pub const USUAL_CLEARANCE: i64 = 400;
pub const LEAST_CLEARANCE: i64 = 100;

#[derive(Debug, Clone, Copy)]
pub struct SideSite {
    /// Its place in the request.
    pub index: usize,
    pub y: i64,
    /// Its distance from the side.
    pub run: i64,
    /// Half its label's height.
    pub half: i64,
    /// The ports that other sides leave to it.
    pub opening: [i64; 2],
    /// Columns are numbered from the side inwards. Most hold one site.
    pub column: usize,
}

#[derive(Clone)]
pub struct SideProblem {
    /// From the top.
    pub sites: Vec<SideSite>,
    pub gap: i64,
    pub clearance: i64,
    /// No clearance was asked for, so it may give way, and leaders also keep it from each other where they can.
    pub is_lenient: bool,
    pub objective: Objective,
    /// The top and bottom for labels, if they are confined.
    pub span: Option<[i64; 2]>,
    /// The opposite side also has sites in the farthest column, so no leader may run along it.
    pub shares_column: bool,
}

/// Smaller is better: how far labels overflow, then the objective, then the other one.
pub type Score = (i64, i64, i64);

impl Objective {
    /// The longest and the total length in the order in which they count.
    pub(super) fn rank(self, longest: i64, total: i64) -> [i64; 2] {
        if self == Self::Longest { [longest, total] } else { [total, longest] }
    }
}

impl SideProblem {
    /// The same rules for these sites.
    pub fn of(&self, mut sites: Vec<SideSite>) -> Self {
        number_columns(&mut sites, self.shares_column);
        sites.sort_unstable_by_key(|site| (site.y, -site.run, site.index));
        Self { sites, ..*self }
    }

    /// The room that a label takes in a block, with the gap after it.
    pub fn pitch(&self, site: &SideSite) -> i64 {
        2 * site.half + self.gap
    }

    /// The height of a block of these sites' labels.
    pub fn height(&self, sites: &[SideSite]) -> i64 {
        sites.iter().map(|site| self.pitch(site)).sum::<i64>() - self.gap
    }

    /// The first and last port that a site may take with a leader of at most `cap`.
    pub fn window(&self, site: &SideSite, cap: i64) -> [i64; 2] {
        let [top, bottom] = self.span.unwrap_or([-FAR, FAR]);
        let reach = cap - site.run;
        [
            site.opening[0].max(top + site.half).max(site.y - reach),
            site.opening[1].min(bottom - site.half).min(site.y + reach),
        ]
    }

    pub fn score(&self, ports: &[i64]) -> Score {
        let mut overflow = 0;
        let mut longest = 0;
        let mut total = 0i64;
        for (site, &port) in self.sites.iter().zip(ports) {
            let [first, last] = self.window(site, FAR);
            overflow = overflow.max(first - port).max(port - last);
            (longest, total) = (longest.max(site.length(port)), total.saturating_add(site.length(port)));
        }
        let [first, second] = self.objective.rank(longest, total);
        (overflow, first, second)
    }

    /// Whether keeping each column's order loses nothing. Otherwise a search's failure proves nothing.
    pub fn has_harmless_ties(&self) -> bool {
        let mut firsts: Vec<Option<(i64, i64)>> = vec![None; self.sites.len()];
        let is_level = self.sites.windows(2).all(|pair| pair[0].half == pair[1].half);
        self.sites.iter().all(|site| {
            firsts[site.column].replace((site.run, site.half)).is_none_or(|(run, _)| is_level && run == site.run)
        })
    }

    /// The same problem upside down.
    pub fn mirrored(&self) -> Self {
        let mirror = |site: &SideSite| SideSite { y: -site.y, opening: [-site.opening[1], -site.opening[0]], ..*site };
        Self {
            sites: self.sites.iter().rev().map(mirror).collect(),
            span: self.span.map(|[top, bottom]| [-bottom, -top]),
            ..*self
        }
    }
}

impl SideSite {
    pub fn length(&self, port: i64) -> i64 {
        self.run + (port - self.y).abs()
    }
}

/// Each site's port, from those of the sites in `order`.
pub fn by_site(order: &[usize], ports: Vec<i64>) -> Vec<i64> {
    let mut by_site = vec![0; order.len()];
    for (&site, port) in order.iter().zip(ports) {
        by_site[site] = port;
    }
    by_site
}

/// The sites in the order of their ports.
pub fn order_of(ports: &[i64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..ports.len()).collect();
    order.sort_unstable_by_key(|&site| ports[site]);
    order
}

/// Sites with the same x form a column. Its leaders may each need an x of their own, so a column also takes in the
/// sites that leave it no room for that.
fn number_columns(sites: &mut [SideSite], shares_column: bool) {
    sites.sort_unstable_by_key(|site| (-site.run, site.y));
    let mut column = 0;
    let mut points = 1 + i64::from(shares_column);
    for place in 0..sites.len() {
        let (before, site) = (sites[place.saturating_sub(1)], sites[place]);
        if before.run - site.run >= points {
            (column, points) = (column + 1, 1);
        } else if (before.run, before.y) != (site.run, site.y) {
            points += 1;
        }
        sites[place].column = column;
    }
    for site in sites.iter_mut() {
        site.column = column - site.column;
    }
}
