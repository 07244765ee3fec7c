//! Options as a JSON object, before they are known to be those of any problem.

use super::document::OptionMap;
use crate::support::error::{Error, ErrorCode};

/// Options are parsed into a tree of values, which can take thirty times their text's size.
const LONGEST_TEXT: usize = 2 << 20;

pub fn from_json(text: &str) -> Result<OptionMap, Error> {
    if text.len() > LONGEST_TEXT {
        let detail = format!("the options are longer than {LONGEST_TEXT} bytes; shorten them");
        return Err(Error::new(ErrorCode::TooLarge, detail).at("/options"));
    }
    serde_json::from_str(text).map_err(|error| {
        let reason = if error.is_data() { "they are not an object".to_owned() } else { error.to_string() };
        Error::new(ErrorCode::InvalidValue, format!("the options cannot be read: {reason}; send a JSON object"))
            .at("/options")
    })
}
