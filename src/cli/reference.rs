//! The commands that print what the program knows: presets, schemas, completions and man pages.

use std::path::PathBuf;

use clap::Args;
use clap::builder::PossibleValuesParser;
use orthopipe_schemas::{Bundle, Kind};

use super::help::command;
use super::settings::preset_parser;
use super::streams::{print, write_file};
use super::{Failure, run};
use crate::Preset;

/// Prints a preset as a pipeline file, to start your own from
#[derive(Args)]
#[command(after_help = "Examples:\n  orthopipe preset force > orthopipe.toml")]
pub(super) struct PrintPreset {
    /// The preset
    #[arg(default_value_t, value_parser = preset_parser())]
    name: Preset,
}

impl PrintPreset {
    pub(super) fn run(self) -> Result<(), Failure> {
        const FILES: &str = "inputs = [\"graphs/*\"]\noutputs = [\"out/{name}.svg\"]\nmetrics = \"out/metrics.csv\"\n";
        print(format!("# The preset {}, for `orthopipe run`.\n{FILES}\n{}", self.name, self.name.to_toml()))
    }
}

/// Prints the JSON Schema of an artifact, of a bundle's JSON view or of the pipeline file
#[derive(Args)]
#[command(after_help = "Examples:\n  orthopipe schema placement")]
pub(super) struct PrintSchema {
    /// What to print the schema of
    #[arg(value_parser = PossibleValuesParser::new(Kind::ALL.iter().map(|kind| kind.name()).chain(["bundle", "pipeline"])))]
    name: String,
}

impl PrintSchema {
    pub(super) fn run(self) -> Result<(), Failure> {
        let schema = match Kind::named(&self.name) {
            Some(kind) => kind.schema(),
            None if self.name == "bundle" => Bundle::schema(),
            None => run::schema(),
        };
        print(format!("{:#}\n", schema.as_value()))
    }
}

/// Prints the completion script for a shell
#[derive(Args)]
#[command(
    after_help = "Examples:\n  orthopipe completions bash > ~/.local/share/bash-completion/completions/orthopipe"
)]
pub(super) struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Completions {
    pub(super) fn run(self) -> Result<(), Failure> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command(), "orthopipe", &mut script);
        print(script)
    }
}

/// Prints the man page
#[derive(Args)]
#[command(after_help = "Examples:\n  orthopipe man | man -l -\n  orthopipe man --out-dir ~/.local/share/man/man1")]
pub(super) struct Man {
    /// Writes it into this folder, together with a page for each subcommand
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
}

impl Man {
    pub(super) fn run(self) -> Result<(), Failure> {
        let mut root = command().disable_help_subcommand(true);
        root.build();
        let mut pending = vec![&root];
        while let Some(command) = pending.pop() {
            let (man, mut page) = (clap_mangen::Man::new(command.clone()), Vec::new());
            man.render(&mut page).expect("memory takes any bytes");
            let Some(folder) = &self.out_dir else { return print(page) };
            write_file(&folder.join(man.get_filename()), &page)?;
            pending.extend(command.get_subcommands());
        }
        Ok(())
    }
}
