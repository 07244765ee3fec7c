//! Numbers as text: whole numbers without a point, and quickly where there are at most two decimals.

use std::fmt::Write;

/// The digits of `value`, if it has at most two decimals. That is every coordinate of a drawing.
#[inline]
pub fn short_decimal(value: f64, buffer: &mut [u8; 20]) -> Option<&[u8]> {
    let hundredths = (value * 100.0 + 0.5f64.copysign(value)) as i64;
    if value.abs() >= 1e13 || hundredths as f64 / 100.0 != value {
        return None;
    }
    let mut start = buffer.len();
    let mut put = |byte: u8| {
        start -= 1;
        buffer[start] = byte;
    };
    let mut whole = hundredths.unsigned_abs() / 100;
    let fraction = (hundredths.unsigned_abs() % 100) as u8;
    if fraction != 0 {
        if !fraction.is_multiple_of(10) {
            put(b'0' + fraction % 10);
        }
        put(b'0' + fraction / 10);
        put(b'.');
    }
    loop {
        put(b'0' + (whole % 10) as u8);
        whole /= 10;
        if whole == 0 {
            break;
        }
    }
    if hundredths < 0 {
        put(b'-');
    }
    Some(&buffer[start..])
}

pub fn push_number(text: &mut String, value: f64) {
    match short_decimal(value, &mut [0; 20]) {
        Some(digits) => text.extend(digits.iter().map(|&digit| char::from(digit & 127))),
        None => write!(text, "{value}").expect("a string takes any text"),
    }
}

/// Appends an SVG path command and its numbers.
pub fn push_command(path: &mut String, command: char, numbers: &[f64]) {
    for (index, &number) in numbers.iter().enumerate() {
        path.push(if index == 0 { command } else { ' ' });
        push_number(path, number);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_library() {
        let hundredths = (-30_000..30_000).map(|count| f64::from(count) / 100.0 + 0.0);
        for value in hundredths.chain([0.125, -1e-9, 999_999_999.99, 9_999_999_999_999.99, 1e13, -3e17]) {
            let mut text = String::new();
            push_number(&mut text, value);
            assert_eq!(text, value.to_string());
        }
    }
}
