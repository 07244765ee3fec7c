//! What the properties of features mean: by the caller's word, or by their names and values.

use foldhash::HashSet;

use crate::formats::json::members::Members;
use crate::formats::json::raw::{loose_text, loosely};
use crate::model::colors::{Color, Colors};
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode, quoted};

/// So many features tell what the properties of all are like.
pub const SAMPLE: usize = 500;
/// Natural Earth's files have 170.
const MOST_PROPERTIES: usize = 256;
/// These need no guessing, whatever their case. The likeliest comes first.
const USUAL_LABELS: [&str; 3] = ["label", "name", "title"];
/// Parts of the keys that hold names: in English, French, Spanish, Italian and Portuguese, Dutch, the Nordic languages,
/// Polish, Japanese and Chinese, and the abbreviation of statistical offices.
const NAME_MARKS: [&str; 11] = ["name", "label", "title", "nom", "naam", "navn", "namn", "nazwa", "名", "_nm", "_nam"];
/// A longer text is a description.
const LONGEST_NAME: usize = 80;
/// An error names no more properties.
const MOST_LISTED: usize = 20;

/// The keys of the properties that are read.
#[derive(Default)]
pub struct PropertyKeys {
    pub id: Option<String>,
    /// One for each line.
    pub label: Vec<String>,
    pub value: Option<String>,
    pub class: Option<String>,
    pub tooltip: Option<String>,
    pub href: Option<String>,
}

impl PropertyKeys {
    /// From the caller's `columns`, such as `label:NAME_1+code,value:population`. `known` has the file's keys.
    pub fn parse(columns: &str, known: &KnownKeys) -> Result<Self, Error> {
        let mut keys = Self::default();
        for part in columns.split(',').filter(|part| !part.trim().is_empty()) {
            let (meaning, name) = part.split_once([':', '=']).unwrap_or_default();
            match meaning.trim().to_lowercase().as_str() {
                "id" => keys.id = Some(known.find(name)?),
                "value" => keys.value = Some(known.find(name)?),
                "class" => keys.class = Some(known.find(name)?),
                "tooltip" => keys.tooltip = Some(known.find(name)?),
                "href" => keys.href = Some(known.find(name)?),
                // A key may have a plus sign of its own.
                "label" if known.find(name).is_ok() => keys.label = vec![known.find(name)?],
                "label" => keys.label = name.split('+').map(|line| known.find(line)).collect::<Result<_, _>>()?,
                _ => {
                    let detail = format!(
                        "{} in `columns` is not like `label:NAME_1`; for GeoJSON write one of label, value, id, class, \
                         tooltip, href, a colon, and the property's name",
                        quoted(part)
                    );
                    return Err(Error::new(ErrorCode::InvalidValue, detail));
                }
            }
        }
        Ok(keys)
    }

    /// Chooses the label from a `sample` of the features' properties, and warns if that is a guess.
    pub fn guess_label(&mut self, known: &KnownKeys, sample: &[Members]) -> Option<Warning> {
        let mut best: Option<Candidate> = None;
        for key in &known.0 {
            if let Some(candidate) = Candidate::of(key, sample)
                && best.as_ref().is_none_or(|best| candidate.merit > best.merit)
            {
                best = Some(candidate);
            }
        }
        let best = best?;
        self.label = vec![best.key.to_owned()];
        let message = format!(
            "the labels were taken from the property {}; choose another with `columns=label:PROPERTY`",
            quoted(best.key)
        );
        (!best.is_usual).then(|| Warning::new(WarningCode::InputGuessed, message))
    }
}

/// The keys that the features' properties have, in the order in which they first come up.
#[derive(Default)]
pub struct KnownKeys(Vec<String>);

impl KnownKeys {
    pub fn add(&mut self, properties: &Members) {
        for (place, member) in properties.list.iter().enumerate() {
            // Most files give every feature the same keys in the same order.
            let is_in_place = self.0.get(place).is_some_and(|key| *key == member.key);
            if !is_in_place && self.0.len() < MOST_PROPERTIES && !self.0.iter().any(|key| *key == member.key) {
                self.0.push(member.key.to_string());
            }
        }
    }

    /// The key that a caller means by `name`, which may differ in case.
    fn find(&self, name: &str) -> Result<String, Error> {
        let name = name.trim();
        let exact = self.0.iter().find(|key| *key == name);
        if let Some(key) = exact.or_else(|| self.0.iter().find(|key| key.eq_ignore_ascii_case(name))) {
            return Ok(key.clone());
        } else if self.0.len() == MOST_PROPERTIES {
            // It may be one of those that were not kept.
            return Ok(name.to_owned());
        }
        let mut listed: Vec<String> = self.0.iter().take(MOST_LISTED).map(|key| quoted(key)).collect();
        if self.0.len() > MOST_LISTED {
            listed.push("and more".to_owned());
        }
        let remedy =
            if listed.is_empty() { "leave it out".to_owned() } else { format!("name one of {}", listed.join(", ")) };
        let detail = format!("no feature has the property {} that `columns` names; {remedy}", quoted(name));
        Err(Error::new(ErrorCode::InvalidValue, detail))
    }
}

/// A property that may hold the labels.
struct Candidate<'a> {
    key: &'a str,
    is_usual: bool,
    merit: f64,
}

impl<'a> Candidate<'a> {
    /// Names tell the features apart, and read as words. So GADM's `NAME_1` wins over `NAME_0`, which is the country,
    /// and over `GID_1`, which is a code.
    fn of(key: &'a str, sample: &[Members]) -> Option<Self> {
        let texts: Vec<String> = sample.iter().filter_map(|properties| text(properties, key)).collect();
        let distinct: HashSet<&str> = texts.iter().map(String::as_str).collect();
        let telling = distinct.len() as f64 / sample.len() as f64;
        let lower = key.to_lowercase();
        if let Some(rank) = USUAL_LABELS.iter().position(|usual| *usual == lower)
            && (distinct.len() > 1 || telling > 0.5)
        {
            // One that half of the features have is beyond the merit of any guess, which is at most 4.
            let filled = texts.len() as f64 / sample.len() as f64;
            let merit = if filled >= 0.5 { (10 - rank) as f64 } else { 4.0 * filled + 1.0 };
            return Some(Self { key, is_usual: true, merit });
        }
        let words = distinct.iter().filter(|text| reads_as_name(text)).count() as f64 / sample.len() as f64;
        let has_mark = NAME_MARKS.iter().any(|mark| lower.contains(mark));
        let merit = if has_mark { 2.0 * (telling + words) } else { words };
        // Less is a kind or a status that many features share.
        (merit > 0.5).then_some(Self { key, is_usual: false, merit })
    }
}

/// Codes are in capitals or have many digits, and so do dates.
fn reads_as_name(text: &str) -> bool {
    let length = text.chars().count();
    let letters = text.chars().filter(|letter| letter.is_alphabetic()).count();
    let is_code = length <= 3 && text.chars().all(|letter| letter.is_ascii_uppercase());
    length <= LONGEST_NAME && 2 * letters > length && !is_code && !text.contains("://") && !text.starts_with('#')
}

/// A string or a number. `None` if it is missing or blank.
pub fn text(properties: &Members, key: &str) -> Option<String> {
    let text = loose_text(properties.get(key))?;
    let trimmed = text.trim();
    (!trimmed.is_empty()).then(|| trimmed.to_owned())
}

/// Those of Mapbox's simplestyle, which geojson.io writes.
pub fn colors(properties: &Members) -> Option<Colors> {
    /// What simplestyle gives a fill that names no opacity.
    const FILL_OPACITY: f64 = 0.6;
    let color = |key: &str| -> Option<Color> { loosely(properties.get(key)) };
    let opacity = loosely(properties.get("fill-opacity")).unwrap_or(FILL_OPACITY);
    let fill = color("fill").map(|fill| fill.faded(opacity.clamp(0.0, 1.0)));
    Colors { fill, stroke: color("stroke").or_else(|| color("marker-color")), text: None }.unless_empty()
}
