//! Random changes to a skeleton, most of them aimed at shortening one link.

use super::skeleton::Skeleton;
use crate::layout::random::Random;

pub struct Mover {
    pub random: Random,
    /// From each end of a link up to the child of their common ancestor.
    paths: [Vec<usize>; 2],
}

fn place_of(skeleton: &Skeleton, unit: usize) -> usize {
    skeleton.children(skeleton.parent(unit)).iter().position(|&child| child == unit).unwrap_or(0)
}

fn last_place(skeleton: &Skeleton, unit: usize) -> usize {
    skeleton.children(skeleton.parent(unit)).len() - 1
}

/// Moves a unit to another place among its siblings.
pub fn shift(skeleton: &mut Skeleton, unit: usize, to: usize) {
    let from = place_of(skeleton, unit);
    if from != to {
        let between = &mut skeleton.family_mut(skeleton.parent(unit))[from.min(to)..=from.max(to)];
        if from < to { between.rotate_left(1) } else { between.rotate_right(1) }
    }
}

/// Mirrors the siblings from a unit to another place.
fn turn(skeleton: &mut Skeleton, unit: usize, to: usize) {
    let (from, parent) = (place_of(skeleton, unit), skeleton.parent(unit));
    skeleton.family_mut(parent)[from.min(to)..=from.max(to)].reverse();
    (from.min(to)..=from.max(to)).for_each(|place| skeleton.mirror(skeleton.children(parent)[place]));
}

impl Mover {
    pub fn new() -> Self {
        Self { random: Random::new(1), paths: Default::default() }
    }

    pub fn change(&mut self, skeleton: &mut Skeleton) {
        let span =
            |link: usize| (skeleton.xs[skeleton.links[link].source] - skeleton.xs[skeleton.links[link].target]).abs();
        let [a, b] = [(); 2].map(|()| self.random.below(skeleton.links.len()));
        let link = if span(a) >= span(b) { a } else { b };
        self.climb(skeleton, link);
        let end = self.random.below(2);
        let end = if self.paths[end].is_empty() { 1 - end } else { end };
        let Some(unit) = self.random.pick(&self.paths[end]) else { return };
        let ends = [skeleton.links[link].source, skeleton.links[link].target];
        let rightwards = skeleton.xs[ends[end]] < skeleton.xs[ends[1 - end]];
        match self.random.below(100) {
            0..8 if skeleton.links[link].is_rival => self.adopt(skeleton, link),
            0..25 => {
                let to = self.aim(skeleton, unit, end, rightwards);
                shift(skeleton, unit, to);
                if self.random.one_in(3) {
                    skeleton.mirror(unit);
                }
            }
            25..35 => skeleton.mirror(unit),
            35..50 => {
                let to = self.aim(skeleton, unit, end, rightwards);
                turn(skeleton, unit, to);
            }
            50..60 => {
                self.pull(skeleton, end, rightwards);
                if self.random.one_in(2) {
                    self.pull(skeleton, 1 - end, !rightwards);
                }
            }
            _ => {
                let parent = if self.random.one_in(5) { ends[end] } else { skeleton.parent(unit) };
                if let Some(sibling) = self.random.pick(skeleton.children(parent)) {
                    self.scatter(skeleton, sibling);
                }
            }
        }
    }

    /// Moves one of the `free` nodes and nothing else.
    pub fn change_one_of(&mut self, skeleton: &mut Skeleton, free: &[usize]) {
        let link = self.random.below(skeleton.links.len());
        match self.random.pick(free) {
            _ if skeleton.links[link].is_rival => self.adopt(skeleton, link),
            Some(unit) => self.scatter(skeleton, unit),
            None => {}
        }
    }

    fn climb(&mut self, skeleton: &Skeleton, link: usize) {
        let mut tips = [skeleton.links[link].source, skeleton.links[link].target];
        self.paths.iter_mut().for_each(Vec::clear);
        while tips[0] != tips[1] {
            let deeper = usize::from(skeleton.depths[tips[1]] > skeleton.depths[tips[0]]);
            let (unit, parent) = (tips[deeper], skeleton.parent(tips[deeper]));
            // An only child has nowhere to go.
            self.paths[deeper].extend((skeleton.children(parent).len() > 1).then_some(unit));
            tips[deeper] = parent;
        }
    }

    /// A place for a unit above one `end` that is nearer to the other end.
    fn aim(&mut self, skeleton: &Skeleton, unit: usize, end: usize, rightwards: bool) -> usize {
        let (from, last) = (place_of(skeleton, unit), last_place(skeleton, unit));
        let goal = match self.paths[1 - end].last().filter(|&&other| skeleton.parent(other) == skeleton.parent(unit)) {
            Some(&other) => {
                let there = place_of(skeleton, other);
                if self.random.one_in(3) {
                    there
                } else if from < there {
                    there - 1
                } else {
                    there + 1
                }
            }
            None if rightwards => last,
            None => 0,
        };
        if self.random.one_in(3) { from.min(goal) + self.random.below(from.abs_diff(goal) + 1) } else { goal }
    }

    /// Brings one end towards the other on every level.
    fn pull(&mut self, skeleton: &mut Skeleton, end: usize, rightwards: bool) {
        let by_turning = self.random.one_in(2);
        for step in (0..self.paths[end].len()).rev() {
            let unit = self.paths[end][step];
            let to = self.aim(skeleton, unit, end, rightwards);
            if by_turning && to != place_of(skeleton, unit) {
                turn(skeleton, unit, to)
            } else {
                shift(skeleton, unit, to)
            }
        }
    }

    fn scatter(&mut self, skeleton: &mut Skeleton, unit: usize) {
        let last = last_place(skeleton, unit);
        let to = if self.random.one_in(2) { last * self.random.below(2) } else { self.random.below(last + 1) };
        shift(skeleton, unit, to);
    }

    fn adopt(&mut self, skeleton: &mut Skeleton, link: usize) {
        let (adopter, parent) = (skeleton.links[link].source, skeleton.parent(skeleton.links[link].target));
        let count = skeleton.children(adopter).len();
        if adopter != parent {
            let facing = if skeleton.xs[adopter] < skeleton.xs[parent] { count } else { 0 };
            skeleton.adopt(link, if self.random.one_in(4) { self.random.below(count + 1) } else { facing });
        }
    }
}
