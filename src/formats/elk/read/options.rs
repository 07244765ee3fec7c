//! Reads the options of one element of an ELK graph, and notes each that has no effect.

use serde_json::value::RawValue;

use super::names::{self, Element, KnownOption, Lookup, Support};
use super::values::{self, choice, coordinate, length, switch};
use crate::formats::elk::template::ignored::{Ignored, WhyIgnored};
use crate::formats::elk::template::settings::{
    Algorithm, CoordinateOrigin, EdgeLabelPlace, ElkSettings, LayerConstraint, PortConstraints,
};
use crate::formats::json::cursor::Cursor;
use crate::formats::json::members::{Members, RawMember};
use crate::formats::json::raw::loosely;
use crate::formats::reading::document::Content;
use crate::geometry::direction::Direction;
use crate::geometry::{Side, Size, round2};
use crate::model::options::EdgeStyle;
use crate::support::error::Error;

/// What the other problems have no means for.
const ONLY_FOR_FLOW: [&str; 6] = [
    "aspectRatio",
    "separateConnectedComponents",
    "spacing.componentComponent",
    "layered.layering.layerConstraint",
    "layered.spacing.edgeEdgeBetweenLayers",
    "layered.spacing.edgeNodeBetweenLayers",
];

pub struct OptionReader<'a, 'b> {
    pub cursor: Cursor<'a>,
    pub content: Content,
    pub ignored: &'b mut Ignored,
}

/// A key of an element's options, with its value as text.
struct OptionEntry {
    key: String,
    text: String,
}

impl<'a> OptionReader<'a, '_> {
    pub fn read(&mut self, members: &Members<'a>, element: Element) -> Result<ElkSettings, Error> {
        let mut settings = ElkSettings::default();
        let properties = self.entries(members.get("properties"))?.unwrap_or_default();
        if let Some(options) = self.entries(members.get("layoutOptions"))? {
            for entry in &options {
                self.apply_or_note(&mut settings, entry, element);
            }
            self.note_shadowed(&properties, &options, element);
        } else {
            for entry in &properties {
                // Apps keep their data in `properties` too, which is no mistake.
                if is_meant_as_option(&entry.key, element) {
                    self.apply_or_note(&mut settings, entry, element);
                }
            }
        }
        for entry in self.entries(members.get("individualSpacings"))?.unwrap_or_default() {
            if let Err(reason) = self.apply_individual(&mut settings, &entry, element) {
                self.ignored.add(&format!("individualSpacings: {}", entry.key), reason);
            }
        }
        if settings.algorithm == Algorithm::Tree && self.content == Content::Graph {
            settings.take_tree_defaults();
        }
        Ok(settings)
    }

    /// `None` unless `object` is one.
    fn entries(&self, object: Option<&RawValue>) -> Result<Option<Vec<OptionEntry>>, Error> {
        let Some(object) = object else { return Ok(None) };
        if !object.get().starts_with('{') {
            return Ok(None);
        }
        let mut entries = Vec::new();
        for RawMember { key, value } in self.cursor.at(object).object()?.list {
            if value.get() != "null" {
                let text = loosely::<String>(Some(value)).unwrap_or_else(|| value.get().to_owned());
                entries.push(OptionEntry { key: key.into(), text });
            }
        }
        Ok(Some(entries))
    }

    /// ELK does not look at the `properties` of an element that has `layoutOptions`.
    fn note_shadowed(&mut self, properties: &[OptionEntry], options: &[OptionEntry], element: Element) {
        if properties.is_empty() {
            return;
        }
        let id_of = |entry: &OptionEntry| match names::look_up(&entry.key) {
            Lookup::Found(option) if option.support == Support::Read && option.applies_to(element) => Some(option.id),
            _ => None,
        };
        let given: foldhash::HashSet<&str> = options.iter().filter_map(id_of).collect();
        for entry in properties {
            // An app's `position` is as likely to be its data as ELK's option.
            if id_of(entry).is_some_and(|id| id != "position" && !given.contains(id)) {
                self.ignored.add(&entry.key, WhyIgnored::Shadowed);
            }
        }
    }

    fn apply_or_note(&mut self, settings: &mut ElkSettings, entry: &OptionEntry, element: Element) {
        if let Err(reason) = self.apply(settings, entry, element) {
            self.ignored.add(&entry.key, reason);
        }
    }

    fn apply(&self, settings: &mut ElkSettings, entry: &OptionEntry, element: Element) -> Result<(), WhyIgnored> {
        let option = find(&entry.key)?;
        let text = entry.text.as_str();
        match option.support {
            // An interactive strategy promises to follow the positions that were sent.
            _ if text == "INTERACTIVE" => Err(WhyIgnored::Unsupported),
            // These only tune an algorithm that the other problems do not stand in for.
            Support::Tuning if self.content == Content::Network => set_for_network(settings, option.id, text),
            Support::Tuning => Ok(()),
            // What is switched off needs no support.
            Support::Unsupported if switch(text) == Some(false) || text == "OFF" || text == "NONE" => Ok(()),
            _ if !option.applies_to(element) => Err(WhyIgnored::WrongElement),
            Support::Unsupported => Err(WhyIgnored::Unsupported),
            Support::Read if self.content != Content::Graph && ONLY_FOR_FLOW.contains(&option.id) => {
                Err(WhyIgnored::OnlyForFlow)
            }
            Support::Read if option.id == "algorithm" => {
                settings.algorithm = algorithm(text, self.content)?;
                Ok(())
            }
            Support::Read => set(settings, option.id, text).ok_or(WhyIgnored::WrongValue),
        }
    }

    /// The spacings around one node, in place of its parent's.
    fn apply_individual(
        &self,
        settings: &mut ElkSettings,
        entry: &OptionEntry,
        element: Element,
    ) -> Result<(), WhyIgnored> {
        let field = match find(&entry.key)?.id {
            _ if element != Element::Node => return Err(WhyIgnored::Unsupported),
            "spacing.nodeNode" if self.content != Content::Graph => return Err(WhyIgnored::OnlyForFlow),
            "spacing.nodeNode" => &mut settings.individual.node_gap,
            "spacing.portPort" => &mut settings.individual.port_gap,
            "spacing.labelNode" => &mut settings.individual.label_gap,
            _ => return Err(WhyIgnored::Unsupported),
        };
        *field = Some(length(&entry.text).ok_or(WhyIgnored::WrongValue)?);
        Ok(())
    }
}

fn find(key: &str) -> Result<&'static KnownOption, WhyIgnored> {
    match names::look_up(key) {
        Lookup::Found(option) => Ok(option),
        Lookup::Ambiguous => Err(WhyIgnored::AmbiguousName),
        Lookup::Unknown => Err(WhyIgnored::UnknownName),
    }
}

fn is_meant_as_option(key: &str, element: Element) -> bool {
    match names::look_up(key) {
        Lookup::Found(option) if option.applies_to(element) => true,
        _ => names::has_elk_prefix(key),
    }
}

/// An algorithm too goes by any end of its id.
fn algorithm(text: &str, content: Content) -> Result<Algorithm, WhyIgnored> {
    let is_network = content == Content::Network;
    match text.rsplit('.').next().unwrap_or_default() {
        "fixed" => Ok(Algorithm::Fixed),
        "stress" | "force" | "" if is_network => Ok(Algorithm::Network),
        _ if is_network => Err(WhyIgnored::NotNetwork),
        "stress" | "force" => Err(WhyIgnored::NeedsNetwork),
        "layered" | "" => Ok(Algorithm::Layered),
        "mrtree" => Ok(Algorithm::Tree),
        _ => Err(WhyIgnored::OtherAlgorithm),
    }
}

fn set_for_network(settings: &mut ElkSettings, id: &str, text: &str) -> Result<(), WhyIgnored> {
    match id {
        "stress.desiredEdgeLength" => {
            let usable = length(text).filter(|&length| round2(length) > 0.0);
            settings.edge_length = Some(round2(usable.ok_or(WhyIgnored::WrongValue)?));
        }
        "stress.fixed" => settings.is_pinned = switch(text).ok_or(WhyIgnored::WrongValue)?,
        "stress.dimension" if text != "XY" => return Err(WhyIgnored::Unsupported),
        _ => {}
    }
    Ok(())
}

// Each enum's constants are in ELK's order, since their numbers name them too.

const DIRECTIONS: [(&str, Option<Direction>); 5] = [
    ("UNDEFINED", None),
    ("RIGHT", Some(Direction::Right)),
    ("LEFT", Some(Direction::Left)),
    ("DOWN", Some(Direction::Down)),
    ("UP", Some(Direction::Up)),
];

const ROUTINGS: [(&str, Option<EdgeStyle>); 4] = [
    ("UNDEFINED", None),
    ("POLYLINE", Some(EdgeStyle::Straight)),
    ("ORTHOGONAL", Some(EdgeStyle::Orthogonal)),
    ("SPLINES", Some(EdgeStyle::Curved)),
];

const INCLUSIONS: [(&str, Option<bool>); 3] =
    [("INHERIT", None), ("INCLUDE_CHILDREN", Some(true)), ("SEPARATE_CHILDREN", Some(false))];

const SHAPE_ORIGINS: [(&str, Option<CoordinateOrigin>); 3] =
    [("INHERIT", None), ("PARENT", Some(CoordinateOrigin::Parent)), ("ROOT", Some(CoordinateOrigin::Root))];

const EDGE_ORIGINS: [(&str, Option<CoordinateOrigin>); 4] = [
    ("INHERIT", None),
    ("CONTAINER", Some(CoordinateOrigin::Container)),
    ("PARENT", Some(CoordinateOrigin::Parent)),
    ("ROOT", Some(CoordinateOrigin::Root)),
];

const PORT_CONSTRAINTS: [(&str, PortConstraints); 6] = [
    ("UNDEFINED", PortConstraints::Free),
    ("FREE", PortConstraints::Free),
    ("FIXED_SIDE", PortConstraints::FixedSide),
    ("FIXED_ORDER", PortConstraints::FixedOrder),
    ("FIXED_RATIO", PortConstraints::FixedPosition),
    ("FIXED_POS", PortConstraints::FixedPosition),
];

const LAYER_CONSTRAINTS: [(&str, Option<LayerConstraint>); 5] = [
    ("NONE", None),
    ("FIRST", Some(LayerConstraint::First)),
    ("FIRST_SEPARATE", Some(LayerConstraint::First)),
    ("LAST", Some(LayerConstraint::Last)),
    ("LAST_SEPARATE", Some(LayerConstraint::Last)),
];

const SIDES: [(&str, Option<Side>); 5] = [
    ("UNDEFINED", None),
    ("NORTH", Some(Side::Top)),
    ("EAST", Some(Side::Right)),
    ("SOUTH", Some(Side::Bottom)),
    ("WEST", Some(Side::Left)),
];

const EDGE_LABEL_PLACES: [(&str, EdgeLabelPlace); 3] =
    [("CENTER", EdgeLabelPlace::Center), ("HEAD", EdgeLabelPlace::Head), ("TAIL", EdgeLabelPlace::Tail)];

/// `None` if the value is none that the option takes.
fn set(settings: &mut ElkSettings, id: &str, text: &str) -> Option<()> {
    match id {
        "direction" => settings.direction = choice(text, &DIRECTIONS)?,
        "edgeRouting" => settings.edge_style = choice(text, &ROUTINGS)?,
        "hierarchyHandling" => settings.includes_children = choice(text, &INCLUSIONS)?,
        "layered.mergeEdges" => settings.merges_edges = switch(text)?,
        // Only this strategy promises a certain look, and apps that draw their own edges rely on it.
        "layered.nodePlacement.strategy" => settings.centres_levels = text == "SIMPLE",
        "aspectRatio" => settings.aspect_ratio = Some(length(text).filter(|&ratio| ratio > 0.0)?),
        "separateConnectedComponents" => settings.separates_components = Some(switch(text)?),
        "padding" => settings.padding = Some(values::insets(text)?),
        "contentAlignment" => settings.content_alignment = values::content_alignment(text)?,
        "json.shapeCoords" => settings.shape_origin = choice(text, &SHAPE_ORIGINS)?,
        "json.edgeCoords" => settings.edge_origin = choice(text, &EDGE_ORIGINS)?,

        "layered.spacing.baseValue" => settings.base_gap = Some(length(text)?),
        "spacing.nodeNode" => settings.node_gap = Some(length(text)?),
        "layered.spacing.nodeNodeBetweenLayers" => settings.level_gap = Some(length(text)?),
        "layered.spacing.edgeNodeBetweenLayers" => settings.bend_gap = Some(length(text)?),
        "layered.spacing.edgeEdgeBetweenLayers" => settings.track_gap = Some(length(text)?),
        "spacing.componentComponent" => settings.component_gap = Some(length(text)?),
        "spacing.portPort" => settings.port_gap = Some(length(text)?),
        "spacing.labelNode" => settings.label_gap = Some(length(text)?),
        "spacing.edgeLabel" => settings.edge_label_gap = Some(length(text)?),

        "position" => settings.position = Some(values::vector(text)?),
        "layered.layering.layerConstraint" => settings.layer_constraint = choice(text, &LAYER_CONSTRAINTS)?,
        "nodeSize.constraints" => settings.sizing = values::sizing(text)?,
        "nodeSize.minimum" => {
            let [width, height] = values::vector(text)?;
            settings.minimum_size = Size::new(width, height);
        }
        "nodeSize.fixedGraphSize" => settings.has_fixed_size = switch(text)?,
        "nodeLabels.placement" => settings.placement = Some(values::label_placement(text)?),
        "nodeLabels.padding" => settings.label_padding = Some(values::insets(text)?),

        "portConstraints" => settings.port_constraints = choice(text, &PORT_CONSTRAINTS)?,
        "portAlignment.default" => settings.port_alignment = Some(values::port_alignment(text)?),
        "portAlignment.north" => settings.side_alignments[Side::Top.number()] = Some(values::port_alignment(text)?),
        "portAlignment.east" => settings.side_alignments[Side::Right.number()] = Some(values::port_alignment(text)?),
        "portAlignment.south" => settings.side_alignments[Side::Bottom.number()] = Some(values::port_alignment(text)?),
        "portAlignment.west" => settings.side_alignments[Side::Left.number()] = Some(values::port_alignment(text)?),
        "portLabels.placement" => settings.port_labels = values::port_labels(text)?,
        "port.side" => settings.side = choice(text, &SIDES)?,
        "port.index" => settings.index = Some(coordinate(text)? as i64),
        "port.borderOffset" => settings.border_offset = Some(coordinate(text)?),
        "port.anchor" => settings.anchor = Some(values::vector(text)?),

        "edgeLabels.placement" => settings.edge_label_place = Some(choice(text, &EDGE_LABEL_PLACES)?),
        "edgeLabels.inline" => settings.is_inline = Some(switch(text)?),
        _ => return None,
    }
    Some(())
}
