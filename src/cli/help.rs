//! The help of the commands that take the flags of all stages. It is built only when it is asked for.

use std::io::{self, IsTerminal};

use clap::{Arg, ArgAction, Command};
use serde_json::Value;

use super::inspect::plain;
use super::{command_with, flags};
use crate::pipeline::options::canonical;
use crate::pipeline::prices;
use crate::{Pipeline, Preset};

/// What `-h` lists, in few words.
const ESSENTIALS: [(&str, &str); 11] = [
    ("output", "The file to write; its extension picks the format"),
    ("to", "svg, png, pdf, elk, drawio, graphml, dot, tglf or tikz"),
    ("out-dir", "The folder to write to, for several graphs"),
    ("preset", "auto, fast, best, force, hybrid1, hybrid2 or route"),
    ("direction", "The way in which edges flow: down, up, right or left"),
    ("delta", "The least distance between things, in pixels"),
    ("seed", "Gives another drawing of the same graph"),
    ("watch", "Draws again whenever the input is saved"),
    ("theme", "light or dark"),
    ("explain", "Says which stages ran, and why"),
    ("help", "Lists every option, with its default"),
];

/// The whole command line, with the defaults of the stages' options.
pub(super) fn command() -> Command {
    // Lines are wrapped for people, and left whole for `grep`.
    let command = command_with(documented);
    if io::stdout().is_terminal() { command.max_term_width(120) } else { command.term_width(0) }
}

/// The same, but `draw` and `report` show only their essentials.
pub(super) fn brief_command() -> Command {
    command_with(brief).term_width(0)
}

fn documented(command: Command) -> Command {
    let presets: Vec<_> = Preset::ALL.iter().map(|&preset| (preset, Pipeline::from(preset))).collect();
    let command = flags::add_all(command, |option| default_note(option, &presets));
    let last = command.get_arguments().filter(|flag| matches!(flag.get_help_heading(), Some(RUNNING | STORE)));
    let last: Vec<_> = last.map(|flag| flag.get_id().clone()).collect();
    // Touching an argument moves it, and so its heading, to the end.
    let command = last.into_iter().fold(command, |command, id| command.mut_arg(id, |flag| flag));
    let text =
        format!("Prints this list; -h only the essentials, `orthopipe help {}` also each value", command.get_name());
    let help = Arg::new("help").short('h').long("help").action(ArgAction::HelpShort).help(text);
    command.disable_help_flag(true).arg(help.help_heading(None))
}

pub(super) const RUNNING: &str = "Which stages run";
pub(super) const STORE: &str = "The store";

fn brief(command: Command) -> Command {
    let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let example = examples.lines().find(|line| line.starts_with("  orthopipe")).unwrap_or_default();
    let command = documented(command).after_help(format!("Example:\n{example}"));
    command.mut_args(|flag| {
        let essential = ESSENTIALS.iter().zip(0..).find(|((name, _), _)| flag.get_long() == Some(name));
        match essential {
            Some(((_, text), rank)) => {
                let flag = flag.help(text).help_heading(None).display_order(rank);
                let takes_value = flag.get_action().takes_values();
                flag.hide_possible_values(takes_value).hide_default_value(takes_value)
            }
            None => {
                let is_named = !flag.is_positional();
                flag.hide(is_named)
            }
        }
    })
}

/// Such as ` [default: 5; 3 under force, route]`.
fn default_note(option: &str, presets: &[(Preset, Pipeline)]) -> String {
    let mut values: Vec<(Value, Vec<&str>)> = Vec::new();
    for (preset, pipeline) in presets {
        let Some(value) = shared_value(option, pipeline) else { continue };
        match values.iter_mut().find(|(other, _)| *other == value) {
            Some((_, names)) => names.push(preset.name()),
            None => values.push((value, vec![preset.name()])),
        }
    }
    let mut values = values.iter();
    let Some((first, _)) = values.next() else { return String::new() };
    let others: String =
        values.map(|(value, names)| format!("; {} under {}", plain(value), names.join(", "))).collect();
    let is_empty = first.as_array().is_some_and(Vec::is_empty);
    let is_unset = (is_empty || matches!(first, Value::Null | Value::Bool(false))) && others.is_empty();
    if is_unset { String::new() } else { format!(" [default: {}{others}]", plain(first)) }
}

/// The value of `option` in `pipeline`, as it would be given without a stage's name.
fn shared_value(option: &str, pipeline: &Pipeline) -> Option<Value> {
    pipeline.steps.iter().chain([&pipeline.render]).find_map(|step| {
        let value = step.options.get(option)?;
        let factor = prices::unit(&step.declaration?, option).zip(value.as_f64()).map(|(unit, pixels)| pixels / unit);
        Some(factor.map_or_else(|| value.clone(), |factor| canonical(factor.into())))
    })
}
