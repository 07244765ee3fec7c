//! The strongly connected components of a directed graph, by Kosaraju's algorithm.

use super::lists::{Lists, NONE};

/// For each node, a number that it shares with those on a cycle with it.
pub fn strong_components(successors: &Lists, predecessors: &Lists) -> Vec<usize> {
    let mut finished = Vec::new();
    let mut is_seen = vec![false; successors.len()];
    let mut path = Vec::new();
    for start in 0..successors.len() {
        if !is_seen[start] {
            is_seen[start] = true;
            path.push((start, successors[start].iter()));
        }
        while let Some((node, rest)) = path.last_mut() {
            match rest.find(|&&next| !is_seen[next]) {
                Some(&next) => {
                    is_seen[next] = true;
                    path.push((next, successors[next].iter()));
                }
                None => {
                    finished.push(*node);
                    path.pop();
                }
            }
        }
    }
    let mut components = vec![NONE; successors.len()];
    let mut stack = Vec::new();
    for &root in finished.iter().rev() {
        stack.push(root);
        while let Some(node) = stack.pop() {
            if components[node] == NONE {
                components[node] = root;
                stack.extend(&predecessors[node]);
            }
        }
    }
    components
}
