//! Slides pins along their sides to make segments vertical. A sidestep that is left is made long enough to look meant.
//!
//! Guarantees: pins keep their order, their side's range, and the least pitch wherever they had it.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::geometry::axes::{LeftOrRight, LeftRight};
use crate::geometry::round2;

/// A pin slides no nearer to its neighbour than this, unless they were nearer already.
const PITCH: f64 = 9.0;
/// A shorter sidestep looks like a mistake.
const LEAST_STEP: f64 = 8.1;

/// One end of a segment across a gap.
#[derive(Clone, Copy)]
pub enum Foot {
    Pin(usize),
    At(f64),
}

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

    pub fn straighten(&mut self, mut segments: Vec<[Foot; 2]>) {
        segments.retain(|&[a, b]| self.common_range(a, b).is_some());
        segments.sort_by(|a, b| self.step(*a).abs().total_cmp(&self.step(*b).abs()));
        for &[a, b] in &segments {
            let Some(range) = self.common_range(a, b) else { continue };
            // A pin that is alone on its side looks best in the middle.
            let wanted = match [a, b].map(|foot| matches!(foot, Foot::Pin(pin) if self.rail(pin).pins.len() == 1)) {
                [true, false] => self.x(a),
                [false, true] => self.x(b),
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
        // A pin that makes way may cause another.
        for &feet in segments.iter().chain(segments) {
            for [own, other] in [feet, [feet[1], feet[0]]] {
                let (Foot::Pin(pin), step) = (own, self.step([other, own])) else { continue };
                if (0.005..LEAST_STEP - 0.05).contains(&step.abs()) {
                    let range = self.range(own);
                    let places = [step, -step].map(|step| round2(self.x(other) + LEAST_STEP.copysign(step)));
                    if let Some(x) = places.into_iter().find(|x| (range.left..=range.right).contains(x)) {
                        self.hold(pin, x);
                    }
                }
            }
        }
        self.make_way();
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

    fn step(&self, [from, to]: [Foot; 2]) -> f64 {
        self.x(to) - self.x(from)
    }

    /// Where it can be, and leave room for the pins between it and the nearest that are held.
    fn range(&self, foot: Foot) -> LeftRight<f64> {
        let pin = match foot {
            Foot::Pin(pin) if !self.held.contains(&pin) => pin,
            _ => return LeftRight::both(self.x(foot)),
        };
        let Rail { pins, range, pitch } = self.rail(pin);
        let held = LeftRight::new(self.held.range(pins.start..pin).next_back(), self.held.range(pin..pins.end).next());
        let outermost = LeftRight::new(pins.start, pins.end - 1);
        LeftRight::from_fn(|side: LeftOrRight| {
            let (other, x) = held[side].map_or((outermost[side], range[side]), |&other| (other, self.xs[other]));
            x - side.sign() * pitch * pin.abs_diff(other) as f64
        })
    }

    fn common_range(&self, a: Foot, b: Foot) -> Option<LeftRight<f64>> {
        let [a, b] = [a, b].map(|foot| self.range(foot));
        let range = LeftRight::new(a.left.max(b.left), a.right.min(b.right));
        (range.left <= range.right).then_some(range)
    }

    /// Moves the pins that are not held as little as the held ones demand.
    fn make_way(&mut self) {
        for pin in 0..self.xs.len() {
            let (range, Rail { pins, pitch, .. }) = (self.range(Foot::Pin(pin)), self.rail(pin));
            let least = if pin > pins.start { range.left.max(self.xs[pin - 1] + pitch) } else { range.left };
            self.xs[pin] = round2(self.xs[pin].max(least).min(range.right));
        }
    }
}
