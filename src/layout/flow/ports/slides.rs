//! Slides pins along their sides to make segments vertical. A sidestep that is left is made long enough to look meant.
//!
//! Guarantees: pins keep their order, their side's range, and the least pitch wherever they had it.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::geometry::axes::{LeftOrRight, LeftRight};
use crate::geometry::round2;
use crate::support::sort::SharedSort;

/// A pin slides no nearer to its neighbour than this, unless they were nearer already.
const PITCH: f64 = 9.0;
/// A shorter sidestep looks like a mistake.
const LEAST_STEP: f64 = 8.1;
/// The sidesteps to lengthen: those that rounding does not hide, and that were not lengthened already.
const SHORT_STEPS: Range<f64> = 0.005..LEAST_STEP - 0.05;

/// One end of a segment across a gap.
#[derive(Clone, Copy)]
pub enum Foot {
    Pin(usize),
    At(f64),
}

/// The top or the bottom of a node, along which its pins slide.
struct Rail {
    pins: Range<usize>,
    range: LeftRight<f64>,
    pitch: f64,
}

#[derive(Default)]
pub struct Slides {
    pub xs: Vec<f64>,
    rails: Vec<Rail>,
    rail_of: Vec<usize>,
    /// The pins that have their final place.
    held: BTreeSet<usize>,
}

impl Slides {
    /// Adds the pins of one side, from the left. Returns the number of the first.
    pub fn add_side(&mut self, xs: impl Iterator<Item = f64>, range: LeftRight<f64>) -> usize {
        let first = self.xs.len();
        self.xs.extend(xs);
        let pitch = self.xs[first..].windows(2).map(|pair| pair[1] - pair[0]).fold(PITCH, f64::min);
        self.rail_of.resize(self.xs.len(), self.rails.len());
        self.rails.push(Rail { pins: first..self.xs.len(), range, pitch });
        first
    }

    pub fn hold(&mut self, pin: usize, x: f64) {
        self.xs[pin] = x;
        self.held.insert(pin);
    }

    /// Makes as many segments vertical as it can, beginning with those that nearly are.
    pub fn straighten(&mut self, mut segments: Vec<[Foot; 2]>) {
        segments.retain(|&[a, b]| self.common_range(a, b).is_some());
        segments.shared_sort_by(|a, b| self.sidestep(*a).total_cmp(&self.sidestep(*b)));
        for &[a, b] in &segments {
            let Some(range) = self.common_range(a, b) else { continue };
            // A pin that is alone on its side looks best in the middle.
            let wanted = match (self.is_alone(a), self.is_alone(b)) {
                (true, false) => self.x(a),
                (false, true) => self.x(b),
                _ => self.x(a).midpoint(self.x(b)),
            };
            let x = round2(wanted.clamp(range.left, range.right));
            for foot in [a, b] {
                if let Foot::Pin(pin) = foot {
                    self.hold(pin, x);
                }
            }
        }
        self.make_way();
    }

    pub fn lengthen_sidesteps(&mut self, segments: &[[Foot; 2]]) {
        /// A pin that moves may make another sidestep short.
        const PASSES: usize = 2;
        for _ in 0..PASSES {
            for &[a, b] in segments {
                self.step_away(a, b);
                self.step_away(b, a);
            }
        }
        self.make_way();
    }

    /// Moves a pin that is nearly in line with `other` further off, on the same side if there is room.
    fn step_away(&mut self, foot: Foot, other: Foot) {
        let Foot::Pin(pin) = foot else { return };
        let step = self.x(foot) - self.x(other);
        if !SHORT_STEPS.contains(&step.abs()) {
            return;
        }
        let range = self.range(foot);
        for longer in [LEAST_STEP.copysign(step), -LEAST_STEP.copysign(step)] {
            let x = round2(self.x(other) + longer);
            if (range.left..=range.right).contains(&x) {
                self.hold(pin, x);
                return;
            }
        }
    }

    fn is_alone(&self, foot: Foot) -> bool {
        matches!(foot, Foot::Pin(pin) if self.rail(pin).pins.len() == 1)
    }

    fn rail(&self, pin: usize) -> &Rail {
        &self.rails[self.rail_of[pin]]
    }

    fn x(&self, foot: Foot) -> f64 {
        match foot {
            Foot::Pin(pin) => self.xs[pin],
            Foot::At(x) => x,
        }
    }

    fn sidestep(&self, [from, to]: [Foot; 2]) -> f64 {
        (self.x(to) - self.x(from)).abs()
    }

    /// Where a foot can be, and leave room for the pins between it and the nearest that are held.
    fn range(&self, foot: Foot) -> LeftRight<f64> {
        let pin = match foot {
            Foot::Pin(pin) if !self.held.contains(&pin) => pin,
            _ => return LeftRight::both(self.x(foot)),
        };
        let Rail { pins, range, pitch } = self.rail(pin);
        let held = LeftRight::new(self.held.range(pins.start..pin).next_back(), self.held.range(pin..pins.end).next());
        let outermost = LeftRight::new(pins.start, pins.end - 1);
        LeftRight::from_fn(|side: LeftOrRight| {
            let (other, x) = match held[side] {
                Some(&other) => (other, self.xs[other]),
                None => (outermost[side], range[side]),
            };
            x - side.sign() * pitch * pin.abs_diff(other) as f64
        })
    }

    fn common_range(&self, a: Foot, b: Foot) -> Option<LeftRight<f64>> {
        let (a, b) = (self.range(a), self.range(b));
        let range = LeftRight::new(a.left.max(b.left), a.right.min(b.right));
        (range.left <= range.right).then_some(range)
    }

    /// Moves the pins that are not held as little as the held ones demand.
    fn make_way(&mut self) {
        for pin in 0..self.xs.len() {
            let range = self.range(Foot::Pin(pin));
            let Rail { pins, pitch, .. } = self.rail(pin);
            let least = if pin > pins.start { range.left.max(self.xs[pin - 1] + pitch) } else { range.left };
            self.xs[pin] = round2(self.xs[pin].max(least).min(range.right));
        }
    }
}
