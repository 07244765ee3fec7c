//! Chooses an answer's format and compression from `Accept` and `Accept-Encoding` (RFC 9110, section 12).

use axum::http::{HeaderMap, HeaderName, header};

use crate::pipeline::job::Format;

/// A value that a header names.
struct Preference<'a> {
    value: &'a str,
    /// From 0, for a refusal, to 1.
    quality: f32,
}

fn preferences(headers: &HeaderMap, name: HeaderName) -> Vec<Preference<'_>> {
    let mut preferences = Vec::new();
    for line in headers.get_all(name) {
        let Ok(line) = line.to_str() else { continue };
        for choice in line.split(',') {
            let (value, parameters) = choice.split_once(';').unwrap_or((choice, ""));
            preferences.push(Preference { value: value.trim(), quality: quality(parameters) });
        }
    }
    preferences
}

fn quality(parameters: &str) -> f32 {
    for parameter in parameters.split(';') {
        if let Some((name, value)) = parameter.split_once('=')
            && name.trim().eq_ignore_ascii_case("q")
            && let Ok(quality) = value.trim().parse::<f32>()
            && !quality.is_nan()
        {
            return quality.clamp(0.0, 1.0);
        }
    }
    1.0
}

pub fn takes_gzip(headers: &HeaderMap) -> bool {
    let codings = preferences(headers, header::ACCEPT_ENCODING);
    codings.iter().any(|coding| coding.value.eq_ignore_ascii_case("gzip") && coding.quality > 0.0)
}

/// How closely a media range such as `image/*` names a type.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Match {
    AnyType,
    AnySubtype,
    Exact,
}

fn matching(range: &str, media_type: &str) -> Option<Match> {
    match range.strip_suffix("/*") {
        Some("*") => Some(Match::AnyType),
        Some(kind) => media_type.split('/').next()?.eq_ignore_ascii_case(kind).then_some(Match::AnySubtype),
        None => range.eq_ignore_ascii_case(media_type).then_some(Match::Exact),
    }
}

/// How well `Accept` likes a format. The better is the greater: by quality, and then by how closely it is named.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Liking {
    quality: f32,
    closeness: Match,
}

/// The closest range has the say, so that `image/svg+xml;q=0, */*` refuses SVG.
fn liking(ranges: &[Preference], format: Format) -> Option<Liking> {
    let mut closest: Option<Liking> = None;
    for range in ranges {
        let Some(closeness) = matching(range.value, format.media_type()) else { continue };
        let is_better = |known: Liking| {
            closeness > known.closeness || closeness == known.closeness && range.quality > known.quality
        };
        if closest.is_none_or(is_better) {
            closest = Some(Liking { quality: range.quality, closeness });
        }
    }
    closest
}

/// The one of `offers` that `Accept` likes best, and of equals the earlier. If it likes none, JSON is more use than a
/// 406.
pub fn best_format(headers: &HeaderMap, offers: impl Iterator<Item = Format>) -> Format {
    let ranges = preferences(headers, header::ACCEPT);
    let mut best = Format::Json;
    let mut best_liking = Liking { quality: 0.0, closeness: Match::Exact };
    for format in offers {
        if let Some(liking) = liking(&ranges, format)
            && liking > best_liking
        {
            best = format;
            best_liking = liking;
        }
    }
    best
}
