//! The API browser: Swagger UI from files inside the binary.

use std::sync::Arc;

use axum::http::{Uri, header};
use axum::response::{Html, IntoResponse};
use utoipa_swagger_ui::Config;

use super::failure::{Failure, not_found};

const FILES: [&str; 3] = ["swagger-ui.css", "swagger-ui-bundle.js", "favicon-32x32.png"];

pub async fn page() -> Html<&'static str> {
    Html(include_str!("docs.html"))
}

pub async fn file(uri: Uri) -> Result<impl IntoResponse, Failure> {
    let name = uri.path().strip_prefix("/docs/").filter(|name| FILES.contains(name));
    let file = name.and_then(|name| utoipa_swagger_ui::serve(name, Arc::new(Config::default())).ok().flatten());
    let file = file.ok_or_else(|| not_found(&uri))?;
    Ok(([(header::CONTENT_TYPE, file.content_type)], file.bytes.into_owned()))
}
