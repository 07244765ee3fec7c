//! The fuzzer's way in.

use super::endpoint::ENDPOINTS;
use super::job::{Format, Job, Wanted};

/// Reads the bytes in every format, and draws them where that succeeds.
pub fn fuzz(bytes: &[u8]) {
    use crate::formats::syntax::{SYNTAXES, Syntax};

    let endpoint = &ENDPOINTS[bytes.len() % ENDPOINTS.len()];
    for syntax in SYNTAXES.map(|(syntax, ..)| Some(syntax)).into_iter().chain([None]) {
        let format = if syntax == Some(Syntax::Elk) { Format::Elk } else { Format::Svg };
        let mut job = Job {
            body: bytes.to_vec(),
            source: Default::default(),
            overrides: Default::default(),
            wanted: Wanted::Only(format),
            scale: None,
            fonts: Default::default(),
            arrival: std::time::Instant::now(),
            max_time: Default::default(),
            cancelled: Default::default(),
        };
        (job.source.syntax, job.source.most_bytes) = (syntax, 1 << 16);
        job.overrides.named.extend((endpoint.name == "grid").then(|| ("cell".to_owned(), "10".to_owned())));
        if let Some(output) =
            endpoint.run(job).ok().filter(|_| format == Format::Elk && endpoint.formats.contains(&format))
        {
            serde_json::from_slice::<serde::de::IgnoredAny>(&output.bytes).expect("an ELK answer is JSON");
        }
    }
}
