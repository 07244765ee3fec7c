use haichi::Budget;
use serde_json::json;

use crate::inputs::{self, options};
use crate::report::{head, ms, row, timed};

pub fn run() {
    head(&["Sites", "`exact`", "Above its bound", "`cluster`", "No `clearance`", "Two sides", "Four sides"]);
    for (kind, is_crowded) in [("spread", false), ("crowded", true)] {
        for count in [25, 100, 200, 400, 1000] {
            let map = inputs::map(count, is_crowded);
            let solve = |choice| {
                let options = options(choice);
                timed(|| haichi::labels(&map, &options, Budget::default()).expect("a drawing").stats)
            };
            let (exact, time) = solve(json!({ "clearance": 1 }));
            let excess = 100.0 * (exact.longest / exact.lower_bound - 1.0);
            let proof = if exact.optimal { "Proved".to_owned() } else { format!("{excess:.1}%") };
            let others = [
                json!({ "method": "cluster", "clearance": 1 }),
                json!({}),
                json!({ "sides": ["left", "right"] }),
                json!({ "sides": ["left", "right", "top", "bottom"] }),
            ];
            let others =
                others.map(solve).map(|(stats, time)| format!("{:.2} in {}", stats.longest / exact.longest, ms(time)));
            row([format!("{count}, {kind}"), ms(time), proof].into_iter().chain(others));
        }
    }
}
