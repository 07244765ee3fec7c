//! Settles what a table's columns mean, from the header's names, the rows' values and what is to be drawn.

use super::candidates::HeaderCandidates;
use super::header::Header;
use super::mapping::Mapping;
use super::names::keys;
use super::references;
use super::role::ColumnRole;
use crate::formats::reading::document::Content;

/// The header, if it says enough.
pub fn find_header(candidates: &HeaderCandidates, mapping: &Mapping) -> Option<Header> {
    let mut header = match candidates.by_names(mapping) {
        Some(header) if !candidates.is_guess_in_a_row(&header) => header,
        // A row's cells may have telling words too, such as `Sales Manager`, so a line above it is asked first.
        doubtful => by_values(candidates, mapping).or(doubtful)?,
    };
    if !mapping.has(ColumnRole::Id)
        && !header.columns.has_edges()
        && !header.columns.has_levels()
        && let Some(place) = references::better_id_column(candidates.text, &header)
    {
        header.columns.set_id(place, &header.names);
        header.is_guessed = true;
    }
    Some(header)
}

fn by_values(candidates: &HeaderCandidates, mapping: &Mapping) -> Option<Header> {
    let mut header = candidates.by_position()?.with_usual_names(mapping)?.with_words_in_names();
    let places = references::id_and_parent_columns(candidates.text, &header)?;
    header.columns.roles[places.parent] = Some(ColumnRole::Parent);
    if !mapping.has(ColumnRole::Id) {
        header.columns.set_id(places.id, &header.names);
    }
    header.is_guessed = true;
    Some(header)
}

/// Takes the meaning from columns that have a usual name but, here, another sense. They are then warned of as skipped.
pub fn drop_misleading_columns(header: &mut Header, mapping: &Mapping, needs_positions: bool) {
    let columns = &mut header.columns;
    if columns.has_levels() {
        use ColumnRole::{Latitude, Longitude, Parent, Source, Target, X, Y};
        for role in [Source, Target, Parent, X, Y, Latitude, Longitude] {
            columns.forget(role);
        }
    }
    // `x` and `y` win over degrees, and a tree or a list of edges has no use for them.
    let is_tree = columns.has_both(ColumnRole::Id, ColumnRole::Parent) && !needs_positions;
    if is_tree || columns.has_edges() || columns.has_both(ColumnRole::X, ColumnRole::Y) || !columns.has_degrees() {
        columns.forget(ColumnRole::Latitude);
        columns.forget(ColumnRole::Longitude);
    }
    // A place's height is its elevation, unless there is a width to go with it.
    if columns.has_degrees() && columns.place(ColumnRole::Width).is_none() && !mapping.has(ColumnRole::Height) {
        columns.forget(ColumnRole::Height);
    }
    if columns.has_edges() {
        columns.forget(ColumnRole::Group);
        columns.forget(ColumnRole::Value);
    }
}

/// Finds the optional columns by their names, but only those that can be drawn. The others are warned of as skipped.
pub fn add_optional_columns(header: &mut Header, content: Content) {
    let columns = &mut header.columns;
    if columns.has_levels() {
        return;
    }
    let keys = keys(&header.names);
    let has_nodes = !columns.has_edges();
    let has_edges = columns.has_edges() || columns.place(ColumnRole::Parent).is_some();
    for role in ColumnRole::OPTIONAL {
        let can_be_drawn = match role {
            ColumnRole::Assistant => content == Content::Descent,
            ColumnRole::MinLength => has_edges && matches!(content, Content::Descent | Content::Graph),
            ColumnRole::Length => has_edges && matches!(content, Content::Descent | Content::Network),
            _ => has_nodes && content == Content::Points,
        };
        if can_be_drawn && columns.place(role).is_none() {
            columns.give_to_first_named(role, role.usual_names(), &keys);
        }
    }
}
