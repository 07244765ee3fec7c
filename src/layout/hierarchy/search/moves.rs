//! Random changes to an arrangement, most of them aimed at shortening one link.

use super::arrangement::SiblingOrder;
use crate::support::random::Random;

pub struct Mover {
    pub random: Random,
    /// From each end of a link up to the child of their common ancestor.
    paths: [Vec<usize>; 2],
}

fn place_of(arrangement: &SiblingOrder, unit: usize) -> usize {
    arrangement.children(arrangement.parent(unit)).iter().position(|&child| child == unit).unwrap_or(0)
}

fn last_place(arrangement: &SiblingOrder, unit: usize) -> usize {
    arrangement.children(arrangement.parent(unit)).len() - 1
}

/// Moves a unit to another place among its siblings.
pub fn shift(arrangement: &mut SiblingOrder, unit: usize, to: usize) {
    let from = place_of(arrangement, unit);
    if from != to {
        let between = &mut arrangement.family_mut(arrangement.parent(unit))[from.min(to)..=from.max(to)];
        if from < to { between.rotate_left(1) } else { between.rotate_right(1) }
    }
}

/// Mirrors the siblings from a unit to another place.
fn turn(arrangement: &mut SiblingOrder, unit: usize, to: usize) {
    let (from, parent) = (place_of(arrangement, unit), arrangement.parent(unit));
    arrangement.family_mut(parent)[from.min(to)..=from.max(to)].reverse();
    for place in from.min(to)..=from.max(to) {
        arrangement.mirror(arrangement.children(parent)[place]);
    }
}

impl Mover {
    pub fn new() -> Self {
        Self { random: Random::new(1), paths: Default::default() }
    }

    pub fn change(&mut self, arrangement: &mut SiblingOrder) {
        let span = |link: usize| {
            (arrangement.xs[arrangement.links[link].source] - arrangement.xs[arrangement.links[link].target]).abs()
        };
        let [a, b] = [(); 2].map(|()| self.random.below(arrangement.links.len()));
        let link = if span(a) >= span(b) { a } else { b };
        self.climb(arrangement, link);
        let end = self.random.below(2);
        let end = if self.paths[end].is_empty() { 1 - end } else { end };
        let Some(unit) = self.random.pick(&self.paths[end]) else { return };
        let ends = [arrangement.links[link].source, arrangement.links[link].target];
        let rightwards = arrangement.xs[ends[end]] < arrangement.xs[ends[1 - end]];
        match self.random.below(100) {
            0..8 if arrangement.links[link].is_rival => self.adopt(arrangement, link),
            0..25 => {
                let to = self.aim(arrangement, unit, end, rightwards);
                shift(arrangement, unit, to);
                if self.random.one_in(3) {
                    arrangement.mirror(unit);
                }
            }
            25..35 => arrangement.mirror(unit),
            35..50 => {
                let to = self.aim(arrangement, unit, end, rightwards);
                turn(arrangement, unit, to);
            }
            50..60 => {
                self.pull(arrangement, end, rightwards);
                if self.random.one_in(2) {
                    self.pull(arrangement, 1 - end, !rightwards);
                }
            }
            _ => {
                let parent = if self.random.one_in(5) { ends[end] } else { arrangement.parent(unit) };
                let Some(sibling) = self.random.pick(arrangement.children(parent)) else { return };
                // Unlike a shift, an exchange leaves the siblings between about where they are.
                if self.random.below(5) < 2 {
                    let from = place_of(arrangement, sibling);
                    let to = self.random.below(arrangement.children(parent).len());
                    arrangement.family_mut(parent).swap(from, to);
                } else {
                    self.scatter(arrangement, sibling);
                }
            }
        }
    }

    /// Moves one of the `free` nodes and nothing else.
    pub fn change_one_of(&mut self, arrangement: &mut SiblingOrder, free: &[usize]) {
        let link = self.random.below(arrangement.links.len());
        match self.random.pick(free) {
            _ if arrangement.links[link].is_rival => self.adopt(arrangement, link),
            Some(unit) => self.scatter(arrangement, unit),
            None => {}
        }
    }

    fn climb(&mut self, arrangement: &SiblingOrder, link: usize) {
        let mut tips = [arrangement.links[link].source, arrangement.links[link].target];
        self.paths.iter_mut().for_each(Vec::clear);
        while tips[0] != tips[1] {
            let deeper = usize::from(arrangement.depths[tips[1]] > arrangement.depths[tips[0]]);
            let (unit, parent) = (tips[deeper], arrangement.parent(tips[deeper]));
            // An only child has nowhere to go.
            if arrangement.children(parent).len() > 1 {
                self.paths[deeper].push(unit);
            }
            tips[deeper] = parent;
        }
    }

    /// A place for a unit above one `end` that is nearer to the other end.
    fn aim(&mut self, arrangement: &SiblingOrder, unit: usize, end: usize, rightwards: bool) -> usize {
        let (from, last) = (place_of(arrangement, unit), last_place(arrangement, unit));
        let goal =
            match self.paths[1 - end].last().filter(|&&other| arrangement.parent(other) == arrangement.parent(unit)) {
                Some(&other) => {
                    let there = place_of(arrangement, other);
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
    fn pull(&mut self, arrangement: &mut SiblingOrder, end: usize, rightwards: bool) {
        let by_turning = self.random.one_in(2);
        for step in (0..self.paths[end].len()).rev() {
            let unit = self.paths[end][step];
            let to = self.aim(arrangement, unit, end, rightwards);
            if by_turning && to != place_of(arrangement, unit) {
                turn(arrangement, unit, to)
            } else {
                shift(arrangement, unit, to)
            }
        }
    }

    fn scatter(&mut self, arrangement: &mut SiblingOrder, unit: usize) {
        let last = last_place(arrangement, unit);
        let to = if self.random.one_in(2) { last * self.random.below(2) } else { self.random.below(last + 1) };
        shift(arrangement, unit, to);
    }

    fn adopt(&mut self, arrangement: &mut SiblingOrder, link: usize) {
        let adopter = arrangement.links[link].source;
        let parent = arrangement.parent(arrangement.links[link].target);
        let count = arrangement.children(adopter).len();
        if adopter != parent {
            let facing = if arrangement.xs[adopter] < arrangement.xs[parent] { count } else { 0 };
            arrangement.adopt(link, if self.random.one_in(4) { self.random.below(count + 1) } else { facing });
        }
    }
}
