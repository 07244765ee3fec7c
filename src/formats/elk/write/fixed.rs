//! ELK's algorithm `fixed`: the children of such a node stay where they were sent. A child that is a group with another
//! algorithm keeps the layout that it has got, and is moved back as a whole.

use super::place::Placed;
use crate::formats::elk::template::sizes::larger;
use crate::formats::elk::template::{ElkNode, ROOT, Template};
use crate::geometry::{Point, Rect, Size};
use crate::model::framing::Insets;

/// The default of this algorithm.
const PADDING: f64 = 15.0;

fn position_of(node: &ElkNode) -> Point {
    node.settings.position.unwrap_or(node.position)
}

pub fn move_back(template: &Template, placed: &mut [Option<Placed>]) {
    let sizes = sizes(template, placed);
    placed[ROOT] =
        Some(Placed::as_sent(&template.nodes[ROOT], Rect::new(0.0, 0.0, sizes[ROOT].width, sizes[ROOT].height)));
    // Parents come first.
    for (number, node) in template.nodes.iter().enumerate().skip(1) {
        let Some(parent) = &placed[node.parent] else { continue };
        let [left, top] = parent.corner();
        let parent_shift = parent.shift;
        let Some(child) = &mut placed[number] else { continue };
        let [x, y] = position_of(node);
        if !template.nodes[node.parent].keeps_children {
            child.move_by(parent_shift);
        } else if node.is_group && !node.keeps_children {
            child.move_by([left + x - child.rect.x, top + y - child.rect.y]);
        } else {
            *child = Placed::as_sent(node, Rect::new(left + x, top + y, sizes[number].width, sizes[number].height));
        }
    }
}

/// As in ELK, a fixed group reaches from its corner to its farthest child, and then by the padding of both sides.
fn sizes(template: &Template, placed: &[Option<Placed>]) -> Vec<Size> {
    let mut sizes = vec![Size::default(); template.nodes.len()];
    let mut reaches = sizes.clone();
    // Children come first.
    for (number, node) in template.nodes.iter().enumerate().rev() {
        let Some(drawn) = &placed[number] else { continue };
        let size = if node.keeps_children && !node.settings.has_fixed_size {
            let padding = node.settings.padding.unwrap_or(Insets::all(PADDING));
            let padded = padding.around(Rect::centred([0.0; 2], reaches[number])).size();
            larger(padded, node.settings.least_size())
        } else if node.is_group && !node.keeps_children {
            drawn.rect.size()
        } else {
            node.size
        };
        sizes[number] = size;
        let [x, y] = position_of(node);
        reaches[node.parent] = larger(reaches[node.parent], Size::new(x + size.width, y + size.height));
    }
    sizes
}
