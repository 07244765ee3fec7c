//! Which parents cannot stand above their children. Files that people keep by hand have cycles, and some relations
//! hold both ways.
//!
//! Guarantees: the parentages that are `Above` have no cycle, and each that `ClosesCycle` lies on one. The main relation
//! gives way only where it has a cycle of its own.

use super::terms::{MAIN_RELATION, Parentage};
use crate::support::lists::Lists;
use crate::support::strong_components::strong_components;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ParentRole {
    Above,
    ClosesCycle,
    /// The file also says it the other way round. One line stands for both, so the other is `Mirrored` and not drawn.
    Mutual,
    Mirrored,
}

/// `parentages` are in the order of their `meaning`.
pub fn roles(count: usize, parentages: &[Parentage]) -> Vec<ParentRole> {
    let main_count = parentages.partition_point(|parentage| parentage.relation == MAIN_RELATION);
    let (main, others) = parentages.split_at(main_count);

    let finishing_places = places_in(&postorder(&children_along(count, main.iter())));
    let mut roles = Vec::with_capacity(parentages.len());
    for &Parentage { child, parent, .. } in main {
        // In a depth-first search, only an edge back to an open node leads to one that is finished later.
        let is_above = finishing_places[child] < finishing_places[parent];
        roles.push(if is_above { ParentRole::Above } else { ParentRole::ClosesCycle });
    }
    if others.is_empty() {
        return roles;
    }

    for &Parentage { child, parent, relation, .. } in others {
        let is_mutual =
            child != parent && others.binary_search_by_key(&[relation, parent, child], Parentage::meaning).is_ok();
        roles.push(match is_mutual {
            false => ParentRole::Above,
            true if parent < child => ParentRole::Mutual,
            true => ParentRole::Mirrored,
        });
    }
    let above = parentages.iter().zip(&roles).filter(|(_, role)| **role == ParentRole::Above);
    let above = above.map(|(parentage, _)| parentage);
    let parents = Lists::group(count, above.clone().map(|parentage| (parentage.child, parentage.parent)));
    let components = strong_components(&children_along(count, above), &parents);
    for (parentage, role) in others.iter().zip(&mut roles[main_count..]) {
        if *role == ParentRole::Above && components[parentage.child] == components[parentage.parent] {
            *role = ParentRole::ClosesCycle;
        }
    }
    roles
}

fn children_along<'a>(count: usize, parentages: impl Iterator<Item = &'a Parentage> + Clone) -> Lists {
    Lists::group(count, parentages.map(|parentage| (parentage.parent, parentage.child)))
}

/// The terms in the order in which a depth-first search finishes them. It starts from the roots, so that a cycle is
/// entered from above.
fn postorder(children: &Lists) -> Vec<usize> {
    let count = children.len();
    let mut has_parent = vec![false; count];
    for &child in children.items() {
        has_parent[child] = true;
    }
    let mut order = Vec::with_capacity(count);
    let mut is_reached = vec![false; count];
    let mut children_done = vec![0; count];
    for start in (0..count).filter(|&term| !has_parent[term]).chain(0..count) {
        if is_reached[start] {
            continue;
        }
        is_reached[start] = true;
        let mut path = vec![start];
        while let Some(&term) = path.last() {
            let Some(&child) = children[term].get(children_done[term]) else {
                order.push(term);
                path.pop();
                continue;
            };
            children_done[term] += 1;
            if !is_reached[child] {
                is_reached[child] = true;
                path.push(child);
            }
        }
    }
    order
}

fn places_in(order: &[usize]) -> Vec<usize> {
    let mut places = vec![0; order.len()];
    for (place, &term) in order.iter().enumerate() {
        places[term] = place;
    }
    places
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reaches(parentages: &[Parentage], from: usize, to: usize) -> bool {
        let mut reached = vec![from];
        let mut done = 0;
        while let Some(&term) = reached.get(done) {
            done += 1;
            for parentage in parentages {
                if parentage.parent == term && !reached.contains(&parentage.child) {
                    reached.push(parentage.child);
                }
            }
        }
        reached.contains(&to)
    }

    #[test]
    fn only_edges_on_cycles_give_way_and_they_leave_none() {
        const TERMS: usize = 7;
        for seed in 0..2000 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut all = Vec::new();
            for _ in 0..random.usize(..12) {
                let [child, parent] = [random.usize(..TERMS), random.usize(..TERMS)];
                all.push(Parentage { child, parent, relation: random.usize(..3) / 2, at: 0 });
            }
            all.sort_by_key(Parentage::meaning);
            all.dedup_by_key(|parentage| parentage.meaning());
            let roles = roles(TERMS, &all);
            let main: Vec<Parentage> = all.iter().copied().filter(|one| one.relation == MAIN_RELATION).collect();
            let above: Vec<Parentage> =
                (0..all.len()).filter(|&one| roles[one] == ParentRole::Above).map(|one| all[one]).collect();
            for (one, role) in all.iter().zip(roles) {
                if role == ParentRole::Above {
                    assert!(!reaches(&above, one.child, one.parent), "seed {seed}");
                } else {
                    let among = if one.relation == MAIN_RELATION { &main } else { &all };
                    assert!(reaches(among, one.child, one.parent), "seed {seed}");
                }
            }
        }
    }
}
