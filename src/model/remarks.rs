//! What there is to say about single fields of nodes and edges. Each kind of remark gives one warning.

use super::warning::{Warning, WarningCode};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Remark {
    /// The path from the node or edge, such as `data/label`.
    pub field: &'static str,
    /// What was done, and the remedy.
    pub message: &'static str,
}

/// The first place of each remark, and how often it was made.
#[derive(Default)]
pub struct Remarks(Vec<(Remark, Option<String>, usize)>);

impl Remarks {
    /// `pointer` gives that of the node or edge, if it has one.
    pub fn add(&mut self, remarks: &[Remark], pointer: impl Fn() -> Option<String>) {
        for &remark in remarks {
            match self.0.iter_mut().find(|(known, ..)| *known == remark) {
                Some((.., count)) => *count += 1,
                None => self.0.push((remark, pointer().map(|item| format!("{item}/{}", remark.field)), 1)),
            }
        }
    }

    pub fn into_warnings(self) -> impl Iterator<Item = Warning> {
        self.0.into_iter().map(|(remark, pointer, count)| {
            let place = pointer.as_deref().unwrap_or(remark.field);
            let others = if count > 1 { format!(" (and {} more)", count - 1) } else { String::new() };
            let message = format!("`{place}`{others} {}", remark.message);
            Warning { pointer, ..Warning::new(WarningCode::InputSkipped, message) }
        })
    }
}
