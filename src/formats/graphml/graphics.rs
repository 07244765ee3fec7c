//! How yEd says that a node or an edge looks. Of yEd Live's files, only the labels and the boxes are read.

use crate::formats::property_graph::{Properties, Property};
use crate::formats::reading::notes::{Note, Notes};
use crate::formats::reading::xml::{XmlElement, XmlReader};
use crate::support::error::Error;

/// Reads all that is within `data`.
pub fn read(
    xml: &mut XmlReader,
    data: &XmlElement,
    properties: &mut Properties,
    notes: &mut Notes,
) -> Result<(), Error> {
    // A group has one look for when it is open and one for when it is closed. Only the active one is read.
    let mut active_look: Option<XmlElement> = None;
    while let Some(element) = xml.next_within(active_look.as_ref().unwrap_or(data))? {
        properties.has_graphics = true;
        if element.name == "Realizers" {
            let active: usize = element.attribute("active").and_then(|place| place.parse().ok()).unwrap_or(0);
            active_look = nth_child(xml, &element, active)?;
        } else {
            read_element(xml, &element, properties, notes)?;
        }
    }
    Ok(())
}

fn nth_child<'a>(xml: &mut XmlReader<'a>, parent: &XmlElement, place: usize) -> Result<Option<XmlElement<'a>>, Error> {
    let mut passed = 0;
    while let Some(child) = xml.next_child(parent)? {
        if passed == place {
            return Ok(Some(child));
        }
        passed += 1;
    }
    Ok(None)
}

fn read_element(
    xml: &mut XmlReader,
    element: &XmlElement,
    properties: &mut Properties,
    notes: &mut Notes,
) -> Result<(), Error> {
    let is_first_label = properties.drawn_label.as_ref().is_none_or(String::is_empty);
    let has_color = element.attribute("hasColor") != Some("false") && element.attribute("transparent") != Some("true");
    let mut copy = |attribute: &str, property: Property| {
        if let Some(value) = element.attribute(attribute) {
            properties.set(property, attribute, value, notes);
        }
    };
    match element.name {
        "Geometry" => {
            copy("x", Property::X);
            copy("y", Property::Y);
            copy("width", Property::Width);
            copy("height", Property::Height);
            properties.is_at_corner = true;
        }
        "RectD" => {
            copy("X", Property::X);
            copy("Y", Property::Y);
            copy("Width", Property::Width);
            copy("Height", Property::Height);
            properties.is_at_corner = true;
        }
        "Fill" if has_color => copy("color", Property::Fill),
        "BorderStyle" | "LineStyle" => {
            copy("color", Property::Stroke);
            copy("type", Property::LineStyle);
            copy("width", Property::StrokeWidth);
        }
        "Shape" => copy("type", Property::Shape),
        "GenericNode" => copy("configuration", Property::Shape),
        "Arrows" => {
            copy("source", Property::SourceArrow);
            copy("target", Property::TargetArrow);
        }
        "NodeLabel" | "EdgeLabel" | "AttributeLabel" | "MethodLabel" | "Label.Text" => {
            if is_first_label {
                copy("textColor", Property::TextColor);
                copy("fontSize", Property::FontSize);
            }
            let is_shown = element.attribute("visible") != Some("false");
            let text = if is_shown { xml.text_of(element)? } else { String::new() };
            properties.set(Property::DrawnLabel, element.name, &text, notes);
        }
        "Label" => copy("Text", Property::DrawnLabel),
        "SVGNode" | "ImageNode" => notes.add(Note::Styles, "images"),
        "Table" => notes.add(Note::Styles, "the rows and columns of a table"),
        _ => {}
    }
    Ok(())
}
