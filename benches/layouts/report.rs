//! Timing, and Markdown tables.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// The result of `work` and its median time in milliseconds, over as many runs as fit 0.3 s.
pub fn timed<T>(mut work: impl FnMut() -> T) -> (T, f64) {
    let (begun, mut times) = (Instant::now(), Vec::new());
    loop {
        let start = Instant::now();
        let result = black_box(work());
        times.push(start.elapsed());
        if begun.elapsed() > Duration::from_millis(300) {
            times.sort();
            return (result, times[times.len() / 2].as_secs_f64() * 1000.0);
        }
    }
}

/// Two significant digits are all that timings hold.
pub fn ms(time: f64) -> String {
    let magnitude = time.log10().floor() as i32 - 1;
    let unit = 10f64.powi(magnitude);
    format!("{:.*} ms", (-magnitude).max(0) as usize, (time / unit).round() * unit)
}

pub fn head(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

pub fn row(cells: impl IntoIterator<Item = String>) {
    println!("| {} |", Vec::from_iter(cells).join(" | "));
}
