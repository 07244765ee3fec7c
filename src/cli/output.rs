//! Writes a command's result, whole or not at all, and its messages.

use std::fmt::Display;
use std::fs;
use std::io::{self, Write};
use std::path::Path;

/// Unlike `eprintln!`, it does not panic when standard error is closed.
pub fn report(kind: &str, message: &impl Display) {
    _ = writeln!(io::stderr(), "{kind}: {message}");
}

/// Writes to `file`, or to standard output.
pub fn write(file: Option<&Path>, bytes: &[u8]) -> Result<(), String> {
    match file {
        Some(file) => replace(file, bytes).map_err(|error| format!("cannot write {}: {error}", file.display())),
        None => match io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()) {
            // A reader such as `head` has had enough.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(format!("cannot write to standard output: {error}"))
            }
            _ => Ok(()),
        },
    }
}

fn replace(file: &Path, bytes: &[u8]) -> io::Result<()> {
    // A link, device or pipe is written through, not replaced.
    let existing = fs::symlink_metadata(file).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return fs::write(file, bytes);
    }
    let folder = file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Opened by us, so that it gets the usual permissions and not a temporary file's private ones.
    let mut draft = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    draft.write_all(bytes)?;
    if let Some(metadata) = existing {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    draft.persist(file).map(drop).map_err(|failure| failure.error)
}
