//! Checks that the warnings of `route` are justified, and that all which they do not concern is sound.

use haichi::{Drawing, EdgeStyle, Graph, Point, Rect, RouteOptions, RouteStats, RoutedEdge, WarningCode};

use super::geometry::*;
use super::rules::caption_box;

/// A warning names one edge that it concerns, and counts them all.
struct Concerned {
    named: usize,
    count: usize,
}

fn concerned<S>(drawing: &Drawing<S>, code: WarningCode) -> Option<Concerned> {
    let warning = drawing.warnings.iter().find(|warning| warning.code == code)?;
    let named = warning.pointer.as_ref().unwrap().strip_prefix("/edges/").unwrap().parse().unwrap();
    let (before, _) = warning.message.split_once(" more;").unwrap();
    let more: usize = before.rsplit(' ').next().unwrap().parse().unwrap();
    Some(Concerned { named, count: more + 1 })
}

/// The warning has to cover all edges that are `faulty`, and may concern only those that are `excusable`.
fn assert_warning_fits(warned: Option<&Concerned>, faulty: &[usize], excusable: &[usize]) {
    let Some(&Concerned { named, count }) = warned else {
        assert!(faulty.is_empty(), "there is no warning of the edges {faulty:?}");
        return;
    };
    assert!(
        excusable.contains(&named) && count <= excusable.len(),
        "a warning of {count} with {named}, but only {excusable:?} give cause"
    );
    assert!(
        faulty.iter().filter(|&&edge| edge != named).count() < count,
        "a warning of {count} with {named} leaves out some of {faulty:?}"
    );
}

fn grown(rect: Rect, margin: f64) -> Rect {
    Rect::new(rect.x - margin, rect.y - margin, rect.width + 2.0 * margin, rect.height + 2.0 * margin)
}

fn labels(edge: &RoutedEdge) -> Vec<Rect> {
    let at_ends = [&edge.extras.source_label_box, &edge.extras.target_label_box];
    at_ends.into_iter().flatten().map(caption_box).chain(edge.label_box).collect()
}

/// Whether a box for a label of `edge` meets a node, or the line of another edge.
fn meets_node_or_line<S>(drawing: &Drawing<S>, edge: usize, room: Rect) -> bool {
    drawing.nodes.iter().any(|node| overlap(rect(node), room, [0.0; 2]))
        || drawing.edges.iter().enumerate().any(|(number, other)| number != edge && pierces(&other.points, room))
}

/// Whether a box meets the border or the title of a group, which labels keep off too.
fn meets_group<S>(drawing: &Drawing<S>, room: Rect) -> bool {
    drawing.groups.iter().any(|group| {
        let (right, bottom) = (group.x + group.width, group.y + group.height);
        let border = [[group.x, group.y], [right, group.y], [right, bottom], [group.x, bottom], [group.x, group.y]];
        pierces(&border, room) || group.label_box.is_some_and(|title| overlap(title, room, [0.0; 2]))
    })
}

/// How many labels meet a box.
fn labels_in<S>(drawing: &Drawing<S>, room: Rect) -> usize {
    drawing.edges.iter().flat_map(labels).filter(|&label| overlap(label, room, [0.0; 2])).count()
}

/// More than a label has to keep from other things, with the unit that `pierces` overlooks.
const LABEL_MARGIN: f64 = 2.5;

/// Whether a label of the edge is too near to something. Those at its ends have to keep off its line too.
fn has_crowded_label<S>(drawing: &Drawing<S>, number: usize) -> bool {
    let edge = &drawing.edges[number];
    labels(edge).into_iter().any(|label| {
        let room = grown(label, LABEL_MARGIN);
        meets_node_or_line(drawing, number, room)
            || meets_group(drawing, room)
            || labels_in(drawing, room) > 1
            || Some(label) != edge.label_box && pierces(&edge.points, room)
    })
}

/// Whether the only label of an orthogonal edge could stand beside the middle of one of its segments.
fn has_free_place<S>(drawing: &Drawing<S>, number: usize) -> bool {
    const GAP: f64 = 3.5;
    let edge = &drawing.edges[number];
    let (Some(label), 1) = (edge.label_box, labels(edge).len()) else { return false };
    for pair in edge.points.windows(2) {
        let across = usize::from(pair[0][1] == pair[1][1]);
        for sign in [-1.0, 1.0] {
            let mut centre = [pair[0][0].midpoint(pair[1][0]), pair[0][1].midpoint(pair[1][1])];
            centre[across] += sign * ([label.width, label.height][across] / 2.0 + GAP);
            let place =
                Rect::new(centre[0] - label.width / 2.0, centre[1] - label.height / 2.0, label.width, label.height);
            let room = grown(place, LABEL_MARGIN);
            if !meets_node_or_line(drawing, number, room)
                && !meets_group(drawing, room)
                && labels_in(drawing, room) == 0
            {
                return true;
            }
        }
    }
    false
}

/// Checks the warning `labels-overlap`. Returns the request and the drawing without the labels that it excuses.
pub fn without_crowded_labels<S: Clone>(graph: &Graph, drawing: &Drawing<S>, style: EdgeStyle) -> (Graph, Drawing<S>) {
    let edges = 0..drawing.edges.len();
    let covers =
        |&edge: &usize| labels(&drawing.edges[edge]).into_iter().any(|label| meets_node_or_line(drawing, edge, label));
    let faulty: Vec<usize> = edges.clone().filter(covers).collect();
    let is_excusable = |&edge: &usize| {
        has_crowded_label(drawing, edge) && !(style == EdgeStyle::Orthogonal && has_free_place(drawing, edge))
    };
    let excusable: Vec<usize> = edges.filter(is_excusable).collect();
    let warned = concerned(drawing, WarningCode::LabelsOverlap);
    assert_warning_fits(warned.as_ref(), &faulty, &excusable);

    let (mut graph, mut drawing) = (graph.clone(), drawing.clone());
    if let Some(Concerned { named, count }) = warned {
        // This warning names the first of its edges.
        assert!(faulty.iter().all(|&edge| edge >= named), "a warning of {named} leaves out some of {faulty:?}");
        for number in excusable {
            if number == named || number > named && count > 1 {
                graph.edges[number].label = None;
                let edge = &mut drawing.edges[number];
                edge.label = None;
                edge.label_box = None;
                edge.extras.source_label_box = None;
                edge.extras.target_label_box = None;
            }
        }
    }
    (graph, drawing)
}

/// Checks the warning `route-blocked`, and that each edge which has a way round the nodes takes one.
pub fn assert_only_blocked_edges_pierce(drawing: &Drawing<RouteStats>, options: &RouteOptions) {
    let edges = 0..drawing.edges.len();
    let faulty: Vec<usize> = edges.clone().filter(|&edge| runs_through_a_node(drawing, &drawing.edges[edge])).collect();
    let margin = options.clearance.max(1.0) + 1.0;
    let excusable: Vec<usize> = edges.filter(|&edge| !has_way(drawing, &drawing.edges[edge], margin)).collect();
    assert!(faulty.iter().all(|edge| excusable.contains(edge)), "of {faulty:?}, only {excusable:?} have no way");
    assert_warning_fits(concerned(drawing, WarningCode::RouteBlocked).as_ref(), &faulty, &excusable);
}

fn runs_through_a_node(drawing: &Drawing<RouteStats>, edge: &RoutedEdge) -> bool {
    let mut others = drawing.nodes.iter().filter(|node| node.id != edge.source && node.id != edge.target);
    others.any(|node| pierces(&edge.points, rect(node)))
}

/// Whether an orthogonal line leads from the middle of a side of the source to that of a side of the target, `margin`
/// away from all nodes. It floods the grid of all lines that could matter.
fn has_way(drawing: &Drawing<RouteStats>, edge: &RoutedEdge, margin: f64) -> bool {
    // `pierces` overlooks the outermost unit of each wall, so lines can run along them.
    let walls: Vec<Rect> = drawing.nodes.iter().map(|node| grown(rect(node), margin + 1.0)).collect();
    let lines = |coordinates: fn(&Rect) -> [f64; 3]| {
        let mut lines: Vec<f64> = walls.iter().flat_map(coordinates).collect();
        lines.sort_by(f64::total_cmp);
        lines.dedup();
        lines
    };
    let xs = lines(|wall| [wall.x, centre(*wall)[0], wall.x + wall.width]);
    let ys = lines(|wall| [wall.y, centre(*wall)[1], wall.y + wall.height]);
    let doors = |node: usize| -> Vec<Point> {
        let wall = walls[node];
        let [x, y] = centre(wall);
        let is_open =
            |&door: &Point| (0..walls.len()).all(|other| other == node || !pierces(&[[x, y], door], walls[other]));
        [[x, wall.y], [x, wall.y + wall.height], [wall.x, y], [wall.x + wall.width, y]]
            .into_iter()
            .filter(is_open)
            .collect()
    };
    let mut starts = doors(index(drawing, &edge.source));
    let mut goals = doors(index(drawing, &edge.target));
    if edge.source == edge.target {
        starts.truncate(1);
        goals.retain(|goal| !starts.contains(goal));
    }

    let place = |lines: &[f64], at: f64| lines.partition_point(|&line| line < at);
    let mut open: Vec<[usize; 2]> = starts.iter().map(|&[x, y]| [place(&xs, x), place(&ys, y)]).collect();
    let mut is_seen = vec![vec![false; ys.len()]; xs.len()];
    while let Some([column, row]) = open.pop() {
        let point = [xs[column], ys[row]];
        if goals.contains(&point) {
            return true;
        }
        for [column, row] in
            [[column + 1, row], [column.wrapping_sub(1), row], [column, row + 1], [column, row.wrapping_sub(1)]]
        {
            let is_new = column < xs.len() && row < ys.len() && !is_seen[column][row];
            if is_new && !walls.iter().any(|&wall| pierces(&[point, [xs[column], ys[row]]], wall)) {
                is_seen[column][row] = true;
                open.push([column, row]);
            }
        }
    }
    false
}
