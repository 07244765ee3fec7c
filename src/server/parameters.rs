//! What a layout request's headers, query and form say about its body and its answer.

use axum::extract::Query;
use axum::http::header;
use axum::http::request::Parts;

use super::accept;
use super::upload::{self, Parameter, parameter};
use crate::formats::png::Scale;
use crate::formats::read::Source;
use crate::formats::syntax::Syntax;
use crate::pipeline::endpoint::Endpoint;
use crate::pipeline::job::{Format, Wanted};
use crate::pipeline::options::Overrides;
use crate::support::error::{Error, ErrorCode, quoted};
use crate::support::sort::SharedSort;

/// Those that are no options of a problem.
const GENERAL_PARAMETERS: [&str; 8] =
    ["format", "scale", "from", "charset", "columns", "language", "relations", "options"];

pub struct Parameters {
    pub source: Source,
    pub overrides: Overrides,
    pub wanted: Wanted,
    pub scale: Option<Scale>,
}

/// If `body` is a form, only its file is left in it.
pub fn read(head: &Parts, body: &mut Vec<u8>, endpoint: &Endpoint, most_bytes: usize) -> Result<Parameters, Error> {
    let invalid = |detail: String| Error::new(ErrorCode::InvalidValue, detail);
    let Query(pairs) =
        Query::<Vec<(String, String)>>::try_from_uri(&head.uri).map_err(|error| invalid(error.body_text()))?;
    let mut parameters: Vec<Parameter> = pairs.into_iter().map(|(name, value)| Parameter { name, value }).collect();
    let content_type = head.headers.get(header::CONTENT_TYPE).and_then(|value| value.to_str().ok()).unwrap_or_default();
    let mut source = source_of(content_type, most_bytes);
    let is_parameter = |name: &str| GENERAL_PARAMETERS.contains(&name) || endpoint.catalog.get(name).is_some();
    let is_attachment =
        |name: &str| name == "previous" && endpoint.about.takes_previous || name == "figure" && endpoint.takes_figure();
    if media_type(content_type).eq_ignore_ascii_case("multipart/form-data")
        && let Some(upload) = upload::read(content_type, body, is_attachment, is_parameter)?
    {
        source = source_of(&upload.file.content_type, most_bytes);
        source.syntax = source.syntax.or_else(|| Syntax::of_file_name(upload.file.file_name.as_ref()?));
        for attachment in upload.attachments {
            if attachment.name == "previous" {
                source.previous = Some(body[attachment.content].to_vec());
            } else {
                source.figure = Some(body[attachment.content].to_vec());
            }
        }
        parameters.extend(upload.fields);
        body.truncate(upload.file.content.end);
        body.drain(..upload.file.content.start);
    }

    parameters.shared_sort_by(|a, b| a.name.cmp(&b.name));
    if let Some(twice) = parameters.windows(2).find(|pair| pair[0].name == pair[1].name) {
        return Err(invalid(format!(
            "the query has {} twice; give it once, a list with commas",
            quoted(&twice[0].name)
        )));
    }
    let offers = endpoint.formats.iter().copied();
    let mut wanted = match accept::best_format(&head.headers, offers.clone()) {
        Format::Elk => Wanted::ElkOr(accept::best_format(&head.headers, offers.filter(|&other| other != Format::Elk))),
        format => Wanted::Only(format),
    };
    let (mut overrides, mut scale) = (Overrides::default(), None);
    for Parameter { name, value } in parameters {
        match name.as_str() {
            "format" => wanted = Wanted::Only(endpoint.format(&value)?),
            "scale" => scale = Some(Scale::parse(&value)?),
            "from" => source.syntax = Some(Syntax::named(&value)?),
            "charset" => source.charset = Some(value),
            "columns" => source.columns = Some(value),
            "language" => source.language = Some(value),
            "relations" => source.relations = Some(value),
            "options" => overrides.json = Some(value),
            _ => overrides.set(name, value),
        }
    }
    Ok(Parameters { source, overrides, wanted, scale })
}

fn media_type(content_type: &str) -> &str {
    content_type.split(';').next().unwrap_or_default().trim()
}

fn source_of(content_type: &str, most_bytes: usize) -> Source {
    Source {
        syntax: Syntax::of_media_type(media_type(content_type)),
        charset: parameter(content_type, "charset").map(str::to_owned),
        may_have_lost_lines: media_type(content_type).eq_ignore_ascii_case("application/x-www-form-urlencoded"),
        previous: None,
        figure: None,
        columns: None,
        language: None,
        relations: None,
        most_bytes,
    }
}
