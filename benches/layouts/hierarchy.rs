use haichi::{Budget, Edge, Graph, Node};
use serde_json::json;

use crate::inputs::{self, options};
use crate::report::{head, ms, row, timed};

pub fn run() {
    head(&["Nodes", "`cluster`", "`fast`", "`normal`", "`best`", "Adding a node"]);
    for count in [100, 300, 1000, 10_000, 80_000] {
        let solve = |graph: &Graph, choice| {
            let options = options(choice);
            timed(|| haichi::hierarchy(graph, &options, Budget::default()).expect("a drawing"))
        };
        let mut graph = inputs::thesaurus(count);
        let fixed = solve(&graph, json!({ "method": "fixed" })).0.stats.link_length;
        let choices =
            [json!({ "method": "cluster" }), json!({ "effort": "fast" }), json!({}), json!({ "effort": "best" })];
        let results = choices.map(|choice| solve(&graph, choice));

        graph.previous = Some((&results[2].0).into());
        graph.nodes.get_or_insert_default().push(Node::new("new"));
        graph.edges.extend([count / 2, count - 1].map(|parent| Edge::new(parent as i64, "new")));
        let cells = results.map(|(drawing, time)| format!("{:.2} in {}", drawing.stats.link_length / fixed, ms(time)));
        row([count.to_string()].into_iter().chain(cells).chain([ms(solve(&graph, json!({})).1)]));
    }
}
