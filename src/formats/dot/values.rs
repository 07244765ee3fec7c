//! Numbers and switches, as Graphviz reads them: it never refuses one, but takes what it can from the start.

/// The number at the start of a value.
#[derive(Debug, PartialEq)]
pub struct Leading<'a> {
    pub number: f64,
    /// What follows it, such as a unit.
    pub rest: &'a str,
}

pub fn leading_number(value: &str) -> Option<Leading<'_>> {
    let value = value.trim_start();
    let bytes = value.as_bytes();
    let after_sign = |at: usize| at + usize::from(matches!(bytes.get(at), Some(b'+' | b'-')));
    let after_digits = |at: usize| at + bytes[at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let mut end = after_digits(after_sign(0));
    if bytes.get(end) == Some(&b'.') {
        end = after_digits(end + 1);
    }
    if matches!(bytes.get(end), Some(b'e' | b'E')) {
        let exponent = after_sign(end + 1);
        if after_digits(exponent) > exponent {
            end = after_digits(exponent);
        }
    }
    let number: f64 = value[..end].parse().ok()?;
    number.is_finite().then(|| Leading { number, rest: value[end..].trim() })
}

/// `true`, `yes` and any whole number but 0 are true. All else is false, even `none` and `on`.
pub fn is_true(value: &str) -> bool {
    let is_nonzero = value.bytes().take_while(u8::is_ascii_digit).any(|digit| digit != b'0');
    is_nonzero || value.eq_ignore_ascii_case("true") || value.eq_ignore_ascii_case("yes")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_taken_from_the_start() {
        let cases =
            [("2.5px", 2.5, "px"), (" -.5 ", -0.5, ""), ("1,5", 1.0, ",5"), ("2em", 2.0, "em"), ("1e2x", 100.0, "x")];
        for (value, number, rest) in cases {
            assert_eq!(leading_number(value), Some(Leading { number, rest }));
        }
        for value in ["", "wide", ".", "-", "e5", "nan", "1e999", "é"] {
            assert_eq!(leading_number(value), None, "{value}");
        }
    }

    #[test]
    fn only_some_words_are_true() {
        assert!(["true", "YES", "1", "02", "7x"].into_iter().all(is_true));
        assert!(!["False", "no", "0", "0.5", "-1", "none", "on"].into_iter().any(is_true));
    }
}
