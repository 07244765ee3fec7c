//! One attempt at a proof: relax, round, cut, and branch where cuts stop helping.

use super::dictionary::{Checkpoint, Dictionary};
use super::form::Form;
use super::gaps::Gaps;
use super::halt::Halt;
use crate::layout::tree::incumbent::Incumbent;
use crate::layout::tree::program::{Program, Relation, Rule};
use crate::layout::tree::shape::Tree;
use crate::support::budget::Budget;

const CUT_ROUNDS_AT_ROOT: usize = 20;
const CUT_ROUNDS_IN_BRANCH: usize = 2;

/// What differs between attempts.
pub struct Attempt {
    /// The tie-break's weights are multiples of this, modulo 1.
    stride: f64,
    /// Cuts from forms with larger denominators are weak, and make all other numbers grow.
    largest_denominator: i64,
    branches_left: usize,
}

impl Attempt {
    pub fn numbered(number: usize) -> Self {
        const GOLDEN: f64 = 0.618_033_988_749_895;
        Self {
            stride: GOLDEN * (number + 1) as f64,
            largest_denominator: [16, 1024, 8][number % 3],
            branches_left: 60 << number.min(24),
        }
    }
}

/// A variable's least and greatest value.
type Range = (i64, i64);

struct PendingBranch {
    mark: Checkpoint,
    variable: usize,
    whole: Range,
    untried: Option<Range>,
}

pub struct BranchAndBound<'a> {
    tree: &'a Tree,
    program: &'a Program,
    gaps: &'a Gaps,
    attempt: Attempt,
    best: &'a mut Incumbent,
    budget: &'a Budget,
    dictionary: Dictionary,
    ranges: Vec<Range>,
    branches: Vec<PendingBranch>,
    positions: Vec<f64>,
    terms: Vec<(usize, i64)>,
}

impl<'a> BranchAndBound<'a> {
    pub fn new(
        tree: &'a Tree,
        program: &'a Program,
        gaps: &'a Gaps,
        attempt: Attempt,
        best: &'a mut Incumbent,
        budget: &'a Budget,
    ) -> Result<Self, Halt> {
        budget.spend(20 * gaps.count)?;
        let mut terms = Vec::new();
        let constant = gaps.express([(program.nodes, 1)].into_iter(), &mut terms, budget)?;
        let weights = (0..gaps.count).map(|variable| 1.0 + (variable as f64 * attempt.stride).fract());
        let dictionary = Dictionary::new((&terms, constant), weights.collect(), budget)?;
        let ranges = vec![(0, i64::MAX); gaps.count];
        let branches = Vec::new();
        let positions = Vec::new();
        Ok(Self { tree, program, gaps, attempt, best, budget, dictionary, ranges, branches, positions, terms })
    }

    pub fn run(mut self) -> Result<(), Halt> {
        let outcome = self.explore();
        match outcome {
            Ok(()) => self.best.lower_bound = self.best.packing.breadth,
            Err(Halt::Outgrown) => self.round()?,
            Err(Halt::Stopped) => {}
        }
        outcome
    }

    fn explore(&mut self) -> Result<(), Halt> {
        loop {
            let rounds = if self.branches.is_empty() { CUT_ROUNDS_AT_ROOT } else { CUT_ROUNDS_IN_BRANCH };
            if self.tighten(rounds)? {
                self.branch()?;
            } else if !self.backtrack() {
                return Ok(());
            }
        }
    }

    /// Alternates solving and cutting. Returns whether a narrower drawing may still lie in this branch.
    fn tighten(&mut self, mut rounds: usize) -> Result<bool, Halt> {
        loop {
            if !self.relax()? {
                return Ok(false);
            }
            self.round()?;
            if rounds == 0 || !self.is_promising() {
                return Ok(self.is_promising());
            }
            let mut any_cut = false;
            for variable in 0..self.gaps.count {
                let form = &self.dictionary.variables()[variable];
                if !form.is_whole() && form.denominator <= self.attempt.largest_denominator {
                    any_cut = true;
                    if !self.enforce(form.gomory_cut())? {
                        return Ok(false);
                    }
                }
            }
            if !any_cut {
                return Ok(true);
            }
            rounds -= 1;
        }
    }

    /// Solves the linear relaxation. Floats only find violated rows; each is then checked exactly.
    fn relax(&mut self) -> Result<bool, Halt> {
        loop {
            self.budget.spend(self.program.rows.len())?;
            let mut pivoted = false;
            let mut is_separating = false;
            for variable in 0..self.gaps.count {
                let form = &self.dictionary.variables()[variable];
                let (least, most) = self.ranges[variable];
                let (sign, constant) = match (form.floor() < least, form.ceil() > most) {
                    (true, _) => (1, -least),
                    (_, true) => (-1, most),
                    _ => continue,
                };
                let row = self.dictionary.combine(&[(variable, sign)], constant, self.budget)?;
                pivoted = true;
                if !self.enforce(row)? {
                    return Ok(false);
                }
            }
            let variables = self.dictionary.variables();
            self.gaps.locate(&mut self.positions, |variable| variables[variable].value());
            // The equalities are congruence and mirroring, which hold by the choice of variables.
            for row in self.program.rows.iter().filter(|row| row.relation == Relation::AtLeast) {
                // Separations come first. Until they all hold, pivots on the other rules would mostly be undone.
                if is_separating && row.rule != Rule::Separation {
                    break;
                }
                if row.slack(&self.positions) > -1e-7 {
                    continue;
                }
                let constant = self.gaps.express(row.terms(), &mut self.terms, self.budget)? - row.bound;
                let form = self.dictionary.combine(&self.terms, constant, self.budget)?;
                pivoted |= form.constant < 0;
                is_separating = pivoted && row.rule == Rule::Separation;
                if form.constant < 0 && !self.enforce(form)? {
                    return Ok(false);
                }
            }
            if !pivoted {
                return Ok(true);
            }
        }
    }

    /// Pivots on a violated row. Returns whether a narrower drawing may still lie in this branch.
    fn enforce(&mut self, row: Form) -> Result<bool, Halt> {
        let feasible = self.dictionary.enforce(row, self.budget)?;
        if self.branches.is_empty() {
            let bound = self.dictionary.objective().ceil().min(self.best.packing.breadth);
            self.best.lower_bound = self.best.lower_bound.max(bound);
        }
        Ok(feasible && self.is_promising())
    }

    fn is_promising(&self) -> bool {
        self.dictionary.objective().ceil() < self.best.packing.breadth && !self.best.is_optimal()
    }

    /// Packs the tree with the relaxation's gaps as constraints. The result is valid whatever they are, and as narrow as
    /// the relaxation if they are whole.
    fn round(&mut self) -> Result<(), Halt> {
        const WIDEST_GAP: i64 = 1 << 40;
        self.budget.spend(20 * self.program.nodes)?;
        let variables = self.dictionary.variables();
        self.gaps.locate(&mut self.positions, |variable| variables[variable].floor().clamp(0, WIDEST_GAP) as f64);
        let widest = self.best.packing.breadth;
        let span = |first: usize, child: usize| ((self.positions[child] - self.positions[first]) as i64).min(widest);
        let packing = self.tree.pack(span, |_, _| {});
        if packing.breadth < widest {
            self.best.packing = packing;
        }
        Ok(())
    }

    /// Splits on the variable that raises the bound most on both sides.
    fn branch(&mut self) -> Result<(), Halt> {
        self.attempt.branches_left = self.attempt.branches_left.checked_sub(1).ok_or(Halt::Outgrown)?;
        let mut choice: Option<(f64, usize)> = None;
        for (variable, form) in self.dictionary.variables().iter().enumerate().filter(|(_, form)| !form.is_whole()) {
            self.budget.spend(8 * form.terms.len())?;
            let score = self.dictionary.rounding_costs(form).iter().map(|cost| cost.min(2.0) + 1e-3).product();
            if choice.is_none_or(|(best, _)| score > best) {
                choice = Some((score, variable));
            }
        }
        let (_, variable) = choice.ok_or(Halt::Outgrown)?;
        let floor = self.dictionary.variables()[variable].floor();
        let whole = self.ranges[variable];
        self.branches.push(PendingBranch {
            mark: self.dictionary.mark(),
            variable,
            whole,
            untried: Some((floor + 1, whole.1)),
        });
        self.ranges[variable] = (whole.0, floor);
        Ok(())
    }

    /// Moves to the next untried branch, if there is one.
    fn backtrack(&mut self) -> bool {
        while !self.best.is_optimal() {
            let Some(branch) = self.branches.last_mut() else { break };
            self.dictionary.restore(&branch.mark);
            if let Some(range) = branch.untried.take() {
                self.ranges[branch.variable] = range;
                branch.mark = self.dictionary.mark();
                return true;
            }
            self.ranges[branch.variable] = branch.whole;
            self.branches.pop();
        }
        false
    }
}
