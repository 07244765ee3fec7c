//! The playground: a page, its scripts and the examples, all inside the binary.

use axum::http::{Uri, header};
use axum::response::IntoResponse;

use super::failure::{Failure, not_found};

/// Pictures bring their file styles; scripts come only from here.
const POLICY: &str = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'none'";

macro_rules! files {
    ($folder:literal: $($name:literal),*) => { &[$(($name, include_str!(concat!($folder, $name)))),*] };
}

const PAGE: &[(&str, &str)] = files!("./": "index.html", "style.css", "main.js", "api.js", "controls.js", "dom.js", "editor.js", "edits.js", "motion.js", "pane.js", "viewer.js");

const EXAMPLES: &[(&str, &str)] = files!("../../../examples/":
    "gallery.json", "tree.json", "hierarchy.json", "flow.json", "grid.json", "labels.json", "route.json", "company.csv", "build.dot", "spiral.csv",
    "formats/signup.mmd", "formats/release.dot", "formats/classes.dot", "shapes.json", "formats/shop.mmd", "schema.json", "lanes.json",
    "formats/files.txt", "formats/plan.txt", "capitals.csv");

pub async fn file(uri: Uri) -> Result<impl IntoResponse, Failure> {
    let path = uri.path().strip_prefix("/playground/").unwrap_or("index.html");
    let (files, name) = path.strip_prefix("examples/").map_or((PAGE, path), |name| (EXAMPLES, name));
    let &(_, text) = files.iter().find(|(file, _)| *file == name).ok_or_else(|| not_found(&uri))?;
    let media_type = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        _ => "text/plain; charset=utf-8",
    };
    let headers = [
        (header::CONTENT_TYPE, media_type),
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-cache"),
    ];
    Ok((headers, text))
}
