//! Compact JSON in which whole numbers have no decimal point.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{CompactFormatter, Formatter, Serializer};

use crate::geometry::number::short_decimal;

struct ShortNumbers;

impl Formatter for ShortNumbers {
    #[inline]
    fn write_f64<W: Write + ?Sized>(&mut self, writer: &mut W, value: f64) -> io::Result<()> {
        match short_decimal(value, &mut [0; 20]) {
            Some(digits) => writer.write_all(digits),
            None => CompactFormatter.write_f64(writer, value),
        }
    }
}

/// A good `likely_size` saves copying as the text grows.
pub fn to_bytes(value: &impl Serialize, likely_size: usize) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(likely_size.max(512));
    value
        .serialize(&mut Serializer::with_formatter(&mut bytes, ShortNumbers))
        .expect("our types have only string keys");
    bytes.push(b'\n');
    bytes
}
