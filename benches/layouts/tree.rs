use haichi::Budget;
use serde_json::json;

use crate::inputs::{self, options};
use crate::report::{head, ms, row, timed};

pub fn run() {
    head(&["Nodes", "`tidy`", "`auto`", "`exact`", "Zoom gained on 1600x900"]);
    let bushy = [100, 250, 1000, 20_000, 200_000].map(|count| (count.to_string(), inputs::tree(count)));
    for (name, graph) in bushy.into_iter().chain([("200000, a chain".to_owned(), inputs::chain(200_000))]) {
        let solve = |choice| {
            let options = options(choice);
            timed(|| haichi::tree(&graph, &options, Budget::default()).expect("a drawing"))
        };
        let methods = ["tidy", "auto", "exact"].map(|method| solve(json!({ "method": method })));
        let (fitted, time) = solve(json!({ "canvas": { "width": 1600, "height": 900 } }));
        let plain = (1600.0 / methods[0].0.bounds.width).min(900.0 / methods[0].0.bounds.height);
        let gain = format!("{:.1}× in {}", fitted.stats.scale.unwrap_or(1.0) / plain, ms(time));
        let cells = methods.map(|(drawing, time)| ms(time) + if drawing.stats.optimal { ", proved" } else { "" });
        row([name].into_iter().chain(cells).chain([gain]));
    }

    head(&["Nodes", "With branch lengths", "With assistants", "On both sides"]);
    for count in [250, 20_000] {
        let plain = inputs::tree(count);
        let mut to_scale = plain.clone();
        for (place, edge) in to_scale.edges.iter_mut().enumerate() {
            edge.extras.length = Some(1.0 + (place % 7) as f64);
        }
        let mut assisted = plain.clone();
        for node in assisted.nodes.iter_mut().flatten().skip(count / 2).step_by(10) {
            node.extras.assistant = Some(true);
        }
        let time = |graph, choice| {
            let options = options(choice);
            ms(timed(|| haichi::tree(graph, &options, Budget::default()).expect("a drawing")).1)
        };
        let both_sides = time(&plain, json!({ "bothSides": true }));
        row([count.to_string(), time(&to_scale, json!({})), time(&assisted, json!({})), both_sides]);
    }
}
