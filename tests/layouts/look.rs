//! Shapes, tables, further labels and colours, in every layout.

use haichi::{Budget, Drawing, EdgeKind, EdgeStyle, FlowOptions, Graph, HierarchyOptions, Point, Rect, TreeOptions};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::flow::{layout, some_path};
use crate::support::geometry::*;
use crate::support::rules::{assert_sound, caption_box, has_area};
use crate::support::strategies::{SHAPES, with_look};
use crate::support::*;

fn distance_to(line: &[Point], [x, y]: Point) -> f64 {
    let to_segment = |pair: &[Point]| {
        let ([a, b], [across, down]) = (pair[0], [0, 1].map(|axis| pair[1][axis] - pair[0][axis]));
        let share = (((x - a) * across + (y - b) * down) / (across * across + down * down).max(1e-12)).clamp(0.0, 1.0);
        (a + share * across - x).hypot(b + share * down - y)
    };
    line.windows(2).map(to_segment).fold(f64::MAX, f64::min)
}

fn assert_look<S>(graph: &Graph, drawing: &Drawing<S>, style: EdgeStyle) {
    assert_sound(graph, drawing, style);
    assert_eq!(drawing.title.as_ref().map(|title| &title.label), graph.extras.title.as_ref());
    let svg = drawing.to_svg();
    let picture = roxmltree::Document::parse(&svg).unwrap();
    for (node, sent) in drawing.nodes.iter().zip(graph.nodes.iter().flatten()) {
        assert_eq!(node.extras.outer_label_box.is_some(), sent.extras.outer_label.is_some());
        if let Some(label) = node.extras.outer_label_box.as_ref().map(caption_box) {
            assert!(overlap(label, rect(node), [4.0; 2]), "{label:?} is not beside {node:?}");
            drawing.edges.iter().for_each(|edge| assert!(!pierces(&edge.points, label), "{edge:?} crosses {label:?}"));
        }
        let cells: Vec<Rect> =
            node.extras.cells.iter().map(|cell| Rect::new(cell.x, cell.y, cell.width, cell.height)).collect();
        pairs(&cells).for_each(|(a, b)| assert!(!overlap(*a, *b, [0.0; 2])));
        for cell in cells {
            assert!(cell.x >= node.x - TOLERANCE && cell.x + cell.width <= node.x + node.width + TOLERANCE, "{node:?}");
            assert!(
                cell.y >= node.y - TOLERANCE && cell.y + cell.height <= node.y + node.height + TOLERANCE,
                "{node:?}"
            );
        }
        let group =
            picture.descendants().find(|element| element.attribute("data-id") == Some(node.id.as_str())).unwrap();
        if let Some(path) = group.first_element_child().unwrap().attribute("d").filter(|_| has_area(node)) {
            let mut outline = trace(path.trim_end_matches('Z'));
            outline.push(outline[0]);
            let ends = drawing
                .edges
                .iter()
                .flat_map(|edge| [(&edge.source, edge.points[0]), (&edge.target, edge.points[edge.points.len() - 1])]);
            for (_, end) in ends.filter(|(id, _)| **id == node.id) {
                assert!(distance_to(&outline, end) < 1.2, "{end:?} is off the outline of {node:?}");
            }
        }
    }
    for (edge, sent) in drawing.edges.iter().zip(&graph.edges) {
        let boxes = [&edge.extras.source_label_box, &edge.extras.target_label_box];
        assert_eq!(
            boxes.map(|label| label.as_ref().map(|label| &label.label)),
            [&sent.extras.source_label, &sent.extras.target_label].map(Option::as_ref)
        );
        for label in
            boxes.into_iter().flatten().map(caption_box).filter(|_| matches!(edge.kind, Some(EdgeKind::Forward)))
        {
            assert!(distance_to(&edge.points, centre(label)) <= label.width.max(label.height) / 2.0 + 4.0, "{edge:?}");
            drawing
                .edges
                .iter()
                .for_each(|other| assert!(!pierces(&trace(&other.path), label), "{other:?} crosses {label:?}"));
        }
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_flow_has_room_for_it_all(graph in with_look(strategies::any_graphs(10)), style in strategies::style(), canvas in strategies::canvas(), [with_path, bundle, outside, partition]: [bool; 4], work in strategies::work()) {
        let mut options: FlowOptions = from_json(style);
        options.main_path = if with_path { some_path(&graph) } else { Vec::new() };
        (options.bundle, options.back_edges, options.canvas) = (Some(bundle), outside.then_some(haichi::BackEdges::Outside), canvas);
        options.method = if partition { haichi::FlowMethod::Partition } else { options.method };
        assert_look(&graph, &haichi::flow(&graph, &options, Budget::work(work)).unwrap(), options.edge_style);
    }

    #[test]
    fn a_tree_has_room_for_it_all(graph in with_look(strategies::forests(10)), style in strategies::style(), canvas in strategies::canvas()) {
        let mut options: TreeOptions = from_json(style);
        options.canvas = canvas;
        assert_look(&graph, &haichi::tree(&graph, &options, Budget::work(100_000)).unwrap(), options.edge_style);
    }

    #[test]
    fn a_hierarchy_has_room_for_it_all(graph in with_look(strategies::acyclic_graphs(10)), style in strategies::style(), canvas in strategies::canvas()) {
        let mut options: HierarchyOptions = from_json(style);
        options.canvas = canvas;
        assert_look(&graph, &haichi::hierarchy(&graph, &options, Budget::work(100_000)).unwrap(), options.edge_style);
    }
}

#[test]
fn text_lies_within_every_outline() {
    for (shape, label) in SHAPES
        .split_whitespace()
        .flat_map(|shape| ["MMMM", "MMMMMMMMMMMM\nMMMMMMMMMMMM\nMMMMMMMMMMMM"].map(|label| (shape, label)))
    {
        let drawing =
            layout(&from_json(json!({ "nodes": [{ "id": "a", "shape": shape, "label": label }] })), json!({}));
        let svg = drawing.to_svg();
        let picture = roxmltree::Document::parse(&svg).unwrap();
        let outline = picture.descendants().find(|element| element.attribute("class") == Some("outline"));
        let Some(outline) =
            outline.and_then(|outline| outline.attribute("d")).map(|path| trace(path.trim_end_matches('Z')))
        else {
            continue;
        };
        for line in picture.descendants().filter(|element| element.has_tag_name("text")) {
            let [x, y] = ["x", "y"].map(|name| line.attribute(name).unwrap().parse::<f64>().unwrap());
            // An M is 11.7 wide and 9.6 high.
            let width = 11.7 * line.text().unwrap().len() as f64;
            assert!(line.attribute("font-size").is_none(), "the text of a {shape} was shrunk");
            assert!(!pierces(&outline, Rect::new(x - width / 2.0, y - 9.6, width, 9.6)), "{shape}");
        }
    }
}

#[test]
fn an_end_label_stays_near_its_end_beside_a_much_higher_node() {
    let graph = from_json(json!({
        "nodes": [{ "id": "low" }, { "id": "high", "height": 300 }, { "id": "end" }],
        "edges": [{ "source": "low", "target": "end", "sourceLabel": "0..1" }, { "source": "high", "target": "end" }],
    }));
    for style in ["orthogonal", "straight", "curved"] {
        let drawing = layout(&graph, json!({ "edgeStyle": style }));
        let label = caption_box(drawing.edges[0].extras.source_label_box.as_ref().unwrap());
        assert!(length(&[drawing.edges[0].points[0], centre(label)]) < 35.0, "{style}: {label:?}");
    }
}

#[test]
fn a_grid_has_the_look_too() {
    let graph = from_json(json!({
        "title": "Plan",
        "nodes": [{ "id": "a", "x": 0, "y": 0, "rows": [{ "cells": ["k"] }] }, { "id": "b", "x": 200, "y": 0, "outerLabel": "out" }],
        "edges": [{ "source": "a", "target": "b", "targetLabel": "1" }],
    }));
    let drawing = haichi::grid(&graph, &from_json(json!({ "cell": 100 })), unlimited()).unwrap();
    let title = drawing.title.as_ref().unwrap();
    assert!(title.y == drawing.bounds.y && title.y + title.height < 0.0);
    assert_eq!(drawing.nodes[0].extras.cells.iter().map(|cell| cell.lines.concat()).collect::<Vec<_>>(), ["a", "k"]);
    assert!(drawing.nodes[1].extras.outer_label_box.as_ref().unwrap().x > 200.0);
    assert!((150.0..200.0).contains(&drawing.edges[0].extras.target_label_box.as_ref().unwrap().x));
}

fn picture_of(node: Value, options: Value) -> String {
    layout(&from_json(json!({ "nodes": [node] })), options).to_svg()
}

#[test]
fn text_is_readable_on_an_author_s_colours_in_both_themes() {
    let text_color = |colors: Value, theme: &str| {
        let svg = picture_of(json!({ "id": "a", "colors": colors }), json!({ "theme": theme }));
        svg.split("<text").nth(1).unwrap().split_once("fill:").map(|(_, rest)| rest[..7].to_owned())
    };
    assert_eq!(text_color(json!({ "fill": "navy" }), "light").unwrap(), "#ffffff");
    assert_eq!(text_color(json!({ "fill": "yellow" }), "dark").unwrap(), "#151a23");
    assert_eq!(text_color(json!({ "fill": "#ffff0010" }), "dark").unwrap(), "#ffffff");
    assert_eq!(text_color(json!({ "text": "black" }), "light").unwrap(), "#000000");
    assert_eq!(text_color(json!({ "text": "black" }), "dark").unwrap(), "#888888");
}

#[test]
fn only_a_web_address_is_a_link_and_only_on_request() {
    let is_link = |href: &str, links: bool| {
        picture_of(json!({ "id": "a", "href": href }), json!({ "links": links })).contains("<a ")
    };
    for href in ["https://example.org/?a=\"b\"", "HTTP://example.org", "../page#a:b", "page?at=1:2"] {
        assert!(is_link(href, true) && !is_link(href, false), "{href}");
    }
    for href in
        ["javascript:alert(1)", " JavaScript:x", "java\tscript:x", "\u{1}javascript:x", "data:text/html,x", "file:///a"]
    {
        assert!(!is_link(href, true), "{href}");
        let drawing = layout(&from_json(json!({ "nodes": [{ "id": "a", "href": href }] })), json!({ "links": true }));
        assert_eq!(drawing.warnings[0].pointer.as_deref(), Some("/nodes/0/href"));
    }
}

#[test]
fn an_unusable_look_is_warned_of_in_json_and_refused_in_rust() {
    let mut graph: Graph = from_json(json!({ "nodes": [{ "id": "a", "fontSize": "big", "rows": 3 }] }));
    let pointers: Vec<_> =
        layout(&graph, json!({})).warnings.into_iter().filter_map(|warning| warning.pointer).collect();
    assert_eq!(pointers, ["/nodes/0/fontSize", "/nodes/0/rows"]);
    graph.nodes.as_mut().unwrap()[0].extras.font_size = Some(f64::NAN);
    let error = haichi::flow(&graph, &FlowOptions::default(), unlimited()).unwrap_err();
    assert_eq!(error.pointer.as_deref(), Some("/nodes/0/fontSize"));
}
