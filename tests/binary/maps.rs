//! GeoJSON as people save it, labelled on its own map or on a base map.

use haichi::{Budget, Diagram, LabelsDrawing, PlacedLabel, Point, WarningCode};
use serde_json::{Value, json};

use crate::support::*;

fn feature(properties: Value, kind: &str, coordinates: Value) -> Value {
    json!({ "type": "Feature", "properties": properties, "geometry": { "type": kind, "coordinates": coordinates } })
}

fn named(name: &str, kind: &str, coordinates: Value) -> Value {
    feature(json!({ "name": name }), kind, coordinates)
}

fn collection(features: impl IntoIterator<Item = Value>) -> String {
    serde_json::to_string_pretty(&json!({ "type": "FeatureCollection", "features": Vec::from_iter(features) })).unwrap()
}

fn square(west: f64, south: f64, side: f64) -> Value {
    json!([[west, south], [west + side, south], [west + side, south + side], [west, south + side], [west, south]])
}

fn draw(diagram: Diagram) -> LabelsDrawing {
    diagram.labels(Budget::work(200_000)).unwrap()
}

fn texts(drawing: &LabelsDrawing) -> Vec<&str> {
    drawing.labels.iter().map(|label| label.label.as_str()).collect()
}

fn messages(drawing: &LabelsDrawing) -> String {
    drawing.warnings.iter().map(|warning| format!("{}\n", warning.message)).collect()
}

fn rings(path: &str) -> Vec<Vec<Point>> {
    let point = |pair: &str| pair.split_once(' ').map(|(x, y)| [x.parse().unwrap(), y.parse().unwrap()]).unwrap();
    path.split('M').skip(1).map(|ring| ring.trim_end_matches('Z').split('L').map(point).collect()).collect()
}

/// Whether the square of this `reach` around its site has its corners and its middle in its region.
fn is_inside(label: &PlacedLabel, reach: f64) -> bool {
    let rings = rings(&label.extras.outline.as_ref().unwrap().regions);
    let holds = |x: f64, y: f64| {
        let sides = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let passed =
            sides.filter(|(a, b)| (a[1] > y) != (b[1] > y) && x < a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1]));
        passed.count() % 2 == 1
    };
    let [x, y] = label.points[0];
    holds(x, y) && [-reach, reach].iter().all(|across| holds(x + across, y - reach) && holds(x + across, y + reach))
}

#[test]
fn the_sample_is_drawn_the_same_however_it_is_sent() {
    let path = in_project("examples/formats/island.geojson");
    let text = std::fs::read_to_string(&path).unwrap();
    let service = Service::start(&[]);
    let printed: Value = serde_json::from_slice(&run(&["labels", &path, "--time-budget-ms", "0"], "").stdout).unwrap();
    assert_eq!((printed["labels"].as_array().unwrap().len(), &printed["isMap"]), (10, &json!(true)));
    for media_type in ["application/json", "application/geo+json", "text/plain"] {
        let reply = service.send("POST", "/v1/layout/labels?timeBudgetMs=0", &[("content-type", media_type)], &text);
        assert_eq!(reply.json()["labels"], printed["labels"], "{media_type}");
    }
    assert_eq!(service.post("labels?format=svg", &text).body.matches("class=\"outline").count(), 9);
    assert!(service.post("flow", &text).body.contains("send it to `labels` or `grid`"));
}

#[test]
fn a_site_lies_well_inside_its_region_where_the_centroid_does_not() {
    let hook = json!([[[0, 0], [9, 0], [9, 2], [2, 2], [2, 7], [9, 7], [9, 9], [0, 9]]]);
    let drawing = draw(Diagram::new(collection([
        named("hook", "Polygon", hook),
        named("ring", "Polygon", json!([square(10.0, 0.0, 9.0), square(12.0, 2.0, 5.0)])),
        named(
            "islands",
            "MultiPolygon",
            json!([[square(0.0, 10.0, 0.2)], [square(5.0, 10.0, 3.0)], [square(18.0, 10.0, 0.2)]]),
        ),
    ])));
    // A degree is about 38 here, and the arms are two wide.
    assert!(drawing.labels.iter().all(|label| is_inside(label, 25.0)), "{drawing:?}");
}

#[test]
fn the_site_of_any_star_is_inside_it() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..60 {
        let corners = if random.bool() { random.u16(4..20) } else { random.u16(600..1200) };
        let corner = |place: u16| {
            let (sine, cosine) = (std::f64::consts::TAU * f64::from(place) / f64::from(corners)).sin_cos();
            let radius = 0.1 + random.f64();
            [radius * cosine, radius * sine]
        };
        let ring: Vec<Point> = (0..corners).map(corner).collect();
        assert!(is_inside(&draw(Diagram::new(named("star", "Polygon", json!([ring])).to_string())).labels[0], 1.0));
    }
}

#[test]
fn a_map_across_the_antimeridian_is_in_one_piece_whether_it_was_cut_there_or_not() {
    let cut = json!([[[[178, 0], [180, 0], [180, 4], [178, 4]]], [[[-180, 0], [-178, 0], [-178, 4], [-180, 4]]]]);
    let jumping = json!([[[[178, 0], [-178, 0], [-178, 4], [178, 4]]]]);
    let past_180 = json!([[square(178.0, 0.0, 4.0)]]);
    for coordinates in [cut, jumping, past_180] {
        let features = [named("middle", "MultiPolygon", coordinates), named("east", "Point", json!([-177, 2]))];
        let drawing = draw(Diagram::new(collection(features)));
        assert!(drawing.frame.width < 1.3 * drawing.frame.height, "{drawing:?}");
        assert!(drawing.labels[0].points[0][0] < drawing.labels[1].points[0][0]);
    }
}

#[test]
fn projected_coordinates_keep_their_shape_with_north_up() {
    let features = [
        named("field", "Polygon", json!([square(500_000.0, 6_000_000.0, 900.0)])),
        named("north", "Point", json!([500_100, 6_000_850])),
    ];
    let drawing = draw(Diagram::new(collection(features)));
    assert_eq!(drawing.frame.width, drawing.frame.height);
    assert!(drawing.labels[1].points[0][1] < drawing.labels[0].points[0][1]);
    assert!(messages(&drawing).contains("taken as projected"));
}

#[test]
fn the_label_is_the_property_that_names_the_features() {
    let with =
        |all: [Value; 2]| collection(all.into_iter().zip(0..).map(|(one, x)| feature(one, "Point", json!([x, x]))));
    let gadm = with([
        json!({ "GID_1": "PRT.1_1", "NAME_0": "Portugal", "NAME_1": "Aveiro", "TYPE_1": "Distrito" }),
        json!({ "GID_1": "PRT.2_1", "NAME_0": "Portugal", "NAME_1": "Beja", "TYPE_1": "Distrito" }),
    ]);
    for (text, is_guess) in [
        (gadm.clone(), true),
        (with([json!({ "ADMIN": "x y", "NAME": "Aveiro" }), json!({ "ADMIN": "y z", "NAME": "Beja" })]), false),
        (with([json!({ "code": "01", "nom": "Aveiro" }), json!({ "code": "02", "nom": "Beja" })]), true),
        (with([json!({ "iso": "AV", "distrito": "Aveiro" }), json!({ "iso": "BE", "distrito": "Beja" })]), true),
    ] {
        let drawing = draw(Diagram::new(text));
        assert_eq!((texts(&drawing), !drawing.warnings.is_empty()), (vec!["Aveiro", "Beja"], is_guess));
    }
    assert_eq!(texts(&draw(Diagram::new(gadm.clone()).columns("label:name_1+GID_1")))[1], "Beja\nPRT.2_1");
    let error = Diagram::new(gadm).columns("label:NAME_2").labels(Budget::work(0)).unwrap_err();
    assert!(error.detail.contains("NAME_1"), "{error}");

    let drawing =
        draw(Diagram::new(with([json!({ "name": "Twin" }), json!({ "name": "Twin" })])).columns("label:name"));
    assert_eq!((texts(&drawing), drawing.labels[1].id.as_str()), (vec!["Twin", "Twin"], "Twin (2)"));
}

#[test]
fn features_come_in_every_wrapping_and_bad_ones_are_skipped_with_their_line() {
    let good = named("good", "Point", json!(["1.5", 2, 300, null]));
    let nested = json!({ "type": "GeometryCollection", "geometries": [{ "type": "GeometryCollection", "geometries": [good["geometry"]] }] });
    for text in [good.to_string(), format!("[{good}]"), format!("\u{feff}{good}\r\n"), nested.to_string()] {
        assert_eq!(draw(Diagram::new(text)).labels.len(), 1);
    }
    let unplaced = json!({ "type": "Feature", "properties": null, "geometry": null });
    let lines = format!(
        "{good}\n{unplaced}\n{}\n{}",
        named("flat", "Polygon", json!([1, 2])),
        named("far", "Point", json!([1e300, 0]))
    );
    let drawing = draw(Diagram::new(lines));
    assert_eq!(texts(&drawing), ["good"]);
    let messages = messages(&drawing);
    assert!(
        messages.contains("no geometry was skipped (line 2)") && messages.contains("(line 3), and so were 1 more"),
        "{messages}"
    );

    let deep = r#"{"type":"GeometryCollection","geometries":["#.repeat(5000) + &"]}".repeat(5000);
    let deep = format!(r#"{{"type":"FeatureCollection","features":[{deep}]}}"#);
    assert_eq!(draw(Diagram::new(deep)).warnings[0].code, WarningCode::NothingToDraw);
    let topology = Diagram::new(r#"{"type": "Topology", "arcs": []}"#).syntax(haichi::Syntax::GeoJson);
    assert!(topology.labels(Budget::work(0)).unwrap_err().detail.contains("TopoJSON"));
}

#[test]
fn a_map_is_sized_for_the_sides_that_are_used() {
    let places = (0..80).map(|place| named(&format!("Place {place}"), "Point", json!([place * 7 % 80, place])));
    let map = Diagram::new(collection(places));
    let frames = ["right", "left,right", "top"].map(|sides| {
        let drawing = map.clone().option("sides", sides).labels(Budget::work(0)).unwrap();
        assert!(drawing.warnings.iter().all(|warning| warning.code != WarningCode::LabelsOverflow), "{sides}");
        drawing.frame
    });
    assert!(frames[1].height < 0.6 * frames[0].height && frames[2].width > 3.0 * frames[0].width, "{frames:?}");
}

#[test]
fn sites_lie_on_their_base_map_which_is_cropped_if_they_would_be_lost_on_it() {
    let land = json!({ "type": "Polygon", "coordinates": [square(0.0, 0.0, 10.0)] });
    let from_table = draw(Diagram::new("name,lat,lon\nCorner,10,0\n").figure(land.to_string()));
    let request = json!({ "figure": land, "sites": [{ "id": "Corner", "x": 0, "y": 10 }] });
    assert_eq!(draw(Diagram::new(request.to_string())), from_table);
    assert!(rings(&from_table.base_map[0].regions)[0].contains(&from_table.labels[0].points[0]));

    let coast = draw(Diagram::new("name,lat,lon\na,5,9.9\nb,5.1,9.8\nc,5.2,10\nd,5.3,9.7\n").figure(land.to_string()));
    let shore = coast.labels[2].points[0][0];
    for [x, y] in rings(&coast.base_map[0].regions).concat() {
        assert!(
            (x == coast.frame.x || x == shore)
                && (y - coast.frame.y).min(coast.frame.y + coast.frame.height - y).abs() < 0.02
        );
    }

    let in_pixels = draw(Diagram::new("name,x,y\na,500,400\n").figure(land.to_string()));
    assert!(in_pixels.base_map.is_empty() && messages(&in_pixels).contains("in degrees"));
}

#[test]
fn a_far_island_does_not_push_the_labels_to_the_other_side() {
    let mut features = vec![named("island", "Polygon", json!([square(-30.0, 2.0, 1.0)]))];
    // This makes the sides so long that one of them could take all labels.
    features.push(named("cape", "Polygon", json!([square(10.0, -25.0, 1.0)])));
    for number in 0..30 {
        let (column, row) = (f64::from(number % 6), f64::from(number / 6));
        let region = square(4.0 * column + 0.5 * row, 4.0 * row + 0.5 * column, 3.0);
        features.push(named(&format!("region {number}"), "Polygon", json!([region])));
    }
    let drawing = Diagram::new(collection(features)).labels(Budget::work(20_000_000)).unwrap();
    let on_the_left = drawing.labels.iter().filter(|label| label.side == haichi::Side::Left).count();
    assert!((13..=19).contains(&on_the_left), "{on_the_left}");
}
