//! Images behind the sites, plots from tables, and the look of sites.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use haichi::{Budget, Diagram, LabelsDrawing, PngOptions};
use resvg::tiny_skia::{Color, Pixmap};
use serde_json::{Value, json};

use crate::support::*;

const SITE: &str = r#"{"sites": [{"id": "a", "x": 10, "y": 10}]}"#;
const RED: [u8; 3] = [255, 0, 0];

fn png(width: u32, height: u32, [red, green, blue]: [u8; 3]) -> Vec<u8> {
    let mut pixmap = Pixmap::new(width, height).unwrap();
    pixmap.fill(Color::from_rgba8(red, green, blue, 255));
    pixmap.encode_png().unwrap()
}

/// A grey JPEG of two blocks of 8 by 8, dark on the left and light on the right, with this Exif orientation.
fn jpeg(orientation: u8) -> Vec<u8> {
    let segment = |kind: u8, content: &[u8]| [&[0xff, kind, 0, content.len() as u8 + 2], content].concat();
    // Each table has one code, which is a single 0.
    let huffman_table = |class: u8, symbol: u8| segment(0xc4, &[&[class, 1][..], &[0; 15], &[symbol]].concat());
    let exif = [&b"Exif\0\0MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0"[..], &[orientation], &[0; 6]].concat();
    let parts = [
        vec![0xff, 0xd8],
        segment(0xe1, &exif),
        segment(0xdb, &[&[0][..], &[24; 64]].concat()),
        segment(0xc0, &[8, 0, 8, 0, 16, 1, 1, 0x11, 0]),
        huffman_table(0x00, 6),
        huffman_table(0x10, 0),
        segment(0xda, &[1, 1, 0, 0, 63, 0]),
        // Each block is a code, a step in brightness of six bits (-32, then +63), and the code that ends it.
        vec![0b0011_1110, 0b0111_1110, 0xff, 0xd9],
    ];
    parts.concat()
}

fn svg(content: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 60 40">{content}</svg>"#)
}

fn on(figure: impl Into<Vec<u8>>) -> LabelsDrawing {
    Diagram::new(SITE).figure(figure).labels(Budget::work(0)).unwrap()
}

struct Painted {
    pixmap: Pixmap,
    warnings: String,
}

impl Painted {
    fn of(drawing: &LabelsDrawing) -> Self {
        let png = drawing.to_png(&PngOptions::default()).unwrap();
        let warnings = png.warnings.iter().map(|warning| warning.message.as_str()).collect();
        Self { pixmap: Pixmap::decode_png(&png.bytes).unwrap(), warnings }
    }

    fn count(&self, color: [u8; 3]) -> usize {
        self.pixmap.pixels().iter().filter(|pixel| [pixel.red(), pixel.green(), pixel.blue()] == color).count()
    }

    /// The green at a point of a drawing whose bounds begin at the origin.
    fn brightness(&self, x: u32, y: u32) -> u8 {
        const MARGIN: u32 = 20;
        self.pixmap.pixel(x + MARGIN, y + MARGIN).unwrap().green()
    }
}

#[test]
fn an_image_is_the_frame_whether_it_comes_in_the_request_as_a_flag_or_in_a_form() {
    let image = png(90, 60, RED);
    let request = json!({ "figure": { "image": format!("data:image/png;base64,{}", STANDARD.encode(&image)) }, "sites": [{ "id": "a", "x": 10, "y": 10 }] });
    let service = Service::start(&[]);
    let answer = service.post("labels", request.to_string()).json();
    assert_eq!(answer["frame"], json!({ "x": 0, "y": 0, "width": 90, "height": 60 }));
    assert_eq!(answer["figure"]["image"], request["figure"]["image"]);
    assert!(
        service
            .post("labels?format=svg", request.to_string())
            .header("content-security-policy")
            .contains("img-src data:;")
    );
    assert!(Painted::of(&on(image.clone())).count(RED) > 4800);

    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, &image).unwrap();
    let printed = run(&["labels", "--figure", file.path().to_str().unwrap()], SITE).stdout;
    assert_eq!(serde_json::from_slice::<Value>(&printed).unwrap(), answer);

    let head = |name: &str| format!("\r\n--x\r\nContent-Disposition: form-data; name={name}; filename=f\r\n\r\n");
    let form = [head("figure").as_bytes(), &image, head("file").as_bytes(), SITE.as_bytes(), b"\r\n--x--\r\n"].concat();
    let headers = [("content-type", "multipart/form-data; boundary=x")];
    assert_eq!(service.send("POST", "/v1/layout/labels", &headers, form).json(), answer);
}

#[test]
fn a_leader_shows_on_any_ground() {
    // Its leader covers a whole row of pixels, so that its colour is measured, and not how that is smoothed.
    let site = r#"{"sites": [{"id": "a", "x": 10, "y": 10.5}]}"#;
    for theme in ["light", "dark"] {
        for ground in [[0; 3], [255; 3], [128; 3], [0x27, 0x49, 0x8f], [0x8f, 0xb0, 0xf0]] {
            let diagram = Diagram::new(site).figure(png(90, 60, ground)).option("theme", theme);
            let painted = Painted::of(&diagram.labels(Budget::work(0)).unwrap());
            let contrast = (6..14).map(|y| painted.brightness(50, y).abs_diff(ground[1])).max();
            // That is about a quarter of the range. With no halo, a leader on its own colour would have none.
            assert!(contrast > Some(60), "{theme} on {ground:?}: {contrast:?}");
        }
    }
}

#[test]
fn a_photograph_is_turned_as_its_camera_noted() {
    // Where the dark half is shown, for each orientation.
    let (left, right, top, bottom) = ([10, 40], [70, 40], [40, 15], [40, 70]);
    for (orientation, [x, y]) in (1..).zip([left, right, right, left, top, top, bottom, bottom]) {
        assert_eq!(on(jpeg(orientation)).figure.unwrap().bounds.width, if orientation <= 4 { 16.0 } else { 8.0 });
        let request = r#"{"frame": {"x": 0, "y": 0, "width": 80, "height": 80}, "sites": []}"#;
        let painted = Painted::of(&Diagram::new(request).figure(jpeg(orientation)).labels(Budget::work(0)).unwrap());
        assert!(painted.brightness(x, y) < 60 && painted.brightness(80 - x, 80 - y) > 200, "{orientation}");
    }
}

#[test]
fn an_unusable_image_is_skipped_in_a_request_and_refused_as_a_file() {
    let mut huge = png(1, 1, RED);
    huge[16..24].copy_from_slice(&[0, 0, 0x27, 0x10, 0, 0, 0x27, 0x10]);
    let service = Service::start(&[]);
    let unsized_svg = br#"<svg xmlns="http://www.w3.org/2000/svg"/>"#.to_vec();
    for (file, fault) in [
        (huge, "10000 by 10000"),
        (jpeg(1)[..40].to_vec(), "damaged"),
        (b"GIF89a".to_vec(), "no PNG"),
        (unsized_svg, "no size"),
    ] {
        let request =
            json!({ "figure": { "image": format!("data:image/png;base64,{}", STANDARD.encode(&file)) }, "sites": [] });
        let warning = &service.post("labels", request.to_string()).json()["warnings"][0];
        assert!(
            warning["pointer"] == "/figure/image" && warning["message"].as_str().unwrap().contains(fault),
            "{warning}"
        );
        assert!(Diagram::new(SITE).figure(file).labels(Budget::work(0)).unwrap_err().detail.contains(fault));
    }
    for figure in [r#"{"image": "figure.png"}"#, "3", r#"{"image": 1e999}"#, r#"{"type": "bar"}"#] {
        let answer = service.post("labels", format!(r#"{{"figure": {figure}, "sites": []}}"#)).json();
        assert!(answer["warnings"][0]["pointer"].as_str().is_some_and(|at| at.starts_with("/figure")), "{answer}");
    }
}

#[test]
fn an_svg_has_the_size_that_a_browser_gives_it() {
    for (attributes, size) in [
        ("width='3in' height='72pt'", [288.0, 96.0]),
        ("stroke-width='2' width='100%' viewBox='5,5,300,200'", [300.0, 200.0]),
        ("height=\"100\"\n viewBox = '0 0 30 20'", [150.0, 100.0]),
    ] {
        let frame =
            on(format!("<?xml version='1.0'?><!-- <svg> --><svg xmlns='http://www.w3.org/2000/svg' {attributes}/>"))
                .frame;
        assert_eq!([frame.width, frame.height], size);
    }
}

#[test]
fn an_svg_is_only_an_image_and_opens_no_file() {
    let file = tempfile::Builder::new().suffix(".png").tempfile().unwrap();
    std::fs::write(&file, png(4, 4, RED)).unwrap();
    let linking =
        svg(&format!(r#"<script>alert(1)</script><image href="{}" width="60" height="40"/>"#, file.path().display()));
    let drawing = on(linking);
    assert!(!drawing.to_svg().contains("script"));
    let painted = Painted::of(&drawing);
    assert!(painted.count(RED) == 0 && painted.warnings.contains("no other file is ever opened"));
}

#[test]
fn an_svg_is_painted_with_what_editors_write() {
    let all = r#"<rect width="60" height="40" fill="red"/>"#;
    let embedded =
        format!(r#"<image href="data:image/png;base64,{}" width="60" height="40"/>"#, STANDARD.encode(png(6, 4, RED)));
    for figure in [
        svg(&embedded),
        svg(&format!(
            r##"<defs><g id="a">{all}</g></defs><use href="#a"/><text y="39" font-family="Nowhere">é</text>"##
        )),
        svg(&format!(
            r#"<style>g > .c {{ clip-path: url(#c) }}</style><clipPath id="c">{all}</clipPath><g><g class="c">{all}</g></g>"#
        )),
        svg(&format!(r#"<mask id="m"><rect width="60" height="40" fill="white"/></mask><g mask="url(#m)">{all}</g>"#)),
        svg(&format!(
            r#"<pattern id="p" width="1" height="1">{all}</pattern><rect width="60" height="40" fill="url(#p)"/>"#
        )),
        svg(&format!(
            r#"<marker id="m" overflow="visible">{all}</marker><path d="M0 0h1" stroke="red" marker-start="url(#m)"/>"#
        )),
        format!(r#"<!DOCTYPE svg [<!ENTITY red "red">]>{}"#, svg(&all.replace("red", "&red;"))),
    ] {
        let painted = Painted::of(&on(figure.clone()));
        assert!(painted.count(RED) > 1500 && painted.warnings.is_empty(), "{figure}: {}", painted.warnings);
    }
    let painted = Painted::of(&on(svg(&format!(
        r#"<filter id="f"><feGaussianBlur stdDeviation="9"/></filter><g filter="url(#f)">{all}</g>"#
    ))));
    assert!(painted.count(RED) > 1500 && painted.warnings.contains("filters"));
}

#[test]
fn an_svg_that_would_cost_too_much_is_left_out_of_the_png() {
    // Each level refers to the next one ten times.
    let levels = |level: &dyn Fn(usize, usize) -> String| (0..9).map(|this| level(this, this + 1)).collect::<String>();
    let uses =
        levels(&|this, next| format!(r#"<g id="n{this}">{}</g>"#, format!(r##"<use href="#n{next}"/>"##).repeat(10)));
    let markers = levels(&|this, next| {
        format!(
            r#"<style>.n{this} {{ marker: url('#n{next}') }}</style><marker id="n{this}"><path class="n{this}" d="M0 0{}"/></marker>"#,
            "h1".repeat(10)
        )
    });
    for (figure, fault) in [
        (svg(&uses), "too many parts"),
        (svg(&markers), "too many parts"),
        (svg(r##"<g id="a"><use href="#a"/></g>"##), "refers to itself"),
        (svg(&("<g>".repeat(50_000) + &"</g>".repeat(50_000))), "nested too deeply"),
        (format!(r#"<!DOCTYPE svg [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>{}"#, svg("")), "entities"),
        (
            svg(&format!(
                "<style>x{} {{ fill: red }}</style>{}{}",
                " g".repeat(20),
                "<g>".repeat(40),
                "</g>".repeat(40)
            )),
            "styles",
        ),
        (svg(r#"<path d="M0 0A1e30 1e30 0 1 1 1 1"/>"#), "radius"),
        (svg(&format!("<text>{}</text>", "a".repeat(3000))), "too long"),
        (
            svg(
                r#"<pattern id="p" width="900" height="900"><rect width="1" height="1"/></pattern><rect width="60" height="40" fill="url(#p)"/>"#,
            ),
            "too long to paint",
        ),
        (svg("<g>"), "well-formed"),
    ] {
        let warnings = Painted::of(&on(figure)).warnings;
        assert!(warnings.contains(fault) && warnings.contains("left out of the PNG"), "{fault}: {warnings}");
    }
}

#[test]
fn a_large_image_gets_larger_text_unless_the_caller_says() {
    let large = Diagram::new(SITE).figure(r#"<svg xmlns="http://www.w3.org/2000/svg" width="3600" height="2400"/>"#);
    assert_eq!(large.labels(Budget::work(0)).unwrap().appearance.font_size, 42.0);
    assert_eq!(large.option("fontSize", 20).labels(Budget::work(0)).unwrap().appearance.font_size, 20.0);
}

#[test]
fn a_table_gets_axes_only_if_it_would_make_no_picture() {
    let plot = |table: &str, axes: Option<bool>| {
        let diagram = Diagram::new(format!("name,weight,range\n{table}")).columns("x:weight,y:range");
        axes.into_iter()
            .fold(diagram, |diagram, axes| diagram.option("axes", axes))
            .labels(Budget::work(0))
            .unwrap()
            .plot
    };
    let (small, large, pixels) = ("a,2.6,21\nb,3.4,18\n", "a,1400000000,70\nb,5000000,82\n", "a,40,60\nb,300,250\n");
    assert_eq!(plot(small, None).unwrap().y.title.unwrap().label, "range");
    assert!(plot(large, None).unwrap().x.ticks.iter().any(|tick| tick.caption.label == "1.0B"));
    assert!(plot(pixels, None).is_none() && plot(pixels, Some(true)).is_some() && plot(small, Some(false)).is_none());
}

#[test]
fn a_title_and_a_sites_look_are_echoed_and_drawn() {
    let look = json!({ "class": "hot", "colors": { "stroke": "#ffff00", "text": "#ff0000" }, "tooltip": "<b>", "href": "a.html" });
    let mut request = json!({ "title": "Parts", "sites": [{ "id": "a", "x": 5, "y": 5 }, { "id": "b", "x": 9, "y": 50, "href": "javascript:x" }] });
    request["sites"][0].as_object_mut().unwrap().extend(look.as_object().unwrap().clone());
    let service = Service::start(&[]);
    let answer = service.post("labels?links=true", request.to_string()).json();
    assert!(look.as_object().unwrap().iter().all(|(key, value)| answer["labels"][0][key] == *value), "{answer}");
    assert_eq!(
        (&answer["title"]["label"], &answer["warnings"][0]["pointer"]),
        (&json!("Parts"), &json!("/sites/1/href"))
    );
    let picture = service.post("labels?links=true&format=svg", request.to_string()).body;
    for part in
        ["label right hot", "stroke:#ffff00", "#ff0000", "<title>&lt;b&gt;", "<a href=\"a.html\">", ">Parts</text>"]
    {
        assert!(picture.contains(part), "{part}");
    }
    assert!(!picture.contains("javascript"));
}

#[test]
fn a_picture_with_an_image_is_compressed_in_the_quick_way() {
    // A zlib stream's second byte says how hard its writer tried, from 0 to 3.
    let effort = |drawing: LabelsDrawing| {
        let bytes = drawing.to_png(&PngOptions::default()).unwrap().bytes;
        let chunk = bytes.windows(4).position(|name| name == b"IDAT").unwrap();
        bytes[chunk + 5] >> 6
    };
    assert_eq!(effort(on(png(60, 40, RED))), 0);
    assert_eq!(effort(Diagram::new(SITE).labels(Budget::work(0)).unwrap()), 2);
}
