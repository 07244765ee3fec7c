use haichi::{Budget, Graph, Node};
use serde_json::json;

use crate::inputs::{self, options};
use crate::report::{head, ms, row, timed};

pub fn run() {
    head(&["Points", "`ordered`", "`expansion`", "`nearest`", "`nearest`, a full board"]);
    let sizes = [(1024, false), (1024, true), (19_881, false), (19_881, true), (199_809, false)];
    for (count, is_crowded) in sizes {
        let side = f64::from(count).sqrt();
        let nodes = inputs::points(count as usize, is_crowded).into_iter().zip(0..).map(|([x, y], id): (_, i64)| {
            let mut node = Node::new(id);
            (node.x, node.y) = (Some(15.0 * side * x), Some(15.0 * side * y));
            node
        });
        let graph = Graph::new(nodes.collect(), Vec::new());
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
}
