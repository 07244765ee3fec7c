//! Files in formats that are not read get their format's name and a remedy.

use resvg::tiny_skia::Pixmap;

use crate::support::{PROBLEMS, Service};

#[test]
fn a_format_that_is_not_read_is_refused_by_its_name() {
    let service = Service::start(&[]);
    let noise: Vec<u8> = (0..2000_u32).map(|place| (place * place / 7 + 3 * place + 1) as u8).collect();
    let files: &[(&str, &[u8])] = &[
        ("Excel workbook, which haichi does not read; save the sheet as CSV", b"PK\x03\x04\x14\0xl/workbook.bin\x9d"),
        ("zip archive", b"PK\x03\x04\x14\0notes.txt"),
        (".xls", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"),
        ("PDF", b"%PDF-1.7\n1 0 obj\n"),
        ("PNG", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"),
        ("JPEG", b"\xff\xd8\xff\xe0\0\x10JFIF"),
        ("WebP", b"RIFF\x24\0\0\0WEBPVP8 "),
        ("binary data", &noise),
        ("GEXF", b"<?xml version=\"1.0\"?>\n<!-- <graphml> -->\n<gexf version=\"1.3\"><graph/></gexf>"),
        ("draw.io", b"<mxfile host=\"x\">\n  <diagram/>\n</mxfile>"),
        ("BPMN", b"<b:definitions xmlns:b=\"http://www.omg.org/spec/BPMN/20100524/MODEL\"/>"),
        ("SVG", b"<svg viewBox=\"0,0,1,1\">\n<path d=\"M0,0,1,1\"/>\n</svg>"),
        ("HTML", b"<!DOCTYPE html>\n<html lang=en>\n<p>Sign in"),
        ("OWL/XML", b"<Ontology xmlns=\"http://www.w3.org/2002/07/owl#\" ontologyIRI=\"urn:x\">\n</Ontology>"),
        ("OWL in a syntax", b"Prefix(:=<urn:x#>)\nOntology(<urn:x>\nDeclaration(Class(:Fig))\n)"),
        ("is XML", b"<staff>\n  <person>Ada</person>\n</staff>"),
        ("Pajek", b"*Vertices 2\n1 \"a\"\n2 \"b\"\n*Edges\n1 2\n"),
        ("PlantUML", b"@startuml\nactor a\nactor b\n  a -> b\nactor c\n@enduml\n"),
        ("D2", b"direction: right\nshop: {\n  cart -> till: pay\n}\n"),
        ("YAML", b"name: shop\nversion: 2\n"),
        ("TOML", b"[shop]\nname = \"x\"\n"),
    ];
    for (name, body) in files {
        for target in ["flow", "labels", "tree?from=csv", "tree?from=json", "flow?from=dot"] {
            let problem = service.post(target, body).json();
            let detail = problem["detail"].as_str().unwrap_or_default();
            assert!(problem["status"] == 400 && detail.contains(name), "{name}, {target}: {problem}");
        }
    }
}

#[test]
fn one_that_passes_for_json_keeps_its_200_with_a_warning() {
    let service = Service::start(&[]);
    for (name, body) in [
        ("GeoJSON", r#"{"features": [{"type": "Feature", "geometry": null}], "type": "FeatureCollection"}"#),
        ("TopoJSON", r#"{"type": "Topology", "objects": {}, "arcs": []}"#),
        ("Excalidraw", r#"{"type": "excalidraw", "elements": [{"id": "a", "type": "rectangle"}]}"#),
        ("JSON-LD", r#"{"@context": {}, "@graph": []}"#),
    ] {
        for problem in PROBLEMS {
            let query = if problem == "grid" { "?cell=10" } else { "" };
            let warnings = &service.post(&format!("{problem}{query}"), body).json()["warnings"];
            let message = warnings[0]["message"].as_str().unwrap_or_default();
            assert!(warnings[0]["code"] == "nothing-to-draw" && message.contains(name), "{problem}: {warnings}");
        }
    }
}

#[test]
fn one_that_something_is_made_of_is_drawn_with_a_warning() {
    let service = Service::start(&[]);
    let yaml = "services:\n  web:\n    image: shop\n";
    for (name, body) in [("YAML", yaml), ("JSON-LD", r#"[{"@id": "a", "id": 1}]"#)] {
        let warning = &service.post("tree", body).json()["warnings"][0];
        assert!(warning["code"] == "input-guessed" && warning["message"].as_str().unwrap().contains(name), "{warning}");
    }
    assert_eq!(service.post("tree?from=outline", yaml).header("haichi-warnings"), "");
}

#[test]
fn our_formats_are_not_taken_for_others() {
    let service = Service::start(&[]);
    for body in [
        "<root>\n├── a\n└── <b>\n",
        "Plan:\n  Cost: low\n  Time: short\n",
        "id,parent,label\n1,,a -> b\n2,1,b -> c\n3,1,c -> d\n",
        r#"[{"id": 1, "type": "Feature"}, {"id": 2, "type": "Story", "parentId": 1}]"#,
        "prefix notation\n  sums\n",
        r#"{"@context": "x", "type": "Feature", "nodes": []}"#,
        "digraph {\n  a -> b\n  b -> c\n}",
    ] {
        let reply = service.post("tree", body);
        assert_eq!((reply.status, reply.header("haichi-warnings")), (200, ""), "{body}");
    }
    for (body, line) in [("digraph {\n  a -> b\n  b -> c\n  c -> ]\n}", 4), ("graph TD\n a -> b\n b -> c\n c -> d", 2)]
    {
        assert_eq!(service.post("flow", body).json()["line"], line, "{body}");
    }
    let prose = "Dear Ada, hello.\nIt rains.\nIt pours.\nStay in.\nYours, Ben\n";
    for body in [prose, "let a = 1;\nlet b = 2;\nlet c = 3;\n", "def f():\n  a = 1\n  b = 2\n  return a < b\n"] {
        let problem = service.post("flow", body).json();
        assert!(problem["detail"].as_str().is_some_and(|detail| detail.contains("cannot be told")), "{problem}");
    }
}

#[test]
fn a_picture_of_nothing_shows_why() {
    let service = Service::start(&[]);
    for problem in ["flow?", "labels?", "grid?cell=10&"] {
        let body = r#"{"type": "Topology", "objects": {}}"#;
        let svg = service.post(&format!("{problem}format=svg"), body).body;
        let svg = roxmltree::Document::parse(&svg).unwrap();
        let lines: Vec<&str> =
            svg.descendants().filter(|node| node.has_tag_name("text")).flat_map(|node| node.text()).collect();
        assert!(
            lines.join(" ").starts_with("this is TopoJSON") && lines.join(" ").ends_with("`name,lat,lon`"),
            "{lines:?}"
        );

        let png = Pixmap::decode_png(&service.post(&format!("{problem}format=png"), body).bytes).unwrap();
        assert!(png.pixels().iter().filter(|pixel| pixel.is_opaque() && pixel.red() < 128).count() > 500);
    }
    assert!(!service.post("flow?format=svg", "digraph {}").body.contains("<text"));
}
