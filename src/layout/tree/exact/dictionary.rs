//! The dual simplex method on a sparse dictionary.
//!
//! Each variable, and the objective, is kept as a form over the columns: the slacks of the rows that are tight. Other
//! rows are not stored; the caller offers one when it finds it violated. The objective's coefficients stay
//! non-negative, so its constant is a lower bound after every pivot.

use super::form::{Form, gcd, narrow, times};
use super::halt::Halt;
use super::substitution::Substitution;
use crate::support::budget::Budget;

/// At 16 bytes each, and as much again in spare capacity and the index.
const MOST_TERMS: usize = 4_000_000;

pub struct Dictionary {
    /// The variables, then the objective.
    forms: Vec<Form>,
    /// The objective's coefficients by column.
    costs: Vec<i64>,
    /// A second objective that only breaks ties, and so prevents cycling. Nothing is proved with it.
    tie_break: Vec<f64>,
    /// For each column, the forms that have it, and perhaps some that no longer do.
    users: Vec<Vec<u32>>,
    listed: usize,
    stored_terms: usize,
    /// What to restore, back to each mark.
    saved_forms: Vec<(usize, Form, u64)>,
    saved_ties: Vec<(usize, f64)>,
    /// The epoch in which each form was last saved. An epoch starts at each mark; before the first, it is 0.
    saved_in: Vec<u64>,
    epoch: u64,
    epochs: u64,
    substitution: Substitution,
    /// `combine`'s sum for each column, and the columns that have one. Kept to save allocations.
    sums: Vec<i128>,
    summed: Vec<u32>,
}

/// A state to come back to.
pub struct Checkpoint {
    forms: usize,
    ties: usize,
    epoch: u64,
}

impl Dictionary {
    /// Starts with every variable at zero. `objective` has no negative coefficient.
    pub fn new(objective: (&[(usize, i64)], i64), tie_break: Vec<f64>, budget: &Budget) -> Result<Self, Halt> {
        let count = tie_break.len();
        let mut dictionary = Self {
            forms: (0..count).map(Form::column).collect(),
            costs: vec![0; count],
            tie_break,
            users: vec![Vec::new(); count],
            listed: 0,
            stored_terms: count + objective.0.len(),
            saved_forms: Vec::new(),
            saved_ties: Vec::new(),
            saved_in: vec![0; count + 1],
            epoch: 0,
            epochs: 0,
            substitution: Substitution::new(count),
            sums: vec![0; count],
            summed: Vec::new(),
        };
        let objective = dictionary.combine(objective.0, objective.1, budget)?;
        dictionary.forms.push(objective);
        dictionary.list_users();
        dictionary.list_costs();
        Ok(dictionary)
    }

    pub fn variables(&self) -> &[Form] {
        &self.forms[..self.tie_break.len()]
    }

    pub fn objective(&self) -> &Form {
        &self.forms[self.tie_break.len()]
    }

    /// The form of `constant + Σ coefficient × variable`.
    pub fn combine(&mut self, terms: &[(usize, i64)], constant: i64, budget: &Budget) -> Result<Form, Halt> {
        let mut denominator = 1;
        for divisor in
            terms.iter().map(|&(variable, _)| self.forms[variable].denominator).filter(|&divisor| divisor != 1)
        {
            denominator = narrow(times(denominator, divisor / gcd(denominator, divisor)))?;
        }
        let mut total = i128::from(narrow(times(constant, denominator))?);
        for &(variable, coefficient) in terms {
            let form = &self.forms[variable];
            budget.spend(4 + form.terms.len())?;
            let scale = narrow(times(coefficient, denominator / form.denominator))?;
            total += i128::from(narrow(times(form.constant, scale))?);
            for &(column, coefficient) in &form.terms {
                let sum = &mut self.sums[column as usize];
                if *sum == 0 {
                    self.summed.push(column);
                }
                *sum += i128::from(narrow(times(coefficient, scale))?);
            }
        }
        let mut form = Form { denominator, constant: narrow(total)?, terms: Vec::with_capacity(self.summed.len()) };
        for column in self.summed.drain(..) {
            match std::mem::take(&mut self.sums[column as usize]) {
                0 => {}
                sum => form.terms.push((column, narrow(sum)?)),
            }
        }
        form.reduce();
        Ok(form)
    }

    /// Makes `row`, which is negative now, zero. Returns false if it can never be non-negative.
    pub fn enforce(&mut self, mut row: Form, budget: &Budget) -> Result<bool, Halt> {
        let Some((column, pivot)) = self.entering(&row) else { return Ok(false) };
        let tie_ratio = self.tie_break[column as usize] / pivot as f64;
        // Solve the row for the entering column, whose place the row's own slack takes.
        for (other, coefficient) in &mut row.terms {
            let tie = &mut self.tie_break[*other as usize];
            if self.epoch > 0 {
                self.saved_ties.push((*other as usize, *tie));
            }
            *coefficient = if *other == column { row.denominator } else { -*coefficient };
            *tie = tie_ratio * *coefficient as f64 + if *other == column { 0.0 } else { *tie };
        }
        (row.denominator, row.constant) = (pivot, -row.constant);

        let length = row.terms.len();
        self.substitution.set(column, row);

        let mut users = std::mem::take(&mut self.users[column as usize]);
        self.listed -= users.len();
        users.sort_unstable();
        users.dedup();
        let mut kept = 0;
        for place in 0..users.len() {
            let user = users[place];
            let form = &self.forms[users[place] as usize];
            let weight = form.coefficient(column);
            if weight == 0 {
                budget.spend(form.terms.len() / 4)?;
                continue;
            }
            (users[kept], kept) = (user, kept + 1);
            budget.spend(8 + form.terms.len() + length)?;
            self.substitute_in(user as usize, weight)?;
            if self.stored_terms + self.saved_ties.len() > MOST_TERMS {
                return Err(Halt::Outgrown);
            }
        }
        users.truncate(kept);
        self.listed += kept;
        self.users[column as usize] = users;
        if self.listed > 4 * self.stored_terms {
            self.list_users();
        }
        Ok(true)
    }

    /// How much the objective rises at least if `form` is rounded down, and if it is rounded up.
    pub fn rounding_costs(&self, form: &Form) -> [f64; 2] {
        let below = form.constant.rem_euclid(form.denominator);
        let mut costs = [f64::INFINITY; 2];
        for &(column, coefficient) in &form.terms {
            let (side, shortfall) = if coefficient < 0 { (0, below) } else { (1, form.denominator - below) };
            let price = self.costs[column as usize] as f64 / self.objective().denominator as f64;
            costs[side] = costs[side].min(price * shortfall as f64 / coefficient.abs() as f64);
        }
        costs
    }

    /// The dual ratio test.
    fn entering(&self, row: &Form) -> Option<(u32, i64)> {
        let candidates = row.terms.iter().filter(|term| term.1 > 0);
        let priced = candidates.map(|&(column, pivot)| (column, pivot, self.costs[column as usize]));
        let cheapest = priced.min_by(|&(a, a_pivot, a_cost), &(b, b_pivot, b_cost)| {
            let tie = |column: u32, pivot: i64| self.tie_break[column as usize] / pivot as f64;
            times(a_cost, b_pivot)
                .cmp(&times(b_cost, a_pivot))
                .then_with(|| tie(a, a_pivot).total_cmp(&tie(b, b_pivot)))
        });
        cheapest.map(|(column, pivot, _)| (column, pivot))
    }

    fn substitute_in(&mut self, index: usize, weight: i64) -> Result<(), Halt> {
        let form = &mut self.forms[index];
        let is_objective = index == self.costs.len();
        if self.saved_in[index] == self.epoch {
            self.stored_terms -= form.terms.len();
        } else {
            let before = std::mem::replace(&mut self.saved_in[index], self.epoch);
            self.saved_forms.push((index, form.clone(), before));
        }
        if is_objective {
            for term in form.terms.iter() {
                self.costs[term.0 as usize] = 0;
            }
        }
        self.substitution.apply(form, weight, |filled| {
            self.users[filled as usize].push(index as u32);
            self.listed += 1;
        })?;
        self.stored_terms += form.terms.len();
        if is_objective {
            self.list_costs();
        }
        Ok(())
    }

    /// The costs must be zero before.
    fn list_costs(&mut self) {
        for &(column, cost) in self.forms[self.costs.len()].terms.iter() {
            self.costs[column as usize] = cost;
        }
    }

    fn list_users(&mut self) {
        self.users.iter_mut().for_each(Vec::clear);
        for (index, form) in self.forms.iter().enumerate() {
            for &(column, _) in form.terms.iter() {
                self.users[column as usize].push(index as u32);
            }
        }
        self.listed = self.users.iter().map(Vec::len).sum();
    }

    pub fn mark(&mut self) -> Checkpoint {
        self.epochs += 1;
        let epoch = std::mem::replace(&mut self.epoch, self.epochs);
        Checkpoint { forms: self.saved_forms.len(), ties: self.saved_ties.len(), epoch }
    }

    pub fn restore(&mut self, mark: &Checkpoint) {
        for (index, form, saved_in) in self.saved_forms.drain(mark.forms..).rev() {
            for &(column, _) in form.terms.iter() {
                self.users[column as usize].push(index as u32);
            }
            self.listed += form.terms.len();
            self.stored_terms -= std::mem::replace(&mut self.forms[index], form).terms.len();
            self.saved_in[index] = saved_in;
        }
        for (column, tie) in self.saved_ties.drain(mark.ties..).rev() {
            self.tie_break[column] = tie;
        }
        self.epoch = mark.epoch;
        self.costs.fill(0);
        self.list_costs();
    }
}
