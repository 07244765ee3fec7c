use haichi::{Budget, Graph, Node};
use serde_json::json;

use crate::inputs::{self, options};
use crate::report::{head, ms, row, timed};

pub fn run() {
    head(&["Points", "`ordered`", "`expansion`", "`nearest`", "`nearest`, a full board"]);
    let sizes = [(1024, false), (1024, true), (19_881, false), (19_881, true), (199_809, false)];
    for (count, is_crowded) in sizes {
        let side = f64::from(count).sqrt();
        let graph = scattered(count as usize, is_crowded, 15.0 * side);
        let board =
            json!({ "method": "nearest", "cell": 15, "gridSize": { "columns": side as u32, "rows": side as u32 } });
        let choices = ["ordered", "expansion", "nearest"].map(|method| json!({ "method": method, "cell": 10 }));
        let cells = choices.into_iter().chain([board]).map(options).map(|options| {
            let (stats, time) = timed(|| haichi::grid(&graph, &options, Budget::default()).expect("a drawing").stats);
            let figure = match stats.optimal {
                None => format!("{}×{}", stats.columns, stats.rows),
                Some(true) => "Proved".to_owned(),
                Some(false) => "Not proved".to_owned(),
            };
            format!("{figure} in {}", ms(time))
        });
        row([format!("{count}, {}", if is_crowded { "crowded" } else { "spread" })].into_iter().chain(cells));
    }
    tile_maps();
}

/// Nodes in a square of this side.
fn scattered(count: usize, is_crowded: bool, side: f64) -> Graph {
    let nodes = inputs::points(count, is_crowded).into_iter().zip(0..).map(|([x, y], id): (_, i64)| {
        let mut node = Node::new(id);
        (node.x, node.y) = (Some(side * x), Some(side * y));
        node
    });
    Graph::new(nodes.collect(), Vec::new())
}

fn tile_maps() {
    head(&["Places", "`tiles`", "Neighbours that touch", "Time"]);
    for (count, is_crowded) in [(16, false), (50, false), (50, true), (250, false), (250, true), (3000, false)] {
        let graph = scattered(count, is_crowded, 1000.0);
        let options = options(json!({ "method": "tiles" }));
        let (stats, time) = timed(|| haichi::grid(&graph, &options, Budget::default()).expect("a drawing").stats);
        row([
            format!("{count}, {}", if is_crowded { "crowded" } else { "spread" }),
            format!("{}×{}", stats.columns, stats.rows),
            format!("{:.0}%", 100.0 * stats.touching.unwrap_or(0.0)),
            ms(time),
        ]);
    }
}
