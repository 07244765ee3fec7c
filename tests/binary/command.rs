use std::fs;

use crate::support::*;

#[test]
fn the_command_gives_the_service_s_answer() {
    let service = Service::start(&[]);
    for problem in PROBLEMS {
        let served = service.post(&format!("{problem}?timeBudgetMs=30000"), example(problem)).body;
        assert_eq!(run(&[problem, "--time-budget-ms", "30000"], example(problem)).stdout, served.as_bytes());
    }
    let flags = [
        "flow",
        "-",
        "--node-gap",
        "5",
        "--levelGap=9",
        "--keep-order",
        "--canvas",
        "90x90",
        "--options",
        r#"{"direction":"left"}"#,
    ];
    let served = service.post("flow?nodeGap=5&levelGap=9&keepOrder=true&canvas=90x90&direction=left", SMALL).body;
    assert_eq!(run(&flags, SMALL).stdout, served.as_bytes());
}

#[test]
fn the_output_s_extension_chooses_the_format() {
    let folder = tempfile::tempdir().unwrap();
    for (name, start) in [("a.svg", "<svg"), ("b.LP", "\\ The least"), ("c.json", "{"), ("d", "{")] {
        let path = folder.path().join(name);
        assert!(run(&["tree", &in_project("examples/tree.json"), "-o", path.to_str().unwrap()], "").status.success());
        assert!(fs::read_to_string(path).unwrap().starts_with(start));
    }
    let refused = run(&["tree", "-o", folder.path().join("e.pdf").to_str().unwrap()], SMALL);
    assert!(!refused.status.success() && String::from_utf8_lossy(&refused.stderr).contains("json, svg, png, elk, lp"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 4);
}

#[test]
fn a_failure_is_explained_and_leaves_the_output_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept.svg");
    fs::write(&path, "kept").unwrap();
    let failed = run(&["tree", "-o", path.to_str().unwrap()], r#"{"edges": [{"source": "a"}]}"#);
    assert_eq!(
        (failed.status.code(), &failed.stderr[..]),
        (Some(1), &b"error: /edges/0/target: `target` is missing; add it\n"[..])
    );
    assert_eq!(fs::read_to_string(path).unwrap(), "kept");
    assert!(run(&["tree", "no-such-file"], "").stderr.starts_with(b"error: cannot read no-such-file"));
}

#[test]
fn warnings_go_to_standard_error() {
    let output = run(&["labels", "--format", "svg"], SMALL);
    assert!(output.status.success() && output.stderr.starts_with(b"warning: the request has \"edges\" but no `sites`"));
}
