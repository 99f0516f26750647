//! The lock file: the hash of everything that a run read and made.

use std::collections::BTreeMap;

use orthopipe_schemas::Hash;
use serde::{Deserialize, Serialize};

use crate::pipeline::execute::Trace;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Lock {
    version: u32,
    #[serde(default, rename = "run")]
    runs: Vec<LockedRun>,
}

/// One variant of one input.
#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct LockedRun {
    input: String,
    variant: String,
    #[serde(default, rename = "stage")]
    stages: Vec<LockedStage>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct LockedStage {
    name: String,
    /// By kind of artifact, or role of file.
    #[serde(flatten)]
    hashes: BTreeMap<String, Hash>,
}

impl LockedRun {
    pub(super) fn new(input: &str, variant: &str, trace: &Trace<'_>) -> LockedRun {
        let stages = trace.0.iter().enumerate().filter_map(|(position, passage)| {
            let (step, state) = passage.step.zip(passage.report.outcome.state())?;
            let files = state.made.iter().filter(|_| position == 0).flat_map(|made| made.provenance().inputs.clone());
            let artifacts = state.made.iter().map(|made| (made.kind().name().into(), made.hash()));
            let rendered = state.file.iter().map(|file| ("output".into(), Hash::of(file)));
            Some(LockedStage { name: step.name.clone(), hashes: files.chain(artifacts).chain(rendered).collect() })
        });
        LockedRun { input: input.into(), variant: variant.into(), stages: stages.collect() }
    }

    fn key(&self) -> (&str, &str) {
        (&self.input, &self.variant)
    }
}

impl Lock {
    pub(super) fn new(mut runs: Vec<LockedRun>) -> Lock {
        runs.sort_by(|a, b| a.key().cmp(&b.key()));
        Lock { version: VERSION, runs }
    }

    /// The lock as it was read, ready for look-ups.
    pub(super) fn checked(self) -> Result<Lock, String> {
        match self.version {
            VERSION => Ok(Lock::new(self.runs)),
            other => Err(format!("it has version {other}, but this release reads version {VERSION}")),
        }
    }

    pub(super) fn to_toml(&self) -> String {
        let body = toml::to_string(self).expect("a lock is plain data");
        format!("# Written by `orthopipe run`; `orthopipe run --locked` fails if any hash comes out otherwise.\n{body}")
    }

    fn find(&self, key: (&str, &str)) -> Option<&LockedRun> {
        self.runs.binary_search_by(|run| run.key().cmp(&key)).ok().map(|position| &self.runs[position])
    }

    /// Where `run` first departs from the lock. Unless it is `whole`, it may stop early.
    pub(super) fn departure(&self, run: &LockedRun, whole: bool) -> Option<String> {
        let Some(locked) = self.find(run.key()) else { return Some("the lock file has no such run".into()) };
        let Some((now, then)) = run.stages.iter().zip(&locked.stages).find(|(now, then)| now != then) else {
            let unmatched =
                run.stages.get(locked.stages.len()).or(locked.stages.get(run.stages.len()).filter(|_| whole));
            return unmatched.map(|stage| format!("stage {} is not both in this run and in the lock file", stage.name));
        };
        if now.name != then.name {
            return Some(format!("stage {} runs where the lock file has {}", now.name, then.name));
        }
        let mut names = now.hashes.keys().chain(then.hashes.keys());
        let name = names.find(|&name| now.hashes.get(name) != then.hashes.get(name))?;
        let [new, old] =
            [now, then].map(|stage| stage.hashes.get(name).map_or("none".into(), |hash| format!("{hash:.12}")));
        Some(format!("stage {} differs from the lock file: the hash of its {name} is {new}, not {old}", now.name))
    }

    /// A run of this lock that `now` lacks.
    pub(super) fn run_missing_from(&self, now: &Lock) -> Option<(&str, &str)> {
        self.runs.iter().map(LockedRun::key).find(|&key| now.find(key).is_none())
    }
}
