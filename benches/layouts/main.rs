//! Times the library on generated input, and prints the tables of `docs/benchmarks.md`.
//! `cargo bench -- flow` runs one problem.

mod flow;
mod grid;
mod hierarchy;
mod inputs;
mod labels;
mod network;
mod report;
#[cfg(feature = "formats")]
mod thesaurus;
mod tree;

const SUITES: &[(&str, fn())] = &[
    ("tree", tree::run),
    ("hierarchy", hierarchy::run),
    #[cfg(feature = "formats")]
    ("thesaurus", thesaurus::run),
    ("flow", flow::run),
    ("network", network::run),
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
