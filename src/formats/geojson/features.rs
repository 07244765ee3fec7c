//! Finds the features of a GeoJSON text: in a collection, alone, in an array, or one in each line.

use serde_json::value::RawValue;

use super::coordinates::{self, next_object};
use crate::formats::json::cursor::Cursor;
use crate::formats::json::members::Members;
use crate::formats::json::raw::{Raw, loosely};
use crate::formats::reading::scanner::{Scanner, located};
use crate::formats::reading::serde_errors;
use crate::model::footprint::{Footprint, are_degrees};
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode};
use crate::support::memory::{self, Use};
use crate::support::{check, limits};

pub struct GeoFeature<'a> {
    /// Where it begins in the text.
    pub offset: usize,
    /// Its place among all features, from 1. Those that are skipped count too.
    pub number: usize,
    pub id: Raw<'a>,
    properties: Raw<'a>,
    pub footprint: Footprint,
}

/// The features that have a place.
pub struct GeoFeatures<'a> {
    cursor: Cursor<'a>,
    pub list: Vec<GeoFeature<'a>>,
    /// It has a `crs`, which is how files from before RFC 7946 name a projection.
    names_projection: bool,
    seen: usize,
    vertices: usize,
    unplaced: SkippedFeatures,
    malformed: SkippedFeatures,
}

#[derive(Default)]
struct SkippedFeatures {
    count: usize,
    first_offset: usize,
}

impl SkippedFeatures {
    fn add(&mut self, offset: usize) {
        if self.count == 0 {
            self.first_offset = offset;
        }
        self.count += 1;
    }

    /// `fault` follows the words "a feature".
    fn warning(&self, text: &str, fault: &str, remedy: &str) -> Option<Warning> {
        let others = match self.count {
            0 => return None,
            1 => String::new(),
            count => format!(", and so were {} more", count - 1),
        };
        let line = located(Error::new(ErrorCode::InvalidValue, ""), text, self.first_offset).line?;
        let message = format!("a feature {fault} was skipped (line {line}){others}; {remedy}");
        Some(Warning::new(WarningCode::InputSkipped, message))
    }
}

impl<'a> GeoFeatures<'a> {
    /// Fails only if the text is no JSON, or too large. Earlier releases answered any GeoJSON, if with no picture.
    pub fn read(text: &'a str) -> Result<Self, Error> {
        let mut features = Self {
            cursor: Cursor { scanner: Scanner::new(text) },
            list: Vec::new(),
            names_projection: false,
            seen: 0,
            vertices: 0,
            unplaced: SkippedFeatures::default(),
            malformed: SkippedFeatures::default(),
        };
        for value in serde_json::Deserializer::from_str(text).into_iter::<&RawValue>() {
            let value = value.map_err(|error| serde_errors::syntax(&error))?;
            match features.object(Some(value)) {
                None => features.add_all(value)?,
                Some(top) => match top.get("features") {
                    Some(list) => {
                        features.names_projection |= top.has("crs");
                        features.add_all(list)?;
                    }
                    None => features.add(value)?,
                },
            }
        }
        Ok(features)
    }

    fn object(&self, value: Raw<'a>) -> Option<Members<'a>> {
        next_object(&mut self.cursor.at(value?))
    }

    pub fn properties(&self, feature: &GeoFeature<'a>) -> Members<'a> {
        self.object(feature.properties).unwrap_or_default()
    }

    fn add_all(&mut self, list: &'a RawValue) -> Result<(), Error> {
        let mut cursor = self.cursor.at(list);
        if !cursor.eat("[") {
            self.malformed.add(cursor.scanner.at);
            return Ok(());
        }
        while !cursor.eat("]") {
            self.add(cursor.take()?)?;
        }
        Ok(())
    }

    /// `value` is a feature, or a bare geometry.
    fn add(&mut self, value: &'a RawValue) -> Result<(), Error> {
        let offset = self.cursor.range(value).start;
        self.seen += 1;
        let members = self.object(Some(value)).unwrap_or_default();
        let is_feature = members.has("geometry") || loosely(members.get("type")) == Some("Feature");
        let footprint = match members.get("geometry").filter(|geometry| geometry.get() != "null") {
            Some(geometry) => {
                self.object(Some(geometry)).and_then(|geometry| coordinates::read(self.cursor, &geometry))
            }
            None if is_feature => Some(Footprint::default()),
            None => coordinates::read(self.cursor, &members),
        };
        let Some(footprint) = footprint else {
            self.malformed.add(offset);
            return Ok(());
        };
        let vertices = footprint.vertices().count();
        if vertices == 0 {
            self.unplaced.add(offset);
            return Ok(());
        }
        self.vertices += vertices;
        check::count(self.list.len() + 1, limits::NODES, "features", "")
            .and(check::count(self.vertices, limits::MAP_POINTS, "points in its geometries", ""))
            .map_err(|error| located(error, self.cursor.scanner.text, offset))?;
        memory::claim(Use::Nodes, self.list.len() + 1)?;
        memory::claim(Use::Points, self.vertices)?;
        let (id, properties) = (members.get("id"), members.get("properties"));
        self.list.push(GeoFeature { offset, number: self.seen, id, properties, footprint });
        Ok(())
    }

    pub fn are_in_degrees(&self) -> bool {
        self.list.iter().flat_map(|feature| feature.footprint.vertices()).all(are_degrees)
    }

    pub fn warnings(&self) -> Vec<Warning> {
        let text = self.cursor.scanner.text;
        let mut warnings = Vec::new();
        warnings.extend(self.unplaced.warning(text, "with no geometry", "give it one, or remove it"));
        warnings.extend(self.malformed.warning(
            text,
            "whose geometry is not valid GeoJSON",
            "check its `type`, and that its `coordinates` are numbers, nested as deeply as that type has them",
        ));
        if !self.names_projection && !self.are_in_degrees() {
            let message = "the coordinates are beyond the range of degrees, and were taken as projected, with y to the \
                north; if they are degrees, write the longitude first";
            warnings.push(Warning::new(WarningCode::InputGuessed, message));
        }
        warnings
    }
}
