//! Tile maps, and the colours of values.

use std::collections::HashSet;

use haichi::{Budget, Graph, GridDrawing, LegendSymbol, Point};
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use super::cells;
use crate::support::geometry::pairs;
use crate::support::*;

/// Enough for the short runs of a small map.
const SOME_WORK: u64 = 400_000;

fn places(points: &[Point]) -> Value {
    points.iter().enumerate().map(|(id, [x, y])| json!({ "id": id, "x": x, "y": y })).collect()
}

fn tile(request: Value, mut options: Value, work: u64) -> GridDrawing {
    options["method"] = json!("tiles");
    haichi::grid(&from_json::<Graph>(request), &from_json(options), Budget::work(work)).unwrap()
}

/// In the larger of columns and rows.
fn apart(a: [i64; 2], b: [i64; 2]) -> u64 {
    a[0].abs_diff(b[0]).max(a[1].abs_diff(b[1]))
}

/// Scattered, repeated, in a line, or at very different scales.
fn awkward_points() -> impl Strategy<Value = Vec<Point>> {
    let lattice = (-2..3, -2..3).prop_map(|(x, y)| [f64::from(x), f64::from(y)]);
    let line = (-50..50).prop_map(|along| [f64::from(along), 3.0 * f64::from(along)]);
    let scales = ([-1.0..1.0, -1.0..1.0], -300..9)
        .prop_map(|(point, power): (Point, i32)| point.map(|at| at * 10.0_f64.powi(power)));
    prop_oneof![
        proptest::collection::vec([-80.0..80.0, -80.0..80.0], 0..30),
        proptest::collection::vec(lattice, 0..30),
        proptest::collection::vec(line, 0..30),
        proptest::collection::vec(scales, 0..30),
    ]
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn tiles_are_distinct_and_on_the_grid_at_any_budget(points in awkward_points(), anchor in select(vec!["corner", "center"]), work in 0..40_000_u64) {
        let drawing = tile(json!({ "nodes": places(&points) }), json!({ "anchor": anchor, "origin": [7, -3] }), work);
        assert_eq!(cells(&drawing).iter().collect::<HashSet<_>>().len(), points.len());
        assert!(drawing.warnings.is_empty() && drawing.stats.columns.max(drawing.stats.rows) <= 5 * points.len() as u64);
        let (cell, share) = (drawing.stats.cell, if anchor == "center" { 0.5 } else { 0.0 });
        for node in &drawing.nodes {
            assert_eq!(node.x + share * node.width.unwrap(), 7.0 + node.column as f64 * cell.width);
            assert_eq!(node.y + share * node.height.unwrap(), -3.0 + node.row as f64 * cell.height);
        }
    }
}

#[test]
fn places_in_uneven_rows_and_columns_become_those() {
    let lines = [0.0, 10.0, 21.0, 34.0, 49.0];
    let points: Vec<Point> = (0..20).map(|place| [lines[place % 5], lines[place / 5]]).collect();
    let expected: Vec<[i64; 2]> = (0..20).map(|place| [place % 5, place / 5]).collect();
    let drawing = tile(json!({ "nodes": places(&points) }), json!({}), SOME_WORK);
    assert_eq!((cells(&drawing), drawing.stats.touching), (expected, Some(1.0)));
}

#[test]
fn scattered_places_keep_their_nearest_and_their_sides_with_no_hole() {
    const COUNT: usize = 30;
    let points = samples([0.0..150.0, 0.0..100.0], COUNT);
    let cells = cells(&tile(json!({ "nodes": places(&points) }), json!({}), 2 * SOME_WORK));
    let gap = |a: usize, b: usize| (points[a][0] - points[b][0]).hypot(points[a][1] - points[b][1]);
    let nearest = |a: usize| (0..COUNT).filter(|&b| b != a).min_by(|&b, &c| gap(a, b).total_cmp(&gap(a, c))).unwrap();
    let touching = (0..COUNT).filter(|&a| apart(cells[a], cells[nearest(a)]) == 1).count();
    let placed: Vec<_> = points.iter().zip(&cells).collect();
    let reversed = pairs(&placed).filter(|((a, at_a), (b, at_b))| {
        (0..2).any(|axis| {
            (a[axis] - b[axis]).abs() > 15.0 && (a[axis] - b[axis]) * ((at_a[axis] - at_b[axis]) as f64) < 0.0
        })
    });
    let is_hole = |[column, row]: [i64; 2]| {
        let beside = [[column - 1, row], [column + 1, row], [column, row - 1], [column, row + 1]];
        !cells.contains(&[column, row]) && beside.iter().all(|cell| cells.contains(cell))
    };
    assert!(touching >= COUNT - 2 && reversed.count() <= 4, "{cells:?}");
    assert!(!cells.iter().any(|&[column, row]| is_hole([column + 1, row])), "{cells:?}");
}

#[test]
fn a_far_island_comes_near_its_coast_and_stays_off_it() {
    let mut points: Vec<Point> = (0..9).map(|place| [f64::from(place % 3), f64::from(place / 3)]).collect();
    points.push([-40.0, 1.0]);
    let cells = cells(&tile(json!({ "nodes": places(&points) }), json!({}), SOME_WORK));
    assert_eq!((cells[9][0], cells[..9].iter().map(|&cell| apart(cell, cells[9])).min()), (0, Some(2)));
}

#[test]
fn edges_say_which_tiles_are_neighbours() {
    // They are in a flat zigzag, which by nearness alone is a row.
    let nodes = places(&[[0.0, 0.0], [1.0, 0.35], [2.0, 0.0], [3.0, 0.35]]);
    let edges =
        [[0, 1], [1, 2], [2, 3], [0, 2], [1, 3]].map(|[source, target]| json!({ "source": source, "target": target }));
    let ends_apart = |request: Value| {
        let cells = cells(&tile(request, json!({}), SOME_WORK));
        apart(cells[0], cells[2])
    };
    assert_eq!([ends_apart(json!({ "nodes": nodes })), ends_apart(json!({ "nodes": nodes, "edges": edges }))], [2, 1]);
}

#[test]
fn tiles_grow_with_their_labels_and_the_font() {
    let side = |label: &str, font_size: u32| {
        let request = json!({ "nodes": [{ "id": "a", "label": label, "x": 0, "y": 0 }] });
        let drawing = tile(request, json!({ "fontSize": font_size }), 0);
        // The SVG gives a size to text that it has shrunk.
        assert_eq!(drawing.to_svg().matches(" font-size=").count(), 1, "{label}");
        drawing.nodes[0].width.unwrap()
    };
    assert_eq!([side("NY", 14), side("NY", 28)], [40.0, 80.0]);
    assert!((60.0..100.0).contains(&side("Mecklenburg-Vorpommern", 14)));
}

#[test]
fn values_colour_the_nodes_and_get_a_legend() {
    let mut nodes = places(&[[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [3.0, 0.0], [4.0, 0.0]]);
    for (place, value) in [10, 22, 40, 30].into_iter().enumerate() {
        nodes[place]["value"] = json!(value);
    }
    nodes[3]["colors"] = json!({ "fill": "red" });
    for theme in ["light", "dark"] {
        let drawing = tile(json!({ "nodes": nodes }), json!({ "theme": theme }), 0);
        let fills: Vec<_> = drawing.nodes.iter().map(|node| node.colors.unwrap().fill).collect();
        let legend = drawing.legend.as_ref().unwrap();
        let [least, .., greatest, missing] = &legend.entries[..] else { panic!("{legend:?}") };
        assert_eq!([least, greatest, missing].map(|entry| entry.caption.label.as_str()), ["10", "40", "no value"]);
        assert_eq!([least, greatest, missing].map(|entry| entry.color), [fills[0], fills[2], fills[4]]);
        assert_eq!((fills.iter().collect::<std::collections::BTreeSet<_>>().len(), fills[3]), (5, "red".parse().ok()));
        assert!(least.symbol == LegendSymbol::Stop && drawing.to_svg().contains("<linearGradient"));
        assert!(
            legend.bounds.y > 40.0
                && legend.bounds.y + legend.bounds.height <= drawing.bounds.y + drawing.bounds.height
        );
    }
}
