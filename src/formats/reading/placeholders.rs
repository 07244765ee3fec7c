//! What databases, data frames and spreadsheets write where there is no value.

/// These are never names of anything.
const OF_PROGRAMS: [&str; 7] = ["null", "nan", "\\n", "#n/a", "<na>", "(null)", "undefined"];
/// These may be a name, such as a state called None. The British government's organograms have XX above the top post.
const OF_PEOPLE: [&str; 9] = ["none", "n/a", "na", "nil", "xx", "-", "--", "–", "—"];

pub fn is_written_by_a_program(text: &str) -> bool {
    OF_PROGRAMS.iter().any(|word| word.eq_ignore_ascii_case(text))
}

pub fn is_placeholder(text: &str) -> bool {
    is_written_by_a_program(text) || OF_PEOPLE.iter().any(|word| word.eq_ignore_ascii_case(text))
}
