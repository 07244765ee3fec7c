//! Graphviz's ways of naming a colour.

use std::sync::LazyLock;

use foldhash::HashMap;

use crate::formats::reading::notes::{Note, Notes};
use crate::model::colors::Color;

/// The colours of each name or scheme, as hexadecimal digits.
static NAMED: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
    include_str!("../../../assets/graphviz-colors.txt").lines().filter_map(|line| line.split_once(' ')).collect()
});

/// As `parse`, but names the attribute in a warning if its colour is unknown, or a list of different ones.
pub fn parse_and_warn(attribute: &str, value: &str, scheme: &str, notes: &mut Notes) -> Option<Color> {
    let color = parse(value, scheme);
    if color.is_none() || value.split(':').any(|other| parse(other, scheme) != color) {
        notes.add(Note::Styles, &format!("{attribute}={value}"));
    }
    color
}

/// Of a list, the first. A name is looked up in `scheme`, and then among X11's.
pub fn parse(value: &str, scheme: &str) -> Option<Color> {
    /// No colour or scheme has a longer name.
    const LONGEST: usize = 60;
    let first = value.split([':', ';']).next()?;
    if first.len() > LONGEST || scheme.len() > LONGEST {
        return None;
    }
    let value = first.trim().to_ascii_lowercase();
    if let Some(color) = hue_saturation_value(&value) {
        return Some(color);
    }
    // A colour may name its scheme, as in `/blues3/2`. `/red` is X11's, and `//red` is that of the attribute.
    match value.strip_prefix('/').map(|path| path.split_once('/').unwrap_or(("x11", path))) {
        Some(("", name)) => look_up(name, &scheme.to_ascii_lowercase()),
        Some((named_scheme, name)) => look_up(name, named_scheme),
        None => look_up(&value, &scheme.to_ascii_lowercase()),
    }
}

/// `name` may be a number, which counts the scheme's colours from 1.
fn look_up(name: &str, scheme: &str) -> Option<Color> {
    let from_digits = |digits: &str| format!("#{digits}").parse().ok();
    let name = name.replace(' ', "");
    if let Ok(number) = name.parse::<usize>() {
        return from_digits(NAMED.get(&*format!("/{scheme}"))?.split(' ').nth(number.checked_sub(1)?)?);
    }
    match NAMED.get(&*name) {
        Some(digits) if scheme != "svg" => from_digits(digits),
        _ if name == "none" || name == "invis" => Some(Color::new([0; 4])),
        _ => name.parse().ok(),
    }
}

/// Three numbers from 0 to 1, and perhaps the opacity.
fn hue_saturation_value(value: &str) -> Option<Color> {
    /// Graphviz rounds down, but a channel that is whole must not lose a step to the rounding of floats.
    const SLACK: f64 = 1e-5;
    let mut numbers = Vec::new();
    for word in value.split([',', ' ']).filter(|word| !word.is_empty()) {
        let number = word.parse::<f32>().ok().filter(|number| number.is_finite())?;
        numbers.push(number.clamp(0.0, 1.0));
    }
    let [hue, saturation, value, ..] = numbers[..] else { return None };
    let alpha = numbers.get(3).copied().unwrap_or(1.0);
    let channels = csscolorparser::Color::from_hsva(360.0 * hue, saturation, value, alpha).to_array();
    Some(Color::new(channels.map(|channel| (255.0 * f64::from(channel) + SLACK) as u8)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_schemes_and_numbers_are_read_as_graphviz_reads_them() {
        let cases = [
            ("green", "", "#00ff00"),
            ("green", "svg", "#008000"),
            ("Light Blue", "", "#add8e6"),
            ("deepskyblue4", "", "#00688b"),
            ("2", "blues3", "#9ecae1"),
            ("/blues3/3", "reds9", "#3182bd"),
            ("red", "blues3", "#ff0000"),
            ("0.5,1,1", "", "#00ffff"),
            ("0 0 0.766667", "", "#c3c3c3"),
            ("red;0.3:blue", "", "#ff0000"),
            ("#40e0d080", "", "#40e0d080"),
        ];
        for (value, scheme, expected) in cases {
            assert_eq!(parse(value, scheme).unwrap().to_string(), expected, "{value}");
        }
        assert_eq!([parse("4", "blues3"), parse("0", "blues3"), parse("redd", "")], [None; 3]);
    }
}
