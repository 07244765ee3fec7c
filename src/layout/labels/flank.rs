//! The sites that are labelled on the right side, in whole hundredths, so that legality is decided exactly.
//!
//! A drawing is a port for each site: the y at which its leader reaches the side. It is legal if labels keep their
//! gap and, for every two sites, the nearer one and its port lie on the same side of the farther one's port, the site
//! by at least the clearance. Sites in one column instead keep their order.

use crate::layout::hundredths;
use crate::model::indexed::IndexedFigure;
use crate::model::options::Span;

#[derive(Debug, Clone, Copy)]
pub struct Site {
    /// Its place in the request.
    pub index: usize,
    pub y: i64,
    /// Its distance from the side.
    pub run: i64,
    /// Half its label's height.
    pub half: i64,
    /// Columns are numbered from the side inwards. Most hold one site.
    pub column: usize,
}

pub struct Flank {
    /// From the top.
    pub sites: Vec<Site>,
    /// The side's x.
    pub side: i64,
    pub gap: i64,
    pub clearance: i64,
    /// The top and bottom for labels, if they are confined and there is room for all.
    pub span: Option<[i64; 2]>,
}

/// Smaller is better: how far labels overflow, the longest leader, all leaders.
pub type Score = (i64, i64, i64);

impl Flank {
    pub fn new(figure: &IndexedFigure, gap: f64, clearance: f64, span: Span) -> Self {
        let at_least = |length: f64| (length * 100.0 - 1e-6).ceil() as i64;
        let side = hundredths(figure.frame.right());
        let sites = figure.sites.iter().zip(&figure.texts).enumerate().map(|(index, (site, text))| {
            let (y, run) = (hundredths(site.y), (side - hundredths(site.x)).max(0));
            Site { index, y, run, half: at_least(text.size.height / 2.0).max(1), column: 0 }
        });
        let mut sites: Vec<Site> = sites.collect();
        number_columns(&mut sites);
        sites.sort_by_key(|site| (site.y, -site.run, site.index));
        let mut flank = Self { sites, side, gap: at_least(gap), clearance: at_least(clearance), span: None };
        let (top, bottom) = (hundredths(figure.frame.y), hundredths(figure.frame.bottom()));
        if span == Span::Frame && flank.height(&flank.sites) <= bottom - top {
            flank.span = Some([top, bottom]);
        }
        flank
    }

    /// The room that a label takes in a block, with the gap after it.
    pub fn pitch(&self, site: &Site) -> i64 {
        2 * site.half + self.gap
    }

    /// The height of a block of these sites' labels.
    pub fn height(&self, sites: &[Site]) -> i64 {
        sites.iter().map(|site| self.pitch(site)).sum::<i64>() - self.gap
    }

    pub fn score(&self, ports: &[i64]) -> Score {
        let [top, bottom] = self.span.unwrap_or([i64::MIN / 2, i64::MAX / 2]);
        self.sites.iter().zip(ports).fold((0, 0, 0), |(overflow, longest, total), (site, &port)| {
            let beyond = (top - (port - site.half)).max(port + site.half - bottom);
            (beyond.max(overflow), site.length(port).max(longest), site.length(port).saturating_add(total))
        })
    }

    /// The same problem upside down.
    pub fn mirrored(&self) -> Self {
        let sites = self.sites.iter().rev().map(|site| Site { y: -site.y, ..*site }).collect();
        Self { sites, span: self.span.map(|[top, bottom]| [-bottom, -top]), ..*self }
    }
}

impl Site {
    pub fn length(&self, port: i64) -> i64 {
        self.run + (port - self.y).abs()
    }
}

/// Sites with the same x form a column. Its leaders may each need an x of their own, so a column also takes in the
/// sites that leave it no room for that.
fn number_columns(sites: &mut [Site]) {
    sites.sort_by_key(|site| (-site.run, site.y));
    let (mut column, mut points) = (0, 1);
    for place in 1..sites.len() {
        let (before, site) = (sites[place - 1], sites[place]);
        if before.run - site.run >= points {
            (column, points) = (column + 1, 1);
        } else if (before.run, before.y) != (site.run, site.y) {
            points += 1;
        }
        sites[place].column = column;
    }
    sites.iter_mut().for_each(|site| site.column = column - site.column);
}
