//! Records that have a latitude and a longitude in place of `x` and `y`.

use std::fmt::Write;

use super::cursor::Cursor;
use super::members::Members;
use super::raw::loose_text;
use crate::formats::reading::degrees::{GeoAxis, PLACE_NAMES};
use crate::formats::reading::document::{Degrees, Document};
use crate::formats::reading::notes::{Note, Notes};
use crate::geometry::Point;
use crate::support::error::{Error, ErrorCode};

/// A record's degrees east and north. `None` if it lacks either, and an error says what is wrong with one.
pub fn degrees_of(record: &Members) -> Result<Option<Point>, String> {
    let Some(latitude) = text_of_first(record, GeoAxis::Latitude.names()) else { return Ok(None) };
    let Some(longitude) = text_of_first(record, GeoAxis::Longitude.names()) else { return Ok(None) };
    Ok(Some([GeoAxis::Longitude.parse(&longitude)?, GeoAxis::Latitude.parse(&latitude)?]))
}

pub fn name_of(record: &Members) -> Option<String> {
    text_of_first(record, PLACE_NAMES)
}

/// The string or number under the first of `keys` that the record has, in any case.
fn text_of_first(record: &Members, keys: &[&str]) -> Option<String> {
    let member_named = |wanted: &&str| record.list.iter().find(|member| member.key.eq_ignore_ascii_case(wanted));
    loose_text(keys.iter().find_map(member_named).map(|member| member.value))
}

/// A place's height is its elevation, unless there is a width to go with it.
pub fn drop_elevation(width: Option<f64>, height: &mut Option<f64>, notes: &mut Notes) {
    if width.is_none() && height.take().is_some() {
        notes.add(Note::Skipped, "the height of a place");
    }
}

/// A copy of a request in which the places in the list `key` have their degrees as `x` and `y` too. It is then read like
/// any other, so the usual request pays nothing for this. `None` unless degrees are the only positions in the list.
pub fn with_coordinates(text: &str, key: &str) -> Result<Option<String>, Error> {
    let mentions_latitude = ["\"lat", "\"Lat", "\"LAT"].iter().any(|start| text.contains(start));
    if !mentions_latitude {
        return Ok(None);
    }
    // What is wrong with the request's shape is left for its reader to say.
    let Ok(cursor) = Cursor::new(text) else { return Ok(None) };
    let Some(list) = cursor.peek_object().and_then(|top| top.get(key)) else { return Ok(None) };
    let mut copy = String::new();
    let mut copied = 0;
    let mut has_coordinates = false;
    let mut first_fault = None;
    let mut place = 0;
    let walk = cursor.each(Some(list), |record| {
        has_coordinates |= record.has_any(&["x", "y", "position"]);
        match degrees_of(&record) {
            Ok(Some([east, north])) => {
                copy.push_str(&text[copied..=record.at]);
                copied = record.at + 1;
                let _ = write!(copy, r#""x":{east:e},"y":{north:e},"#);
                if !record.has("label")
                    && let Some(name) = name_of(&record)
                {
                    let _ = write!(copy, r#""label":{},"#, serde_json::Value::from(name));
                }
            }
            Ok(None) => {}
            Err(detail) if first_fault.is_none() => {
                first_fault = Some(Error::new(ErrorCode::InvalidValue, detail).at(format_args!("/{key}/{place}")));
            }
            Err(_) => {}
        }
        place += 1;
        Ok(())
    });
    if walk.is_err() || has_coordinates {
        return Ok(None);
    }
    match first_fault {
        Some(error) => Err(error),
        None if copied == 0 => Ok(None),
        None => Ok(Some(copy + &text[copied..])),
    }
}

/// For the document that was read from such a copy.
pub fn mark_as_map(document: &mut Document) {
    document.degrees = Some(Degrees { have_names: true });
    let mut notes = Notes::default();
    for node in document.graph.nodes.iter_mut().flatten() {
        drop_elevation(node.width, &mut node.height, &mut notes);
    }
    for site in document.figure.iter_mut().flat_map(|figure| &mut figure.sites) {
        drop_elevation(site.width, &mut site.height, &mut notes);
    }
    document.warnings.extend(notes.into_warnings());
}
