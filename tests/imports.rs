//! Imports run one way: no file of `src/` uses, directly or through others, a file that uses it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A folder may use only itself and those before it.
const TIERS: [&str; 10] =
    ["geometry", "support", "model", "text", "graph", "layout", "formats", "pipeline", "server", "cli"];

type Module = Vec<String>;

/// Each module's code, without comments and tests.
fn read_modules(folder: &Path, parent: &[String], modules: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let module = if name == "mod" { parent.to_vec() } else { [parent, &[name]].concat() };
        if path.is_dir() {
            read_modules(&path, &module, modules);
        } else if path.extension().unwrap() == "rs" {
            let text = fs::read_to_string(&path).unwrap();
            let lines =
                text.lines().take_while(|&line| line != "mod tests {").filter(|line| !line.trim().starts_with("//"));
            modules.insert(module, lines.collect::<Vec<_>>().join(" "));
        }
    }
}

/// Every path in the code, with `a::{b, c}` spelt out.
fn paths(code: &str) -> Vec<Module> {
    let words =
        |text: &str| -> Module { text.split("::").filter(|word| !word.is_empty()).map(str::to_owned).collect() };
    let (mut paths, mut prefixes, mut rest) = (Vec::new(), Vec::<Module>::new(), code);
    while let Some(end) = rest.find(|letter: char| !letter.is_alphanumeric() && !"_:".contains(letter)) {
        let (word, mark) = (&rest[..end], rest[end..].chars().next().unwrap());
        let path = [prefixes.last().cloned().unwrap_or_default(), words(word)].concat();
        if mark == '{' && word.ends_with("::") {
            prefixes.push(path);
        } else if path.len() > 1 && !word.is_empty() {
            paths.push(path);
        }
        if mark == '}' {
            prefixes.pop();
        }
        rest = &rest[end + mark.len_utf8()..];
    }
    paths
}

fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let mut modules = BTreeMap::new();
    read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut modules);
    let used_by = |own: &Module, code: &str| {
        let resolved = paths(code).into_iter().filter_map(|path| {
            let ups = path.iter().take_while(|word| *word == "super").count();
            let (base, rest) =
                if path[0] == "crate" { (&own[..0], &path[1..]) } else { (&own[..own.len() - ups], &path[ups..]) };
            let whole = [base, rest].concat();
            (1..=whole.len()).rev().map(|length| whole[..length].to_vec()).find(|module| modules.contains_key(module))
        });
        resolved.filter(|module| module != own).collect()
    };
    modules.iter().map(|(own, code)| (own.clone(), used_by(own, code))).collect()
}

#[test]
fn no_files_import_each_other() {
    let imports = imports();
    assert!(imports.values().map(BTreeSet::len).sum::<usize>() > 500);
    let reaches = |start: &Module, goal: &Module| {
        let (mut seen, mut stack) = (BTreeSet::new(), vec![start]);
        while let Some(module) = stack.pop() {
            stack.extend(imports[module].iter().filter(|&next| seen.insert(next)));
        }
        seen.contains(goal)
    };
    let pairs = imports.iter().flat_map(|(user, used)| used.iter().map(move |used| (user, used)));
    let circular: Vec<_> = pairs
        .filter(|(user, used)| reaches(used, user))
        .map(|(user, used)| format!("{} uses {}", user.join("/"), used.join("/")))
        .collect();
    assert!(circular.is_empty(), "{}", circular.join("\n"));
}

#[test]
fn a_folder_uses_only_those_below_it() {
    let tier = |module: &Module| TIERS.iter().position(|&folder| folder == module[0]);
    for (user, used) in imports().iter().filter(|(user, _)| tier(user).is_some()) {
        for used in used {
            assert!(user[0] == used[0] || tier(used) < tier(user), "{user:?} uses {used:?}");
        }
    }
}

/// What two problems need belongs in `graph/`, or in a shared module of `layout/`.
#[test]
fn no_problem_uses_another() {
    const PROBLEMS: [&str; 7] = ["flow", "route", "tree", "hierarchy", "grid", "labels", "network"];
    let problem_of = |module: &Module| match module.as_slice() {
        [tier, folder, ..] if tier == "layout" => PROBLEMS.into_iter().find(|problem| problem == folder),
        _ => None,
    };
    let mut reaches = Vec::new();
    for (user, used) in imports().iter().filter(|(user, _)| user[0] == "layout") {
        for used in used {
            if problem_of(used).is_some() && problem_of(used) != problem_of(user) {
                reaches.push(format!("{} uses {}", user.join("/"), used.join("/")));
            }
        }
    }
    // A flow has `route` mend the edges that pinned nodes displace. A grid and a network have it draw their edges and
    // place their labels. A grid with no positions starts from a network.
    let allowed = [
        "layout/flow/pinned/displace uses layout/route",
        "layout/grid/draw uses layout/route",
        "layout/grid/edges uses layout/route",
        "layout/grid/start uses layout/network",
        "layout/network/draw uses layout/route",
    ];
    assert_eq!(reaches, allowed);
}

#[test]
fn no_two_types_share_a_name() {
    let mut modules = BTreeMap::new();
    read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut modules);
    let mut homes: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for (module, code) in &modules {
        let words: Vec<&str> = code.split_whitespace().collect();
        for pair in words.windows(2) {
            let name = pair[1].split(|letter: char| !letter.is_alphanumeric()).next().unwrap();
            if ["struct", "enum", "trait"].contains(&pair[0]) && name.starts_with(char::is_uppercase) {
                homes.entry(name).or_default().push(module.join("/"));
            }
        }
    }
    assert!(homes.len() > 300);
    homes.retain(|_, modules| modules.len() > 1);
    assert!(homes.is_empty(), "{homes:?}");
}
