//! The inner loop of a pivot.

use super::form::{Form, Overflow, gcd, narrow, times};

/// Replaces one column by a form, in many forms. It keeps that form by column, so none of them need be sorted or copied.
pub struct Substitution {
    column: u32,
    /// In it, `column` stands for a new variable.
    value: Form,
    magnitude: i64,
    /// For each column, its coefficient in `value`, and the last round in which a form had it.
    by_column: Vec<(i64, u64)>,
    round: u64,
}

impl Substitution {
    pub fn new(columns: usize) -> Self {
        Self { column: 0, value: Form::default(), magnitude: 0, by_column: vec![(0, 0); columns], round: 0 }
    }

    pub fn set(&mut self, column: u32, value: Form) {
        for term in self.value.terms.iter() {
            self.by_column[term.0 as usize].0 = 0;
        }
        for term in value.terms.iter() {
            self.by_column[term.0 as usize].0 = term.1;
        }
        (self.column, self.magnitude, self.value) = (column, value.magnitude(), value);
    }

    /// `weight` is the column's coefficient in `form`. `on_fill` hears of each column that the form gains.
    pub fn apply(&mut self, form: &mut Form, weight: i64, mut on_fill: impl FnMut(u32)) -> Result<(), Overflow> {
        let value = &self.value;
        let common = gcd(self.value.denominator, weight);
        let divided =
            |number: i64| if common.count_ones() == 1 { number >> common.trailing_zeros() } else { number / common };
        let own_scale = divided(value.denominator);
        let value_scale = divided(weight);
        // One check for all coefficients.
        narrow(times(form.magnitude(), own_scale) + times(self.magnitude, value_scale.abs()))?;
        (form.denominator, form.constant) = (
            narrow(times(form.denominator, own_scale))?,
            narrow(times(form.constant, own_scale) + times(value.constant, value_scale))?,
        );
        // Both loops write every term, and then keep it or not: a branch here could not be predicted.
        self.round += 1;
        let by_column = &mut self.by_column[..];
        let round = self.round;
        let replaced = self.column;
        let terms = &mut form.terms[..];
        let mut kept = 0;
        for place in 0..terms.len() {
            let (column, coefficient) = terms[place];
            let entry = &mut by_column[column as usize];
            let sum = if column == replaced { 0 } else { coefficient * own_scale } + entry.0 * value_scale;
            (terms[kept], entry.1) = ((column, sum), round);
            kept += usize::from(sum != 0);
        }
        let first_fill = kept;
        form.terms.resize(kept + value.terms.len(), (0, 0));
        let terms = &mut form.terms[..];
        for &(column, added) in &value.terms {
            terms[kept] = (column, added * value_scale);
            kept += usize::from(by_column[column as usize].1 != round);
        }
        form.terms.truncate(kept);
        for term in form.terms[first_fill..].iter() {
            on_fill(term.0);
        }
        form.reduce();
        Ok(())
    }
}
