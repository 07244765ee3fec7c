//! The round numbers at which a legend names its colours.

/// More intervals would crowd the legend.
const MOST_INTERVALS: usize = 7;
/// Values beyond this count as this, so that no sum of ticks overflows.
const LARGEST_VALUE: f64 = 1e300;
/// Values are skewed if three in four lie within this share of their range from the least, as populations do. On an even
/// scale those would all look alike.
const SKEWED: f64 = 0.2;

/// Rising, distinct and at least one. They reach from the least value to the greatest, which are finite.
pub fn covering(mut values: Vec<f64>) -> Vec<f64> {
    for value in &mut values {
        *value = value.clamp(-LARGEST_VALUE, LARGEST_VALUE);
    }
    values.sort_unstable_by(f64::total_cmp);
    let (least, greatest) = (values[0], values[values.len() - 1]);
    let is_skewed = least >= 0.0 && values[values.len() * 3 / 4] - least < SKEWED * (greatest - least);
    let mut ticks = if is_skewed { growing(&values) } else { Vec::new() };
    if ticks.is_empty() {
        ticks = even(least, greatest);
    }
    if ticks.is_empty() {
        ticks = vec![least, greatest];
    }
    ticks.dedup();
    ticks
}

/// `digits` times a power of ten, as exactly as a float can be. Multiplying would leave 0.30000000000000004.
fn decimal(digits: i64, exponent: i32) -> f64 {
    format!("{digits}e{exponent}").parse().unwrap_or(0.0)
}

/// Multiples of 1, 2 or 5 times a power of ten. There are none if the values hardly differ.
fn even(least: f64, greatest: f64) -> Vec<f64> {
    /// A float has no more digits to tell ticks apart with.
    const LEAST_RELATIVE_RANGE: f64 = 1e-12;
    let range = greatest - least;
    if range <= LEAST_RELATIVE_RANGE * greatest.abs().max(least.abs()) || range < 1.0 / LARGEST_VALUE {
        return Vec::new();
    }
    let exponent = range.log10().floor() as i32 - 1;
    for digits in [2, 5, 10, 20] {
        let step = decimal(digits, exponent);
        // The allowance keeps a value that is a tick itself from opening another interval.
        let first = (least / step + 1e-9).floor() as i64;
        let last = (greatest / step - 1e-9).ceil() as i64;
        if last - first <= MOST_INTERVALS as i64 {
            return (first..=last).map(|multiple| decimal(multiple * digits, exponent)).collect();
        }
    }
    Vec::new()
}

/// Ticks such as 1, 2, 5, 10 or 1, 10, 100, for sorted values that are not negative. If they span too many powers of ten,
/// the first interval runs from 0. There are none if they span less than one.
fn growing(values: &[f64]) -> Vec<f64> {
    let greatest = values[values.len() - 1];
    let least_positive = values.iter().copied().find(|&value| value > 0.0).unwrap_or(greatest);
    if greatest < 10.0 * least_positive || greatest < 1.0 / LARGEST_VALUE {
        return Vec::new();
    }
    let mut ticks = Vec::new();
    for series in [&[1, 2, 5][..], &[1, 3], &[1]] {
        ticks.clear();
        for exponent in least_positive.log10().floor() as i32..=greatest.log10().ceil() as i32 {
            ticks.extend(series.iter().map(|&digits| decimal(digits, exponent)));
        }
        ticks.truncate(ticks.partition_point(|&tick| tick < greatest) + 1);
        ticks.drain(..ticks.partition_point(|&tick| tick <= least_positive).saturating_sub(1));
        if values[0] == 0.0 {
            ticks.insert(0, 0.0);
        }
        if ticks.len() <= MOST_INTERVALS + 1 {
            return ticks;
        }
    }
    ticks.splice(..ticks.len() - MOST_INTERVALS, [0.0]);
    ticks
}

/// A tick as a reader would write it: 0.25, 1990, 20,000, 2.5M or 1e-9.
pub fn text(tick: f64) -> String {
    let size = tick.abs();
    let digits = if size != 0.0 && !(1e-5..1e15).contains(&size) {
        format!("{size:e}")
    } else if size >= 1e6 && size % 1e5 == 0.0 && size < 1e9 {
        format!("{}M", size / 1e6)
    } else if size >= 1e9 && size % 1e8 == 0.0 && size < 1e12 {
        format!("{}B", size / 1e9)
    } else if size >= 1e4 && size.fract() == 0.0 {
        with_commas(&size.to_string())
    } else {
        size.to_string()
    };
    if tick < 0.0 { format!("−{digits}") } else { digits }
}

fn with_commas(digits: &str) -> String {
    let mut text = String::new();
    for (place, digit) in digits.chars().enumerate() {
        if place > 0 && (digits.len() - place).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(values: &[f64]) -> String {
        covering(values.to_vec()).into_iter().map(text).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round_and_cover_the_values() {
        assert_eq!(texts(&[0.1, 0.3, 0.7]), "0.1 0.2 0.3 0.4 0.5 0.6 0.7");
        assert_eq!(texts(&[-13.0, 4.0, 21.0]), "−20 −10 0 10 20 30");
        assert_eq!(texts(&[1987.0, 2011.0]), "1985 1990 1995 2000 2005 2010 2015");
        assert_eq!(texts(&[7.0, 7.0]), "7");
    }

    #[test]
    fn skewed_values_get_growing_ticks() {
        assert_eq!(texts(&[6e4, 9e4, 2e5, 4e5, 2e7]), "30,000 100,000 300,000 1M 3M 10M 30M");
        assert_eq!(texts(&[0.0, 1.0, 2.0, 3.0, 40.0]), "0 1 2 5 10 20 50");
        assert_eq!(texts(&[1e-30, 1.0, 2.0, 3.0, 1e6]), "0 1 10 100 1000 10,000 100,000 1M");
    }

    #[test]
    fn extreme_values_get_few_finite_rising_ticks() {
        let extremes = [f64::MIN, -1.0, -0.0, 0.0, 5e-324, 1e-310, 1.0, 1.0 + f64::EPSILON, 1e15, 1e15 + 2.0, f64::MAX];
        for first in extremes {
            for second in extremes {
                let ticks = covering(vec![first, first, first, first, second]);
                let is_rising = ticks.windows(2).all(|pair| pair[0] < pair[1]);
                let is_few = (1..=MOST_INTERVALS + 1).contains(&ticks.len());
                assert!(is_rising && is_few && ticks.iter().all(|tick| tick.is_finite()), "{ticks:?}");
            }
        }
    }
}
