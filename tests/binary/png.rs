//! Pictures as PNG.

use resvg::tiny_skia::{Pixmap, PremultipliedColorU8};
use serde_json::json;

use crate::support::{PROBLEMS, Service, example, in_project, run};

fn dark_pixels(picture: &Pixmap) -> usize {
    picture.pixels().iter().filter(|pixel| pixel.is_opaque() && pixel.red() < 128).count()
}

#[test]
fn every_endpoint_draws_its_svg_at_a_scale() {
    let service = Service::start(&[]);
    for problem in PROBLEMS {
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

/// A picture of one label in a box of a fixed size.
struct Label {
    picture: Pixmap,
    has_boxes: bool,
}

impl Label {
    fn draw(service: &Service, text: &str) -> Self {
        let node = json!({ "id": "a", "label": text, "width": 400, "height": 40, "colors": { "stroke": "#fff" } });
        let reply = service.post("flow?format=png", json!({ "nodes": [node] }).to_string());
        Self {
            picture: Pixmap::decode_png(&reply.bytes).unwrap(),
            has_boxes: !reply.header("haichi-warnings").is_empty(),
        }
    }

    /// The first and the last column with a letter in it.
    fn extent(&self) -> [u32; 2] {
        let has_ink = |&x: &u32| (0..self.picture.height()).any(|y| self.picture.pixel(x, y).unwrap().blue() < 160);
        let columns: Vec<u32> = (0..self.picture.width()).filter(has_ink).collect();
        [columns[0], columns[columns.len() - 1]]
    }
}

/// Which scripts have a font depends on the machine, but one that has is drawn in any company.
#[test]
fn scripts_that_are_drawn_alone_are_drawn_together() {
    let service = Service::start(&[]);
    let words = ["office", "مرحبا", "हिन्दी", "ক্ষমা", "図書館", "🇸🇪", "⚠\u{fe0f}", "👩\u{200d}🚀", "שלום"];
    let drawn: Vec<&str> = words.into_iter().filter(|word| !Label::draw(&service, word).has_boxes).collect();
    for (place, word) in drawn.iter().enumerate() {
        let line = format!("{word} {} fit", drawn[(place + 1) % drawn.len()]);
        let label = Label::draw(&service, &line);
        let [left, right] = label.extent();
        assert!(!label.has_boxes && (left + right).abs_diff(label.picture.width()) <= 6, "{line}: {left}, {right}");
    }
    // No font has a noncharacter.
    let node = json!({ "id": "a", "label": format!("\u{fdd0} {}", drawn.join(" ")) });
    let output = run(&["flow", "--format", "png"], json!({ "nodes": [node] }).to_string());
    assert!(String::from_utf8_lossy(&output.stderr).contains("1 of its characters (U+FDD0)"));
}

#[test]
fn a_line_that_is_set_in_runs_keeps_its_place() {
    // A style for each letter sets the line apart, and black on black changes nothing else.
    let extent = |text: &str, align: &str| {
        let dot =
            format!(r#"digraph {{ a [shape=plain fontcolor=black width=5 label=<{text}<br align="{align}"/>>] }}"#);
        let picture = Pixmap::decode_png(&run(&["flow", "--format", "png"], dot).stdout).unwrap();
        Label { picture, has_boxes: false }.extent()
    };
    for align in ["left", "center", "right"] {
        let [plain, in_runs] =
            ["HI".repeat(6), r##"H<font color="#000001">I</font>"##.repeat(6)].map(|text| extent(&text, align));
        assert!(plain[0].abs_diff(in_runs[0]) <= 1 && plain[1].abs_diff(in_runs[1]) <= 1, "{plain:?}, {in_runs:?}");
    }
}

#[test]
fn a_picture_far_from_the_origin_is_the_same() {
    let service = Service::start(&[]);
    let picture = |x: f64, y: f64| {
        let nodes = json!([
            { "id": "a", "x": x, "y": y, "shape": "cylinder" },
            { "id": "b", "x": x + 171.0, "y": y + 93.0, "shape": "ellipse", "label": "x=\"5\"" }
        ]);
        let request = json!({ "nodes": nodes, "edges": [{ "source": "a", "target": "b", "label": "on" }] });
        Pixmap::decode_png(&service.post("route?format=png", request.to_string()).bytes).unwrap()
    };
    let (near, far) = (picture(0.0, 0.0), picture(-123_456_789.0, 87_654_321.0));
    assert_eq!([near.width(), near.height()], [far.width(), far.height()]);
    // Rounding may tip one of the four samples of a smoothed pixel.
    assert!(near.data().iter().zip(far.data()).all(|(near, far)| near.abs_diff(*far) <= 64));
}

/// A glyph is an outline, a bitmap or a drawing, as the machine's fonts have it. Its size counts in any case, and a
/// coloured one costs far more than an outline.
#[test]
fn a_heap_of_large_letters_is_refused() {
    let service = Service::start(&[]);
    for letter in ["W", "鬱", "🦊"] {
        let is_orange = |pixel: &PremultipliedColorU8| pixel.red() > pixel.blue().saturating_add(100);
        let count = if Label::draw(&service, letter).picture.pixels().iter().any(is_orange) { 40 } else { 2000 };
        let node = |id| json!({ "id": id, "x": 0, "y": 0, "label": letter, "fontSize": 1000, "shape": "plain" });
        let request = json!({ "nodes": (0..count).map(node).collect::<Vec<_>>() });
        let reply = service.post("route?format=png&scale=3", request.to_string());
        assert_eq!(reply.json()["code"], "too-large", "{letter}");
    }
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
        (
            "flow?format=png",
            node(json!({ "id": "a", "width": 8000, "height": 200, "strokeWidth": 100, "dashes": [0.5, 0.5] })),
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
