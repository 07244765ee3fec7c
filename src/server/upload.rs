//! Finds the file in a `multipart/form-data` body (RFC 7578), as `curl -F` and HTML forms send it.
//!
//! The body is already in memory and booked, so the parts are only located. A streaming parser would copy them twice.

use std::ops::Range;

use memchr::memmem;

use crate::support::error::{Error, ErrorCode};

/// Far more than there are options.
const MOST_PARTS: usize = 100;
/// RFC 7578 gives a part three.
const MOST_HEADERS: usize = 16;
/// A field stands for a query parameter, which is bounded by the request's head.
const LONGEST_FIELD: usize = 128 << 10;
/// Without a file name, a field of one of these names holds the diagram.
const FILE_FIELDS: [&str; 2] = ["file", "body"];

pub struct Upload {
    pub file: FormPart,
    /// Further files, such as an earlier answer. They may be as long as the diagram.
    pub attachments: Vec<FormPart>,
    /// The other parts, which count as query parameters.
    pub fields: Vec<Parameter>,
}

pub struct Parameter {
    pub name: String,
    pub value: String,
}

pub struct FormPart {
    pub name: String,
    pub file_name: Option<String>,
    pub content_type: String,
    /// Where its content is in the body.
    pub content: Range<usize>,
}

impl FormPart {
    fn is_file(&self) -> bool {
        self.file_name.is_some() || FILE_FIELDS.contains(&self.name.as_str())
    }
}

/// A parameter of a header's value, such as a content type's `charset`.
pub fn parameter<'a>(value: &'a str, name: &str) -> Option<&'a str> {
    let mut is_quoted = false;
    let parameters = value.split(move |letter| {
        is_quoted ^= letter == '"';
        letter == ';' && !is_quoted
    });
    let mut pairs = parameters.filter_map(|parameter| parameter.split_once('='));
    pairs.find(|(key, _)| key.trim().eq_ignore_ascii_case(name)).map(|(_, value)| value.trim().trim_matches('"'))
}

/// `None` if the body is no form after all: some clients set that content type on a plain body. `is_parameter` tells
/// the names that a query may have, and `is_attachment` those of further files.
pub fn read(
    content_type: &str,
    body: &[u8],
    is_attachment: impl Fn(&str) -> bool,
    is_parameter: impl Fn(&str) -> bool,
) -> Result<Option<Upload>, Error> {
    let delimiter = format!("\r\n--{}", parameter(content_type, "boundary").unwrap_or_default());
    let opening = &delimiter.as_bytes()[2..];
    let first =
        if body.starts_with(opening) { Some(0) } else { memmem::find(body, delimiter.as_bytes()).map(|at| at + 2) };
    let Some(first) = first else { return Ok(None) };
    let mut parts = split(body, first + opening.len(), delimiter.as_bytes())?;
    let attachments = take_attachments(&mut parts, is_attachment)?;
    let file = parts.remove(place_of_file(&parts, is_parameter)?);
    // A browser sends an empty part for each control that was left blank.
    parts.retain(|part| !part.content.is_empty());
    let mut fields = Vec::new();
    for part in parts {
        match std::str::from_utf8(&body[part.content]) {
            Ok(value) if value.len() <= LONGEST_FIELD => {
                fields.push(Parameter { name: part.name, value: value.to_owned() })
            }
            _ => return Err(refusal("a field beside the file is no short UTF-8 text")),
        }
    }
    Ok(Some(Upload { file, attachments, fields }))
}

/// A form's only file is the diagram, whatever its name. So a part is an attachment only beside another file.
fn take_attachments(parts: &mut Vec<FormPart>, is_attachment: impl Fn(&str) -> bool) -> Result<Vec<FormPart>, Error> {
    let mut attachments: Vec<FormPart> = Vec::new();
    if !parts.iter().any(|part| part.is_file() && !part.content.is_empty() && !is_attachment(&part.name)) {
        return Ok(attachments);
    }
    for part in std::mem::take(parts) {
        if !is_attachment(&part.name) || part.content.is_empty() {
            parts.push(part);
        } else if attachments.iter().any(|earlier| earlier.name == part.name) {
            return Err(refusal(&format!("the form has `{}` twice", part.name)));
        } else {
            attachments.push(part);
        }
    }
    Ok(attachments)
}

/// Which part holds the diagram.
fn place_of_file(parts: &[FormPart], is_parameter: impl Fn(&str) -> bool) -> Result<usize, Error> {
    let places = |is_wanted: &dyn Fn(&FormPart) -> bool| -> Vec<usize> {
        (0..parts.len()).filter(|&place| is_wanted(&parts[place])).collect()
    };
    let mut files = places(&|part| part.is_file() && !part.content.is_empty());
    if files.is_empty() {
        // An empty file has a name, and a control in which none was chosen has not.
        files = places(&|part| part.file_name.as_ref().is_some_and(|name| !name.is_empty()));
    }
    if files.is_empty() {
        // A lone field, such as a text area, may have any name but that of an option.
        if let [only] = places(&|part| !part.content.is_empty())[..]
            && !is_parameter(&parts[only].name)
        {
            return Ok(only);
        }
        files = places(&|part| part.is_file() || parts.len() == 1 && part.content.is_empty());
    }
    match files[..] {
        [file] => Ok(file),
        _ => Err(refusal(&format!("the form has {} files, and one is needed", files.len()))),
    }
}

/// `at` is just after the first delimiter.
fn split(body: &[u8], mut at: usize, delimiter: &[u8]) -> Result<Vec<FormPart>, Error> {
    let damaged = || refusal("the form is damaged or breaks off");
    let mut parts = Vec::new();
    while !body[at..].starts_with(b"--") {
        if parts.len() == MOST_PARTS {
            return Err(refusal(&format!("the form has more than {MOST_PARTS} parts")));
        }
        let head = at + memchr::memchr(b'\n', &body[at..]).ok_or_else(damaged)? + 1;
        let mut headers = [httparse::EMPTY_HEADER; MOST_HEADERS];
        let within = &body[head..body.len().min(head + LONGEST_FIELD)];
        let Ok(httparse::Status::Complete((length, headers))) = httparse::parse_headers(within, &mut headers) else {
            return Err(damaged());
        };
        let header = |name: &str| {
            let found = headers.iter().find(|header| header.name.eq_ignore_ascii_case(name));
            found.map(|header| String::from_utf8_lossy(header.value).into_owned()).unwrap_or_default()
        };
        let (start, disposition) = (head + length, header("content-disposition"));
        // In an empty part, the line break that ends the headers may also begin the delimiter.
        let end = head + memmem::find(&body[head..], delimiter).ok_or_else(damaged)?;
        parts.push(FormPart {
            name: parameter(&disposition, "name").unwrap_or_default().to_owned(),
            file_name: parameter(&disposition, "filename").map(str::to_owned),
            content_type: header("content-type"),
            content: start.min(end)..end,
        });
        at = end + delimiter.len();
    }
    Ok(parts)
}

fn refusal(cause: &str) -> Error {
    Error::new(ErrorCode::Syntax, format!("{cause}; send `curl -F file=@FILE`, or `curl --data-binary @FILE`"))
}
