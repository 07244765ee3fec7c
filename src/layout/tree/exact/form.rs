//! Sparse affine forms in exact arithmetic, so that no bound rests on a rounding error.

/// No number in a form is larger, so that a sum of two products fits an `i128` with room to spare.
const LARGEST: i64 = 1 << 61;

/// A number has outgrown its range.
#[derive(Debug)]
pub struct Overflow;

/// `(constant + Σ coefficient × column) / denominator`, with terms in no order and none zero.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Form {
    pub denominator: i64,
    pub constant: i64,
    pub terms: Vec<(u32, i64)>,
}

pub fn gcd(a: i64, b: i64) -> i64 {
    let mut a = a.unsigned_abs();
    let mut b = b.unsigned_abs();
    if a == 0 || b == 0 {
        return (a | b) as i64;
    }
    let twos = (a | b).trailing_zeros();
    a >>= a.trailing_zeros();
    while a != 1 && b != 0 {
        b >>= b.trailing_zeros();
        (a, b) = (a.min(b), a.abs_diff(b));
    }
    (a << twos) as i64
}

#[inline]
pub fn narrow(number: i128) -> Result<i64, Overflow> {
    if number.unsigned_abs() <= LARGEST as u128 { Ok(number as i64) } else { Err(Overflow) }
}

#[inline]
pub fn times(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

impl Form {
    pub fn column(column: usize) -> Self {
        Self { denominator: 1, constant: 0, terms: vec![(column as u32, 1)] }
    }

    /// The value with all columns at zero.
    pub fn value(&self) -> f64 {
        self.constant as f64 / self.denominator as f64
    }

    pub fn floor(&self) -> i64 {
        self.constant.div_euclid(self.denominator)
    }

    pub fn ceil(&self) -> i64 {
        -(-self.constant).div_euclid(self.denominator)
    }

    pub fn is_whole(&self) -> bool {
        self.denominator == 1 || self.constant % self.denominator == 0
    }

    pub fn coefficient(&self, column: u32) -> i64 {
        self.terms.iter().find(|term| term.0 == column).map_or(0, |term| term.1)
    }

    pub fn reduce(&mut self) {
        let mut divisor = gcd(self.denominator, self.constant);
        if divisor > 1 && divisor.count_ones() == 1 {
            // Centring halves, so this is the usual case, and needs only the lowest bit of any number.
            divisor = 1 << self.terms.iter().fold(divisor, |bits, term| bits | term.1).trailing_zeros();
        } else {
            for &(_, coefficient) in &self.terms {
                divisor = gcd(divisor, coefficient);
                if divisor <= 1 {
                    break;
                }
            }
        }
        if divisor == 1 {
            return;
        }
        let (shift, odd) = (divisor.trailing_zeros(), divisor >> divisor.trailing_zeros());
        let numbers = self.terms.iter_mut().map(|term| &mut term.1).chain([&mut self.denominator, &mut self.constant]);
        for number in numbers {
            *number = if odd == 1 { *number >> shift } else { *number / divisor };
        }
    }

    /// At least the size of its largest coefficient, and less than twice that.
    pub fn magnitude(&self) -> i64 {
        self.terms.iter().fold(0, |bits, term| bits | term.1.abs())
    }

    /// Gomory's fractional cut: a form that is negative now, but a non-negative integer wherever this one is an
    /// integer and all columns are non-negative integers.
    pub fn gomory_cut(&self) -> Self {
        // Centring makes halves, and the multiple whose value is a half gives the cut on its parity.
        let order = self.denominator / gcd(self.denominator, self.constant);
        let multiple = if order % 2 == 0 { order / 2 } else { 1 };
        let remainder = |number: i64| times(number, multiple).rem_euclid(self.denominator.into()) as i64;
        let terms = self.terms.iter().map(|&(column, coefficient)| (column, remainder(coefficient)));
        let terms = terms.filter(|term| term.1 != 0).collect();
        let mut cut = Self { denominator: self.denominator, constant: -remainder(-self.constant), terms };
        cut.reduce();
        cut
    }
}
