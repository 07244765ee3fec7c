//! A forest that is quick to rearrange and to measure. It keeps each subtree's contour, so a change repacks only the
//! families above it, and it locates only the ancestors of link ends. It packs as `Packing::tidy` does, but in floats.

use crate::layout::hierarchy::spanning::{Link, SpanningForest};
use crate::layout::packing::{Cells, Forest};
use crate::support::budget::{Budget, Stop};
use crate::support::sort::SharedSort;

/// The levels of all contours together. Only a very deep forest has more.
const MOST_LEVELS: usize = 20_000_000;
/// Subtrees are bundled by their levels, since a link passes over the shallow ones. From this many on, all count as deep.
const DEEPEST_KIND: usize = 8;

/// A node, the hidden root after them, or after that a bundle of siblings without links that move as one.
#[derive(Clone, Default)]
struct Unit {
    parent: usize,
    children: Vec<usize>,
    /// Half its width; a bundle has none.
    half: Option<f32>,
    /// The levels above its own that it keeps free, up to its parent or to the first.
    clearing: usize,
    /// Where its contour starts, and its levels.
    contour: usize,
    levels: usize,
    /// It is a link's end or above one.
    is_active: bool,
    is_saved: bool,
}

/// What can differ between two arrangements.
#[derive(Clone)]
pub struct Snapshot {
    families: Vec<(usize, Vec<usize>)>,
    links: Vec<Link>,
    tree_edges: Vec<usize>,
}

pub struct SiblingOrder<'a> {
    units: Vec<Unit>,
    /// Each unit's level, counted from the hidden root.
    pub depths: Vec<usize>,
    /// From its parent's centre to each unit's.
    offsets: Vec<f32>,
    /// Left and right, from the unit's centre.
    contours: Vec<[f32; 2]>,
    /// From the top.
    pub active: Vec<usize>,
    pub links: Vec<Link>,
    /// The square of each link's height.
    drops: Vec<f32>,
    tree_edges: Vec<usize>,
    /// The active units' centres, and the same on trial.
    pub xs: Vec<f32>,
    pub trial_xs: Vec<f32>,
    pub length: f64,
    gap: f32,
    journal: Journal,
    owners: Vec<usize>,
    pub budget: &'a Budget,
}

/// The families that a trial has touched, as they were.
#[derive(Default)]
struct Journal {
    /// Each unit, with how many children and levels it had.
    units: Vec<[usize; 3]>,
    children: Vec<(usize, f32)>,
    contours: Vec<[f32; 2]>,
    adoption: Option<usize>,
    pending: Vec<usize>,
}

impl<'a> SiblingOrder<'a> {
    /// `None` if the forest is too deep.
    pub fn new(spanning: &SpanningForest, cells: &Cells, drops: Vec<f32>, budget: &'a Budget) -> Option<Self> {
        let (forest, root) = (&spanning.forest, spanning.forest.root());
        let clearing = |node: usize| if node == root { 0 } else { spanning.levels_skipped(node) };
        let unit = |node: usize| Unit {
            parent: forest.parent[node],
            children: forest.children[node].to_vec(),
            half: Some(cells.widths[node] as f32 / 2.0),
            clearing: clearing(node),
            levels: 1 + clearing(node),
            ..Unit::default()
        };
        let (mut units, depths): (Vec<Unit>, _) = ((0..=root).map(unit).collect(), forest.depths());
        let mut deepest_first = forest.preorder.clone();
        deepest_first.sort_unstable_by_key(|&node| (std::cmp::Reverse(depths[node]), node));
        for link in spanning.links.iter() {
            (units[link.source].is_active, units[link.target].is_active) = (true, true);
        }
        let mut rivals: Vec<&Link> = spanning.links.iter().filter(|link| link.is_rival).collect();
        rivals.sort_unstable_by_key(|link| (depths[link.target], std::cmp::Reverse(link.target)));
        // A contour needs room for every subtree that its node may adopt.
        let mut total = 0;
        for &node in &deepest_first {
            let Unit { parent, levels, is_active, .. } = units[node];
            (units[node].contour, total) = (total, total + levels);
            units[parent].is_active |= is_active;
            let adopters = std::iter::from_fn(|| rivals.pop_if(|link| link.target == node)).map(|link| link.source);
            for parent in adopters.chain((node != root).then_some(parent)) {
                units[parent].levels = units[parent].levels.max(levels + 1 + units[parent].clearing);
            }
        }
        if total > MOST_LEVELS {
            return None;
        }
        let zeros = vec![0.0; root + 1];
        let active = deepest_first.iter().rev().copied().filter(|&node| units[node].is_active).collect();
        let mut arrangement = Self {
            units,
            depths,
            offsets: zeros.clone(),
            contours: vec![[0.0; 2]; total],
            active,
            links: spanning.links.clone(),
            drops,
            tree_edges: spanning.tree_edges.clone(),
            xs: zeros.clone(),
            trial_xs: zeros,
            length: 0.0,
            gap: cells.gap as f32,
            journal: Journal::default(),
            owners: Vec::new(),
            budget,
        };
        for node in deepest_first {
            arrangement.pack(node);
        }
        arrangement.remeasure();
        Some(arrangement)
    }

    pub fn parent(&self, unit: usize) -> usize {
        self.units[unit].parent
    }

    pub fn children(&self, unit: usize) -> &[usize] {
        &self.units[unit].children
    }

    pub fn is_active(&self, unit: usize) -> bool {
        self.units[unit].is_active
    }

    pub fn tree_edge(&self, node: usize) -> usize {
        self.tree_edges.get(node).copied().unwrap_or(usize::MAX)
    }

    /// Ties each family's children without links into about `count` bundles of like depth.
    pub fn bundle(&mut self, count: usize) {
        for place in (0..self.active.len()).rev() {
            let parent = self.active[place];
            let mut loose: Vec<usize> =
                self.children(parent).iter().copied().filter(|&child| !self.is_active(child)).collect();
            if loose.len() > count {
                let kind = |child: usize| self.units[child].levels.min(DEEPEST_KIND);
                loose.shared_sort_by_key(|&child| (kind(child), self.tree_edge(child)));
                let size = loose.len().div_ceil(count);
                let kinds = loose.chunk_by(|&a, &b| kind(a) == kind(b));
                let bundles: Vec<Vec<usize>> = kinds
                    .flat_map(|kind| kind.chunks(kind.len().div_ceil(kind.len().div_ceil(size))))
                    .map(<[usize]>::to_vec)
                    .collect();
                let mut family: Vec<usize> =
                    self.children(parent).iter().copied().filter(|&child| self.is_active(child)).collect();
                for (number, children) in bundles.into_iter().enumerate() {
                    let levels = children.iter().map(|&child| self.units[child].levels).max().unwrap_or(0);
                    family.insert(if number % 2 == 0 { family.len() } else { 0 }, self.units.len());
                    self.units.push(Unit { parent, children, contour: self.contours.len(), ..Unit::default() });
                    self.contours.resize(self.contours.len() + levels, [0.0; 2]);
                    self.offsets.push(0.0);
                    self.pack(self.units.len() - 1);
                }
                self.units[parent].children = family;
            }
        }
        self.repack();
    }

    pub fn unbundle(&mut self) {
        let nodes = self.depths.len();
        for &parent in &self.active {
            let members = |unit: &usize| if *unit < nodes { vec![*unit] } else { self.units[*unit].children.clone() };
            self.units[parent].children = self.units[parent].children.iter().flat_map(members).collect();
        }
        self.units.truncate(nodes);
        self.offsets.truncate(nodes);
        self.repack();
    }

    /// What a trial costs, roughly.
    pub fn size(&self) -> usize {
        self.active.iter().map(|&unit| self.children(unit).len()).sum()
    }

    pub fn snapshot(&self) -> Snapshot {
        let families = self.active.iter().map(|&unit| (unit, self.children(unit).to_vec())).collect();
        let tree_edges = self.links.iter().map(|link| self.tree_edges[link.target]).collect();
        Snapshot { families, links: self.links.clone(), tree_edges }
    }

    pub fn restore(&mut self, Snapshot { families, links, tree_edges }: Snapshot) {
        for (unit, children) in families {
            for &child in children.iter() {
                self.units[child].parent = unit;
            }
            self.units[unit].children = children;
        }
        for (link, edge) in links.iter().zip(tree_edges) {
            self.tree_edges[link.target] = edge;
        }
        self.links = links;
        self.repack();
    }

    /// Needs no bundles.
    pub fn write_to(self, spanning: &mut SpanningForest) {
        let root = spanning.forest.root();
        let pairs = self
            .units
            .iter()
            .enumerate()
            .flat_map(|(parent, unit)| unit.children.iter().map(move |&child| (parent, child)));
        spanning.forest = Forest::new(root, pairs.filter(|&(parent, _)| parent != root));
        spanning.forest.children[root].copy_from_slice(&self.units[root].children);
        spanning.forest.update_preorder();
        (spanning.links, spanning.tree_edges) = (self.links, self.tree_edges);
        spanning.links.sort_unstable_by_key(|link| link.edge);
    }

    /// A family to change as part of the trial.
    pub fn family_mut(&mut self, unit: usize) -> &mut Vec<usize> {
        let mut above = unit;
        while !std::mem::replace(&mut self.units[above].is_saved, true) {
            let Unit { parent, ref children, contour, levels, .. } = self.units[above];
            self.journal.units.push([above, children.len(), levels]);
            self.journal.children.extend(children.iter().map(|&child| (child, self.offsets[child])));
            self.journal.contours.extend_from_slice(&self.contours[contour..contour + levels]);
            above = parent;
        }
        &mut self.units[unit].children
    }

    /// Reverses every family in a subtree that has links.
    pub fn mirror(&mut self, top: usize) {
        self.journal.pending.push(top);
        while let Some(unit) = self.journal.pending.pop() {
            if self.is_active(unit) && !self.children(unit).is_empty() {
                self.family_mut(unit).reverse();
                self.journal.pending.extend(&self.units[unit].children);
            }
        }
    }

    /// Makes a rival link the tree edge, and puts its child at `place` in its new family. Once in a trial.
    pub fn adopt(&mut self, link: usize, place: usize) {
        let Link { source, target, .. } = self.links[link];
        self.family_mut(source).insert(place, target);
        self.family_mut(self.parent(target)).retain(|&child| child != target);
        self.exchange_parents(link);
        self.journal.adoption = Some(link);
    }

    fn exchange_parents(&mut self, link: usize) {
        let link = &mut self.links[link];
        std::mem::swap(&mut link.source, &mut self.units[link.target].parent);
        std::mem::swap(&mut link.edge, &mut self.tree_edges[link.target]);
    }

    /// Ends the trial, and keeps it if `accept` likes its length. Returns whether it did.
    pub fn keep_if(&mut self, accept: impl FnOnce(&Self, f64) -> bool) -> Result<bool, Stop> {
        if self.journal.units.is_empty() {
            return self.budget.spend(10).map(|()| false);
        }
        let mut touched = std::mem::take(&mut self.journal.pending);
        touched.extend(self.journal.units.iter().map(|&[unit, ..]| unit));
        touched.sort_unstable_by_key(|&unit| self.depths[unit]);
        let work: usize = touched.drain(..).rev().map(|unit| self.pack(unit)).sum();
        self.journal.pending = touched;
        let length = self.measure();
        let is_kept = accept(self, length);
        if is_kept {
            self.length = length;
            std::mem::swap(&mut self.xs, &mut self.trial_xs);
        } else {
            self.take_back();
        }
        for [unit, ..] in self.journal.units.drain(..) {
            self.units[unit].is_saved = false;
        }
        self.journal.children.clear();
        self.journal.contours.clear();
        self.journal.adoption = None;
        self.budget.spend(30 + work + self.active.len() + self.links.len()).map(|()| is_kept)
    }

    fn take_back(&mut self) {
        if let Some(link) = self.journal.adoption {
            self.exchange_parents(link);
        }
        let mut children = &self.journal.children[..];
        let mut contours = &self.journal.contours[..];
        for &[unit, count, levels] in &self.journal.units {
            let saved = &children[..count];
            let unit = &mut self.units[unit];
            unit.children.clear();
            unit.children.extend(saved.iter().map(|&(child, _)| child));
            for &(child, offset) in saved.iter() {
                self.offsets[child] = offset;
            }
            unit.levels = levels;
            self.contours[unit.contour..][..levels].copy_from_slice(&contours[..levels]);
            (children, contours) = (&children[count..], &contours[levels..]);
        }
    }

    fn repack(&mut self) {
        for place in (0..self.active.len()).rev() {
            self.pack(self.active[place]);
        }
        self.remeasure();
    }

    fn remeasure(&mut self) {
        self.length = self.measure();
        std::mem::swap(&mut self.xs, &mut self.trial_xs);
    }

    fn measure(&mut self) -> f64 {
        let xs = &mut self.trial_xs;
        for &unit in self.active.iter().skip(1) {
            xs[unit] = xs[self.units[unit].parent] + self.offsets[unit];
        }
        let lengths = self
            .links
            .iter()
            .zip(&self.drops)
            .map(|(link, drop)| ((xs[link.source] - xs[link.target]).powi(2) + drop).sqrt());
        lengths.map(f64::from).sum()
    }

    /// Places a unit's children and makes its contour. Returns the work done.
    fn pack(&mut self, unit: usize) -> usize {
        let Self { units, contours, offsets, owners, .. } = self;
        let Unit { ref children, half, clearing, contour, .. } = units[unit];
        let row = contour + clearing + usize::from(half.is_some());
        let mut work = 10;
        owners.clear();
        for (place, &child) in children.iter().enumerate() {
            let Unit { contour: start, levels, .. } = units[child];
            let shared = levels.min(owners.len());
            let mut x = if place == 0 { 0.0 } else { f32::MIN };
            for (level, owner) in owners[..shared].iter_mut().enumerate() {
                let needed = contours[row + level][1] + self.gap - contours[start + level][0];
                // The small subtrees in between share out the new room.
                if needed > x && *owner + 1 < place {
                    let step = (needed - x) / (place - *owner) as f32;
                    for (&between, steps) in children[*owner + 1..place].iter().zip(1u32..) {
                        offsets[between] += step * steps as f32;
                    }
                    work += place - *owner;
                }
                (x, *owner) = (x.max(needed), place);
            }
            for level in 0..shared {
                contours[row + level][1] = x + contours[start + level][1];
            }
            for level in shared..levels {
                contours[row + level] = contours[start + level].map(|side| x + side);
            }
            owners.resize(owners.len().max(levels), place);
            (offsets[child], work) = (x, work + 4 + levels);
        }
        let centre = if children.is_empty() { 0.0 } else { contours[row][0].midpoint(contours[row][1]) };
        for &child in children.iter() {
            offsets[child] -= centre;
        }
        for side in contours[row..row + owners.len()].as_flattened_mut().iter_mut() {
            *side -= centre;
        }
        if let Some(half) = half {
            contours[contour..row].fill([-half, half]);
        }
        units[unit].levels = row - contour + owners.len();
        work
    }
}
