//! The text of cells. Most programs keep it in one list, to which the cells refer.

use std::rc::Rc;

use crate::formats::reading::xml::{XmlElement, XmlReader};
use crate::support::error::Error;

pub fn read_shared(xml: &mut XmlReader) -> Result<Vec<Rc<str>>, Error> {
    let root = xml.root()?;
    let mut strings = Vec::new();
    while let Some(item) = xml.next_child(&root)? {
        if item.name == "si" {
            strings.push(read_item(xml, &item)?.into());
        }
    }
    Ok(strings)
}

/// Joins the runs of a styled text. The readings that Japanese Excel keeps beside a name are no part of it.
pub fn read_item(xml: &mut XmlReader, item: &XmlElement) -> Result<String, Error> {
    let mut text = String::new();
    while let Some(child) = xml.next_child(item)? {
        match child.name {
            "t" => text += &xml.text_of(&child)?,
            "r" => {
                while let Some(part) = xml.next_child(&child)? {
                    if part.name == "t" {
                        text += &xml.text_of(&part)?;
                    }
                }
            }
            _ => {}
        }
    }
    Ok(unescape(&text))
}

/// A character that XML cannot hold is written like `_x000D_`.
pub fn unescape(mut rest: &str) -> String {
    let mut text = String::new();
    while let Some((plain, escaped)) = rest.split_once("_x") {
        text.push_str(plain);
        let code = escaped.get(..4).and_then(|digits| u32::from_str_radix(digits, 16).ok());
        if let Some(letter) = code.and_then(char::from_u32)
            && let Some(after) = escaped[4..].strip_prefix('_')
        {
            text.push(letter);
            rest = after;
        } else {
            text.push_str("_x");
            rest = escaped;
        }
    }
    text + rest
}
