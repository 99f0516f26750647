//! The graphs that `draw` is to draw: one for each file, or under `--graph all` each graph of each file.

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use super::Failure;
use super::companions::Companions;
use super::targets::stem;
use crate::{Input, Pipeline};

pub(super) const ALL_GRAPHS: &str = "all";

pub(super) struct Source<'a> {
    pub(super) path: &'a Path,
    /// The file, if it was read to count its graphs. Standard input cannot be read again.
    read: Option<Result<Arc<Input>, Failure>>,
    /// Which graph of the file, if it has several to draw.
    graph: Option<String>,
}

impl<'a> Source<'a> {
    /// A file that cannot be read counts as one graph, which fails in its turn.
    pub(super) fn all_of(path: &'a Path, pipeline: &Pipeline, companions: &Companions) -> Vec<Source<'a>> {
        if pipeline.reading().graph.as_deref() != Some(ALL_GRAPHS) {
            return vec![Source { path, read: None, graph: None }];
        }
        let read = companions.read_with(path).map(Arc::new);
        match read.as_ref().ok().and_then(|input| pipeline.graphs(input).ok()) {
            Some(graphs) if graphs.len() > 1 => {
                graphs.into_iter().map(|graph| Source { path, read: Some(read.clone()), graph: Some(graph) }).collect()
            }
            _ => vec![Source { path, read: Some(read), graph: None }],
        }
    }

    pub(super) fn input(&self, companions: &Companions) -> Result<Arc<Input>, Failure> {
        self.read.clone().unwrap_or_else(|| companions.read_with(self.path).map(Arc::new))
    }

    /// `common`, set to read this graph.
    pub(super) fn pipeline<'p>(&self, common: &'p Pipeline) -> Result<Cow<'p, Pipeline>, Failure> {
        Ok(match self.read {
            Some(_) => Cow::Owned(common.clone().set("graph", self.graph())?),
            None => Cow::Borrowed(common),
        })
    }

    pub(super) fn graph(&self) -> Option<&str> {
        self.graph.as_deref()
    }

    /// What messages call it.
    pub(super) fn name(&self, input: &Input) -> String {
        self.graph().map_or_else(|| input.name.clone(), |graph| format!("{} [{graph}]", input.name))
    }

    /// What sets the name of its output apart from those of the file's other graphs.
    pub(super) fn suffix(&self) -> String {
        let is_unsafe = |character: char| !character.is_alphanumeric() && character != '-';
        self.graph().map(|graph| format!("-{}", graph.replace(is_unsafe, "_"))).unwrap_or_default()
    }

    pub(super) fn stem(&self) -> String {
        stem(self.path) + &self.suffix()
    }
}
