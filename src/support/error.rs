//! Why a request got no drawing.

use std::fmt;

use serde::Serialize;
use utoipa::ToSchema;

/// A refusal that names the place and the remedy.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Error {
    /// The kind of failure.
    pub code: ErrorCode,
    /// The offending id or value, and the remedy.
    pub detail: String,
    /// A JSON pointer into the request, such as `/edges/3/target`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub pointer: Option<String>,
    /// The line of a syntax error, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub line: Option<usize>,
    /// The column of a syntax error, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub column: Option<usize>,
}

/// A stable name for a kind of failure. Later releases may add codes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, ToSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ErrorCode {
    /// The body is not readable in its format.
    Syntax,
    /// A value is missing, of the wrong type or out of range.
    InvalidValue,
    /// An option is not one of this problem's.
    UnknownOption,
    /// An id names no node.
    UnknownId,
    /// Two nodes or sites have the same id.
    DuplicateId,
    /// A tree's node has several parents.
    SeveralParents,
    /// A tree or hierarchy has a cycle.
    Cycle,
    /// The main path does not follow edges.
    BrokenMainPath,
    /// A site lies outside the frame.
    SiteOutsideFrame,
    /// The request is past a size limit.
    TooLarge,
    /// The body is past the service's limit.
    BodyTooLarge,
    /// The body's content encoding is not supported.
    UnsupportedEncoding,
    /// The request has no valid bearer token.
    Unauthorized,
    /// The body came too slowly.
    RequestTimeout,
    /// No such route.
    NotFound,
    /// The route does not take this HTTP method.
    MethodNotAllowed,
    /// The service has no room for another request.
    QueueFull,
    /// The requests in flight take all the memory that the service may use.
    MemoryFull,
    /// The service is shutting down.
    Draining,
    /// There was no drawing within the service's time limit.
    TimeLimit,
    /// A fault in haichi.
    Internal,
}

impl Error {
    pub(crate) fn new(code: ErrorCode, detail: impl Into<String>) -> Self {
        Self { code, detail: detail.into(), pointer: None, line: None, column: None }
    }

    pub(crate) fn at(self, pointer: impl fmt::Display) -> Self {
        Self { pointer: Some(pointer.to_string()), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let (Some(line), Some(column)) = (self.line, self.column) {
            write!(f, "line {line}, column {column}: ")?;
        } else if let Some(pointer) = self.pointer.as_ref().filter(|pointer| !pointer.is_empty()) {
            write!(f, "{}: ", pointer.escape_debug())?;
        }
        f.write_str(&self.detail)
    }
}

impl std::error::Error for Error {}

/// A user's text for use in a message: quoted, escaped and cut short.
pub fn quoted(text: &str) -> String {
    const SHOWN_CHARS: usize = 60;
    match text.char_indices().nth(SHOWN_CHARS) {
        Some((cut, _)) => format!("{:?}…", &text[..cut]),
        None => format!("{text:?}"),
    }
}

/// What follows the first of `count` things that a message is about.
pub fn and_more(count: usize) -> String {
    if count > 1 { format!(" (and {} more)", count - 1) } else { String::new() }
}
