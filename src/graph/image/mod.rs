//! A user's image: its kind and its size, which are read from its head. Nothing is decoded here.

mod bitmap;
mod head;
pub mod tags;
mod vector;

use base64::Engine;
use base64::alphabet::STANDARD;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};

#[cfg(feature = "png")]
pub use head::ExifOrientation;
pub use head::{ImageFault, ImageFormat, ImageHead};

use crate::geometry::Size;
use crate::support::limits;

/// It writes the padding, and reads with or without it.
const BASE64: GeneralPurpose = GeneralPurpose::new(
    &STANDARD,
    GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

/// A PNG or JPEG of bounded size, or an SVG.
pub struct ImageFile {
    pub bytes: Vec<u8>,
    pub head: ImageHead,
}

impl ImageHead {
    /// The content tells the format, whatever the file was called.
    pub fn of(bytes: &[u8]) -> Result<Self, ImageFault> {
        let head = if bytes.starts_with(bitmap::PNG_SIGNATURE) {
            bitmap::png_head(bytes).ok_or("is a damaged PNG; save it anew")?
        } else if bytes.starts_with(bitmap::JPEG_SIGNATURE) {
            bitmap::jpeg_head(bytes).ok_or("is a damaged or unusual JPEG; save it anew, or as PNG")?
        } else {
            return vector::head(bytes);
        };
        let Size { width, height } = head.size;
        if width * height > limits::IMAGE_PIXELS as f64 {
            let most = limits::IMAGE_PIXELS;
            return Err(format!("has {width} by {height} pixels; scale it down to at most {most} in all"));
        }
        Ok(head)
    }
}

impl ImageFile {
    pub fn new(bytes: Vec<u8>) -> Result<Self, ImageFault> {
        Ok(Self { head: ImageHead::of(&bytes)?, bytes })
    }

    /// From a `data:` address (RFC 2397). No other address is ever followed.
    pub fn from_address(address: &str) -> Result<Self, ImageFault> {
        let (prefix, content) = address.trim().split_once(',').unwrap_or_default();
        let prefix = prefix.to_ascii_lowercase();
        if !prefix.starts_with("data:") {
            return Err(
                "is no `data:` address, and nothing is fetched; send `data:image/png;base64,` and the file".into()
            );
        }
        let mut bytes = percent_decoded(content.as_bytes());
        if prefix.ends_with(";base64") {
            // The command `base64` breaks its lines.
            bytes.retain(|byte| !byte.is_ascii_whitespace());
            bytes = BASE64.decode(&bytes).map_err(|_| "is not valid base64; encode the file anew")?;
        }
        Self::new(bytes)
    }

    /// It has no character that XML would need escaped.
    pub fn address(&self) -> String {
        let media_type = match self.head.format {
            ImageFormat::Png => "image/png",
            ImageFormat::Jpeg => "image/jpeg",
            ImageFormat::Svg => "image/svg+xml",
        };
        let mut address = format!("data:{media_type};base64,");
        BASE64.encode_string(&self.bytes, &mut address);
        address
    }
}

/// A percent sign with no two hexadecimal digits after it stands for itself, as it does in browsers.
fn percent_decoded(text: &[u8]) -> Vec<u8> {
    let digit = |place: usize| char::from(*text.get(place)?).to_digit(16);
    let mut bytes = Vec::with_capacity(text.len());
    let mut at = 0;
    while at < text.len() {
        if text[at] == b'%'
            && let (Some(high), Some(low)) = (digit(at + 1), digit(at + 2))
        {
            bytes.push((16 * high + low) as u8);
            at += 3;
        } else {
            bytes.push(text[at]);
            at += 1;
        }
    }
    bytes
}
