//! The heads of PNG and JPEG files.

use super::head::{ExifOrientation, ImageFormat, ImageHead};
use crate::geometry::Size;

pub const PNG_SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
pub const JPEG_SIGNATURE: &[u8] = b"\xff\xd8\xff";

/// The `length` bytes at `at` as a number.
fn number(bytes: &[u8], at: usize, length: usize, is_big_endian: bool) -> Option<usize> {
    let digits = bytes.get(at..at.checked_add(length)?)?;
    let append = |number: usize, &digit: &u8| number << 8 | usize::from(digit);
    Some(if is_big_endian { digits.iter().fold(0, append) } else { digits.iter().rev().fold(0, append) })
}

fn head(format: ImageFormat, width: usize, height: usize, orientation: ExifOrientation) -> Option<ImageHead> {
    let (width, height) = if orientation.is_transposed { (height, width) } else { (width, height) };
    (width > 0 && height > 0).then_some(ImageHead { format, size: Size::new(width as f64, height as f64), orientation })
}

/// The chunk `IHDR` comes first, after its length, and begins with the width and the height.
pub fn png_head(bytes: &[u8]) -> Option<ImageHead> {
    let chunk = bytes.get(PNG_SIGNATURE.len() + 4..)?.strip_prefix(b"IHDR")?;
    head(ImageFormat::Png, number(chunk, 0, 4, true)?, number(chunk, 4, 4, true)?, ExifOrientation::default())
}

/// Walks the segments up to the frame's header. It gives up at anything unusual, where a decoder that skips what it does
/// not know might come to another header, and so to another size.
pub fn jpeg_head(bytes: &[u8]) -> Option<ImageHead> {
    const MARK: u8 = 0xff;
    const EXIF: u8 = 0xe1;
    let mut orientation = None;
    let mut rest = &bytes[2..];
    loop {
        let &[MARK, kind, ..] = rest else { return None };
        if kind == MARK {
            rest = &rest[1..];
            continue;
        }
        // The length counts its own two bytes.
        let end = 2 + number(rest, 2, 2, true)?;
        let segment = rest.get(4..end)?;
        match kind {
            // A baseline, extended or progressive frame: its precision, its height and its width.
            0xc0..=0xc2 => {
                let (height, width) = (number(segment, 1, 2, true)?, number(segment, 3, 2, true)?);
                return head(ImageFormat::Jpeg, width, height, orientation.unwrap_or_default());
            }
            EXIF => orientation = orientation.or_else(|| exif_orientation(segment)),
            // Huffman and quantisation tables, the restart interval, applications' data, and comments.
            0xc4 | 0xdb | 0xdd | 0xe0..=0xef | 0xfe => {}
            _ => return None,
        }
        rest = &rest[end..];
    }
}

/// Exif data is a TIFF file, whose first directory may have the orientation as a number from 1 to 8.
fn exif_orientation(segment: &[u8]) -> Option<ExifOrientation> {
    const ORIENTATION_TAG: usize = 0x112;
    /// A tag and a type of two bytes each, and a count and a value of four.
    const ENTRY: usize = 12;
    let tiff = segment.strip_prefix(b"Exif\0\0")?;
    let read = |at: usize, length: usize| number(tiff, at, length, tiff.starts_with(b"MM"));
    let directory = read(4, 4)?;
    for place in 0..read(directory, 2)? {
        let entry = directory + 2 + place * ENTRY;
        if read(entry, 2)? == ORIENTATION_TAG {
            let code = read(entry + 8, 2)?;
            return Some(ExifOrientation {
                is_transposed: matches!(code, 5..=8),
                mirrors_x: matches!(code, 2 | 3 | 6 | 7),
                mirrors_y: matches!(code, 3 | 4 | 7 | 8),
            });
        }
    }
    None
}
