//! The best widths for each height that a subtree's bounding box can have, bottom up; and the columns behind one.

use super::room::{Room, STUB};
use super::shapes::{self, BoxSize};
use crate::support::budget::{Budget, Stop};

const MOST_HEIGHTS: usize = 64;
/// A very large forest gets fewer heights, so that this bounds time and memory.
const MOST_ENTRIES: usize = 1_500_000;
/// In a larger family, stacks begin and end only every so many children, and have no rows.
const LARGE_FAMILY: usize = 600;
const MOST_STARTS_WITH_ROWS: usize = 48;

/// How a forest's children are divided.
pub struct Columns {
    pub tops: Vec<i64>,
    /// For the first child of each column, the number in it. For the others, 0.
    pub counts: Vec<usize>,
    /// Whether a child stands beside the one before it, in a row of their column.
    pub is_abreast: Vec<bool>,
}

pub struct Fronts<'a> {
    room: &'a Room<'a>,
    /// The most children in one row of a column.
    most_abreast: usize,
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

/// For each child, the shapes of the rows that end with it: of it alone, of two children, and so on.
type Rows = Vec<Vec<Vec<BoxSize>>>;

impl<'a> Fronts<'a> {
    /// Shapes that would reach below `tallest` are left out, but for each node's flattest.
    pub fn new(room: &'a Room, tallest: i64, most_abreast: usize, budget: &Budget) -> Result<Self, Stop> {
        let forest = room.forest;
        let mut bottoms = vec![0; forest.parent.len()];
        for &node in forest.nodes() {
            bottoms[node] = bottoms[forest.parent[node]] + room.heights[node] + room.level_gap;
        }
        let mut fronts = Self { room, most_abreast, shapes: vec![Vec::new(); bottoms.len()] };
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
            let finest = children.iter().map(|&child| room.heights[child] + stack_gap).min().unwrap_or(1) / 4 + 1;
            let steps =
                ((range + finest - 1) / finest).min((MOST_ENTRIES / bottoms.len()).clamp(4, MOST_HEIGHTS) as i64);
            heights.clear();
            heights.extend((0..=steps).map(|step| least + range * step / steps.max(1)));
            fronts.divide(node, &fronts.rows(node), &heights, &mut table, budget)?;

            let whole = table[children.len() * heights.len()..]
                .iter()
                .map(|entry| [entry.width.max(own[0]), own[1] + gap + entry.height]);
            let mut shapes: Vec<BoxSize> = whole.collect();
            shapes::keep_best(&mut shapes);
            shapes.shrink_to_fit();
            fronts.shapes[node] = shapes;
        }
        Ok(fronts)
    }

    pub fn of_forest(&self) -> &[BoxSize] {
        &self.shapes[self.room.forest.root()]
    }

    fn rows(&self, parent: usize) -> Rows {
        let children = &self.room.forest.children[parent];
        let most =
            if children.len() > LARGE_FAMILY || parent == self.room.forest.root() { 1 } else { self.most_abreast };
        let mut rows = Rows::with_capacity(children.len());
        let Room { forest, widths, heights, node_gap, .. } = *self.room;
        for (last, &child) in children.iter().enumerate() {
            let earlier = rows.last().into_iter().flatten().zip(1..most);
            let longer = earlier.map(|(row, before)| {
                let (first, members) = (children[last - before], &children[last - before..=last]);
                let is_low_leaf =
                    |&other: &usize| forest.children[other].is_empty() && heights[other] <= heights[first];
                if !members[1..].iter().all(is_low_leaf) {
                    return shapes::beside(row, &self.shapes[child], node_gap);
                }
                // Leaves find room beside the first of a row, above its children.
                let least = members.iter().map(|&member| widths[member] + node_gap).sum::<i64>() - node_gap;
                let mut widened =
                    self.shapes[first].iter().map(|&[width, height]| [width.max(least), height]).collect();
                shapes::keep_best(&mut widened);
                widened
            });
            rows.push([self.shapes[child].clone()].into_iter().chain(longer).collect());
        }
        rows
    }

    /// Fills `table`, by the number of children set and then by height, with the narrowest columns.
    fn divide(
        &self,
        parent: usize,
        rows: &Rows,
        heights: &[i64],
        table: &mut Vec<Entry>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let (room, count, tallest) = (self.room, rows.len(), heights[heights.len() - 1]);
        let ([_, stack_gap], has_trunks) = (room.gaps_below(parent), parent != room.forest.root());
        let nothing = Entry { width: 0, unevenness: 0.0, start: 0, column: 0, height: 0 };
        table.clear();
        table.resize(heights.len(), nothing);
        table.resize((count + 1) * heights.len(), Entry { width: i64::MAX, ..nothing });
        let stride = match count {
            _ if count > LARGE_FAMILY => count.isqrt() / 8,
            _ if self.most_abreast > 1 => 1 + count / MOST_STARTS_WITH_ROWS,
            _ => 1,
        };
        // The shapes of the column up to each of its last few children.
        let mut columns: Vec<Vec<BoxSize>> = vec![Vec::new(); self.most_abreast + 1];
        let slot = |end: usize| end % (self.most_abreast + 1);
        for start in 0..count {
            columns.iter_mut().for_each(Vec::clear);
            for end in start + 1..=if start % stride == 0 { count } else { start + 1 } {
                let (is_stack, mut column) = (end > start + 1, std::mem::take(&mut columns[slot(end)]));
                column.clear();
                for (row, length) in rows[end - 1].iter().zip(1..=end - start) {
                    match length == end - start {
                        true => column.extend(row.iter().filter(|shape| shape[1] <= tallest)),
                        false => {
                            shapes::add_stacked(&columns[slot(end - length)], row, stack_gap, tallest, &mut column)
                        }
                    }
                }
                budget.spend(4 + 4 * column.len())?;
                if rows[end - 1].len() > 1 {
                    shapes::keep_best(&mut column);
                    shapes::thin_out(&mut column, MOST_HEIGHTS / 2);
                }
                columns[slot(end)] = column;
                let column = &columns[slot(end)];
                if column.is_empty() {
                    break;
                } else if is_stack && end % stride != 0 && end < count {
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
        let (room, forest, count) = (self.room, self.room.forest, self.shapes.len());
        let mut columns = Columns { tops: vec![0; count], counts: vec![0; count], is_abreast: vec![false; count] };
        let (mut allowed, mut table) = (vec![height; count], Vec::new());
        for &parent in forest.preorder.iter().filter(|&&node| !forest.children[node].is_empty()) {
            let (children, rows, [gap, stack_gap]) =
                (&forest.children[parent], self.rows(parent), room.gaps_below(parent));
            let height = allowed[parent] - room.heights[parent] - gap;
            self.divide(parent, &rows, &[height], &mut table, budget)?;
            let mut end = children.len();
            while end > 0 {
                let (start, mut top) = (table[end].start as usize, columns.tops[parent] + room.heights[parent] + gap);
                let mut own_rows = break_into_rows(&rows[start..end], [table[end].column, height], stack_gap);
                narrow_rows(&mut own_rows, &rows[start..end], height, stack_gap);
                let mut members = children[start..end].iter().copied();
                for &(length, row_height) in &own_rows {
                    for (place, child) in members.by_ref().take(length).enumerate() {
                        let narrowest = self.shapes[child].partition_point(|shape| shape[1] <= row_height) - 1;
                        (columns.tops[child], allowed[child]) = (top, self.shapes[child][narrowest][1]);
                        // A single row needs no trunk.
                        (columns.counts[child], columns.is_abreast[child]) =
                            if own_rows.len() == 1 { (1, false) } else { (0, place > 0) };
                    }
                    top += row_height + stack_gap;
                }
                columns.counts[children[start]] = if own_rows.len() == 1 { 1 } else { end - start };
                end = start;
            }
        }
        Ok(columns)
    }
}

/// Spends the height that a column has to spare on making its widest rows narrower, so that the next can come closer.
fn narrow_rows(chosen: &mut [(usize, i64)], rows: &[Vec<Vec<BoxSize>>], height: i64, gap: i64) {
    let mut spare = height + gap - chosen.iter().map(|(_, own)| own + gap).sum::<i64>();
    let (mut widest, mut end) = (std::collections::BinaryHeap::new(), 0);
    for (row, &(length, own)) in chosen.iter().enumerate() {
        end += length;
        let shapes = &rows[end - 1][length - 1];
        let shapes = &shapes[shapes.partition_point(|shape| shape[1] < own)..];
        widest.push((shapes[0][0], row, shapes));
    }
    while let Some((_, row, shapes)) = widest.pop() {
        if let Some(next) = shapes.get(1).filter(|next| next[1] - chosen[row].1 <= spare) {
            spare -= next[1] - std::mem::replace(&mut chosen[row].1, next[1]);
            widest.push((next[0], row, &shapes[1..]));
        }
    }
}

/// The length and the height of each row of a column of this size: one child each if that fits, since it reads best, and
/// otherwise those that are flattest together.
fn break_into_rows(rows: &[Vec<Vec<BoxSize>>], [width, height]: BoxSize, gap: i64) -> Vec<(usize, i64)> {
    let flattest = |row: &[BoxSize]| row.iter().find(|shape| shape[0] <= width).map(|shape| shape[1]);
    let single: Vec<(usize, i64)> = rows.iter().filter_map(|own| Some((1, flattest(&own[0])?))).collect();
    if single.iter().map(|(_, own)| own + gap).sum::<i64>() - gap <= height {
        return single;
    }
    // For the first so many children: their least height, and the last row.
    let mut best = vec![(0, (0, 0))];
    for (last, own) in rows.iter().enumerate() {
        let choices = own.iter().zip(1..=last + 1).filter_map(|(row, length)| {
            flattest(row).map(|own| (best[last + 1 - length].0 + own + gap, (length, own)))
        });
        best.push(choices.min().unwrap_or((0, (1, 0))));
    }
    let ends = std::iter::successors(Some(rows.len()), |&end| Some(end - best[end].1.0)).take_while(|&end| end > 0);
    let mut chosen: Vec<(usize, i64)> = ends.map(|end| best[end].1).collect();
    chosen.reverse();
    chosen
}
