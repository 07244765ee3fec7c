//! Hands log lines to a thread that writes them, so that a closed or unread standard error cannot stop the service.
//!
//! tracing-appender does much the same, but it does not count failed writes, and when its queue is full at exit it
//! prints to standard output, which may be the same unread pipe.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{SyncSender, sync_channel};
use std::time::{Duration, Instant};

use prometheus_client::metrics::counter::Counter;

/// About a megabyte: enough to ride out a reader's pause.
const MOST_WAITING_LINES: usize = 4096;
/// A reader that is gone must not keep the process from ending.
const FLUSH_PATIENCE: Duration = Duration::from_secs(1);

pub struct LogQueue {
    sender: SyncSender<Vec<u8>>,
    unwritten: Arc<AtomicUsize>,
    /// Lines that found the queue full, or could not be written.
    pub dropped: Counter,
}

impl LogQueue {
    pub fn start(mut sink: impl Write + Send + 'static) -> io::Result<Self> {
        let (sender, lines) = sync_channel::<Vec<u8>>(MOST_WAITING_LINES);
        let queue = Self { sender, unwritten: Arc::default(), dropped: Counter::default() };
        let (unwritten, dropped) = (queue.unwritten.clone(), queue.dropped.clone());
        std::thread::Builder::new().name("log".into()).spawn(move || {
            for line in lines {
                if sink.write_all(&line).is_err() {
                    dropped.inc();
                }
                unwritten.fetch_sub(1, Ordering::Relaxed);
            }
        })?;
        Ok(queue)
    }

    /// Gives the last lines a moment to be written before the process ends.
    pub fn wait_until_written(&self) {
        let started = Instant::now();
        while self.unwritten.load(Ordering::Relaxed) > 0 && started.elapsed() < FLUSH_PATIENCE {
            std::thread::sleep(Duration::from_millis(1));
        }
    }
}

/// tracing writes each line in one call.
impl Write for &LogQueue {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        self.unwritten.fetch_add(1, Ordering::Relaxed);
        if self.sender.try_send(line.to_vec()).is_err() {
            self.unwritten.fetch_sub(1, Ordering::Relaxed);
            self.dropped.inc();
        }
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
