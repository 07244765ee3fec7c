//! From bytes, as they were saved or sent, to text with `\n` for every line end.

use std::io::Read;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, IBM866, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::scanner::located;
use super::xml;
use crate::formats::dot;
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::{Error, ErrorCode, quoted};
use crate::support::memory::{self, Use};

/// With fewer bytes beyond ASCII, one alphabet's code page cannot be told from another's.
const TELLING_BYTES: usize = 12;
const SAMPLE_BYTES: usize = 1 << 16;

/// Gzip is known by its first bytes, which no text has.
pub fn unpack(body: Vec<u8>, most_bytes: usize) -> Result<Vec<u8>, Error> {
    if !body.starts_with(&[0x1f, 0x8b]) {
        return Ok(body);
    }
    // It is measured first, so that one that is too large takes no memory.
    let unpacker = || flate2::read::MultiGzDecoder::new(&body[..]).take(most_bytes as u64 + 1);
    let damaged = |error| Error::new(ErrorCode::Syntax, format!("the gzip data is damaged ({error}); pack it again"));
    let length = std::io::copy(&mut unpacker(), &mut std::io::sink()).map_err(damaged)? as usize;
    if length > most_bytes {
        return Err(Error::new(
            ErrorCode::BodyTooLarge,
            format!("unpacked, the body is over {most_bytes} bytes; send less"),
        ));
    }
    memory::claim(Use::Body, length)?;
    let mut unpacked = Vec::with_capacity(length);
    unpacker().read_to_end(&mut unpacked).map(|_| unpacked).map_err(damaged)
}

/// Whether many of the first bytes are control characters that no text has. UTF-16 has such bytes, but is text.
pub fn is_binary(bytes: &[u8]) -> bool {
    /// Of random bytes, one in 13 is such a character.
    const BYTES_PER_CONTROL: usize = 50;
    let start = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let controls = start.iter().filter(|byte| matches!(byte, 0x01..=0x08 | 0x0e..=0x19)).count();
    controls * BYTES_PER_CONTROL > start.len() && Encoding::for_bom(bytes).is_none() && unmarked_utf16(bytes).is_none()
}

pub struct DecodedText {
    pub text: String,
    /// If the encoding had to be guessed.
    pub warning: Option<Warning>,
}

impl DecodedText {
    fn certain(text: String) -> Self {
        Self { text, warning: None }
    }
}

pub fn decode(mut bytes: Vec<u8>, charset: Option<&str>) -> Result<DecodedText, Error> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0") {
        return Err(Error::new(ErrorCode::Syntax, "this is binary data or UTF-32; send UTF-8 text, such as CSV"));
    }
    let known = if let Some((encoding, mark_length)) = Encoding::for_bom(&bytes) {
        bytes.drain(..mark_length);
        Some(encoding)
    } else if let Some(encoding) = unmarked_utf16(&bytes) {
        Some(encoding)
    } else {
        charset.map(named).transpose()?
    };
    let DecodedText { mut text, warning } = match (known, String::from_utf8(bytes)) {
        (None, Ok(text)) => DecodedText::certain(text),
        (Some(encoding), Ok(text)) if encoding == UTF_8 => DecodedText::certain(text),
        (Some(encoding), bytes) => {
            let bytes = bytes.map_or_else(|error| error.into_bytes(), String::into_bytes);
            DecodedText::certain(strictly(&bytes, encoding)?)
        }
        (None, Err(error)) => legacy(error.as_bytes(), error.utf8_error().valid_up_to())?,
    };
    // Some programs add a mark to a text that has one, and old ones end it with Ctrl-Z.
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    text.truncate(text.trim_end_matches(['\0', '\x1a']).len());
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    Ok(DecodedText { text, warning })
}

fn named(label: &str) -> Result<&'static Encoding, Error> {
    let spellings = [label.to_owned(), label.replace('-', ""), label.replace("cp932", "shift_jis")];
    spellings.iter().find_map(|spelling| Encoding::for_label_no_replacement(spelling.as_bytes())).ok_or_else(|| {
        let detail =
            format!("the charset {} is unknown; name one such as utf-8, windows-1252 or shift_jis", quoted(label));
        Error::new(ErrorCode::UnsupportedEncoding, detail)
    })
}

/// Every format has ASCII near its start, which in UTF-16 comes with zero bytes.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    // `find -print0` has zeros too, but between whole paths.
    let start = &bytes[..bytes.len().min(400)];
    if start.contains(&b'/') && !start.windows(3).any(|three| three[0] == 0 && three[2] == 0) {
        return None;
    }
    let zeros_from = |first: usize| start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    // A few zeros in the other half of each unit are characters such as U+4E00.
    let outnumber = |many: usize, few: usize| many > 1 + 4 * few;
    if outnumber(zeros_from(1), zeros_from(0)) {
        Some(UTF_16LE)
    } else if outnumber(zeros_from(0), zeros_from(1)) {
        Some(UTF_16BE)
    } else {
        None
    }
}

/// For bytes that are UTF-8 only up to `valid`.
fn legacy(bytes: &[u8], valid: usize) -> Result<DecodedText, Error> {
    if let Some(label) = declared_charset(&String::from_utf8_lossy(bytes)) {
        return strictly(bytes, named(&label)?).map(DecodedText::certain);
    }
    // The characters beyond ASCII that are valid UTF-8, and the bytes that are not.
    let mut good = 0;
    let mut bad = 0;
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        bad += chunk.invalid().len();
    }
    if good >= bad {
        // UTF-8 with some damage, which any other reading would garble throughout.
        return strictly(bytes, UTF_8).map(DecodedText::certain);
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let start = bytes[..valid].iter().rposition(u8::is_ascii_whitespace).unwrap_or(0);
    detector.feed(&bytes[start..bytes.len().min(valid + SAMPLE_BYTES)], bytes.len() <= valid + SAMPLE_BYTES);
    let has_foreign_word = bytes.windows(4).any(|run| run.iter().all(|byte| !byte.is_ascii()));
    let detected = detector.guess(None, Utf8Detection::Deny);
    let guess = if has_dos_branch(bytes) {
        IBM866
    } else if !detected.is_single_byte() || bad >= TELLING_BYTES || has_foreign_word {
        detected
    } else {
        WINDOWS_1252
    };
    let message = format!(
        "the text is not UTF-8 and was read as {}; if letters look wrong, pass `charset` or save it as UTF-8",
        guess.name()
    );
    Ok(DecodedText { text: strictly(bytes, guess)?, warning: Some(Warning::new(WarningCode::InputGuessed, message)) })
}

fn declared_charset(text: &str) -> Option<String> {
    xml::declared_charset(text).or_else(|| dot::declared_charset(text))
}

/// Windows' `tree` writes `└───` in the console's code page. Those all have the same box characters as IBM866, the only
/// one that can be decoded here.
fn has_dos_branch(bytes: &[u8]) -> bool {
    memchr::memmem::find(bytes, b"\xc0\xc4\xc4\xc4").is_some()
}

fn strictly(bytes: &[u8], encoding: &'static Encoding) -> Result<String, Error> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::with_capacity(decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or(0));
    if decoder.decode_to_string_without_replacement(bytes, &mut text, true).0 == DecoderResult::InputEmpty {
        return Ok(text);
    }
    let detail = format!("this is not {}; correct it, or pass the text's `charset`", encoding.name());
    Err(located(Error::new(ErrorCode::Syntax, detail), &text, text.len()))
}
