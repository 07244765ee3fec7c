//! Latitudes and longitudes as people write them: `-9.14`, `-9,14`, `9.14 W` or `9°08'24"W`.

use unicode_normalization::UnicodeNormalization;

use crate::support::error::quoted;

/// A list of places calls their names by their kind. These are in lower case, the likeliest first.
pub const PLACE_NAMES: &[&str] = &["label", "name", "place", "city", "town", "station", "region", "state", "country"];

/// What may follow the degrees, the minutes and the seconds. Normalising makes `o` of `º`, and `′′` of `″`.
const UNIT_MARKS: &str = "°o'’′\"”: ";

#[derive(Clone, Copy, PartialEq)]
pub enum GeoAxis {
    Latitude,
    Longitude,
}

impl GeoAxis {
    /// The names of its column or field, in lower case.
    pub const fn names(self) -> &'static [&'static str] {
        match self {
            Self::Latitude => &["lat", "latitude"],
            Self::Longitude => &["lon", "longitude", "lng", "long"],
        }
    }

    /// Longitudes may also run from 0 to 360.
    fn limit(self) -> f64 {
        match self {
            Self::Latitude => 90.0,
            Self::Longitude => 360.0,
        }
    }

    /// Degrees north or east, or else what is wrong with `text`.
    pub fn parse(self, text: &str) -> Result<f64, String> {
        let name = self.names()[0];
        let limit = self.limit();
        let normalised: String = text.nfkc().collect::<String>().replace(['−', '–'], "-");
        let written = normalised.trim();

        let hemisphere = HEMISPHERES.iter().find_map(|hemisphere| Some((hemisphere, hemisphere.strip(written)?)));
        let degrees = match hemisphere {
            None => signed_angle(written),
            Some((hemisphere, _)) if hemisphere.axis != self => {
                return Err(format!("{} is no `{name}`; see if two columns are exchanged", quoted(text)));
            }
            Some((hemisphere, angle)) => unsigned_angle(angle).map(|degrees| hemisphere.sign * degrees),
        };
        match degrees {
            Some(degrees) if degrees.abs() <= limit => Ok(degrees),
            Some(degrees) => Err(format!(
                "{degrees} is no `{name}`; write degrees from -{limit} to {limit}, or see if two columns are exchanged"
            )),
            None => Err(format!("{} is no `{name}`; write degrees such as -9.14 or 9.14 W", quoted(text))),
        }
    }
}

struct Hemisphere {
    letter: char,
    axis: GeoAxis,
    sign: f64,
}

const HEMISPHERES: [Hemisphere; 4] = [
    Hemisphere { letter: 'N', axis: GeoAxis::Latitude, sign: 1.0 },
    Hemisphere { letter: 'S', axis: GeoAxis::Latitude, sign: -1.0 },
    Hemisphere { letter: 'E', axis: GeoAxis::Longitude, sign: 1.0 },
    Hemisphere { letter: 'W', axis: GeoAxis::Longitude, sign: -1.0 },
];

impl Hemisphere {
    /// The rest of `text`, if its letter stands at either end.
    fn strip<'a>(&self, text: &'a str) -> Option<&'a str> {
        let is_letter = |letter: char| letter.eq_ignore_ascii_case(&self.letter);
        text.strip_suffix(is_letter).or(text.strip_prefix(is_letter))
    }
}

fn signed_angle(text: &str) -> Option<f64> {
    match text.strip_prefix('-') {
        Some(angle) => unsigned_angle(angle).map(|degrees| -degrees),
        None => unsigned_angle(text),
    }
}

/// Degrees, perhaps with minutes and seconds. They never reach a thousand, so a comma is a decimal mark.
fn unsigned_angle(text: &str) -> Option<f64> {
    const PARTS_PER_DEGREE: [f64; 3] = [1.0, 60.0, 3600.0];
    let parts = text.split(|letter| UNIT_MARKS.contains(letter)).filter(|part| !part.is_empty());
    let mut degrees = None;
    for (place, part) in parts.enumerate() {
        let value: f64 = part.replace(',', ".").parse().ok()?;
        if !value.is_finite() || value.is_sign_negative() || place > 0 && value > 60.0 {
            return None;
        }
        *degrees.get_or_insert(0.0) += value / PARTS_PER_DEGREE.get(place)?;
    }
    degrees
}
