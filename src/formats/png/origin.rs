//! Moves a picture that lies far from the origin there. resvg computes in `f32`, whose steps are whole units at the
//! coordinates of a web map.

use std::borrow::Cow;

use crate::geometry::number::push_number;
use crate::geometry::{Point, round2};

/// Up to here, an `f32` is exact to a thousandth.
const NEAR: f64 = 10_000.0;

/// `svg` is one of ours, so it has no transforms, and `="` only ever begins an attribute's value.
pub fn moved_near(svg: &str) -> Cow<'_, str> {
    let Some(corner) = corner_of_view(svg) else { return svg.into() };
    let [left, top] = corner;
    if left.abs() <= NEAR && top.abs() <= NEAR {
        return svg.into();
    }
    let mut moved = String::with_capacity(svg.len());
    let mut rest = svg;
    while let Some((before, after)) = rest.split_once("=\"")
        && let Some((value, after)) = after.split_once('"')
    {
        moved.push_str(before);
        moved.push_str("=\"");
        let attribute = before.rsplit(' ').next().unwrap_or_default();
        match attribute {
            "x" | "cx" => push_moved(value, &[left], &mut moved),
            "y" | "cy" => push_moved(value, &[top], &mut moved),
            "viewBox" => push_moved(value, &[left, top, 0.0, 0.0], &mut moved),
            "d" => push_moved_path(value, corner, &mut moved),
            _ => moved.push_str(value),
        }
        moved.push('"');
        rest = after;
    }
    moved.push_str(rest);
    moved.into()
}

fn corner_of_view(svg: &str) -> Option<Point> {
    let mut numbers = svg.split_once(" viewBox=\"")?.1.split(' ');
    Some([numbers.next()?.parse().ok()?, numbers.next()?.parse().ok()?])
}

/// Subtracts the first offset from the first number, and so on. The offsets repeat if there are more numbers.
fn push_moved(numbers: &str, offsets: &[f64], moved: &mut String) {
    let numbers = numbers.split([' ', ',']).filter_map(|number| number.parse::<f64>().ok());
    for (place, number) in numbers.enumerate() {
        if place > 0 {
            moved.push(' ');
        }
        push_number(moved, round2(number - offsets[place % offsets.len()]));
    }
}

fn push_moved_path(path: &str, [left, top]: Point, moved: &mut String) {
    let is_command = |letter: char| letter.is_ascii_alphabetic();
    for (command, numbers) in path.matches(is_command).zip(path.split(is_command).skip(1)) {
        moved.push_str(command);
        match command {
            "M" | "L" | "C" | "S" | "Q" | "T" => push_moved(numbers, &[left, top], moved),
            "H" => push_moved(numbers, &[left], moved),
            "V" => push_moved(numbers, &[top], moved),
            // An arc has two radii, an angle and two flags before its end point.
            "A" => push_moved(numbers, &[0.0, 0.0, 0.0, 0.0, 0.0, left, top], moved),
            // The others are relative.
            _ => moved.push_str(numbers),
        }
    }
}
