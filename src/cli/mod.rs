//! The command line: a file for each command, and a few for what they share.

mod batch;
mod cache;
mod companions;
mod constraints;
mod diff;
mod dot;
mod draw;
mod explain;
mod failure;
mod flags;
mod help;
mod inspect;
mod measure;
mod reference;
mod report;
mod run;
mod settings;
mod sources;
mod stage;
mod streams;
mod suggestions;
mod table;
mod targets;
mod watch;

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{ArgMatches, Args, Command, FromArgMatches, Subcommand};

use crate::pipeline::registry::{Declaration, STAGES};
use failure::Failure;
pub use settings::default_store;

const EXAMPLES: &str = "\
Examples:
  orthopipe draw net.graphml -o net.svg
  orthopipe draw graphs/*.json --out-dir out --to elk
  orthopipe import net.graphml | orthopipe place --with force | orthopipe separate | orthopipe ports |
    orthopipe routing-graph | orthopipe route | orthopipe order | orthopipe nudge | orthopipe render -o net.svg

Exit status: 0 done, 1 bad input or failed run, 2 bad usage.";

/// Worker threads get as much stack as the main thread has on Linux, so that no result depends on which runs it.
const STACK_BYTES: usize = 8 << 20;

#[derive(Args)]
struct Global {
    /// The number of threads [default: one for each core]
    #[arg(short, long, global = true, value_name = "N", display_order = 500)]
    jobs: Option<NonZeroUsize>,
}

#[derive(Subcommand)]
enum Tool {
    Draw(draw::Draw),
    Run(run::Run),
    Dot(dot::Dot),
    Check(measure::Check),
    Metrics(measure::Measure),
    Inspect(inspect::Inspect),
    Diff(diff::Diff),
    Report(report::Report),
    Cache(cache::Cache),
    Preset(reference::PrintPreset),
    Schema(reference::PrintSchema),
    Completions(reference::Completions),
    Man(reference::Man),
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    ExitCode::from(run(&Vec::from_iter(std::env::args_os())))
}

/// Runs the command that `arguments` name, the first being the program, and gives its exit status. Once a process.
pub fn run(arguments: &[OsString]) -> u8 {
    match parse(dot::respelt(arguments).as_deref().unwrap_or(arguments)) {
        Ok(matches) => dispatch(&matches).map_or_else(Failure::report, |()| 0),
        Err(error) => {
            // If that fails, nobody is reading.
            let _ = error.print();
            if error.use_stderr() { 2 } else { 0 }
        }
    }
}

fn parse(arguments: &[OsString]) -> Result<ArgMatches, clap::Error> {
    let command = || command_with(|command| flags::add_all(command, |_| String::new()));
    command().try_get_matches_from(arguments).or_else(|error| match error.kind() {
        ErrorKind::DisplayHelp if arguments.iter().any(|word| word == "-h") => {
            help::brief_command().try_get_matches_from(arguments)
        }
        ErrorKind::DisplayHelp => help::command().try_get_matches_from(arguments),
        _ => Err(suggestions::improved(error, command(), arguments)),
    })
}

/// `add_flags` gives `draw` and `report` the flags of all stages. Generated flags are deferred to the subcommand that
/// is used: a cached run is too short to build them all.
fn command_with(add_flags: fn(Command) -> Command) -> Command {
    Global::augment_args(Tool::augment_subcommands(Command::new("orthopipe")))
        .about("Draws graphs orthogonally, in stages that are cached and can be inspected")
        .version(env!("CARGO_PKG_VERSION"))
        .after_help(EXAMPLES)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .args_override_self(true)
        .mut_subcommand("draw", |draw| draw.defer(add_flags).display_order(0))
        .mut_subcommand("report", |report| report.defer(add_flags))
        .subcommands(STAGES.iter().zip(100..).map(|(stage, rank)| stage::command(stage).display_order(rank)))
}

fn dispatch(matches: &ArgMatches) -> Result<(), Failure> {
    let threads = Global::from_arg_matches(matches)?.jobs.map_or(0, NonZeroUsize::get);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).use_current_thread();
    pool.build_global().map_err(|error| Failure::Failed(format!("cannot start the threads: {error}")))?;

    let (name, own) = matches.subcommand().unwrap_or(("", matches));
    if !Tool::has_subcommand(name) {
        return stage::run(Declaration::named(name)?, own);
    }
    match Tool::from_arg_matches(matches)? {
        Tool::Draw(command) => command.run(own),
        Tool::Run(command) => command.run(),
        Tool::Dot(command) => command.run(own),
        Tool::Check(command) => command.run(),
        Tool::Metrics(command) => command.run(),
        Tool::Inspect(command) => command.run(),
        Tool::Diff(command) => command.run(),
        Tool::Report(command) => command.run(own),
        Tool::Cache(command) => command.run(),
        Tool::Preset(command) => command.run(),
        Tool::Schema(command) => command.run(),
        Tool::Completions(command) => command.run(),
        Tool::Man(command) => command.run(),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_flags_clash() {
        let mut command = super::help::command();
        command.build();
        for subcommand in command.get_subcommands() {
            let mut flags: Vec<_> = subcommand.get_arguments().filter_map(|argument| argument.get_long()).collect();
            flags.sort_unstable();
            assert_eq!(flags.windows(2).find(|pair| pair[0] == pair[1]), None, "in {}", subcommand.get_name());
        }
    }
}
