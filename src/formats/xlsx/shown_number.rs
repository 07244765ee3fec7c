//! A number as its cell shows it: a staff number with its leading zeros, a share in percent, a day as a date.

use super::dates::{self, Epoch};
use super::format_code::{self, CodePart};

/// Excel shows no more significant digits, which hides the errors of binary fractions.
const MOST_DIGITS: usize = 15;
const DIGIT_MARKS: &str = "0#";

pub fn show(number: f64, code: &str, epoch: Epoch) -> String {
    let shown = match format_code::parse(code) {
        Some(parts) if parts.iter().any(|part| part.is_run_of("ymdhs")) => dates::show(number, &parts, epoch),
        Some(parts) => with_digits(number, &parts),
        None => None,
    };
    shown.unwrap_or_else(|| in_general(number))
}

fn in_general(number: f64) -> String {
    let rounded: f64 = format!("{number:.*e}", MOST_DIGITS - 1).parse().unwrap_or(number);
    rounded.to_string()
}

/// How many of the `letters` there are.
fn count(parts: &[CodePart], letters: &str) -> usize {
    let mut count = 0;
    for &part in parts {
        if let CodePart::Run { letter, length } = part
            && letters.contains(letter)
        {
            count += length;
        }
    }
    count
}

/// `None` if the code has no place for digits, or counts in thousands.
fn with_digits(number: f64, parts: &[CodePart]) -> Option<String> {
    let last_digit = parts.iter().rposition(|part| part.is_run_of(DIGIT_MARKS))?;
    let (body, suffix) = parts.split_at(last_digit + 1);
    if suffix.first().is_some_and(|part| part.is_run_of(",")) {
        return None;
    }
    let (whole_parts, fraction_parts) =
        body.split_at(body.iter().position(|part| part.is_run_of(".")).unwrap_or(body.len()));
    let decimals = count(fraction_parts, DIGIT_MARKS).min(MOST_DIGITS);
    let scaled = if count(parts, "%") > 0 { 100.0 * number } else { number };
    // Excel rounds a half away from zero, and Rust's formatting to the even digit.
    let unit = 10_f64.powi(decimals as i32);
    let rounded = (scaled.abs() * unit).round() / unit;
    if !rounded.is_finite() {
        return None;
    }
    let digits = format!("{rounded:.decimals$}");
    let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));

    let mut text = String::from(if number < 0.0 && rounded > 0.0 { "-" } else { "" });
    text += &fill_from_the_right(whole.trim_start_matches('0'), whole_parts);
    let shown_decimals = fraction.trim_end_matches('0').len().max(count(fraction_parts, "0")).min(fraction.len());
    if shown_decimals > 0 {
        text.push('.');
        text += &fraction[..shown_decimals];
    }
    for &part in suffix {
        if let CodePart::Literal(letter) | CodePart::Run { letter, .. } = part {
            text.push(letter);
        }
    }
    Some(text)
}

/// Puts whole digits in the places that a code such as `000-0000` or `$#,##0` has. The first takes all that are left.
fn fill_from_the_right(digits: &str, parts: &[CodePart]) -> String {
    let mut digits = format!("{digits:0>width$}", width = count(parts, "0"));
    let is_grouped = count(parts, ",") > 0;
    let first_place = parts.iter().position(|part| part.is_run_of(DIGIT_MARKS));
    let mut backwards = String::new();
    let mut written = 0;
    for (place, &part) in parts.iter().enumerate().rev() {
        match part {
            CodePart::Literal(letter) => backwards.push(letter),
            CodePart::Run { length, .. } if part.is_run_of(DIGIT_MARKS) => {
                let room = if Some(place) == first_place { digits.len() } else { length };
                for _ in 0..room {
                    let Some(digit) = digits.pop() else { break };
                    if is_grouped && written > 0 && written % 3 == 0 {
                        backwards.push(',');
                    }
                    backwards.push(digit);
                    written += 1;
                }
            }
            _ => {}
        }
    }
    // A code such as `.00` has no place for them.
    backwards.chars().rev().collect::<String>() + &digits
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_look_as_in_a_spreadsheet() {
        for (number, code, expected) in [
            (0.1 + 0.2, "General", "0.3"),
            (123456789012.0, "", "123456789012"),
            (42.0, "00000", "00042"),
            (42.0, "\"E\"\\-0000", "E-0042"),
            (5550123.0, "000-0000", "555-0123"),
            (2.5, "0", "3"),
            (0.5, "0.0#", "0.5"),
            (-1234567.891, "#,##0.00", "-1,234,567.89"),
            (1200.0, "#,##0\\ [$€-407];[Red]-#,##0", "1,200 €"),
            (0.256, "0.0%", "25.6%"),
            (1500.0, "0.00E+00", "1500"),
            (45351.0, "yyyy\\-mm\\-dd", "2024-02-29"),
            (45351.75, "[$-409]dddd, d mmm yy h:mm AM/PM", "Thursday, 29 Feb 24 6:00 PM"),
            (45657.0, "DD.MM.YYYY", "31.12.2024"),
            (59.0, "m/d/yyyy", "2/28/1900"),
            (61.0, "m/d/yyyy", "3/1/1900"),
            (2958465.0, "m/d/yyyy", "12/31/9999"),
            (-1.0, "m/d/yyyy", "-1"),
        ] {
            assert_eq!(show(number, code, Epoch::Of1900), expected, "{code}");
        }
        assert_eq!(show(0.0, "yyyy-mm-dd", Epoch::Of1904), "1904-01-01");
    }
}
