//! Generates a flag for each option of a stage.

use std::path::Path;

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint};
use serde_json::{Value, json};

use super::Failure;
use super::constraints::{self, CONSTRAINTS};
use super::sources::ALL_GRAPHS;
use crate::pipeline::options::{OptionSpec, Takes, description};
use crate::pipeline::prices;
use crate::pipeline::registry::{Declaration, IMPORT, RENDER, STAGES};
use crate::pipeline::step::Step;

/// Sets the ids of generated flags apart from those of a command's own.
const ID_PREFIX: &str = "option:";

pub(super) const LAYOUT: &str = "Layout (an option is set in every stage that has it)";

/// Adds the flags of one stage.
pub(super) fn add(command: Command, stage: &Declaration) -> Command {
    let defaults = Step::new(*stage).map(|step| step.options).unwrap_or_default();
    let flags = stage.options().into_iter().map(|spec| {
        let mut note = match defaults.get(&spec.name) {
            None | Some(Value::Null | Value::Bool(false)) => String::new(),
            Some(Value::Array(items)) if items.is_empty() => String::new(),
            Some(Value::String(word)) => format!(" [default: {word}]"),
            Some(value) => format!(" [default: {value}]"),
        };
        if let Some(unit) = prices::unit(stage, &spec.name) {
            note += &format!(" (on `draw`, a factor of {unit})");
        }
        flag(&spec, spec.takes(), &note)
    });
    command.args(flags)
}

/// Adds the flags of all stages, except those whose name the command needs for itself.
pub(super) fn add_all(command: Command, default_note: impl Fn(&str) -> String) -> Command {
    let specs: Vec<_> =
        STAGES.iter().flat_map(|stage| stage.options().into_iter().map(move |spec| (stage, spec))).collect();
    specs.iter().fold(command, |command, (first, spec)| {
        if command.get_arguments().any(|argument| argument.get_long() == Some(&spec.name)) {
            return command;
        }
        let namesakes = || specs.iter().filter(|(_, other)| other.name == spec.name);
        let takes = spec.takes();
        let takes = if namesakes().all(|(_, other)| other.takes() == takes) { takes } else { Takes::Text };
        let mut note = String::new();
        for (stage, _) in namesakes().filter(|(stage, _)| prices::unit(stage, &spec.name).is_some()) {
            note += &format!(", in every stage; `--set {}.{}=N` is in pixels", stage.name, spec.name);
        }
        if spec.name == "graph" && command.get_name() == "draw" {
            note += &format!("; `{ALL_GRAPHS}` draws each into a file of its own");
        }
        note += &default_note(&spec.name);
        let heading = match first.name {
            name if name == IMPORT.name => "Reading",
            name if name == RENDER.name => "The picture",
            _ => {
                note += &format!(" [{}]", Vec::from_iter(namesakes().map(|(stage, _)| stage.name)).join(", "));
                LAYOUT
            }
        };
        command.arg(flag(spec, takes, &note).help_heading(heading))
    })
}

fn flag(spec: &OptionSpec, takes: Takes, note: &str) -> Arg {
    let flag = Arg::new(format!("{ID_PREFIX}{}", spec.name)).long(&spec.name);
    let flag = flag.help(format!("{}{note}", description(&spec.schema).trim_end_matches('.')));
    match takes {
        Takes::Switch => flag.value_name("BOOL").num_args(0..=1).require_equals(true).default_missing_value("true"),
        Takes::Integer => flag.value_name("N").allow_negative_numbers(true),
        Takes::Number => flag.value_name("NUMBER").allow_negative_numbers(true),
        Takes::Text if spec.name.ends_with("-folder") => flag.value_name("DIR").value_hint(ValueHint::DirPath),
        Takes::Text => flag.value_name("TEXT"),
        Takes::Texts => flag.value_name("TEXT").action(ArgAction::Append),
        Takes::Json if spec.name == CONSTRAINTS => flag.value_name("FILE").value_hint(ValueHint::FilePath),
        Takes::Json => flag.value_name("JSON"),
        Takes::Choice(words) => {
            let words = words.into_iter().map(|(word, help)| match help.trim_end_matches('.') {
                "" => PossibleValue::new(word),
                help => PossibleValue::new(word).help(help.to_owned()),
            });
            flag.value_name(spec.name.to_uppercase()).value_parser(PossibleValuesParser::new(words)).ignore_case(true)
        }
    }
}

/// The options that were given as flags, with their text. The file of constraints is read.
pub(super) fn given(matches: &ArgMatches) -> Result<Vec<(&str, Value)>, Failure> {
    let options = matches.ids().filter_map(|id| {
        let option = id.as_str().strip_prefix(ID_PREFIX)?;
        let value = match Vec::from_iter(matches.get_many::<String>(id.as_str())?.map(String::as_str))[..] {
            [file] if option == CONSTRAINTS => constraints::read(Path::new(file)).map(|all| json!(all)),
            [only] => Ok(only.into()),
            ref several => Ok(several.into()),
        };
        Some(value.map(|value| (option, value)))
    });
    options.collect()
}

/// The file that `--constraints` names.
pub(super) fn constraints_file(matches: &ArgMatches) -> Option<&Path> {
    matches.get_one::<String>(&format!("{ID_PREFIX}{CONSTRAINTS}")).map(Path::new)
}
