//! Chooses an answer's format and compression from `Accept` and `Accept-Encoding` (RFC 9110, section 12).

use axum::http::{HeaderMap, HeaderName, header};

use crate::pipeline::job::Format;

/// Each value that a header names, with its quality from 0 to 1.
fn preferences(headers: &HeaderMap, name: HeaderName) -> impl Iterator<Item = (&str, f32)> {
    let values = headers.get_all(name).into_iter().filter_map(|value| value.to_str().ok());
    values.flat_map(|value| value.split(',')).map(|choice| {
        let (wanted, parameters) = choice.split_once(';').unwrap_or((choice, ""));
        let quality = parameters.split(';').find_map(|parameter| {
            let (name, value) = parameter.split_once('=')?;
            value
                .trim()
                .parse::<f32>()
                .ok()
                .filter(|quality| name.trim().eq_ignore_ascii_case("q") && !quality.is_nan())
        });
        (wanted.trim(), quality.unwrap_or(1.0).clamp(0.0, 1.0))
    })
}

pub fn takes_gzip(headers: &HeaderMap) -> bool {
    preferences(headers, header::ACCEPT_ENCODING)
        .any(|(coding, quality)| coding.eq_ignore_ascii_case("gzip") && quality > 0.0)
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

/// The one of `offers` that `Accept` likes best: by quality, then by how closely it is named, then the earlier. If
/// it likes none, JSON is more use than a 406.
pub fn best_format(headers: &HeaderMap, offers: impl Iterator<Item = Format>) -> Format {
    let (mut best, mut best_liking) = (Format::Json, (0.0, Match::Exact));
    for format in offers {
        let matches = preferences(headers, header::ACCEPT)
            .filter_map(|(range, quality)| Some((matching(range, format.media_type())?, quality)));
        // The closest range has the say, so that `image/svg+xml;q=0, */*` refuses SVG.
        let Some((closeness, quality)) = matches.reduce(|a, b| if b > a { b } else { a }) else { continue };
        if (quality, closeness) > best_liking {
            (best, best_liking) = (format, (quality, closeness));
        }
    }
    best
}
