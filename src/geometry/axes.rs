//! The two ways along each axis of a drawing that points down, and pairs of values, one for each way.

use std::ops::{Index, IndexMut};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum UpOrDown {
    Up,
    Down,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum LeftOrRight {
    Left,
    Right,
}

macro_rules! axis {
    ($way:ident, $pair:ident, $less:ident: $first:ident, $more:ident: $second:ident) => {
        impl $way {
            pub const BOTH: [Self; 2] = [Self::$less, Self::$more];

            #[inline]
            pub fn opposite(self) -> Self {
                if self == Self::$less { Self::$more } else { Self::$less }
            }

            /// 1 if coordinates grow this way, else -1.
            pub fn sign(self) -> f64 {
                if self == Self::$more { 1.0 } else { -1.0 }
            }
        }

        #[derive(Debug, Clone, Copy, Default, PartialEq)]
        pub struct $pair<T> {
            pub $first: T,
            pub $second: T,
        }

        impl<T> $pair<T> {
            pub fn new($first: T, $second: T) -> Self {
                Self { $first, $second }
            }

            pub fn both(value: T) -> Self
            where
                T: Clone,
            {
                Self::new(value.clone(), value)
            }

            #[inline]
            pub fn from_fn(mut value: impl FnMut($way) -> T) -> Self {
                Self::new(value($way::$less), value($way::$more))
            }

            #[inline]
            pub fn map<U>(self, mut change: impl FnMut(T) -> U) -> $pair<U> {
                $pair::new(change(self.$first), change(self.$second))
            }
        }

        impl<T> Index<$way> for $pair<T> {
            type Output = T;

            #[inline]
            fn index(&self, way: $way) -> &T {
                if way == $way::$less { &self.$first } else { &self.$second }
            }
        }

        impl<T> IndexMut<$way> for $pair<T> {
            #[inline]
            fn index_mut(&mut self, way: $way) -> &mut T {
                if way == $way::$less { &mut self.$first } else { &mut self.$second }
            }
        }
    };
}

axis!(UpOrDown, UpDown, Up: up, Down: down);
axis!(LeftOrRight, LeftRight, Left: left, Right: right);

impl UpOrDown {
    /// The level that lies `steps` this way from `level`.
    #[inline]
    pub fn beyond(self, level: usize, steps: usize) -> usize {
        if self == Self::Down { level + steps } else { level - steps }
    }

    /// The gap that lies this way from `level`. A gap has the number of the level above it.
    #[inline]
    pub fn gap_from(self, level: usize) -> usize {
        if self == Self::Down { level } else { level - 1 }
    }
}
