//! Warnings of values that no layout can use, and that were therefore skipped.

use super::pinned;
use super::selection::Selection;
use crate::model::appearance::Appearance;
use crate::model::deserialize::remarks::{Remark, Remarks};
use crate::model::look::is_safe_link;
use crate::model::warning::Warning;

pub fn warnings(selection: &Selection, appearance: Appearance) -> impl Iterator<Item = Warning> {
    let mut remarks = Remarks::default();
    remarks.add(&selection.request.extras.remarks, || Some(String::new()));
    for selected in selection.nodes.iter().flatten() {
        let extras = &selected.node().extras;
        if extras.is_set() {
            let pointer = || Some(selected.sent_at.to_string());
            remarks.add(&extras.remarks, pointer);
            remarks.add(pinned::remark(selected.node()).as_slice(), pointer);
            remarks.add(unsafe_link(extras.href.as_deref(), appearance).as_slice(), pointer);
        }
    }
    for selected in &selection.edges {
        let extras = &selected.edge.extras;
        if extras.is_set() {
            let pointer = || Some(format!("/edges/{}", selected.place));
            remarks.add(&extras.remarks, pointer);
            remarks.add(unsafe_link(extras.href.as_deref(), appearance).as_slice(), pointer);
        }
    }
    if let Some(previous) = selection.previous {
        for (place, node) in previous.nodes.iter().enumerate() {
            remarks.add(&node.remarks, || Some(format!("/previous/nodes/{place}")));
        }
        for (place, edge) in previous.edges.iter().enumerate() {
            remarks.add(&edge.remarks, || Some(format!("/previous/edges/{place}")));
        }
    }
    remarks.into_warnings()
}

pub fn unsafe_link(href: Option<&str>, appearance: Appearance) -> Option<Remark> {
    let is_unsafe = appearance.links && !is_safe_link(href?);
    is_unsafe.then(|| Remark::new("href", "is no link in SVG; send an http, https or relative address"))
}
