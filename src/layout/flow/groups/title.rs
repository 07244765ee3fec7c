//! Finds the place of a group's title between the edges that cross its top. The group widens if there is none.

use crate::geometry::axes::LeftRight;

/// Between a title and an edge.
const CLEARANCE: f64 = 3.0;
/// Among places at which a title sticks out equally far, this makes the middle the best.
const OFF_CENTRE_COST: f64 = 1e-3;

pub struct TitleSpace {
    pub width: f64,
    /// The least distance from the title to its group's sides.
    pub inset: f64,
    /// Where edges cross the group's top, from the left.
    pub crossings: Vec<f64>,
    /// The group's left side has to stay where it is.
    pub is_left_fixed: bool,
}

/// The left end of a title, and the sides of its group that hold it.
#[derive(Clone, Copy)]
pub struct TitlePlace {
    pub x: f64,
    pub sides: LeftRight<f64>,
}

impl TitlePlace {
    pub fn group_width(&self) -> f64 {
        self.sides.right - self.sides.left
    }
}

impl TitleSpace {
    /// The place in a group that is made wide enough for the title, on both sides alike if it may be.
    pub fn place_afresh(&self, sides: LeftRight<f64>) -> TitlePlace {
        let lacking = (self.width + 2.0 * self.inset - (sides.right - sides.left)).max(0.0);
        let growth = if self.is_left_fixed { 0.0 } else { lacking / 2.0 };
        self.place_between(LeftRight::new(sides.left - growth, sides.right + growth))
    }

    pub fn place_between(&self, LeftRight { left, right }: LeftRight<f64>) -> TitlePlace {
        let room = LeftRight::new(left + self.inset, right - self.inset);
        let mut x = self.clear_x(room);
        if self.is_left_fixed {
            x = x.max(room.left);
        }
        TitlePlace { x, sides: LeftRight::new(left.min(x - self.inset), right.max(x + self.width + self.inset)) }
    }

    /// A left end at which no edge meets the title: in the middle of `room`, or else sticking out as little as it can.
    fn clear_x(&self, room: LeftRight<f64>) -> f64 {
        let centred = (room.left + room.right - self.width) / 2.0;
        let mut best = centred;
        let mut least_cost = f64::INFINITY;
        for gap in 0..=self.crossings.len() {
            let first = if gap == 0 { f64::MIN } else { self.crossings[gap - 1] + CLEARANCE };
            let last = self.crossings.get(gap).map_or(f64::MAX, |x| x - CLEARANCE - self.width);
            if first > last {
                continue;
            }
            // Off the middle it looks best at the left side.
            let x = if (first..=last).contains(&centred) { centred } else { room.left.clamp(first, last) };
            let sticks_out = (room.left - x).max(x + self.width - room.right).max(0.0);
            let cost = sticks_out + if x == centred { 0.0 } else { OFF_CENTRE_COST };
            if cost < least_cost {
                least_cost = cost;
                best = x;
            }
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::random::Random;

    #[test]
    fn a_title_is_within_its_group_and_clear_of_the_edges() {
        let mut random = Random::new(1);
        for _ in 0..200 {
            let mut crossings: Vec<f64> = (0..random.below(6)).map(|_| random.below(200) as f64).collect();
            crossings.sort_by(f64::total_cmp);
            let space =
                TitleSpace { width: 10.0 + random.below(250) as f64, inset: 5.0, crossings, is_left_fixed: false };
            let TitlePlace { x, sides } = space.place_afresh(LeftRight::new(0.0, 200.0));
            assert!(sides.left <= 0.0 && sides.right >= 200.0);
            assert!(sides.left + space.inset <= x && x + space.width + space.inset <= sides.right);
            assert!(space.crossings.iter().all(|&crossing| crossing < x || x + space.width < crossing));
        }
    }
}
