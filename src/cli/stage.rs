//! A subcommand for each stage, made from its declaration.

use std::path::{Path, PathBuf};

use clap::{ArgMatches, Args, Command, FromArgMatches};
use orthopipe_schemas::{Bundle, Envelope, Kind};

use super::companions::CompanionPaths;
use super::streams::{self, Sink, hush_downstream, warn};
use super::targets::{Picture, protect};
use super::{Failure, flags, measure};
use crate::Input;
use crate::pipeline::check::{CHECK, review};
use crate::pipeline::options::description;
use crate::pipeline::registry::{Declaration, IMPORT, RENDER};
use crate::pipeline::step::{Context, Step};

#[derive(Args)]
struct Source {
    /// The file to read; - is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    input: PathBuf,
}

#[derive(Args)]
struct BundleTarget {
    /// The file to write the bundle to; its JSON view if the name ends in .json [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Writes the JSON view of the bundle
    #[arg(long)]
    json: bool,
}

pub(super) fn command(stage: &Declaration) -> Command {
    let about = description((stage.schema)().as_value());
    let summary = about.lines().next().unwrap_or_default().trim_end_matches('.').to_owned();
    Command::new(stage.name).defer(add_flags).about(summary).long_about(about).after_help(example(stage))
}

fn add_flags(command: Command) -> Command {
    let Ok(stage) = Declaration::named(command.get_name()) else { return command };
    let command = match stage.name {
        name if name == IMPORT.name => BundleTarget::augment_args(CompanionPaths::augment_args(command)),
        name if name == RENDER.name => Picture::augment_args(command),
        _ => BundleTarget::augment_args(command),
    };
    flags::add(Source::augment_args(command), &stage)
}

fn example(stage: &Declaration) -> String {
    let line = match stage.name {
        name if name == IMPORT.name => "import net.graphml | orthopipe inspect".into(),
        name if name == RENDER.name => "draw net.graphml --until place | orthopipe render -o boxes.svg".into(),
        name => format!("{name} before.bundle -o after.bundle\n  orthopipe {name} < before.bundle | orthopipe render"),
    };
    format!("Examples:\n  orthopipe {line}")
}

pub(super) fn run(stage: Declaration, matches: &ArgMatches) -> Result<(), Failure> {
    let mut step = Step::new(stage)?;
    for (option, value) in flags::given(matches)? {
        step.set(option, &value)?;
    }
    step.check_options()?;
    let path = Source::from_arg_matches(matches)?.input;
    if stage.name == RENDER.name {
        return render(&step, &path, &Picture::from_arg_matches(matches)?);
    }
    let target = BundleTarget::from_arg_matches(matches)?;
    let sink = Sink::new(target.output.as_deref());
    if !target.json {
        refuse_terminal(&sink, "or --json")?;
    }
    let is_import = stage.name == IMPORT.name;
    let companions = if is_import { CompanionPaths::from_arg_matches(matches)? } else { CompanionPaths::default() };
    let companions = companions.open(sink.path())?;
    protect(companions.files().into_iter().chain([path.as_path()]), &sink)?;

    let input = &companions.read_with(&path).inspect_err(|failure| {
        if sink.path().is_none() && !target.json {
            hush_downstream(failure);
        }
    })?;
    let bundle = if is_import { Bundle::default() } else { streams::bundle(input)? };
    let state = step.suited_to(&bundle)?.run(&bundle, Context::of(input));
    let state = state.map_err(Failure::at(&input.name))?;
    state.named_warnings().for_each(|warning| warn(format_args!("{}: {warning}", input.name)));
    sink.write(&encode(&state.bundle, &sink, target.json))
}

fn render(step: &Step, path: &Path, picture: &Picture) -> Result<(), Failure> {
    let (sink, format) = (picture.sink(), picture.format()?);
    if format.is_binary() {
        sink.refuse_terminal("use -o FILE")?;
    }
    protect([path], &sink)?;
    let input = &streams::read(path)?;
    let bundle = measure::bundle_or_drawing(input)?;
    warn_of_surprises(input, &bundle);
    let state = step.run(&bundle, Context { format, ..Context::of(input) }).map_err(Failure::at(&input.name))?;
    state.named_warnings().for_each(|warning| warn(format_args!("{}: {warning}", input.name)));
    sink.write(&state.file.unwrap_or_default())
}

/// Any drawing is rendered, to be looked at; but the user should know if it is faulty or ignores an edit.
fn warn_of_surprises(input: &Input, bundle: &Bundle) {
    let Ok(faults) = review(bundle, CHECK).map(|review| review.faults) else { return };
    if let Some(first) = faults.first() {
        let (count, first) = (faults.len(), first.message.named(bundle.get()));
        warn(format_args!("{}: the drawing has faults ({count}; see `orthopipe check`): {first}", input.name));
    }
    let sources = bundle.current(Kind::Drawing).map(Envelope::provenance).into_iter().flat_map(|made| &made.inputs);
    for (name, &hash) in sources {
        if Kind::named(name).and_then(|kind| bundle.latest(kind)).is_some_and(|now| now.hash() != hash) {
            warn(format_args!("{}: the {name} was edited after the drawing was made of it", input.name));
        }
    }
}

pub(super) fn refuse_terminal(sink: &Sink, alternative: &str) -> Result<(), Failure> {
    sink.refuse_terminal(&format!("pipe the bundle into the next stage, or use -o FILE {alternative}"))
}

/// The bundle in the form that `sink`'s name asks for.
pub(super) fn encode(bundle: &Bundle, sink: &Sink, json: bool) -> Vec<u8> {
    if json || sink.extension().as_deref() == Some("json") { bundle.to_json().into_bytes() } else { bundle.encode() }
}
