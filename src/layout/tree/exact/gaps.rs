//! A change of variables that makes the program sparse: from positions to the extra room in each gap.
//!
//! A node is anchored to its left sibling, or a first child to its parent. Its variable is how much further it is
//! from its anchor than it would be in a row of leaves. So all variables are non-negative integers, a subtree's rows
//! mention only its own variables, and congruence holds by sharing them.

use crate::layout::tree::program::{Program, Rule};
use crate::layout::tree::shape::Tree;
use crate::support::budget::{Budget, Stop};
use crate::support::lists::NONE;

#[derive(Clone, Copy)]
struct AnchorStep {
    anchor: usize,
    /// The node's place in an order that puts anchors first.
    rank: usize,
    /// `x = x(anchor) + least + sign * variable`.
    least: i64,
    sign: i64,
    /// `NONE` where the place is fixed: for an only child, for the copy of a root, and for a leaf that needs no room on its left.
    variable: usize,
}

pub struct Gaps {
    /// One for each of the program's variables.
    steps: Vec<AnchorStep>,
    anchors_first: Vec<usize>,
    /// How many variables there are. They are numbered bottom up.
    pub count: usize,
}

impl Gaps {
    pub fn new(tree: &Tree, program: &Program) -> Self {
        let forest = &tree.plan.forest;
        let cells = &tree.cells;
        let breadth = program.nodes;
        let mut models = vec![NONE; breadth];
        for row in program.rows.iter().filter(|row| row.rule == Rule::Congruence) {
            let mut terms = row.terms().map(|(node, _)| node);
            if let (Some(child), Some(model)) = (terms.next(), terms.next()) {
                models[child] = model;
            }
        }

        let mut steps = vec![AnchorStep { anchor: NONE, rank: 0, least: 0, sign: 1, variable: NONE }; breadth + 1];
        let mut count = 0;
        let mut fresh = || {
            count += 1;
            count - 1
        };
        let (roots, copies) = tree.plan.roots_and_copies();
        for (&root, &copy) in roots.iter().zip(copies) {
            steps[copy].anchor = root;
        }
        for &parent in forest.preorder.iter().rev() {
            let children = if parent == forest.root() { roots } else { &forest.children[parent] };
            let (Some(&first), Some(&last)) = (children.first(), children.last()) else { continue };
            let stem = forest.stem_below(parent);
            let mut span = 0;
            let mut span_to_stem = 0;
            for pair in children.windows(2) {
                (steps[pair[1]].anchor, steps[pair[1]].least) = (pair[0], cells.widths[pair[0]] + cells.gap);
                span += steps[pair[1]].least;
                if stem == Some(pair[1]) {
                    span_to_stem = span;
                }
            }
            if parent == forest.root() {
                (steps[breadth].anchor, steps[breadth].least) = (last, cells.widths[last]);
            } else {
                let centre = match stem {
                    Some(stem) => cells.centred(parent, stem, 2 * span_to_stem),
                    None => cells.centred(parent, last, span),
                };
                steps[first] = AnchorStep { anchor: parent, least: -centre, sign: -1, ..steps[first] };
            }
            if children.len() > 1 || parent == forest.root() {
                // A leaf between two siblings, and no taller than the left one, has no other neighbour on that side.
                // Moving it up to that sibling breaks no rule, so some narrowest drawing has it there. But a stem
                // would take its parent along, and a root its copy.
                let is_free = |&[left, child]: &[usize; 2]| {
                    let is_tied = stem == Some(child) || parent == forest.root() && !copies.is_empty();
                    let is_leaf = forest.children[child].is_empty();
                    child == last || is_tied || !is_leaf || cells.bottoms[child] > cells.bottoms[left]
                };
                let later = children.windows(2).map(|pair| [pair[0], pair[1]]).filter(is_free).map(|[_, child]| child);
                for child in later.chain([first]) {
                    // A model comes later in preorder than its copies, so it has its variable already.
                    steps[child].variable = match models[child] {
                        NONE => fresh(),
                        model => steps[model].variable,
                    };
                }
            }
        }
        steps[breadth].variable = fresh();

        let anchors_first: Vec<usize> = forest.nodes().iter().copied().chain([breadth]).collect();
        for (rank, &node) in anchors_first.iter().enumerate() {
            steps[node].rank = rank;
        }
        Self { steps, anchors_first, count }
    }

    /// Fills `positions` with the program's variables, given the value of each of ours.
    pub fn locate(&self, positions: &mut Vec<f64>, value: impl Fn(usize) -> f64) {
        positions.resize(self.steps.len(), 0.0);
        for &node in &self.anchors_first {
            let AnchorStep { anchor, least, sign, variable, .. } = self.steps[node];
            let extra = if variable == NONE { 0.0 } else { sign as f64 * value(variable) };
            positions[node] = positions.get(anchor).unwrap_or(&0.0) + least as f64 + extra;
        }
    }

    /// Writes a sum of the program's variables in ours: fills `terms` and returns the constant. The chains of anchors
    /// are followed only until they meet and cancel.
    pub fn express(
        &self,
        sum: impl Iterator<Item = (usize, i64)>,
        terms: &mut Vec<(usize, i64)>,
        budget: &Budget,
    ) -> Result<i64, Stop> {
        let mut open = [(NONE, 0); 4];
        let mut count = 0;
        for term in sum {
            open[count] = term;
            count += 1;
        }
        terms.clear();
        let mut constant = 0;
        while let Some(latest) = (0..count).max_by_key(|&place| self.steps[open[place].0].rank) {
            budget.spend(2)?;
            let (node, coefficient) = open[latest];
            let step = self.steps[node];
            constant += coefficient * step.least;
            if step.variable != NONE {
                terms.push((step.variable, coefficient * step.sign));
            }
            count -= 1;
            open[latest] = open[count];
            match open[..count].iter().position(|&(other, _)| other == step.anchor) {
                Some(place) if open[place].1 == -coefficient => {
                    count -= 1;
                    open[place] = open[count];
                }
                Some(place) => open[place].1 += coefficient,
                None if step.anchor == NONE => {}
                None => {
                    open[count] = (step.anchor, coefficient);
                    count += 1;
                }
            }
        }
        Ok(constant)
    }
}
