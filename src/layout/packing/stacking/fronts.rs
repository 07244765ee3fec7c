//! The best widths for each height that a subtree's bounding box can have, bottom up; and the columns behind one.

use super::room::{Room, STUB};
use crate::model::budget::{Budget, Stop};

/// A width and a height.
pub type BoxSize = [i64; 2];

const MOST_HEIGHTS: usize = 64;
/// A very large forest gets fewer heights, so that this bounds time and memory.
const MOST_ENTRIES: usize = 1_500_000;

/// How a forest's children are divided.
pub struct Columns {
    pub tops: Vec<i64>,
    /// For the first child of each column, the number in it. For the others, 0.
    pub counts: Vec<usize>,
}

pub struct Fronts<'a> {
    room: &'a Room<'a>,
    /// Each node's shapes, from the flattest and widest. None beats another in both.
    shapes: Vec<Vec<BoxSize>>,
}

/// The best way to set the first children within some height.
#[derive(Clone, Copy)]
struct Entry {
    width: i64,
    /// Among equal widths, columns of even heights look best.
    unevenness: f32,
    /// Where its last column starts, and that column's width.
    start: u32,
    column: i64,
    height: i64,
}

impl<'a> Fronts<'a> {
    /// Shapes that would reach below `tallest` are left out, but for each node's flattest.
    pub fn new(room: &'a Room, tallest: i64, budget: &Budget) -> Result<Self, Stop> {
        let forest = room.forest;
        let mut bottoms = vec![0; forest.parent.len()];
        for &node in forest.nodes() {
            bottoms[node] = bottoms[forest.parent[node]] + room.heights[node] + room.level_gap;
        }
        let mut fronts = Self { room, shapes: vec![Vec::new(); bottoms.len()] };
        let (mut table, mut heights) = (Vec::new(), Vec::new());
        for &node in forest.preorder.iter().rev() {
            let (children, own, [gap, stack_gap]) =
                (&forest.children[node], [room.widths[node], room.heights[node]], room.gaps_below(node));
            budget.spend(20)?;
            if children.is_empty() {
                fronts.shapes[node] = vec![own];
                continue;
            }
            let of_children = children.iter().map(|&child| &fronts.shapes[child]);
            let least = of_children.clone().map(|shapes| shapes[0][1]).max().unwrap_or(0);
            let stacked = of_children.map(|shapes| shapes[shapes.len() - 1][1] + stack_gap).sum::<i64>() - stack_gap;
            let range = (stacked.min(tallest - bottoms[node]) - least).max(0);
            let finest = children.iter().map(|&child| room.heights[child] + stack_gap).min().unwrap_or(1) / 2 + 1;
            let steps =
                ((range + finest - 1) / finest).min((MOST_ENTRIES / bottoms.len()).clamp(4, MOST_HEIGHTS) as i64);
            heights.clear();
            heights.extend((0..=steps).map(|step| least + range * step / steps.max(1)));
            fronts.divide(node, &heights, &mut table, budget)?;

            let whole = table[children.len() * heights.len()..]
                .iter()
                .map(|entry| [entry.width.max(own[0]), own[1] + gap + entry.height]);
            let mut shapes: Vec<BoxSize> = whole.collect();
            shapes.sort_unstable_by_key(|&[width, height]| (height, width));
            shapes.dedup_by(|taller, flatter| taller[0] >= flatter[0]);
            shapes.shrink_to_fit();
            fronts.shapes[node] = shapes;
        }
        Ok(fronts)
    }

    pub fn of_forest(&self) -> &[BoxSize] {
        &self.shapes[self.room.forest.root()]
    }

    /// Fills `table`, by the number of children set and then by height, with the narrowest columns.
    fn divide(&self, parent: usize, heights: &[i64], table: &mut Vec<Entry>, budget: &Budget) -> Result<(), Stop> {
        let (room, children) = (self.room, &self.room.forest.children[parent]);
        let ([_, stack_gap], has_trunks) = (room.gaps_below(parent), parent != room.forest.root());
        let nothing = Entry { width: 0, unevenness: 0.0, start: 0, column: 0, height: 0 };
        table.clear();
        table.resize(heights.len(), nothing);
        table.resize((children.len() + 1) * heights.len(), Entry { width: i64::MAX, ..nothing });
        // In a very large family, stacks begin and end only every so many children.
        let stride = if children.len() > 600 { children.len().isqrt() / 8 } else { 1 };
        let (mut column, mut longer) = (Vec::new(), Vec::new());
        for start in 0..children.len() {
            column.clone_from(&self.shapes[children[start]]);
            for end in start + 1..=if start % stride == 0 { children.len() } else { start + 1 } {
                let is_stack = end > start + 1;
                if is_stack {
                    stack(&column, &self.shapes[children[end - 1]], stack_gap, heights[heights.len() - 1], &mut longer);
                    std::mem::swap(&mut column, &mut longer);
                }
                budget.spend(4 + 2 * column.len())?;
                if column.is_empty() {
                    break;
                } else if is_stack && end % stride != 0 && end < children.len() {
                    continue;
                }
                let lead = match (start == 0, is_stack && has_trunks) {
                    (true, has_trunk) => 2 * STUB * i64::from(has_trunk),
                    (false, has_trunk) => room.node_gap + (room.trunk_lead() + STUB) * i64::from(has_trunk),
                };
                budget.spend(2 * heights.len())?;
                let mut fitting = 0;
                for (place, &height) in heights.iter().enumerate() {
                    fitting += column[fitting..].iter().take_while(|shape| shape[1] <= height).count();
                    let Some(&[width, height]) = column[..fitting].last() else { continue };
                    let before = table[start * heights.len() + place];
                    let entry = Entry {
                        width: before.width + lead + width,
                        unevenness: before.unevenness + (height as f32).powi(2),
                        start: start as u32,
                        column: width,
                        height: before.height.max(height),
                    };
                    let known = &mut table[end * heights.len() + place];
                    if (entry.width, entry.unevenness) <= (known.width, known.unevenness) {
                        *known = entry;
                    }
                }
            }
        }
        Ok(())
    }

    /// The columns of the forest's shape of this height.
    pub fn columns(&self, height: i64, budget: &Budget) -> Result<Columns, Stop> {
        let (room, forest) = (self.room, self.room.forest);
        let mut columns = Columns { tops: vec![0; self.shapes.len()], counts: vec![0; self.shapes.len()] };
        let (mut allowed, mut table) = (vec![height; self.shapes.len()], Vec::new());
        for &parent in forest.preorder.iter().filter(|&&node| !forest.children[node].is_empty()) {
            let (children, [gap, stack_gap]) = (&forest.children[parent], room.gaps_below(parent));
            self.divide(parent, &[allowed[parent] - room.heights[parent] - gap], &mut table, budget)?;
            let mut end = children.len();
            while end > 0 {
                let (start, mut top) = (table[end].start as usize, columns.tops[parent] + room.heights[parent] + gap);
                columns.counts[children[start]] = end - start;
                for &child in &children[start..end] {
                    let flattest = self.shapes[child].partition_point(|shape| shape[0] > table[end].column);
                    (columns.tops[child], allowed[child]) = (top, self.shapes[child][flattest][1]);
                    top += allowed[child] + stack_gap;
                }
                end = start;
            }
        }
        Ok(columns)
    }
}

/// Fills `both` with the shapes of one box above another, up to `tallest`.
fn stack(mut upper: &[BoxSize], mut lower: &[BoxSize], gap: i64, tallest: i64, both: &mut Vec<BoxSize>) {
    both.clear();
    while let (Some(a), Some(b)) = (upper.first(), lower.first()) {
        let (width, height) = (a[0].max(b[0]), a[1] + gap + b[1]);
        if height > tallest {
            break;
        }
        both.push([width, height]);
        (upper, lower) = (&upper[usize::from(a[0] == width)..], &lower[usize::from(b[0] == width)..]);
    }
}
