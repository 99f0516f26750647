//! Graphviz's flags.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{ArgAction, Args};

use crate::cli::settings::Choice;
use crate::write::graphviz::DotFormat;

const ENGINES: [&str; 8] = ["dot", "neato", "fdp", "sfdp", "circo", "twopi", "osage", "patchwork"];

/// Stands in for Graphviz's dot, as the binary also does through a link of that name
#[derive(Args)]
#[command(
    disable_help_flag = true,
    after_help = "\
Examples:
  orthopipe dot -Tsvg net.dot -o net.svg
  orthopipe dot -Tpng -o net.png -Tcmapx -o net.map -Grankdir=LR net.dot"
)]
pub(in crate::cli) struct Dot {
    /// The DOT files, all of whose graphs are drawn; - is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    pub(super) inputs: Vec<PathBuf>,

    #[arg(short = 'T', value_name = "FORMAT", default_value = "dot", value_parser = language, help = format_names())]
    pub(super) languages: Vec<Language>,

    /// The file to write; the first -o goes with the first -T, and so on [default: standard output]
    #[arg(short = 'o', value_name = "FILE")]
    pub(super) outputs: Vec<PathBuf>,

    /// Writes FILE.FORMAT beside each input
    #[arg(short = 'O', conflicts_with = "outputs")]
    pub(super) beside: bool,

    /// The engine, unless the file names one: dot draws in layers, the others compactly
    #[arg(short = 'K', value_name = "ENGINE", default_value = "dot", value_parser = ENGINES)]
    engine: String,

    /// Sets an attribute of the graph
    #[arg(short = 'G', value_name = "NAME=VALUE", value_parser = attribute)]
    graph: Vec<String>,

    /// Sets a default of the nodes
    #[arg(short = 'N', value_name = "NAME=VALUE", value_parser = attribute)]
    node: Vec<String>,

    /// Sets a default of the edges
    #[arg(short = 'E', value_name = "NAME=VALUE", value_parser = attribute)]
    edge: Vec<String>,

    /// Prints no warnings
    #[arg(short = 'q')]
    pub(super) quiet: bool,

    /// Says of each stage how long it took
    #[arg(short = 'v')]
    pub(super) verbose: bool,

    /// The folder below which the images of nodes may be read
    #[arg(long, value_name = "DIR", env = "ORTHOPIPE_IMAGE_FOLDER")]
    pub(super) image_folder: Option<OsString>,

    /// Prints the version, in Graphviz's form
    #[arg(short = 'V', long)]
    pub(super) version: bool,

    /// Prints this list
    #[arg(short = 'h', short_alias = '?', long, action = ArgAction::Help)]
    help: Option<bool>,

    #[command(flatten)]
    pub(super) choice: Choice,
}

impl Dot {
    /// What `-K`, `-G`, `-N` and `-E` say, in DOT.
    pub(super) fn attributes(&self) -> String {
        let [graph, node, edge] = [&self.graph, &self.node, &self.edge].map(|list| list.join(" "));
        format!("graph [layout={} {graph}] node [{node}] edge [{edge}]", self.engine)
    }
}

/// A value of `-T`.
#[derive(Clone)]
pub(super) struct Language {
    pub(super) format: DotFormat,
    /// What `-O` appends, such as `cairo.png` for `png:cairo`.
    pub(super) suffix: String,
}

fn format_names() -> String {
    format!("One of {}", Vec::from_iter(DotFormat::all().map(|(name, _)| name)).join(", "))
}

/// A renderer behind the format makes no difference.
fn language(text: &str) -> Result<Language, String> {
    let mut parts: Vec<_> = text.split(':').collect();
    let found = DotFormat::all().find(|(name, _)| name.eq_ignore_ascii_case(parts[0]));
    let (_, format) = found.ok_or_else(|| format!("orthopipe does not write this format. {}", format_names()))?;
    parts.reverse();
    Ok(Language { format, suffix: parts.join(".").replace(['/', '\\'], "_") })
}

/// `NAME=VALUE` in DOT. A name alone is true.
fn attribute(text: &str) -> Result<String, &'static str> {
    let (name, value) = text.split_once('=').unwrap_or((text, "true"));
    // Graphviz takes the value as if it stood between quotes, so a backslash at its end has nothing to escape.
    let quoted = |text: &str| {
        let pieces = text.split('"').map(|piece| match piece.chars().rev().take_while(|&c| c == '\\').count() % 2 {
            0 => piece.to_owned(),
            _ => format!("{piece}\\"),
        });
        format!("\"{}\"", Vec::from_iter(pieces).join("\\\""))
    };
    if name.is_empty() { Err("expected NAME=VALUE") } else { Ok(format!("{}={}", quoted(name), quoted(value))) }
}

/// The process's `arguments` as those of `orthopipe dot`, if it is called by an engine's name or with that command.
pub(in crate::cli) fn respelt(arguments: &[OsString]) -> Option<Vec<OsString>> {
    let (program, rest) = arguments.split_first()?;
    let (engine, rest) = match Path::new(program).file_stem()?.to_str().filter(|name| ENGINES.contains(name)) {
        Some(engine) => (engine, rest),
        None => ("dot", rest.strip_prefix(&["dot".into()])?),
    };
    // These flags may have a number attached, which clap cannot tell from a file that follows.
    let plain = |word: &OsString| match word.to_str().map(|word| word.trim_end_matches(['0', '1', '2', '3'])) {
        Some("-n") => "--preset=route".into(),
        Some(flag @ ("-q" | "-v")) => flag.into(),
        _ => word.clone(),
    };
    let start = ["orthopipe".into(), "dot".into(), format!("-K{engine}").into()];
    Some(start.into_iter().chain(rest.iter().map(plain)).collect())
}
