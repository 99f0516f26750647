//! One offline HTML page that steps through the stages of a run.

mod figures;

use std::fmt::{self, Display, Formatter};
use std::time::Duration;

use orthopipe_schemas::Payload;

use super::content::Content;
use super::svg::Svg;
use super::xml::Escaped;
use super::{Theme, WriteError, WriteOptions};
use figures::Figure;

/// Lets the page load nothing, wherever it is opened.
const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// What one stage of a run did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReportStep<'a> {
    /// The stage's name.
    pub stage: String,
    /// The artifacts that this stage wrote.
    pub made: Vec<&'a Payload>,
    /// Its options, shown as they are.
    pub options: String,
    /// How long it took, if that is known.
    pub time: Option<Duration>,
    /// Whether its artifacts came from the store.
    pub cached: bool,
    /// Its warnings.
    pub warnings: Vec<String>,
}

impl<'a> ReportStep<'a> {
    /// The step in which `stage` wrote `made`.
    pub fn new(stage: &str, made: Vec<&'a Payload>) -> ReportStep<'a> {
        ReportStep {
            stage: stage.into(),
            made,
            options: String::new(),
            time: None,
            cached: false,
            warnings: Vec::new(),
        }
    }

    fn timing(&self) -> String {
        let time = self.time.map(|time| match time.as_secs_f64() {
            seconds if seconds < 1.0 => format!("{:.1} ms", seconds * 1000.0),
            seconds => format!("{seconds:.2} s"),
        });
        time.into_iter().chain(self.cached.then(|| "cached".into())).collect::<Vec<_>>().join(", ")
    }
}

/// A self-contained page with a picture, the metrics and the time of each of `steps`, which are in the order run.
pub fn report(title: &str, steps: &[ReportStep<'_>], options: &WriteOptions) -> Result<String, WriteError> {
    let mut artifacts = Vec::new();
    let mut sheets = Vec::new();
    for step in steps {
        artifacts.extend(&step.made);
        let content = Content::of_stage(&artifacts)?;
        let mut scene = content.scene(options)?;
        let background = scene.palette.background.to_string();
        scene.background = None;
        let (picture, figures) = (Svg::new(&scene).to_string(), figures::of(&content, &artifacts));
        sheets.push(Sheet { step, kind: content.kind.name(), picture, background, figures });
    }
    Ok(Page { title, theme: options.theme, sheets }.to_string())
}

struct Page<'a> {
    title: &'a str,
    theme: Theme,
    sheets: Vec<Sheet<'a>>,
}

/// What the page shows of one step.
struct Sheet<'a> {
    step: &'a ReportStep<'a>,
    kind: &'static str,
    picture: String,
    background: String,
    figures: Vec<Figure>,
}

impl Display for Page<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let (title, theme) = (Escaped(self.title), if self.theme == Theme::Dark { "dark" } else { "light" });
        writeln!(out, "<!DOCTYPE html>\n<html lang=\"en\" class=\"{theme}\">\n<head>\n<meta charset=\"utf-8\">")?;
        writeln!(out, "<meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">")?;
        writeln!(out, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
        writeln!(out, "<title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>", include_str!("page.css"))?;
        writeln!(out, "<nav aria-label=\"Stages\">\n<h1>{title}</h1>")?;
        for Sheet { step, kind, .. } in &self.sheets {
            let (stage, timing) = (Escaped(&step.stage), step.timing());
            writeln!(out, "<button><b>{stage}</b><span class=\"time\">{timing}</span><small>{kind}</small></button>")?;
        }
        writeln!(out, "<p>Arrow keys: step<br>Drag: pan<br>Wheel, + and &minus;: zoom<br>0: fit</p>\n</nav>\n<main>")?;
        self.sheets.iter().try_for_each(|sheet| sheet.fmt(out))?;
        writeln!(out, "{}</main>", include_str!("viewer.html"))?;
        writeln!(out, "<script>\n{}</script>\n</body>\n</html>", include_str!("page.js"))
    }
}

impl Display for Sheet<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let step = self.step;
        writeln!(out, "<section hidden data-background=\"{}\">", self.background)?;
        writeln!(out, "<h2>{} <code>{}</code></h2>\n<dl>", Escaped(&step.stage), Escaped(&step.options))?;
        let time = Some(("time", step.timing())).filter(|(_, timing)| !timing.is_empty());
        for (name, value) in self.figures.iter().chain(&time) {
            writeln!(out, "<div><dt>{name}</dt><dd>{value}</dd></div>")?;
        }
        writeln!(out, "</dl>")?;
        for warning in &step.warnings {
            writeln!(out, "<p class=\"warning\">{}</p>", Escaped(warning))?;
        }
        // Only the current picture is in the document, which keeps ids unique and large pages quick.
        writeln!(out, "<template>{}</template>\n</section>", self.picture)
    }
}
