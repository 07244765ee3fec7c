//! Numbers with a decimal point or a decimal comma. One file uses one of them throughout.

use unicode_normalization::UnicodeNormalization;

/// Without the spaces and apostrophes that group digits, and with plain signs and digits.
pub fn normalised(text: &str) -> String {
    let mut number = String::new();
    for letter in text.nfkc() {
        match letter {
            '−' | '–' => number.push('-'),
            '\'' | '’' => {}
            _ if letter.is_whitespace() => {}
            _ => number.push(letter),
        }
    }
    number
}

/// Whether it is a plain number, with either decimal mark.
pub fn is_number(text: &str) -> bool {
    text.replace(',', ".").parse::<f64>().is_ok_and(f64::is_finite)
}

fn other(mark: char) -> char {
    if mark == '.' { ',' } else { '.' }
}

/// Whether `mark` stands only before groups of three digits, as in 1,234.
fn is_grouped(number: &str, mark: char) -> bool {
    let mut groups = number.trim_start_matches(['-', '+']).split(mark);
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0') && is_digits(first))
        && groups.all(|group| group.len() == 3 && is_digits(group))
}

/// With this decimal mark.
pub fn parse(number: &str, mark: char) -> Option<f64> {
    let (whole, fraction) = number.split_once(mark).unwrap_or((number, ""));
    if whole.contains(other(mark)) && !is_grouped(whole, other(mark)) {
        return None;
    }
    let mut plain = whole.replace(other(mark), "");
    if !fraction.is_empty() {
        plain = format!("{plain}.{fraction}");
    }
    plain.parse().ok().filter(|value: &f64| value.is_finite())
}

/// The decimal mark, if the number can be read with only one.
pub fn telling_mark(number: &str) -> Option<char> {
    match (parse(number, '.'), parse(number, ',')) {
        (Some(_), None) => Some('.'),
        (None, Some(_)) => Some(','),
        _ => None,
    }
}
