//! Dates and times, which a workbook keeps as numbers of days.

use super::format_code::CodePart;

const SECONDS_PER_DAY: u64 = 24 * 60 * 60;
/// The first day of the year 10000, which Excel does not show.
const END_OF_DAYS: f64 = 2_958_466.0;
const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
/// From the last day of 1899, which was a Sunday.
const WEEKDAYS: [&str; 7] = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

/// The year from which a workbook counts. Old Macs began in 1904.
#[derive(Clone, Copy, Default)]
pub enum Epoch {
    #[default]
    Of1900,
    Of1904,
}

struct Moment {
    year: u64,
    /// From 1, as is the day.
    month: u64,
    day: u64,
    weekday: &'static str,
    seconds_of_day: u64,
}

/// `None` if the number is no day. Names are in English.
pub fn show(days: f64, parts: &[CodePart], epoch: Epoch) -> Option<String> {
    let moment = Moment::of(days, epoch)?;
    let hour = moment.seconds_of_day / 3600;
    let has_half_days = parts.contains(&CodePart::HalfOfDay);
    let mut text = String::new();
    for (place, &part) in parts.iter().enumerate() {
        let (letter, length) = match part {
            CodePart::Run { letter, length } => (letter, length),
            CodePart::Literal(letter) => (letter, 0),
            CodePart::HalfOfDay => {
                text += if hour < 12 { "AM" } else { "PM" };
                continue;
            }
        };
        let padded = |number: u64| format!("{number:0width$}", width = length.min(2));
        let name = |name: &str| if length == 3 { name[..3].to_owned() } else { name.to_owned() };
        text += &match (letter, length) {
            (_, 0) => letter.to_string(),
            ('y', 1 | 2) => format!("{:02}", moment.year % 100),
            ('y', _) => moment.year.to_string(),
            ('m', 1 | 2) if is_minute(parts, place) => padded(moment.seconds_of_day / 60 % 60),
            ('m', 1 | 2) => padded(moment.month),
            ('m', _) => name(MONTHS[moment.month as usize - 1]),
            ('d', 1 | 2) => padded(moment.day),
            ('d', _) => name(moment.weekday),
            ('h', _) if has_half_days => padded((hour + 11) % 12 + 1),
            ('h', _) => padded(hour),
            ('s', _) => padded(moment.seconds_of_day % 60),
            _ => letter.to_string().repeat(length),
        };
    }
    Some(text)
}

/// An `m` stands for minutes after hours or before seconds, and elsewhere for the month.
fn is_minute(parts: &[CodePart], place: usize) -> bool {
    let is_field = |part: &&CodePart| part.is_run_of("ymdhs");
    let before = parts[..place].iter().rfind(is_field);
    let after = parts[place + 1..].iter().find(is_field);
    before.is_some_and(|part| part.is_run_of("h")) || after.is_some_and(|part| part.is_run_of("s"))
}

impl Moment {
    fn of(days: f64, epoch: Epoch) -> Option<Self> {
        if !(0.0..END_OF_DAYS).contains(&days) {
            return None;
        }
        let seconds = (days * SECONDS_PER_DAY as f64).round() as u64;
        // From here on, 1 is the first day of 1900.
        let day_number = match (epoch, seconds / SECONDS_PER_DAY) {
            (Epoch::Of1904, whole_days) => whole_days + 4 * 365 + 1,
            // Excel counts a 29 February 1900, its 60th day, which there never was.
            (Epoch::Of1900, whole_days @ 60..) => whole_days - 1,
            (Epoch::Of1900, whole_days) => whole_days.max(1),
        };
        // No year is longer than 366 days, so this is the year or one of the few before it.
        let mut year = 1900 + (day_number - 1) / 366;
        while days_before(year + 1) < day_number {
            year += 1;
        }
        let february = days_before(year + 1) - days_before(year) - 365 + 28;
        let mut day = day_number - days_before(year);
        let mut month = 1;
        for length in [31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30] {
            if day <= length {
                break;
            }
            day -= length;
            month += 1;
        }
        let weekday = WEEKDAYS[(day_number % 7) as usize];
        Some(Self { year, month, day, weekday, seconds_of_day: seconds % SECONDS_PER_DAY })
    }
}

/// The days from the start of 1900 to the start of `year`.
fn days_before(year: u64) -> u64 {
    let leap_years_before = |year: u64| (year - 1) / 4 - (year - 1) / 100 + (year - 1) / 400;
    365 * (year - 1900) + leap_years_before(year) - leap_years_before(1900)
}
