//! GeoJSON (RFC 7946), also in projected coordinates. Each feature becomes a node with its footprint.
//!
//! Coordinates stay as the file has them. `pipeline/map/` projects them, and finds each node's position.

mod coordinates;
mod features;
mod properties;

use features::{GeoFeature, GeoFeatures};
use properties::{KnownKeys, PropertyKeys};

use super::json::cursor::Cursor;
use super::json::members::Members;
use super::json::raw::{loose_text, loosely};
use super::reading::builder::Builder;
use super::reading::document::{Content, Degrees, Document};
use super::reading::namesakes::Namesakes;
use super::reading::scanner::Scanner;
use crate::model::id::Id;
use crate::model::request::Node;
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode, quoted};

/// With one of these, an object is a request or a record of ours, whatever else it has.
const KEYS_OF_REQUESTS: &[&str] = &["nodes", "edges", "links", "sites", "children", "parentId", "x", "lat", "latitude"];

pub fn is_likely(text: &str) -> bool {
    // A search for a word is far quicker than a look at the keys, and spares most other JSON that.
    let has = |word: &str| memchr::memmem::find(text.as_bytes(), word.as_bytes()).is_some();
    if !has("\"coordinates\"") && !has("\"Feature") {
        return false;
    }
    let Some(object) = first_object(text) else { return false };
    let kind: String = loosely(object.get("type")).unwrap_or_default();
    let is_geojson = match kind.as_str() {
        "FeatureCollection" => object.has("features"),
        "Feature" => object.has("geometry"),
        "GeometryCollection" => object.has("geometries"),
        "Point" | "MultiPoint" | "LineString" | "MultiLineString" | "Polygon" | "MultiPolygon" => {
            object.has("coordinates")
        }
        _ => false,
    };
    is_geojson && !object.has_any(KEYS_OF_REQUESTS)
}

/// The text's object, or the first in its array.
fn first_object(text: &str) -> Option<Members<'_>> {
    let mut cursor = Cursor { scanner: Scanner::new(text) };
    cursor.eat("[");
    cursor.peek_object()
}

pub fn read(text: &str, columns: Option<&str>, content: Content) -> Result<Document, Error> {
    let mut features = GeoFeatures::read(text)?;
    if features.list.is_empty() && !is_likely(text) {
        // Its name or its content type has misled.
        if first_object(text).is_some_and(|object| object.has_any(KEYS_OF_REQUESTS)) {
            return super::json::read(text, content);
        }
        return Err(Error::new(ErrorCode::Syntax, "this is no GeoJSON; send a `FeatureCollection` with `features`"));
    }
    let mut builder = Builder::new(text);
    if !matches!(content, Content::Points | Content::Sites) {
        let message = "this is GeoJSON, which has no graph, so there is nothing to draw; send it to `labels` or `grid`";
        builder.document.warnings.push(Warning::new(WarningCode::NothingToDraw, message));
        return Ok(builder.finish());
    }
    builder.document.warnings = features.warnings();
    if features.list.is_empty() {
        let message = "no feature of this GeoJSON has a geometry, so there is nothing to draw";
        builder.document.warnings.insert(0, Warning::new(WarningCode::NothingToDraw, message));
        return Ok(builder.finish());
    }
    let keys = property_keys(&features, columns, &mut builder.document.warnings)?;
    builder.document.is_geojson = true;
    if features.are_in_degrees() {
        builder.document.degrees = Some(Degrees { have_names: !keys.label.is_empty() });
    } else {
        builder.document.has_map_units = true;
    }
    if let Some(key) = &keys.value {
        builder.document.graph.extras.value_title = Some(key.clone());
    }

    let mut nodes = NodeMaker { builder, keys, namesakes: Namesakes::default(), first_bad_value: None, unnamed: 0 };
    for feature in std::mem::take(&mut features.list) {
        let properties = features.properties(&feature);
        nodes.add(feature, &properties)?;
    }
    Ok(nodes.finish())
}

fn property_keys(
    features: &GeoFeatures,
    columns: Option<&str>,
    warnings: &mut Vec<Warning>,
) -> Result<PropertyKeys, Error> {
    let mut known = KnownKeys::default();
    let mut sample = Vec::new();
    let stride = features.list.len().div_ceil(properties::SAMPLE);
    for (place, feature) in features.list.iter().enumerate() {
        let properties = features.properties(feature);
        known.add(&properties);
        if place % stride == 0 {
            sample.push(properties);
        }
    }
    let mut keys = PropertyKeys::parse(columns.unwrap_or_default(), &known)?;
    if keys.label.is_empty() {
        warnings.extend(keys.guess_label(&known, &sample));
    }
    if keys.label.is_empty() && keys.id.is_none() && features.list.iter().all(|feature| feature.id.is_none()) {
        let message =
            "no property looks like a name, so the features are numbered; choose one with `columns=label:PROPERTY`";
        warnings.push(Warning::new(WarningCode::InputGuessed, message));
    }
    Ok(keys)
}

struct NodeMaker<'a> {
    builder: Builder<'a>,
    keys: PropertyKeys,
    namesakes: Namesakes,
    first_bad_value: Option<String>,
    /// How many features lack the property that the labels are from.
    unnamed: usize,
}

impl NodeMaker<'_> {
    fn add(&mut self, feature: GeoFeature, properties: &Members) -> Result<(), Error> {
        let text = |key: &Option<String>| properties::text(properties, key.as_deref()?);
        let mut lines = Vec::new();
        for key in &self.keys.label {
            if let Some(line) = properties::text(properties, key) {
                self.builder.spend_text(line.len(), feature.offset)?;
                lines.push(line);
            }
        }
        self.unnamed += usize::from(lines.is_empty());
        let label = (!lines.is_empty()).then(|| lines.join("\n"));
        let name = text(&self.keys.id).or_else(|| loose_text(feature.id)).or_else(|| lines.first().cloned());
        let name = Id::from(name.filter(|name| !name.is_empty()).unwrap_or_else(|| feature.number.to_string()));

        let mut node = Node { label, ..Node::new(name.clone()) };
        if self.builder.find(&name).is_some() {
            node.id = self.namesakes.next_id(&name, &self.builder);
            node.label.get_or_insert_with(|| name.to_string());
        }
        node.class = text(&self.keys.class);
        node.colors = properties::colors(properties);
        if let Some(tooltip) = text(&self.keys.tooltip) {
            node.extras.tooltip = Some(tooltip);
        }
        if let Some(href) = text(&self.keys.href) {
            node.extras.href = Some(href);
        }
        if let Some(value) = text(&self.keys.value) {
            match value.parse::<f64>() {
                Ok(number) if number.is_finite() => node.extras.value = Some(number),
                _ => _ = self.first_bad_value.get_or_insert(value),
            }
        }
        if let Some([x, y]) = feature.footprint.vertices().next() {
            node.x = Some(x);
            node.y = Some(y);
        }
        if !feature.footprint.is_one_point() {
            node.extras.footprint = Some(feature.footprint);
        }
        self.builder.spend_extras(usize::from(node.extras.is_set()))?;
        self.builder.push(node, feature.offset).map(drop)
    }

    fn finish(mut self) -> Document {
        if self.unnamed > 0
            && let Some(key) = self.keys.label.first()
        {
            let (count, key) = (self.unnamed, quoted(key));
            let message =
                format!("the property {key} is missing in {count} of the features, which show their id or number");
            self.builder.document.warnings.push(Warning::new(WarningCode::InputGuessed, message));
        }
        if let Some(value) = &self.first_bad_value {
            let message =
                format!("values that are no numbers, such as {}, were skipped; write them as 1234.5", quoted(value));
            self.builder.document.warnings.push(Warning::new(WarningCode::InputSkipped, message));
        }
        self.builder.finish()
    }
}
