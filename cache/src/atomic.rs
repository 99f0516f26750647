//! Writes a file so that it is either whole or untouched.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

/// How the name of a file that is still being written begins.
pub(crate) const UNFINISHED_PREFIX: &str = ".orthopipe-unfinished-";

/// Writes `bytes` beside `path` and renames them into place, creating missing folders.
/// A file that is replaced keeps its permissions.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if !folder.is_dir() {
        fs::create_dir_all(folder)?;
    }
    // Opened by hand, since temporary files are otherwise private and their errors name the random path.
    let mut file =
        tempfile::Builder::new().prefix(UNFINISHED_PREFIX).make_in(folder, |path| fs::File::create_new(path))?;
    file.as_file_mut().write_all(bytes)?;
    if let Ok(before) = fs::metadata(path) {
        file.as_file().set_permissions(before.permissions())?;
    }
    file.persist(path)?;
    Ok(())
}
