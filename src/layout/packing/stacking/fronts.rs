//! The best widths for each height that a subtree's bounding box can have, bottom up; and the columns behind one.

use std::collections::BinaryHeap;

use super::room::{STUB, StackRoom};
use super::shapes::{self, BoxSize};
use crate::support::budget::{Budget, Stop};

/// The heights that are tried for one family. Time and memory grow with their number.
const MOST_HEIGHTS: usize = 64;
/// A very large forest gets fewer heights, so that this bounds time and memory.
const MOST_ENTRIES: usize = 1_500_000;
/// In a larger family, stacks begin and end only every so many children, and have no rows.
const LARGE_FAMILY: usize = 600;
/// With rows, a column costs more to try, so only about so many children may begin one.
const MOST_STARTS_WITH_ROWS: usize = 48;

/// How a forest's children are divided.
pub struct StackColumns {
    pub tops: Vec<i64>,
    /// For the first child of each column, the number in it. For the others, 0.
    pub counts: Vec<usize>,
    /// Whether a child stands beside the one before it, in a row of their column.
    pub is_abreast: Vec<bool>,
}

pub struct Fronts<'a> {
    room: &'a StackRoom<'a>,
    /// The most children in one row of a column.
    most_abreast: usize,
    /// Each node's shapes, from the flattest and widest. None beats another in both.
    shapes: Vec<Vec<BoxSize>>,
}

/// The best way to set the first children within some height.
#[derive(Clone, Copy)]
struct Division {
    width: i64,
    /// Among equal widths, columns of even heights look best.
    unevenness: f32,
    /// Where its last column starts, and that column's width.
    start: u32,
    column: i64,
    height: i64,
}

/// The shapes of the rows that end with one child: of it alone, of two children, and so on.
type RowsEndingHere = Vec<Vec<BoxSize>>;

impl<'a> Fronts<'a> {
    /// Shapes that would reach below `tallest` are left out, but for each node's flattest.
    pub fn new(room: &'a StackRoom, tallest: i64, most_abreast: usize, budget: &Budget) -> Result<Self, Stop> {
        let forest = room.forest;
        let mut bottoms = vec![0; forest.parent.len()];
        for &node in forest.nodes() {
            bottoms[node] = bottoms[forest.parent[node]] + room.heights[node] + room.level_gap;
        }
        let mut fronts = Self { room, most_abreast, shapes: vec![Vec::new(); bottoms.len()] };
        let mut table = Vec::new();
        let mut heights = Vec::new();
        for &node in forest.preorder.iter().rev() {
            let children = &forest.children[node];
            let alone = BoxSize { width: room.widths[node], height: room.heights[node] };
            let [gap, stack_gap] = room.gaps_below(node);
            budget.spend(20)?;
            if children.is_empty() {
                fronts.shapes[node] = vec![alone];
                continue;
            }
            let of_children = children.iter().map(|&child| &fronts.shapes[child]);
            let least = of_children.clone().map(|shapes| shapes[0].height).max().unwrap_or(0);
            let stacked =
                of_children.map(|shapes| shapes[shapes.len() - 1].height + stack_gap).sum::<i64>() - stack_gap;
            let range = (stacked.min(tallest - bottoms[node]) - least).max(0);
            let finest = children.iter().map(|&child| room.heights[child] + stack_gap).min().unwrap_or(1) / 4 + 1;
            let steps =
                ((range + finest - 1) / finest).min((MOST_ENTRIES / bottoms.len()).clamp(4, MOST_HEIGHTS) as i64);
            heights.clear();
            heights.extend((0..=steps).map(|step| least + range * step / steps.max(1)));
            fronts.divide(node, &fronts.rows(node), &heights, &mut table, budget)?;

            let whole = table[children.len() * heights.len()..].iter().map(|entry| BoxSize {
                width: entry.width.max(alone.width),
                height: alone.height + gap + entry.height,
            });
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

    fn rows(&self, parent: usize) -> Vec<RowsEndingHere> {
        let children = &self.room.forest.children[parent];
        let most =
            if children.len() > LARGE_FAMILY || parent == self.room.forest.root() { 1 } else { self.most_abreast };
        let mut rows: Vec<RowsEndingHere> = Vec::with_capacity(children.len());
        let StackRoom { forest, widths, heights, node_gap, .. } = *self.room;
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
                let mut widened = self.shapes[first]
                    .iter()
                    .map(|&shape| BoxSize { width: shape.width.max(least), ..shape })
                    .collect();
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
        rows: &[RowsEndingHere],
        heights: &[i64],
        table: &mut Vec<Division>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let room = self.room;
        let count = rows.len();
        let tallest = heights[heights.len() - 1];
        let [_, stack_gap] = room.gaps_below(parent);
        let has_trunks = parent != room.forest.root();
        let nothing = Division { width: 0, unevenness: 0.0, start: 0, column: 0, height: 0 };
        table.clear();
        table.resize(heights.len(), nothing);
        table.resize((count + 1) * heights.len(), Division { width: i64::MAX, ..nothing });
        let stride = match count {
            _ if count > LARGE_FAMILY => count.isqrt() / 8,
            _ if self.most_abreast > 1 => 1 + count / MOST_STARTS_WITH_ROWS,
            _ => 1,
        };
        // The shapes of the column up to each of its last few children.
        let mut columns: Vec<Vec<BoxSize>> = vec![Vec::new(); self.most_abreast + 1];
        let slot = |end: usize| end % (self.most_abreast + 1);
        for start in 0..count {
            for column in &mut columns {
                column.clear();
            }
            for end in start + 1..=if start % stride == 0 { count } else { start + 1 } {
                let is_stack = end > start + 1;
                let mut column = std::mem::take(&mut columns[slot(end)]);
                column.clear();
                for (row, length) in rows[end - 1].iter().zip(1..=end - start) {
                    match length == end - start {
                        true => column.extend(row.iter().filter(|shape| shape.height <= tallest)),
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
                    fitting += column[fitting..].iter().take_while(|shape| shape.height <= height).count();
                    let Some(&BoxSize { width, height }) = column[..fitting].last() else { continue };
                    let before = table[start * heights.len() + place];
                    let entry = Division {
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
    pub fn columns(&self, height: i64, budget: &Budget) -> Result<StackColumns, Stop> {
        let room = self.room;
        let forest = self.room.forest;
        let count = self.shapes.len();
        let mut columns = StackColumns { tops: vec![0; count], counts: vec![0; count], is_abreast: vec![false; count] };
        let mut allowed = vec![height; count];
        let mut table = Vec::new();
        for &parent in forest.preorder.iter().filter(|&&node| !forest.children[node].is_empty()) {
            let children = &forest.children[parent];
            let rows = self.rows(parent);
            let [gap, stack_gap] = room.gaps_below(parent);
            let height = allowed[parent] - room.heights[parent] - gap;
            self.divide(parent, &rows, &[height], &mut table, budget)?;
            let mut end = children.len();
            while end > 0 {
                let start = table[end].start as usize;
                let mut top = columns.tops[parent] + room.heights[parent] + gap;
                let mut column_rows =
                    break_into_rows(&rows[start..end], BoxSize { width: table[end].column, height }, stack_gap);
                narrow_rows(&mut column_rows, &rows[start..end], height, stack_gap);
                let mut members = children[start..end].iter().copied();
                for &ColumnRow { children: length, height: row_height } in &column_rows {
                    for (place, child) in members.by_ref().take(length).enumerate() {
                        let narrowest = self.shapes[child].partition_point(|shape| shape.height <= row_height) - 1;
                        (columns.tops[child], allowed[child]) = (top, self.shapes[child][narrowest].height);
                        // A single row needs no trunk.
                        (columns.counts[child], columns.is_abreast[child]) =
                            if column_rows.len() == 1 { (1, false) } else { (0, place > 0) };
                    }
                    top += row_height + stack_gap;
                }
                columns.counts[children[start]] = if column_rows.len() == 1 { 1 } else { end - start };
                end = start;
            }
        }
        Ok(columns)
    }
}

/// Children that stand abreast in a column.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ColumnRow {
    children: usize,
    height: i64,
}

/// The height of rows that are `gap` apart.
fn height_of(rows: &[ColumnRow], gap: i64) -> i64 {
    rows.iter().map(|row| row.height + gap).sum::<i64>() - gap
}

/// Spends the height that a column has to spare on making its widest rows narrower, so that the next can come closer.
fn narrow_rows(chosen: &mut [ColumnRow], rows: &[RowsEndingHere], height: i64, gap: i64) {
    let mut spare = height - height_of(chosen, gap);
    // For each row, its shape and then the narrower ones.
    let mut shapes_left = Vec::with_capacity(chosen.len());
    let mut widest = BinaryHeap::new();
    let mut end = 0;
    for (place, row) in chosen.iter().enumerate() {
        end += row.children;
        let shapes = &rows[end - 1][row.children - 1];
        let shapes = &shapes[shapes.partition_point(|shape| shape.height < row.height)..];
        widest.push((shapes[0].width, place));
        shapes_left.push(shapes);
    }
    while let Some((_, place)) = widest.pop() {
        let Some(next) = shapes_left[place].get(1) else { continue };
        let growth = next.height - chosen[place].height;
        if growth <= spare {
            spare -= growth;
            chosen[place].height = next.height;
            shapes_left[place] = &shapes_left[place][1..];
            widest.push((next.width, place));
        }
    }
}

/// The rows of a column of this size: one child each if that fits, since it reads best, and otherwise those that are
/// flattest together.
fn break_into_rows(rows: &[RowsEndingHere], size: BoxSize, gap: i64) -> Vec<ColumnRow> {
    let flattest = |ending_here: &RowsEndingHere, children: usize| {
        let shape = ending_here[children - 1].iter().find(|shape| shape.width <= size.width)?;
        Some(ColumnRow { children, height: shape.height })
    };
    let single: Vec<ColumnRow> = rows.iter().filter_map(|ending_here| flattest(ending_here, 1)).collect();
    if height_of(&single, gap) <= size.height {
        return single;
    }
    // For the first so many children: their least height, and their last row.
    let mut least_heights = vec![0];
    let mut last_rows = vec![ColumnRow { children: 0, height: 0 }];
    for (ending_here, end) in rows.iter().zip(1..) {
        let fitting = (1..=ending_here.len().min(end)).filter_map(|children| flattest(ending_here, children));
        let best = fitting.map(|row| (least_heights[end - row.children] + row.height + gap, row)).min();
        let (height, row) = best.unwrap_or((0, ColumnRow { children: 1, height: 0 }));
        least_heights.push(height);
        last_rows.push(row);
    }
    let mut chosen = Vec::new();
    let mut end = rows.len();
    while end > 0 {
        chosen.push(last_rows[end]);
        end -= last_rows[end].children;
    }
    chosen.reverse();
    chosen
}
