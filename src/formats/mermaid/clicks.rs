//! `click a "address" "tooltip"`, perhaps with `href`, or with a callback in place of the address.

use super::entities;
use crate::formats::reading::builder::Builder;
use crate::formats::reading::notes::Note;
use crate::support::error::Error;

/// It is applied once all nodes are known.
pub struct Click<'a> {
    pub at: usize,
    /// The statement without its keyword.
    pub arguments: &'a str,
}

impl Click<'_> {
    pub fn apply(&self, builder: &mut Builder) -> Result<(), Error> {
        let (ids, action) = self.arguments.split_once([' ', '\t']).unwrap_or_default();
        let action = action.trim_start();
        let action = action.strip_prefix("href ").unwrap_or(action).trim_start();
        // A callback's arguments may be in quotes too.
        let after_call = match action.strip_prefix("call ").and_then(|call| call.split_once(')')) {
            Some((_, after_call)) => after_call,
            None => action,
        };
        // Every second piece between quotation marks is within a pair of them.
        let mut strings = after_call.split('"').skip(1).step_by(2);
        let href = if action.starts_with('"') { strings.next() } else { None };
        let tooltip = strings.next().map(|tooltip| entities::decode(&entities::to_html(tooltip)).into_owned());
        if href.is_none() {
            builder.notes.add(Note::Styles, "click with a callback");
        }

        // A name may have a comma in it.
        let nodes: Vec<usize> = match builder.find(&ids.into()) {
            Some(node) => vec![node],
            None => ids.split(',').filter_map(|id| builder.find(&id.into())).collect(),
        };
        for node in nodes {
            builder.spend_extras(1)?;
            builder.spend_text(action.len(), self.at)?;
            let extras = &mut *builder.nodes[node].extras;
            if let Some(href) = href {
                extras.href = Some(href.to_owned());
            }
            if tooltip.is_some() {
                extras.tooltip = tooltip.clone();
            }
        }
        Ok(())
    }
}
