//! The zip archive that holds a workbook's parts, and the bound on what is unpacked from it.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use crate::formats::reading::encoding;
use crate::formats::reading::xml::XmlReader;
use crate::support::error::{Error, ErrorCode, quoted};
use crate::support::memory::{self, Use};

pub struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    most_bytes: usize,
    unpacked_bytes: usize,
}

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8], most_bytes: usize) -> Result<Self, Error> {
        let archive = ZipArchive::new(Cursor::new(bytes)).map_err(|_| damaged("it is no whole zip archive"))?;
        Ok(Self { archive, most_bytes, unpacked_bytes: 0 })
    }

    /// Has `read` read the part of this name. People know nothing of its lines, so an error has none.
    pub fn read_xml<T>(
        &mut self,
        name: &str,
        read: impl FnOnce(&mut XmlReader) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let bytes = self.unpack(name)?;
        let outcome = encoding::decode(bytes, Some("utf-8")).and_then(|part| read(&mut XmlReader::new(&part.text)));
        outcome.map_err(|error| match error.code {
            ErrorCode::Syntax => damaged(&format!("in {}, {}", quoted(name), error.detail)),
            _ => Error { line: None, column: None, pointer: None, ..error },
        })
    }

    /// The size that the archive states is checked first, and no more than that is unpacked.
    fn unpack(&mut self, name: &str) -> Result<Vec<u8>, Error> {
        let unreadable = || damaged(&format!("its part {} cannot be unpacked", quoted(name)));
        let part = self.archive.by_name(name).map_err(|_| unreadable())?;
        let size = usize::try_from(part.size()).unwrap_or(usize::MAX);
        self.unpacked_bytes = self.unpacked_bytes.saturating_add(size);
        if self.unpacked_bytes > self.most_bytes {
            let detail = format!(
                "unpacked, the workbook is over {} bytes; save the sheet as CSV, which is far smaller",
                self.most_bytes
            );
            return Err(Error::new(ErrorCode::BodyTooLarge, detail));
        }
        memory::claim(Use::Body, self.unpacked_bytes)?;
        let mut bytes = Vec::new();
        // The checksum is compared only when the end is read.
        part.take(size as u64 + 1).read_to_end(&mut bytes).map_err(|_| unreadable())?;
        if bytes.len() == size { Ok(bytes) } else { Err(unreadable()) }
    }
}

fn damaged(reason: &str) -> Error {
    Error::new(ErrorCode::Syntax, format!("this Excel workbook is damaged ({reason}); save it again, or as CSV"))
}
