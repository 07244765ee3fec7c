//! The fuzzer's way in.

use super::endpoint::ENDPOINTS;
use super::job::{Format, Job, Wanted};
use crate::formats::read::Source;
use crate::formats::syntax::Syntax;

/// Enough for any slip in a reader to show, and little enough to keep each run short.
const MOST_UNPACKED_BYTES: usize = 1 << 16;

/// Reads the bytes in every format, and draws them where that succeeds.
pub fn fuzz(bytes: &[u8]) {
    let endpoint = &ENDPOINTS[bytes.len() % ENDPOINTS.len()];
    for syntax in Syntax::ALL.map(Some).into_iter().chain([None]) {
        let format = if syntax == Some(Syntax::Elk) { Format::Elk } else { Format::Svg };
        let mut job = Job {
            body: bytes.to_vec(),
            source: Source { syntax, most_bytes: MOST_UNPACKED_BYTES, ..Source::default() },
            overrides: Default::default(),
            wanted: Wanted::Only(format),
            scale: None,
            fonts: Default::default(),
            arrival: std::time::Instant::now(),
            max_time: Default::default(),
            cancelled: Default::default(),
        };
        if endpoint.name == "grid" {
            job.overrides.set("cell".to_owned(), "10".to_owned());
        }
        if let Ok(output) = endpoint.run(job)
            && format == Format::Elk
            && endpoint.formats.contains(&format)
        {
            serde_json::from_slice::<serde::de::IgnoredAny>(&output.bytes).expect("an ELK answer is JSON");
        }
    }
}
