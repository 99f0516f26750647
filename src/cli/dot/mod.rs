//! `orthopipe dot`: draws for programs that call Graphviz.

mod arguments;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use clap::ArgMatches;
use orthopipe_cache::Scheduler;
use orthopipe_schemas::{Annotations, Bundle, Envelope};

use super::Failure;
use super::streams::{Sink, is_standard_stream, say, warn};
use super::targets::protect;
use crate::pipeline::execute::{Request, execute};
use crate::pipeline::inputs::pictured;
use crate::write::graphviz::{DotFormat, POINTS_PER_INCH};
use crate::write::{self, WriteOptions};
use crate::{Error, Input, Pipeline};
pub(super) use arguments::{Dot, respelt};

/// The release of Graphviz whose flags and formats these are. Callers parse it to learn what they may ask for.
const GRAPHVIZ_VERSION: &str = "2.43.0";

/// Graphviz's resolution for a PNG.
const DOTS_PER_INCH: f64 = 96.0;

impl Dot {
    pub(super) fn run(self, matches: &ArgMatches) -> Result<(), Failure> {
        if self.version {
            say(&format!("dot - graphviz version {GRAPHVIZ_VERSION} (orthopipe {})\n", env!("CARGO_PKG_VERSION")));
            return Ok(());
        }
        if self.outputs.len() > self.languages.len() {
            return Err(Failure::Usage("each -o needs a -T of its own".into()));
        }
        let (pipeline, companions) =
            (self.pipeline(matches)?, self.choice.companions.open(self.outputs.first().map(PathBuf::as_path))?);
        // Nothing is written until all is drawn. Graphs that share a file follow each other in it.
        let mut files: BTreeMap<Option<PathBuf>, Vec<u8>> = BTreeMap::new();
        for path in &self.inputs {
            let input = companions.read_with(path)?;
            for (index, graph) in pipeline.graphs(&input)?.iter().enumerate() {
                let bundle = self.draw(&pipeline.clone().set("graph", graph)?, &input)?;
                let contents = self.render(&bundle, pipeline.look(), &input.name).map_err(Failure::at(&input.name))?;
                for (position, content) in contents.into_iter().enumerate() {
                    let sink = self.sink(path, index, position)?;
                    files.entry(sink.path().map(Into::into)).or_default().extend(content);
                }
            }
        }
        files.iter().try_for_each(|(path, content)| Sink::new(path.as_deref()).write(content))
    }

    fn pipeline(&self, matches: &ArgMatches) -> Result<Pipeline, Failure> {
        let mut pipeline =
            self.choice.pipeline(matches)?.set("from", "dot")?.set("dot-attributes", self.attributes())?;
        if let Some(folder) = self.image_folder.as_ref().filter(|folder| !folder.is_empty()) {
            pipeline = pipeline.set("image-folder", Path::new(folder))?;
        }
        pipeline.check_options()?;
        Ok(pipeline)
    }

    fn draw(&self, pipeline: &Pipeline, input: &Input) -> Result<Bundle, Failure> {
        let request = Request { checked: true, ..Request::new(input, pipeline) };
        let trace = execute(Scheduler::new(None), &[request], &|_| {}).remove(0);
        for (step, passage) in
            trace.0.iter().filter_map(|passage| Some((passage.step?, passage))).filter(|_| self.verbose)
        {
            say(&format!("{} {:.1} ms\n", step.name, passage.report.elapsed.as_secs_f64() * 1000.0));
        }
        trace.warnings().for_each(|warning| self.warn(&input.name, &warning));
        Ok(trace.result().map_err(Failure::at(&input.name))?.map(|last| last.bundle.clone()).unwrap_or_default())
    }

    /// The content for each `-T`.
    fn render(&self, bundle: &Bundle, mut look: WriteOptions, file: &str) -> Result<Vec<Vec<u8>>, Error> {
        if look.scale == WriteOptions::default().scale {
            look.scale = resolution(bundle).unwrap_or(DOTS_PER_INCH) / POINTS_PER_INCH;
        }
        let artifacts = Vec::from_iter(pictured(bundle)?.into_iter().map(Envelope::payload));
        let contents = self.languages.iter().map(|language| {
            if let DotFormat::Picture(format) = language.format {
                write::warnings(format, &artifacts, &look).iter().for_each(|warning| self.warn(file, warning));
            }
            Ok(language.format.write(&artifacts, &look)?)
        });
        contents.collect()
    }

    /// Where the `-T` at `position` goes for the graph at `index` in the file `input`.
    fn sink(&self, input: &Path, index: usize, position: usize) -> Result<Sink, Failure> {
        let language = &self.languages[position];
        let sink = if self.beside {
            let mut name = if is_standard_stream(input) { "noname.gv".into() } else { input.as_os_str().to_owned() };
            name.push(if index == 0 { String::new() } else { format!(".{}", index + 1) });
            name.push(format!(".{}", language.suffix));
            Sink::new(Some(Path::new(&name)))
        } else {
            Sink::new(self.outputs.get(position).map(PathBuf::as_path))
        };
        if matches!(language.format, DotFormat::Picture(format) if format.is_binary()) {
            sink.refuse_terminal("use -o FILE")?;
        }
        protect(self.inputs.iter().chain(&self.choice.companions.positions).map(PathBuf::as_path), &sink)?;
        Ok(sink)
    }

    /// A caller's flags cannot always be changed, so the variable that does the same is named too.
    fn warn(&self, file: &str, warning: &str) {
        let hint = if warning.contains("--image-folder") { " (or set ORTHOPIPE_IMAGE_FOLDER)" } else { "" };
        if !self.quiet {
            warn(format_args!("{file}: {warning}{hint}"));
        }
    }
}

/// The dots per inch that the graph asks for, as far as a PNG can have them.
fn resolution(bundle: &Bundle) -> Option<f64> {
    let attributes = &bundle.get::<Annotations>()?.attributes;
    let dots: f64 = attributes.get("dpi").or(attributes.get("resolution"))?.trim().parse().ok()?;
    (dots > 0.0).then(|| dots.clamp(1.0, 100.0 * POINTS_PER_INCH))
}
