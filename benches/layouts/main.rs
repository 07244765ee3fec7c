//! Times the library on generated input, and prints the tables of `docs/benchmarks.md`.
//! `cargo bench -- flow` runs one problem.

mod flow;
mod grid;
mod hierarchy;
mod inputs;
mod labels;
mod report;
mod tree;

const SUITES: [(&str, fn()); 5] = [
    ("tree", tree::run),
    ("hierarchy", hierarchy::run),
    ("flow", flow::run),
    ("grid", grid::run),
    ("labels", labels::run),
];

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    for (name, run) in SUITES.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|other| other == name)) {
        println!("\n## {name}");
        run();
    }
}
