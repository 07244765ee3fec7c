//! Bounds a user's SVG before the XML parser sees it. That parser recurses, and copies entities and namespaces.

use crate::graph::image::tags::{SvgTagKind, SvgTags};

/// Of elements within elements, and within what they refer to. Editors write up to some twenty.
pub const DEEPEST: usize = 48;
const MOST_TAGS: usize = 200_000;
/// The search for an attribute that is given twice takes quadratic time.
const MOST_ATTRIBUTES: usize = 200;
/// Illustrator declares about ten entities, and each use searches them all.
const MOST_DECLARATIONS: usize = 100;
const MOST_ENTITY_BYTES: usize = 4 << 20;
/// An element that declares a namespace compares all those around it with each other.
const MOST_NAMESPACE_STEPS: usize = 100_000_000;

/// The error follows the words "the figure".
pub fn check(text: &str) -> Result<(), &'static str> {
    let mut depth = 0usize;
    let mut declarations = 0;
    let mut longest_declaration = 0;
    for (count, tag) in SvgTags::new(text).enumerate() {
        match tag.kind {
            SvgTagKind::Opening => depth += 1,
            SvgTagKind::Closing => depth = depth.saturating_sub(1),
            SvgTagKind::Empty => {}
            SvgTagKind::Declaration if tag.text.contains(['<', '&']) => return Err("has entities within entities"),
            SvgTagKind::Declaration => {
                declarations += 1;
                if tag.text.starts_with("!ENTITY") {
                    longest_declaration = tag.text.len().max(longest_declaration);
                }
            }
        }
        if depth > DEEPEST {
            return Err("is nested too deeply");
        } else if count > MOST_TAGS || tag.text.matches('=').count() > MOST_ATTRIBUTES {
            return Err("has too many parts");
        }
    }
    let entity_bytes = longest_declaration.saturating_mul(text.matches('&').count());
    let prefixes = text.matches("xmlns:").count();
    let namespace_steps = text.matches("xmlns").count().saturating_mul(prefixes.saturating_mul(prefixes));
    if declarations > MOST_DECLARATIONS || entity_bytes > MOST_ENTITY_BYTES || namespace_steps > MOST_NAMESPACE_STEPS {
        return Err("has too many entities or namespaces");
    }
    Ok(())
}
