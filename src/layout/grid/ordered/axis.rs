//! One axis as a row of classes: the nodes with one coordinate, which stay on one line. A drawing is the number of
//! lines from each class to the next, its *steps*, so no pair can change sides.

use crate::layout::grid::points::Points;
use crate::support::lists::Lists;
use crate::support::random::Random;

/// How many cells of the input one line may take in. Without a limit, sparse parts such as peninsulas collapse.
const WIDEST_LINE: f64 = 1.25;

pub struct OrderedAxis {
    /// Each class's nodes.
    pub classes: Lists,
    /// From the class before to each, in cells. It is 0 within a block of duplicates.
    gaps: Vec<f64>,
    /// The first class that may share a line with each.
    reaches: Vec<u32>,
    /// The steps that keep every gap to within a cell, and part the blocks.
    pub least: Vec<i64>,
    /// The same, but at least those of plain rounding.
    pub rounded: Vec<i64>,
}

/// Which of the equally good places a cut takes.
pub enum Choice<'a> {
    Any(&'a mut Random),
    WidestGap,
}

impl OrderedAxis {
    pub fn new(points: &Points, axis: usize) -> Self {
        let mut built = Self {
            classes: Lists::new(),
            gaps: Vec::new(),
            reaches: Vec::new(),
            least: Vec::new(),
            rounded: Vec::new(),
        };
        let ranked: Vec<usize> = (0..points.at.len()).map(|rank| points.ranked(axis, rank)).collect();
        let mut members = Vec::new();
        let mut before = ranked.first().map_or(0.0, |&point| points.at[point][axis]);
        for level in ranked.chunk_by(|&a, &b| points.sent[a][axis] == points.sent[b][axis]) {
            members.clear();
            for &point in level {
                let places = points.nodes[point].iter().enumerate();
                members.extend(places.map(|(place, &node)| (points.place_in_block(point, place)[axis], node)));
            }
            members.sort_unstable();
            let at = points.at[level[0]][axis];
            for class in members.chunk_by(|a, b| a.0 == b.0) {
                let gap = (at - before) / points.cell;
                let least = if class[0].0 > 0 { 1 } else { (gap - 1.0).ceil().max(0.0) as i64 };
                built.classes.push(class.iter().map(|&(_, node)| node));
                built.gaps.push(gap);
                built.least.push(least);
                built.rounded.push(least.max(points.round(at) - points.round(before)));
                before = at;
            }
        }
        let mut first = 0;
        let mut breadth = 0.0;
        for (class, gap) in built.gaps.iter().enumerate() {
            breadth += gap;
            while breadth > WIDEST_LINE && first < class {
                first += 1;
                breadth -= built.gaps[first];
            }
            built.reaches.push(first as u32);
        }
        built
    }

    /// In the input, in cells.
    pub fn extent(&self) -> f64 {
        self.gaps.iter().sum()
    }

    /// Notes each node's line, counted from the first, with every step as long as `length` says.
    pub fn locate<T: Copy + Default + std::ops::AddAssign>(
        &self,
        steps: &[i64],
        length: impl Fn(i64) -> T,
        lines: &mut [T],
    ) {
        let mut line = T::default();
        for (class, &step) in self.classes.iter().zip(steps) {
            line += length(step);
            for &node in class.iter() {
                lines[node] = line;
            }
        }
    }

    /// Sets `steps` to `floor` with the fewest cuts added that part all classes with a node in the same of `others`,
    /// which are the lines of the other axis. This is interval stabbing.
    pub fn cut(&self, floor: &[i64], others: &[u32], mut choice: Choice, steps: &mut Vec<i64>) {
        let count = self.classes.len();
        // A line that holds class `c` must begin at `starts[c]` or later.
        let mut latest = vec![0u32; others.len()];
        let mut starts = Vec::with_capacity(count);
        let mut start = 0;
        for ((class, &floor), number) in self.classes.iter().zip(floor).zip(0..) {
            start = class
                .iter()
                .map(|&node| latest[others[node] as usize])
                .fold(if floor > 0 { number } else { self.reaches[number as usize].max(start) }, u32::max);
            for &node in class.iter() {
                latest[others[node] as usize] = number + 1;
            }
            starts.push(start);
        }
        // From the end, lines that are as long as can be give the earliest place of every cut.
        let mut earliest: Vec<usize> = std::iter::successors(Some(count), |&end| {
            Some(starts[end.checked_sub(1)?] as usize).filter(|&start| start > 0)
        })
        .collect();
        steps.clear();
        steps.extend_from_slice(floor);
        let mut cut = 0;
        let mut last = 0;
        while let Some(first) = earliest.pop().filter(|&first| first < count) {
            last += starts[last..].iter().take_while(|&&start| start as usize <= cut).count();
            cut = match &mut choice {
                Choice::Any(random) => [first, last]
                    .get(random.below(8))
                    .copied()
                    .unwrap_or_else(|| first + random.below(last + 1 - first)),
                Choice::WidestGap => {
                    (first..=last).max_by(|&a, &b| self.gaps[a].total_cmp(&self.gaps[b])).unwrap_or(last)
                }
            };
            steps[cut] = steps[cut].max(1);
        }
    }

    /// Lengthens steps until they add up to `total`, first where they are shortest beside the input's gaps.
    pub fn stretch(&self, steps: &mut [i64], total: i64) {
        if steps.iter().sum::<i64>() >= total {
            return;
        }
        let scaled = |scale: f64, class: usize| steps[class].max((scale * self.gaps[class]) as i64);
        let mut fits = 0.0;
        let mut too_much = 2.0 * (total as f64 + steps.len() as f64) / self.extent();
        for _ in 0..50 {
            let scale = f64::midpoint(fits, too_much);
            let is_within = (0..steps.len()).map(|class| scaled(scale, class)).fold(0, i64::saturating_add) <= total;
            *(if is_within { &mut fits } else { &mut too_much }) = scale;
        }
        let bounds: Vec<[i64; 2]> =
            (0..steps.len()).map(|class| [fits, too_much].map(|scale| scaled(scale, class))).collect();
        // Equal gaps grow at the same scale, and share what is left.
        let mut left = total - bounds.iter().map(|[least, _]| least).sum::<i64>();
        let mut growing = bounds.iter().filter(|[least, most]| most > least).count() as i64;
        for (step, [least, most]) in steps.iter_mut().zip(bounds) {
            let extra = i64::from(most > least && 2 * left >= growing);
            (*step, left, growing) = (least + extra, left - extra, growing - i64::from(most > least));
        }
    }
}
