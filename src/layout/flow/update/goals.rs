//! Where the entries were in the earlier drawing, as goals for placement.

use super::rows::PreviousRows;
use crate::layout::flow::layered_graph::Item;
use crate::layout::flow::place::Goals;
use crate::layout::flow::proper::ProperLayering;
use crate::layout::flow::settings::Settings;

/// `None` unless the graph was in the earlier drawing. A dummy vertex has a goal if it is a label, or if its edge passed
/// the row vertically. `displaced` edges have left their routes, and have no goals.
pub fn of(layering: &ProperLayering, displaced: &[usize], settings: &Settings) -> Option<Goals> {
    let update = settings.update?;
    let graph = layering.graph;
    if !graph.is_update() {
        return None;
    }
    let direction = settings.style.direction;
    let previous = PreviousRows::new(graph, layering.rows.len(), |node| layering.row_of(layering.vertex_entries[node]));
    let mut is_displaced = vec![false; graph.edges.len()];
    for &edge in displaced {
        is_displaced[edge] = true;
    }
    let course_of = |arc: usize| {
        if is_displaced[layering.layered.arcs[arc].edge] {
            None
        } else {
            previous.course(layering.edge_of(arc), direction)
        }
    };

    let mut row_ys: Vec<Option<f64>> = previous.of_row.iter().map(|row| row.map(|row| row.y)).collect();
    let mut xs = vec![None; layering.entries().len()];
    for (index, entry) in layering.entries().iter().enumerate() {
        match entry.item {
            Item::Vertex(vertex) if !graph.is_border(vertex) => {
                xs[index] = graph.nodes.get(vertex).and_then(|node| node.previous).map(|previous| previous.goal[0]);
            }
            // The label of an end reaches only to the right. One in the middle tells where its row was.
            Item::Dummy(arc) if entry.is_label && entry.reach.left > 0.0 && course_of(arc).is_some() => {
                if let Some(centre) = layering.edge_of(arc).previous.as_ref().and_then(|route| route.label) {
                    let [x, y] = direction.unturn(centre);
                    xs[index] = Some(x);
                    row_ys[entry.row] = Some(y);
                }
            }
            _ => {}
        }
    }
    for arc in 0..layering.paths.len() {
        let Some(mut course) = course_of(arc) else { continue };
        for &entry in layering.dummies_of(arc) {
            if let Some(y) = row_ys[layering.row_of(entry)]
                && let Some(point) = course.at(y)
                && point.is_vertical
            {
                xs[entry].get_or_insert(point.x);
            }
        }
    }
    Some(Goals { xs, are_tidy: update.is_answer })
}
