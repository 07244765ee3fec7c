//! The options of an ELK graph that have no effect, for one warning that names each.

use crate::model::warning::{Warning, WarningCode};
use crate::support::error::quoted;

/// More than any real graph has. It bounds the message, and the time to look for a repeat.
const MOST_NAMED: usize = 100;
/// A message shows no more of a key.
const LONGEST_KEY: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub enum WhyIgnored {
    Unsupported,
    OtherAlgorithm,
    /// Any algorithm but `stress` and `force` on `network`, and those two elsewhere.
    NotNetwork,
    NeedsNetwork,
    OnlyForFlow,
    OnlyOnRoot,
    /// `fixed`, where it cannot be honoured.
    NeedsRoute,
    // elkjs ignores the following too, but says nothing.
    UnknownName,
    AmbiguousName,
    WrongValue,
    WrongElement,
    Shadowed,
    BesideLists,
}

impl WhyIgnored {
    fn text(self) -> &'static str {
        match self {
            Self::Unsupported => "not supported",
            Self::OtherAlgorithm => "`layered` was used; the others here are `mrtree` and `fixed`",
            Self::NotNetwork => "`network` is like `stress` and `force`; for `layered` and `mrtree`, use `flow`",
            Self::NeedsNetwork => "for `stress` and `force`, send the graph to `network`",
            Self::OnlyForFlow => "only for `flow`",
            Self::OnlyOnRoot => "here only the root's counts",
            Self::NeedsRoute => "`fixed` needs `format=elk`, and every parent fixed too; `route` keeps all positions",
            Self::UnknownName => "ELK has no such option",
            Self::AmbiguousName => "several of ELK's options end so; write more of its id, such as `elk.` before it",
            Self::WrongValue => "it takes no such value; see ELK's reference",
            Self::WrongElement => "it belongs on another kind of element",
            Self::Shadowed => "ELK reads no `properties` beside `layoutOptions`; move it there",
            Self::BesideLists => "name the port in `sources` or `targets`",
        }
    }
}

struct IgnoredOption {
    key: String,
    reason: WhyIgnored,
}

#[derive(Default)]
pub struct Ignored {
    options: Vec<IgnoredOption>,
    has_more: bool,
}

impl Ignored {
    pub fn add(&mut self, key: &str, reason: WhyIgnored) {
        let key = match key.char_indices().nth(LONGEST_KEY) {
            Some((end, _)) => &key[..end],
            None => key,
        };
        if self.options.iter().any(|option| option.reason == reason && option.key == key) {
            return;
        }
        if self.options.len() == MOST_NAMED {
            self.has_more = true;
        } else {
            self.options.push(IgnoredOption { key: key.to_owned(), reason });
        }
    }

    pub fn warning(&self) -> Option<Warning> {
        if self.options.is_empty() {
            return None;
        }
        let mut parts = Vec::new();
        for option in &self.options {
            parts.push(format!("{} ({})", quoted(&option.key), option.reason.text()));
        }
        if self.has_more {
            parts.push("and more".to_owned());
        }
        Some(Warning::new(WarningCode::StylesIgnored, format!("these options were ignored: {}", parts.join(", "))))
    }
}
