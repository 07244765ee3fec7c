use haichi::{Budget, NetworkOptions};

use crate::inputs;
use crate::report::{head, ms, row, timed};

pub fn run() {
    head(&["Graph", "Nodes", "First drawing", "Default budget"]);
    let control = [30, 100, 1000].map(|count| ("Control flow", count, inputs::control_flow(count)));
    let trees = [100, 2000, 20_000].map(|count| ("Tree", count, inputs::tree(count)));
    let meshes = [45, 142].map(|side| ("Mesh", side * side, inputs::mesh(side)));
    for (name, count, graph) in control.into_iter().chain(trees).chain(meshes) {
        let budgets: [fn() -> Budget; 2] = [|| Budget::work(0), Budget::default];
        let cells = budgets.map(|budget| {
            let lay_out = || haichi::network(&graph, &NetworkOptions::default(), budget()).expect("a drawing").stats;
            let (stats, time) = timed(lay_out);
            format!("Stress {:.3} in {}", stats.stress, ms(time))
        });
        row([name.to_owned(), count.to_string()].into_iter().chain(cells));
    }
}
