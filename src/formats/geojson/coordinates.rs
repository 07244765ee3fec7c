//! A GeoJSON geometry as a footprint, in the file's own coordinates.

use crate::formats::json::cursor::Cursor;
use crate::formats::json::members::Members;
use crate::formats::json::raw::loosely;
use crate::geometry::Point;
use crate::model::footprint::{Footprint, Polygon};
use crate::support::limits;

/// RFC 7946 advises against collections within collections, and each level costs one more pass over its text.
const DEEPEST_COLLECTION: usize = 8;

/// `None` if it is not as RFC 7946 describes it. Rings need not be closed, and may wind either way.
pub fn read<'a>(cursor: Cursor<'a>, geometry: &Members<'a>) -> Option<Footprint> {
    let mut footprint = Footprint::default();
    let mut level = Vec::new();
    add(cursor, geometry, &mut footprint, &mut level)?;
    for _ in 0..DEEPEST_COLLECTION {
        for mut list in std::mem::take(&mut level) {
            open_list(&mut list)?;
            while !list.eat("]") {
                if !list.eat("null") {
                    add(cursor, &next_object(&mut list)?, &mut footprint, &mut level)?;
                }
            }
        }
    }
    level.is_empty().then_some(footprint)
}

/// The members of a collection are left for later, in `lists`.
fn add<'a>(
    cursor: Cursor<'a>,
    geometry: &Members<'a>,
    footprint: &mut Footprint,
    lists: &mut Vec<Cursor<'a>>,
) -> Option<()> {
    let kind: String = loosely(geometry.get("type"))?;
    if kind == "GeometryCollection" {
        lists.push(cursor.at(geometry.get("geometries")?));
        return Some(());
    }
    let cursor = &mut cursor.at(geometry.get("coordinates")?);
    let mut ahead = *cursor;
    if ahead.eat("[") && ahead.eat("]") {
        return Some(());
    }
    match kind.as_str() {
        "Point" => footprint.points.push(position(cursor)?),
        "MultiPoint" => footprint.points.extend(positions(cursor)?),
        "LineString" => add_line(positions(cursor)?, footprint),
        "Polygon" => add_polygon(cursor, footprint)?,
        "MultiLineString" => {
            open_list(cursor)?;
            while !cursor.eat("]") {
                add_line(positions(cursor)?, footprint);
            }
        }
        "MultiPolygon" => {
            open_list(cursor)?;
            while !cursor.eat("]") {
                add_polygon(cursor, footprint)?;
            }
        }
        _ => return None,
    }
    Some(())
}

/// Simplifying a map can leave a line only one point.
fn add_line(line: Vec<Point>, footprint: &mut Footprint) {
    if line.len() >= 2 {
        footprint.lines.push(line);
    } else {
        footprint.points.extend(line);
    }
}

/// Simplifying a map can leave a ring no area. Such a hole is dropped, and such a border becomes a point.
fn add_polygon(cursor: &mut Cursor, footprint: &mut Footprint) -> Option<()> {
    open_list(cursor)?;
    let mut rings: Vec<Vec<Point>> = Vec::new();
    while !cursor.eat("]") {
        let mut ring = positions(cursor)?;
        ring.dedup();
        if ring.len() > 1 && ring.first() == ring.last() {
            ring.pop();
        }
        if ring.len() >= 3 || rings.is_empty() {
            rings.push(ring);
        }
    }
    match rings.first() {
        Some(border) if border.len() >= 3 => footprint.polygons.push(Polygon { rings }),
        Some(border) => footprint.points.extend(border.first()),
        None => {}
    }
    Some(())
}

/// The cursor's own errors count lines from the start of the text, which would take quadratic time over many features.
fn open_list(cursor: &mut Cursor) -> Option<()> {
    cursor.eat("[").then_some(())
}

/// Like `open_list`, it makes no error for a value of another kind.
pub fn next_object<'a>(cursor: &mut Cursor<'a>) -> Option<Members<'a>> {
    let mut ahead = *cursor;
    if ahead.eat("{") { cursor.object().ok() } else { None }
}

fn positions(cursor: &mut Cursor) -> Option<Vec<Point>> {
    open_list(cursor)?;
    let mut points = Vec::new();
    while !cursor.eat("]") {
        points.push(position(cursor)?);
    }
    Some(points)
}

/// An elevation or a time may follow the two coordinates.
fn position(cursor: &mut Cursor) -> Option<Point> {
    open_list(cursor)?;
    let point = [number(cursor)?, number(cursor)?];
    while !cursor.eat("]") {
        if !cursor.eat("null") {
            number(cursor)?;
        }
    }
    point.iter().all(|coordinate| coordinate.abs() <= limits::MAGNITUDE).then_some(point)
}

/// Scripts that convert tables often leave it in quotes.
fn number(cursor: &mut Cursor) -> Option<f64> {
    let is_quoted = cursor.eat("\"");
    let digits = cursor.scanner.take_while(|letter| matches!(letter, '0'..='9' | '.' | '-' | '+' | 'e' | 'E'));
    if is_quoted && !cursor.scanner.eat("\"") {
        return None;
    }
    digits.parse().ok()
}
