//! The playground: a page, its scripts and the examples, all inside the binary.

use axum::http::{Uri, header};
use axum::response::IntoResponse;

use super::failure::{Failure, not_found};

/// Pictures bring their own styles; scripts come only from here.
const POLICY: &str = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'none'";

struct EmbeddedFile {
    name: &'static str,
    content: &'static [u8],
}

macro_rules! files {
    ($folder:literal: $($name:literal,)*) => {
        &[$(EmbeddedFile { name: $name, content: include_bytes!(concat!($folder, $name)) }),*]
    };
}

const PAGE: &[EmbeddedFile] = files!("./":
    "api.js",
    "browse.js",
    "controls.js",
    "dom.js",
    "editor.js",
    "edits.js",
    "files.js",
    "finder.js",
    "index.html",
    "main.js",
    "motion.js",
    "pane.js",
    "style.css",
    "viewer.js",
);

/// The gallery, and the files that it names.
const EXAMPLES: &[EmbeddedFile] = files!("../../../examples/":
    "assistants.json",
    "build.dot",
    "capitals.csv",
    "company.csv",
    "flow.json",
    "formats/classes.dot",
    "formats/files.txt",
    "formats/garden.txt",
    "formats/instruments.ttl",
    "formats/island.geojson",
    "formats/office.dot",
    "formats/plan.txt",
    "formats/primates.nwk",
    "formats/release.dot",
    "formats/returns.graphml",
    "formats/shop.mmd",
    "formats/signup.mmd",
    "formats/units.csv",
    "gallery.json",
    "grid.json",
    "hierarchy.json",
    "labels.json",
    "lanes.json",
    "metals.json",
    "network.json",
    "pie.json",
    "relations.json",
    "pinned.json",
    "route.json",
    "schema.json",
    "shapes.json",
    "spiral.csv",
    "states.json",
    "tree.json",
);

pub async fn file(uri: Uri) -> Result<impl IntoResponse, Failure> {
    let path = uri.path().strip_prefix("/playground/").unwrap_or("index.html");
    let found = match path.strip_prefix("examples/") {
        Some(name) => EXAMPLES.iter().find(|file| file.name == name),
        None => PAGE.iter().find(|file| file.name == path),
    };
    let &EmbeddedFile { name, content } = found.ok_or_else(|| not_found(&uri))?;
    let media_type = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("xlsx") => "application/octet-stream",
        _ => "text/plain; charset=utf-8",
    };
    let headers = [
        (header::CONTENT_TYPE, media_type),
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-cache"),
    ];
    Ok((headers, content))
}
