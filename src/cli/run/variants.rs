//! Spells out the variants and sweeps of a pipeline file as pipelines.

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::{Map, Value, json};

use super::file::{PipelineFile, Settings};
use crate::cli::companions::CompanionPaths;
use crate::cli::constraints::CONSTRAINTS;
use crate::cli::inspect::plain;
use crate::cli::streams::warn;
use crate::{Error, Pipeline};

const MOST_VARIANTS: usize = 10_000;

/// One pipeline of the file: a named variant at one point of the sweep.
#[derive(Clone)]
pub(super) struct Variant {
    /// The name in the file; empty if the file has no variants.
    pub(super) family: String,
    /// The value of each swept option.
    pub(super) swept: Vec<(String, String)>,
    pub(super) pipeline: Pipeline,
    pub(super) companions: CompanionPaths,
}

impl Variant {
    /// Such as `force-seed-2`. It can be part of a file name.
    pub(super) fn name(&self) -> String {
        let swept = self.swept.iter().flat_map(|(option, value)| [option, value]);
        let words: Vec<_> = [&self.family].into_iter().chain(swept).filter(|word| !word.is_empty()).cloned().collect();
        if words.is_empty() { "default".into() } else { words.join("-").replace(['/', '\\'], "_") }
    }
}

/// For each option that was set, whether any pipeline has it.
type Used = BTreeMap<String, bool>;

/// All variants, with `overrides` set last. An error names its place in the file.
pub(super) fn spell_out(
    file: &PipelineFile,
    folder: &Path,
    overrides: &[(&str, Value)],
) -> Result<Vec<Variant>, Error> {
    let (common, unnamed) = (file.common(), BTreeMap::from([(String::new(), Settings::default())]));
    let (mut variants, mut used) = (Vec::new(), Used::new());
    for (family, own) in if file.variants.is_empty() { &unnamed } else { &file.variants } {
        let layers = [(String::new(), &common), (format!("variants.{family}."), own)];
        let pipeline = pipeline(&layers, folder, &mut used)?;
        let paths = |settings: &Settings| {
            let [positions, previous] =
                [&settings.positions, &settings.previous].map(|path| Some(folder.join(path.as_ref()?)));
            CompanionPaths { positions, previous }
        };
        let companions = paths(own).or(&paths(&common));
        variants.extend(sweep(
            Variant { family: family.clone(), swept: Vec::new(), pipeline, companions },
            &layers,
            &mut used,
        )?);
    }
    for variant in &mut variants {
        if let Some(images) = variant.pipeline.reading().image_folder {
            variant.pipeline.set_where_present("import.image-folder", &folder.join(images).to_string_lossy().into())?;
        }
        for (option, value) in overrides {
            set(&mut variant.pipeline, option, value, &mut used)?;
        }
    }
    for (option, _) in used.iter().filter(|(_, is_used)| !**is_used) {
        warn(format_args!("`{option}` is ignored: no stage of these pipelines has that option"));
    }
    let mut names: Vec<_> = variants.iter().map(Variant::name).collect();
    names.sort();
    match names.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(at("variants")(Error::Setting(format!("two are called `{}`", pair[0])))),
        None => Ok(variants),
    }
}

/// A mistake in the file is bad input, not bad usage.
fn at(place: &str) -> impl Fn(Error) -> Error {
    move |error| Error::stage(place, error)
}

fn set(pipeline: &mut Pipeline, option: &str, value: &Value, used: &mut Used) -> Result<(), Error> {
    *used.entry(option.into()).or_default() |= pipeline.set_where_present(option, value)?;
    Ok(())
}

fn pipeline(layers: &[(String, &Settings)], folder: &Path, used: &mut Used) -> Result<Pipeline, Error> {
    let mut pipeline = Pipeline::default();
    for (place, settings) in layers {
        match (settings.preset, &settings.stages) {
            (Some(_), Some(_)) => return Err(Error::stage(&format!("{place}stages"), "there is also a `preset`")),
            (Some(preset), None) => pipeline = preset.into(),
            (None, Some(entries)) => {
                let steps = entries.iter().enumerate().map(|(position, entry)| {
                    entry.step(None, folder).map_err(at(&format!("{place}stages[{position}]")))
                });
                pipeline =
                    Pipeline::of_steps(steps.collect::<Result<_, _>>()?).map_err(at(&format!("{place}stages")))?;
            }
            (None, None) => {}
        }
    }
    for (place, settings) in layers {
        for (name, entry) in &settings.replace {
            let replaced = entry.step(Some(name), folder).and_then(|step| pipeline.replace_step(name, step));
            replaced.map_err(at(&format!("{place}replace.{name}")))?;
        }
    }
    for (place, settings) in layers {
        for (option, value) in dotted(&settings.options) {
            set(&mut pipeline, &option, value, used).map_err(at(&format!("{place}options")))?;
        }
    }
    let listed = layers.iter().flat_map(|(_, settings)| settings.constraints.clone());
    let constraints = json!(Vec::from_iter(pipeline.reading().constraints.into_iter().chain(listed)));
    pipeline.set(&format!("import.{CONSTRAINTS}"), constraints)
}

fn sweep(start: Variant, layers: &[(String, &Settings)], used: &mut Used) -> Result<Vec<Variant>, Error> {
    let mut axes = BTreeMap::new();
    for (place, settings) in layers {
        axes.extend(
            dotted(&settings.sweep).into_iter().map(|(option, values)| (option, (format!("{place}sweep"), values))),
        );
    }
    let mut points = vec![start];
    for (option, (place, values)) in axes {
        let values = values.as_array().filter(|values| !values.is_empty());
        let values = values.ok_or_else(|| Error::stage(&place, format!("`{option}` needs a list of values")))?;
        if points.len() * values.len() > MOST_VARIANTS {
            return Err(Error::stage(&place, format!("there are more than {MOST_VARIANTS} combinations")));
        }
        let combinations = points.iter().flat_map(|point| values.iter().map(move |value| (point.clone(), value)));
        let next = combinations.map(|(mut point, value)| {
            set(&mut point.pipeline, &option, value, used).map_err(at(&place))?;
            point.swept.push((option.clone(), plain(value)));
            Ok(point)
        });
        points = next.collect::<Result<_, Error>>()?;
    }
    Ok(points)
}

/// The table with `STAGE.OPTION` as one key, however it was written. Those come last, so that they win.
fn dotted(table: &Map<String, Value>) -> Vec<(String, &Value)> {
    let entries = table.iter().flat_map(|(key, value)| match value.as_object() {
        Some(inner) if !key.contains('.') => {
            inner.iter().map(|(name, value)| (format!("{key}.{name}"), value)).collect()
        }
        _ => vec![(key.clone(), value)],
    });
    let mut entries: Vec<_> = entries.collect();
    entries.sort_by_key(|(key, _)| key.contains('.'));
    entries
}
