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
    const LONGEST: usize = 60;
    let value = value
        .split([':', ';'])
        .next()
        .filter(|value| value.len().max(scheme.len()) <= LONGEST)?
        .trim()
        .to_ascii_lowercase();
    if let Some(color) = hue_saturation_value(&value) {
        return Some(color);
    }
    let (scheme, name) = match value.strip_prefix('/').map(|path| path.split_once('/').unwrap_or(("x11", path))) {
        Some((own, name)) if !own.is_empty() => (own.to_owned(), name),
        named => (scheme.to_ascii_lowercase(), named.map_or(&*value, |(_, name)| name)),
    };
    let name = name.replace(' ', "");
    let listed = match name.parse::<usize>() {
        Ok(number) => Some(NAMED.get(&*format!("/{scheme}"))?.split(' ').nth(number.checked_sub(1)?)?),
        Err(_) => NAMED.get(&*name).copied().filter(|_| scheme != "svg"),
    };
    match (listed, &*name) {
        (Some(digits), _) => format!("#{digits}").parse().ok(),
        (_, "none" | "invis") => Some(Color::new([0; 4])),
        _ => name.parse().ok(),
    }
}

/// Three numbers from 0 to 1, and perhaps the opacity.
fn hue_saturation_value(value: &str) -> Option<Color> {
    let numbers = value
        .split([',', ' '])
        .filter(|word| !word.is_empty())
        .map(|word| word.parse::<f32>().ok().filter(|number| number.is_finite()));
    let numbers: Vec<f32> = numbers.map(|number| Some(number?.clamp(0.0, 1.0))).collect::<Option<_>>()?;
    let [hue, saturation, value, ..] = numbers[..] else { return None };
    let alpha = numbers.get(3).copied().unwrap_or(1.0);
    // Graphviz rounds down.
    let channels = csscolorparser::Color::from_hsva(360.0 * hue, saturation, value, alpha).to_array();
    Some(Color::new(channels.map(|channel| (255.0 * f64::from(channel) + 1e-5) as u8)))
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
