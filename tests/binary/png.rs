//! Pictures as PNG.

use resvg::tiny_skia::Pixmap;
use serde_json::json;

use crate::support::{Service, example, in_project, run};

fn dark_pixels(picture: &Pixmap) -> usize {
    picture.pixels().iter().filter(|pixel| pixel.is_opaque() && pixel.red() < 128).count()
}

#[test]
fn every_endpoint_draws_its_svg_at_a_scale() {
    let service = Service::start(&[]);
    for problem in ["tree", "hierarchy", "flow", "route", "grid", "labels"] {
        let svg = service.post(&format!("{problem}?format=svg"), example(problem)).body;
        let width: f64 =
            roxmltree::Document::parse(&svg).unwrap().root_element().attribute("width").unwrap().parse().unwrap();
        let reply = service.send(
            "POST",
            &format!("/v1/layout/{problem}?scale=2"),
            &[("accept", "image/png")],
            example(problem),
        );
        assert_eq!((reply.header("content-type"), reply.header("haichi-warnings")), ("image/png", ""));
        let picture = Pixmap::decode_png(&reply.bytes).unwrap();
        assert_eq!(f64::from(picture.width()), (2.0 * width).round());
        assert!(dark_pixels(&picture) > 1000, "{problem}");
        // Labels are meant to lie over their figure.
        assert_eq!(picture.pixels().iter().all(|pixel| pixel.is_opaque()), problem != "labels");
    }
}

#[test]
fn the_command_goes_by_the_extension_and_draws_text() {
    let file = tempfile::Builder::new().suffix(".PNG").tempfile().unwrap();
    let ink = |label: &str| {
        let request = json!({ "nodes": [{ "id": "a", "label": label, "width": 100, "height": 40 }] });
        let output =
            run(&["flow", "-o", file.path().to_str().unwrap(), "--fonts", &in_project("assets")], request.to_string());
        assert_eq!(String::from_utf8_lossy(&output.stderr), "");
        dark_pixels(&Pixmap::load_png(file.path()).unwrap())
    };
    assert!(ink("Some text") > ink("") + 100);
    assert!(!run(&["flow", "--format", "png", "--fonts", "no such folder"], "digraph {}").status.success());
}

#[test]
fn a_variation_selector_does_not_turn_an_emoji_into_a_box() {
    let picture = |label: &str| {
        let request = json!({ "nodes": [{ "id": "a", "label": label, "width": 100, "height": 40 }] });
        run(&["flow", "--format", "png"], request.to_string()).stdout
    };
    assert!(picture("ok ⚠\u{fe0f}") == picture("ok ⚠") && picture("ok ⚠") != picture("ok"));
}

#[test]
fn what_cannot_be_drawn_is_said() {
    let service = Service::start(&[]);
    let node = |fields: serde_json::Value| json!({ "nodes": [fields] }).to_string();
    // No font has a noncharacter.
    let reply = service.post("flow?format=png", node(json!({ "id": "a\u{fdd0}" })));
    assert_eq!((reply.status, reply.header("haichi-warnings")), (200, "font-missing"));
    let reply = service.post("flow?format=png", node(json!({ "id": "a", "width": 1e9, "height": 10 })));
    assert_eq!(
        (reply.header("haichi-warnings"), Pixmap::decode_png(&reply.bytes).unwrap().width()),
        ("scale-clamped", 32_768)
    );
    assert_eq!(service.post("flow?scale=2", "digraph { a }").header("haichi-warnings"), "option-ignored");

    let heap: Vec<_> = (0..500).map(|id| json!({ "id": id, "x": 0, "y": 0, "width": 5000, "height": 5000 })).collect();
    for (target, body, code) in [
        ("flow?format=png&scale=0", node(json!({ "id": "a" })), "invalid-value"),
        ("flow?format=png&scale=NaN", node(json!({ "id": "a" })), "invalid-value"),
        ("flow?format=png", node(json!({ "id": "a", "label": "word ".repeat(30_000) })), "too-large"),
        ("flow?format=png", node(json!({ "id": "a", "width": 1e6, "height": 1e6, "dashes": [0.1, 0.1] })), "too-large"),
        (
            "flow?format=png",
            node(json!({ "id": "a", "label": "w".repeat(3000), "width": 1e6, "height": 20 })),
            "too-large",
        ),
        ("route?format=png", json!({ "nodes": heap }).to_string(), "too-large"),
    ] {
        assert_eq!(service.post(target, body).json()["code"], code, "{target}");
    }
}

#[test]
fn pixels_are_booked() {
    let (service, request) =
        (Service::start(&["--max-memory-mib", "64"]), r#"{"nodes": [{"id": "a", "width": 500, "height": 500}]}"#);
    assert_eq!(
        [1, 10].map(|scale| service.post(&format!("flow?format=png&scale={scale}"), request).status),
        [200, 422]
    );
}
