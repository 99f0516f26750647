//! Files and standard streams, with Unix manners.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use orthopipe_cache::write_atomically;
use orthopipe_schemas::{Bundle, DecodeError};

use super::Failure;
use crate::input::dropped_details;
use crate::{Error, Input};

const STANDARD_INPUT: &str = "standard input";

/// What a stage passes on after saying that the stage before it failed, so that the rest of the pipe is silent.
const ALREADY_REPORTED: &[u8] = b"\x89ORTHOPIPE: an earlier stage failed\n";

/// Writes to standard error. If that is closed, there is nobody to tell.
pub(super) fn say(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub(super) fn warn(warning: impl fmt::Display) {
    say(&format!("warning: {warning}\n"));
}

pub(super) fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// Reads the file at `path`, or standard input for `-`.
pub(super) fn read(path: &Path) -> Result<Input, Failure> {
    if !is_standard_stream(path) {
        return Ok(Input::open(path)?);
    }
    if io::stdin().is_terminal() {
        return Err(Failure::Usage("there is no input: name a file, or pipe one in (see --help)".into()));
    }
    let input = Input::from_reader(Path::new(STANDARD_INPUT), io::stdin().lock())?;
    match &input.bytes[..] {
        [] => Err(nothing_came()),
        ALREADY_REPORTED => Err(Failure::Reported),
        _ => Ok(input),
    }
}

fn nothing_came() -> Failure {
    Failure::Failed(format!("{STANDARD_INPUT} is empty; did the command before this one fail?"))
}

/// Keeps the stages further down a pipe from repeating that nothing came.
pub(super) fn hush_downstream(failure: &Failure) {
    #[cfg(unix)]
    let is_pipe = {
        use std::os::unix::fs::FileTypeExt;
        fs::metadata("/dev/stdout").is_ok_and(|about| about.file_type().is_fifo())
    };
    #[cfg(not(unix))]
    let is_pipe = false;
    if is_pipe && [nothing_came(), Failure::Reported].contains(failure) {
        let _ = print(ALREADY_REPORTED);
    }
}

/// The bundle in `input`, with a hint where it is something else.
pub(super) fn bundle(input: &Input) -> Result<Bundle, Failure> {
    let bundle = input.decode().map_err(|error| match error {
        Error::Bundle { file, cause: DecodeError::NotABundle } => Failure::Failed(format!(
            "{file}: expected a bundle of artifacts; `orthopipe import` makes one of a graph file"
        )),
        error => error.into(),
    })?;
    dropped_details(&bundle).for_each(|warning| warn(format_args!("{}: {warning}", input.name)));
    Ok(bundle)
}

pub(super) fn print(bytes: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    out.write_all(bytes.as_ref()).and_then(|()| out.flush()).map_err(write_failure(Path::new("standard output")))
}

fn write_failure(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| match error.kind() {
        ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::Failed(format!("cannot write {}: {error}", path.display())),
    }
}

/// Where output goes: a file, or else standard output.
#[derive(Clone, Debug)]
pub(super) struct Sink(Option<PathBuf>);

impl Sink {
    pub(super) fn new(path: Option<&Path>) -> Sink {
        Sink(path.filter(|path| !is_standard_stream(path)).map(Into::into))
    }

    pub(super) fn path(&self) -> Option<&Path> {
        self.0.as_deref()
    }

    pub(super) fn extension(&self) -> Option<String> {
        Some(self.path()?.extension()?.to_string_lossy().to_lowercase())
    }

    pub(super) fn refuse_terminal(&self, advice: &str) -> Result<(), Failure> {
        match self.0.is_none() && io::stdout().is_terminal() {
            true => Err(Failure::Usage(format!("binary output is not written to a terminal; {advice}"))),
            false => Ok(()),
        }
    }

    pub(super) fn write(&self, bytes: &[u8]) -> Result<(), Failure> {
        self.path().map_or_else(|| print(bytes), |path| write_file(path, bytes))
    }
}

/// Replaces a file whole or not at all. Links are followed; devices and pipes are simply written to.
pub(super) fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let written = match fs::metadata(path) {
        Ok(about) if !about.is_file() || path.starts_with("/dev/stdout") || path.starts_with("/dev/fd") => {
            fs::File::options().append(true).open(path).and_then(|mut stream| stream.write_all(bytes))
        }
        Ok(about) if about.permissions().readonly() => Err(ErrorKind::PermissionDenied.into()),
        // Replacing a file makes some file systems flush, which takes a good part of a cached run.
        Ok(about) if about.len() == bytes.len() as u64 && touch_if_equal(path, bytes).unwrap_or(false) => Ok(()),
        Ok(_) => fs::canonicalize(path).and_then(|real| write_atomically(&real, bytes)),
        Err(_) => write_atomically(path, bytes),
    };
    written.map_err(write_failure(path))
}

/// Whether the file holds `bytes` already. It then counts as written now, so that `make` sees it as fresh.
fn touch_if_equal(path: &Path, bytes: &[u8]) -> std::io::Result<bool> {
    let is_equal = fs::read(path)? == bytes;
    if is_equal {
        fs::File::open(path)?.set_modified(std::time::SystemTime::now())?;
    }
    Ok(is_equal)
}
