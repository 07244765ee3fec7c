//! The paper's layout rules as an integer program. Each rule is one function that adds its own rows.
//!
//! Variable `v` is the left side of cell `v`, and the one after the last cell is the breadth. All are non-negative
//! integers, and the breadth is minimised.

use super::cell_forest::CellForest;
use super::shape::Tree;
use crate::support::budget::{Budget, Stop};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    Separation,
    Centring,
    Congruence,
    Mirror,
    Extent,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    AtLeast,
    Equal,
}

/// `terms` (relation) `bound`. No variable occurs twice.
#[derive(Debug, Clone, Copy)]
pub struct ProgramRow {
    pub rule: Rule,
    pub relation: Relation,
    pub bound: i64,
    variables: [u32; 4],
    /// Zero in the places that are not used.
    coefficients: [i8; 4],
}

impl ProgramRow {
    fn new(rule: Rule, terms: &[(usize, i8)], relation: Relation, bound: i64) -> Self {
        let mut row = Self { rule, relation, bound, variables: [0; 4], coefficients: [0; 4] };
        for (place, &(variable, coefficient)) in terms.iter().enumerate() {
            let place = row.variables[..place].iter().position(|&seen| seen as usize == variable).unwrap_or(place);
            row.variables[place] = variable as u32;
            row.coefficients[place] += coefficient;
        }
        row
    }

    pub fn terms(&self) -> impl Iterator<Item = (usize, i64)> {
        let terms = self.variables.into_iter().zip(self.coefficients);
        terms.filter(|&(_, coefficient)| coefficient != 0).map(|(variable, by)| (variable as usize, by.into()))
    }

    /// By how much the terms exceed the bound at these values.
    pub fn slack(&self, values: &[f64]) -> f64 {
        let term = |place: usize| values[self.variables[place] as usize] * f64::from(self.coefficients[place]);
        term(0) + term(1) + term(2) + term(3) - self.bound as f64
    }
}

pub struct Program {
    /// The number of cells, which is also the breadth's variable.
    pub nodes: usize,
    /// Bottom up within each rule.
    pub rows: Vec<ProgramRow>,
}

impl Program {
    pub(super) fn generate(
        tree: &Tree,
        neighbours: &[[usize; 2]],
        contours: &[Vec<usize>; 2],
        congruent: bool,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let twins = if congruent { tree.twins(budget)? } else { Vec::new() };
        let rules = separation(tree, neighbours).chain(centring(tree)).chain(congruence(tree, &twins));
        let rows =
            rules.chain(mirror(&tree.plan)).chain(extent(tree, contours)).map(|row| budget.spend(5).map(|()| row));
        Ok(Self { nodes: tree.plan.forest.root(), rows: rows.collect::<Result<_, _>>()? })
    }

    /// With the variables in the order of the nodes, and after them those of stems and of the copies of roots.
    #[cfg(feature = "server")]
    pub(super) fn in_request_order(mut self, plan: &CellForest) -> Self {
        let mut next = (0..plan.count()).filter(|&cell| plan.holds_its_node(cell)).count();
        let mut numbers = Vec::with_capacity(plan.count() + 1);
        for cell in 0..plan.count() {
            if plan.holds_its_node(cell) {
                numbers.push(plan.nodes[cell]);
            } else {
                numbers.push(next);
                next += 1;
            }
        }
        numbers.push(self.nodes);
        for row in &mut self.rows {
            row.variables = row.variables.map(|variable| numbers[variable as usize] as u32);
        }
        self
    }
}

/// B3, B4 and B6: nodes that share a band keep their preorder, a gap apart. Adjacent pairs imply the rest.
fn separation(tree: &Tree, neighbours: &[[usize; 2]]) -> impl Iterator<Item = ProgramRow> {
    neighbours.iter().map(|&[left, right]| {
        ProgramRow::new(
            Rule::Separation,
            &[(right, 1), (left, -1)],
            Relation::AtLeast,
            tree.cells.widths[left] + tree.cells.gap,
        )
    })
}

/// B2: a parent is centred over its children, or over its stem. The rounding down takes two inequalities.
fn centring(tree: &Tree) -> impl Iterator<Item = ProgramRow> {
    let forest = &tree.plan.forest;
    let families = forest.nodes().iter().rev().filter_map(|&parent| Some((parent, forest.centred_over(parent)?)));
    families.flat_map(|(parent, [first, last])| {
        let most = tree.cells.widths[last] - tree.cells.widths[parent] / 2 * 2;
        [
            ProgramRow::new(Rule::Centring, &[(parent, 2), (first, -1), (last, -1)], Relation::AtLeast, most - 1),
            ProgramRow::new(Rule::Centring, &[(parent, -2), (first, 1), (last, 1)], Relation::AtLeast, -most),
        ]
    })
}

/// B5: in equal subtrees, corresponding children are equally far from their parents.
fn congruence(tree: &Tree, twins: &[usize]) -> impl Iterator<Item = ProgramRow> {
    let copies =
        twins.iter().copied().enumerate().take(tree.plan.forest.root()).filter(|(copy, original)| copy != original);
    copies.flat_map(|(copy, original)| {
        tree.plan.forest.children[copy].iter().zip(&tree.plan.forest.children[original]).map(move |(&child, &model)| {
            ProgramRow::new(Rule::Congruence, &[(child, 1), (model, -1), (copy, -1), (original, 1)], Relation::Equal, 0)
        })
    })
}

/// The two sides of a mind map have one root.
fn mirror(plan: &CellForest) -> impl Iterator<Item = ProgramRow> {
    let (roots, copies) = plan.roots_and_copies();
    let pairs = roots.iter().zip(copies);
    pairs.map(|(&root, &copy)| ProgramRow::new(Rule::Mirror, &[(copy, 1), (root, -1)], Relation::Equal, 0))
}

/// The outermost nodes of each band lie between 0 and the breadth.
fn extent(tree: &Tree, [left, right]: &[Vec<usize>; 2]) -> impl Iterator<Item = ProgramRow> {
    let breadth = tree.plan.forest.root();
    let starts = left.iter().map(|&node| ProgramRow::new(Rule::Extent, &[(node, 1)], Relation::AtLeast, 0));
    starts.chain(right.iter().map(move |&node| {
        ProgramRow::new(Rule::Extent, &[(breadth, 1), (node, -1)], Relation::AtLeast, tree.cells.widths[node])
    }))
}
