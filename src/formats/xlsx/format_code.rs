//! The codes that say how a number is shown, such as `#,##0.00` or `d mmm yyyy`.

/// Excel allows no longer code.
const LONGEST_CODE: usize = 255;

#[derive(Clone, Copy, PartialEq)]
pub enum CodePart {
    /// A character that is shown as it is.
    Literal(char),
    /// A run of one character that has a meaning, in lower case: `yyyy`, `00` or `%`.
    Run { letter: char, length: usize },
    /// `AM/PM`.
    HalfOfDay,
}

impl CodePart {
    pub fn is_run_of(self, letters: &str) -> bool {
        matches!(self, Self::Run { letter, .. } if letters.contains(letter))
    }
}

/// The code that a workbook means by `id` unless it says otherwise. The reader's language decides how some dates are
/// shown, so those are written as ISO 8601 has them.
pub fn built_in(id: u32) -> &'static str {
    match id {
        1 => "0",
        2 => "0.00",
        3 | 37 | 38 => "#,##0",
        4 | 39 | 40 => "#,##0.00",
        9 => "0%",
        10 => "0.00%",
        14 | 27..=31 | 36 | 50..=58 => "yyyy-mm-dd",
        15 => "d-mmm-yy",
        16 => "d-mmm",
        17 => "mmm-yy",
        18 => "h:mm AM/PM",
        19 => "h:mm:ss AM/PM",
        20 | 32 => "h:mm",
        21 | 33 => "h:mm:ss",
        22 => "yyyy-mm-dd h:mm",
        45 => "mm:ss",
        _ => "General",
    }
}

/// The parts of the code's first section, which is that for positive numbers. `None` for `General`, and for the
/// exponents, fractions and spans of time, whose numbers are then shown in the general way.
pub fn parse(code: &str) -> Option<Vec<CodePart>> {
    if code.len() > LONGEST_CODE {
        return None;
    }
    let mut parts = Vec::new();
    let mut rest = code;
    while let Some(first) = rest.chars().next() {
        if rest.get(.."am/pm".len()).is_some_and(|start| start.eq_ignore_ascii_case("am/pm")) {
            parts.push(CodePart::HalfOfDay);
            rest = &rest["am/pm".len()..];
            continue;
        }
        rest = &rest[first.len_utf8()..];
        match first.to_ascii_lowercase() {
            ';' => break,
            '"' => {
                let (text, after) = rest.split_once('"')?;
                parts.extend(text.chars().map(CodePart::Literal));
                rest = after;
            }
            // The next character is shown, or only pads the cell.
            '\\' | '_' | '*' => {
                let next = rest.chars().next()?;
                if first == '\\' {
                    parts.push(CodePart::Literal(next));
                }
                rest = &rest[next.len_utf8()..];
            }
            // A currency and a language, as in `[$€-407]`; a span of time; or a colour or a condition.
            '[' => {
                let (within, after) = rest.split_once(']')?;
                if let Some(currency) = within.strip_prefix('$') {
                    parts.extend(currency.chars().take_while(|&letter| letter != '-').map(CodePart::Literal));
                } else if within.chars().all(|letter| "hmsHMS".contains(letter)) {
                    return None;
                }
                rest = after;
            }
            'g' | 'e' | '?' | '@' => return None,
            letter @ ('y' | 'm' | 'd' | 'h' | 's' | '0' | '#' | '.' | ',' | '%') => {
                let after = rest.trim_start_matches(|next: char| next.eq_ignore_ascii_case(&letter));
                parts.push(CodePart::Run { letter, length: 1 + rest.len() - after.len() });
                rest = after;
            }
            _ => parts.push(CodePart::Literal(first)),
        }
    }
    Some(parts)
}
