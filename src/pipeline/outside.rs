//! A stage that another program carries out: the JSON view goes to its standard input, and comes back changed.

use std::collections::BTreeMap;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use orthopipe_cache::Manifest;
use orthopipe_schemas::{Bundle, Envelope, Hash, Kind, Message};
use orthopipe_stages::Output;
use serde_json::json;

use super::inputs::require;
use super::step::{Step, Work};
use crate::Error;

#[derive(Clone, Debug)]
pub(crate) struct OutsideCommand {
    pub(crate) program: String,
    pub(crate) arguments: Vec<String>,
    /// The kinds that it is given, or else all.
    pub(crate) reads: Option<Vec<Kind>>,
    /// Files that it depends on besides those that its arguments name.
    pub(crate) depends: Vec<String>,
    /// Where it runs.
    pub(crate) folder: PathBuf,
}

impl OutsideCommand {
    pub(crate) fn into_step(self, name: &str) -> Step {
        let command: Vec<_> = [&self.program].into_iter().chain(&self.arguments).collect();
        let options = [("command", json!(command)), ("reads", json!(self.reads)), ("depends", json!(self.depends))];
        let options = BTreeMap::from(options.map(|(name, value)| (name.to_owned(), value)));
        Step { name: name.into(), options, work: Work::Outside(self), declaration: None }
    }

    /// What it is given of `bundle`. A detail that it asks for need not be there.
    pub(crate) fn inputs<'a>(&self, bundle: &'a Bundle, stage: &str) -> Result<Vec<&'a Envelope>, Error> {
        let Some(reads) = &self.reads else { return Ok(bundle.all_current().collect()) };
        for &kind in [Kind::Graph].iter().chain(reads).filter(|kind| !kind.is_detail()) {
            require(bundle, kind, stage)?;
        }
        Ok(bundle.all_current().filter(|given| given.kind() == Kind::Graph || reads.contains(&given.kind())).collect())
    }

    /// Adds the identity of its code: the program's size and time, and the content of the files that it names.
    pub(crate) fn describe(&self, manifest: &mut Manifest) -> Result<(), String> {
        let about = self.program_file().and_then(|path| fs::metadata(path).ok());
        let identity = about.map(|about| (about.len(), about.modified().ok()));
        manifest.add("the program", Hash::of(format!("{identity:?}").as_bytes()));
        let named = self.arguments.iter().filter(|argument| self.folder.join(argument).is_file());
        for file in named.chain(&self.depends) {
            let content = fs::read(self.folder.join(file)).map_err(|error| format!("{file}: {error}"))?;
            manifest.add(file, Hash::of(&content));
        }
        Ok(())
    }

    fn program_file(&self) -> Option<PathBuf> {
        if Path::new(&self.program).components().count() > 1 {
            return std::path::absolute(self.folder.join(&self.program)).ok();
        }
        env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(&self.program)).find(|path| path.is_file())
    }

    /// Its output is the last artifact of each kind that it returns, unless that is one of those it was given.
    pub(crate) fn run(&self, bundle: &Bundle) -> Result<Output, String> {
        if cfg!(target_family = "wasm") {
            return Err("WebAssembly cannot run other programs".into());
        }
        let given = bundle.only(self.reads.as_deref().unwrap_or(Kind::ALL));
        let program = &self.program;
        let finished = self.execute(given.to_json().as_bytes());
        let finished = finished.map_err(|error| format!("cannot run `{program}`: {error}"))?;
        let messages = String::from_utf8_lossy(&finished.stderr);
        if !finished.status.success() {
            return Err(format!("`{program}` failed ({})\n{messages}", finished.status).trim_end().into());
        }
        let returned = Bundle::decode_envelopes(&finished.stdout);
        let returned = returned.map_err(|error| format!("the output of `{program}`: {error}"))?;
        let last_of = |&kind| returned.iter().rfind(|envelope| envelope.kind() == kind);
        let changed = Kind::ALL
            .iter()
            .filter_map(last_of)
            .filter(|envelope| given.current(envelope.kind()).is_none_or(|before| before.hash() != envelope.hash()));
        let output = changed.fold(Output::default(), |output, envelope| output.and(envelope.payload().clone()));
        Ok(output.warning(messages.lines().map(|line| Message::new(format!("{program}: {line}"), []))))
    }

    /// The input is a file, since a pipe would need a thread to fill it.
    fn execute(&self, view: &[u8]) -> io::Result<std::process::Output> {
        let mut input = tempfile::tempfile()?;
        input.write_all(view)?;
        input.rewind()?;
        let program = self.program_file().unwrap_or_else(|| self.program.clone().into());
        let folder = Path::new(".").join(&self.folder);
        Command::new(program).args(&self.arguments).current_dir(folder).stdin(Stdio::from(input)).output()
    }
}
