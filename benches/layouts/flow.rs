use haichi::Budget;
use serde_json::json;

use crate::inputs::{self, options};
use crate::report::{head, ms, row, timed};

pub fn run() {
    head(&["Graph", "Nodes", "`partition`", "`fast`", "`normal`", "`best`"]);
    let control = [30, 100, 1000].map(|count| ("Control flow", count, inputs::control_flow(count)));
    let dependencies = [30, 100, 2000, 20_000].map(|count| ("Dependencies", count, inputs::dependencies(count)));
    for (name, count, graph) in control.into_iter().chain(dependencies) {
        let choices = [("partition", "normal"), ("layered", "fast"), ("layered", "normal"), ("layered", "best")];
        let cells = choices.map(|(method, effort)| {
            let options = options(json!({ "method": method, "effort": effort, "bundle": false }));
            let (drawing, time) = timed(|| haichi::flow(&graph, &options, Budget::default()));
            drawing.map_or("Too large".to_owned(), |drawing| format!("{} in {}", drawing.stats.crossings, ms(time)))
        });
        row([name.to_owned(), count.to_string()].into_iter().chain(cells));
    }
}
