//! The API browser: Swagger UI from an archive inside the binary.

use std::io::{Cursor, Read};
use std::sync::OnceLock;

use axum::http::{Uri, header};
use axum::response::{Html, IntoResponse};
use utoipa_swagger_ui_vendored::SWAGGER_UI_VENDORED;
use zip::ZipArchive;

use super::failure::{Failure, not_found};

const ARCHIVE_FOLDER: &str = "swagger-ui-5.32.6/dist";

/// One of the files that `docs.html` loads. It is unpacked when it is first asked for.
struct SwaggerFile {
    name: &'static str,
    media_type: &'static str,
    bytes: OnceLock<Option<Vec<u8>>>,
}

static FILES: [SwaggerFile; 3] = [
    SwaggerFile { name: "swagger-ui.css", media_type: "text/css", bytes: OnceLock::new() },
    SwaggerFile { name: "swagger-ui-bundle.js", media_type: "text/javascript", bytes: OnceLock::new() },
    SwaggerFile { name: "favicon-32x32.png", media_type: "image/png", bytes: OnceLock::new() },
];

pub async fn page() -> Html<&'static str> {
    Html(include_str!("docs.html"))
}

pub async fn file(uri: Uri) -> Result<impl IntoResponse, Failure> {
    let name = uri.path().strip_prefix("/docs/");
    let file = FILES.iter().find(|file| Some(file.name) == name).ok_or_else(|| not_found(&uri))?;
    let bytes = file.bytes.get_or_init(|| unpack(file.name)).as_deref().ok_or_else(|| not_found(&uri))?;
    Ok(([(header::CONTENT_TYPE, file.media_type)], bytes))
}

fn unpack(name: &str) -> Option<Vec<u8>> {
    let mut archive = ZipArchive::new(Cursor::new(SWAGGER_UI_VENDORED)).ok()?;
    let mut bytes = Vec::new();
    let mut entry = archive.by_name(&format!("{ARCHIVE_FOLDER}/{name}")).ok()?;
    entry.read_to_end(&mut bytes).ok()?;
    Some(bytes)
}
