//! What there is to say about single fields of a request. Each kind of remark gives one warning.

use std::borrow::Cow;
use std::fmt::Display;

use crate::model::warning::{Warning, WarningCode};
use crate::support::error::and_more;

#[derive(Debug, Clone, PartialEq)]
pub struct Remark {
    /// From the node, edge or other value that holds the remark, such as `ports/2/side`. Empty for that value itself.
    path: Cow<'static, str>,
    message: Message,
    /// The places that it stands for, of which `path` is the first.
    count: usize,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Message {
    Skipped { send: &'static str },
    Other(&'static str),
}

impl Remark {
    /// `message` says what was done, and the remedy.
    pub fn new(path: &'static str, message: &'static str) -> Self {
        Self { path: path.into(), message: Message::Other(message), count: 1 }
    }

    /// For an unusable value. `send` describes a usable one.
    pub fn skipped(path: &'static str, send: &'static str) -> Self {
        Self { path: path.into(), message: Message::Skipped { send }, count: 1 }
    }

    /// The same remark, as seen from the object or list that has its value under `key`.
    pub fn under(self, key: impl Display) -> Self {
        let path = if self.path.is_empty() { key.to_string() } else { format!("{key}/{}", self.path) };
        Self { path: path.into(), ..self }
    }

    /// Adds it to a list, in which each kind stands once. So a long list of bad values takes no memory.
    pub fn add_to(self, remarks: &mut Vec<Self>) {
        match remarks.iter_mut().find(|known| known.is_same_kind(&self)) {
            Some(known) => known.count += self.count,
            None => remarks.push(self),
        }
    }

    /// Whether the two differ only in their places in lists.
    fn is_same_kind(&self, other: &Self) -> bool {
        let is_in_name = |byte: &u8| !byte.is_ascii_digit();
        self.message == other.message && self.path.bytes().filter(is_in_name).eq(other.path.bytes().filter(is_in_name))
    }
}

/// The remarks on a whole request.
#[derive(Default)]
pub struct Remarks(Vec<Located>);

struct Located {
    remark: Remark,
    pointer: Option<String>,
}

impl Remarks {
    /// `holder` gives the pointer of the node or edge, if it has one.
    pub fn add(&mut self, remarks: &[Remark], holder: impl Fn() -> Option<String>) {
        for remark in remarks {
            if let Some(known) = self.0.iter_mut().find(|known| known.remark.is_same_kind(remark)) {
                known.remark.count += remark.count;
            } else {
                let pointer = holder().map(|holder| format!("{holder}/{}", remark.path));
                self.0.push(Located { remark: remark.clone(), pointer });
            }
        }
    }

    pub fn into_warnings(self) -> impl Iterator<Item = Warning> {
        self.0.into_iter().map(|Located { remark, pointer }| {
            let place = pointer.as_deref().unwrap_or(&remark.path);
            let others = and_more(remark.count);
            let message = match remark.message {
                Message::Skipped { send } => format!("`{place}`{others} was skipped; send {send}"),
                Message::Other(message) => format!("`{place}`{others} {message}"),
            };
            Warning { pointer, ..Warning::new(WarningCode::InputSkipped, message) }
        })
    }
}
