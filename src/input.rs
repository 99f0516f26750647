//! What is to be drawn, and the `import` stage that turns it into artifacts.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use orthopipe_schemas::{
    Annotations, Bundle, EdgeNotes, Envelope, Graph, GroupNotes, Hash, LabelNotes, Message, NodeNotes, Payload,
    PortNotes, Provenance,
};
use orthopipe_stages::Output;

use crate::Error;
use crate::read::{Earlier, IS_ELK_ONLY, Imported, MAX_BYTES, ReadOptions, read};

/// Room enough for all artifacts of the largest graph.
const MAX_BUNDLE_BYTES: u64 = 4 << 30;

/// A graph to draw: the content of a file in any format that [`read`] knows, or a bundle of artifacts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Input {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
    positions: Option<Box<Input>>,
    previous: Option<Box<Input>>,
}

/// What `import` leaves out: for the sake of a stage that does not know it, or since no drawing was found with it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Omission {
    #[default]
    Nothing,
    Groups,
    /// The groups and all other details.
    Details,
    /// The positions of ports, but not their order.
    PortPositions,
    /// All that is asked of ports, of the places of labels and of gaps.
    Rules,
    RulesAndGroups,
}

impl Omission {
    fn drops_groups(self) -> bool {
        matches!(self, Omission::Groups | Omission::Details | Omission::RulesAndGroups)
    }

    fn warning(self) -> Option<String> {
        let what = match self {
            Omission::Groups => "groups are not drawn",
            Omission::Details => "groups, shapes and other details are not drawn",
            _ => return None,
        };
        Some(format!("{what}, because a stage of your own or an outside command does not provide for them"))
    }
}

impl Input {
    /// The content of a file. `name` stands in messages, and its extension is a hint at the format.
    pub fn new(name: impl Into<String>, content: impl Into<Vec<u8>>) -> Input {
        Input { name: name.into(), bytes: content.into(), positions: None, previous: None }
    }

    /// Reads the file at `path`.
    pub fn open(path: impl AsRef<Path>) -> Result<Input, Error> {
        let path = path.as_ref();
        let file = File::open(path).map_err(Error::file(path))?;
        Input::from_reader(path, file)
    }

    /// Reads one byte more than the limit at most, which is enough for the input to be refused.
    pub(crate) fn from_reader(name: &Path, mut reader: impl Read) -> Result<Input, Error> {
        let mut bytes = Vec::new();
        reader.by_ref().take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(Error::file(name))?;
        if bytes.len() > MAX_BYTES && Bundle::recognises(&bytes) {
            reader.take(MAX_BUNDLE_BYTES).read_to_end(&mut bytes).map_err(Error::file(name))?;
        }
        Ok(Input::new(name.display().to_string(), bytes))
    }

    /// A graph built in code. Its nodes are called `n0`, `n1` and so on, its edges `e0`, `e1`; there is no text.
    pub fn from_graph(graph: Graph) -> Result<Input, Error> {
        let (node, edge) = (NodeNotes::default, EdgeNotes::default);
        let annotations = Annotations {
            nodes: graph.nodes.ids().map(|id| NodeNotes { id: format!("n{}", id.0), ..node() }).collect(),
            edges: graph.edges.ids().map(|id| EdgeNotes { id: format!("e{}", id.0), ..edge() }).collect(),
            ports: graph.ports.ids().map(|id| PortNotes { id: format!("p{}", id.0), elk: None }).collect(),
            labels: graph.labels.ids().map(|_| LabelNotes::default()).collect(),
            groups: graph
                .groups
                .ids()
                .map(|id| GroupNotes { id: format!("g{}", id.0), ..Default::default() })
                .collect(),
            ..Annotations::default()
        };
        Input::from_artifacts([graph.into(), annotations.into()])
    }

    /// A graph with its annotations, and perhaps a placement and paths, built in code.
    pub fn from_artifacts(artifacts: impl IntoIterator<Item = Payload>) -> Result<Input, Error> {
        const NAME: &str = "graph";
        Ok(Input::new(NAME, bundle_of(NAME, artifacts)?.encode()))
    }

    /// Takes positions and routes from `positions`, matched by id, and sizes from this input.
    pub fn with_positions(self, positions: Input) -> Input {
        Input { positions: Some(Box::new(positions)), ..self }
    }

    /// Stays close to `previous`, a drawing of an earlier version of the graph, matched by id. It may be a bundle, or
    /// ELK JSON, SVG, DOT, GraphML or draw.io as we write them, or any graph file with positions.
    pub fn with_previous(self, previous: Input) -> Input {
        Input { previous: Some(Box::new(previous)), ..self }
    }

    /// Each file with its role.
    pub(crate) fn files(&self) -> impl Iterator<Item = (&'static str, &Input)> {
        let files =
            [("file", Some(self)), ("positions", self.positions.as_deref()), ("previous", self.previous.as_deref())];
        files.into_iter().filter_map(|(role, file)| Some((role, file?)))
    }

    pub(crate) fn hash(&self) -> Hash {
        Hash::of(&self.bytes)
    }

    pub(crate) fn decode(&self) -> Result<Bundle, Error> {
        Bundle::decode(&self.bytes).map_err(|cause| Error::Bundle { file: self.name.clone(), cause })
    }

    pub(crate) fn import(&self, options: &ReadOptions, omission: Omission) -> Result<Output, Error> {
        let flatten = options.flatten || omission.drops_groups();
        let mut imported = if !IS_ELK_ONLY && Bundle::recognises(&self.bytes) {
            let bundle = self.decode()?;
            match Imported::of_bundle(&bundle, &self.name) {
                Some(imported) => imported,
                None if self.files().count() == 1 => return Ok(unnamed_start(&bundle)),
                None => return Err(self.lacks_ids()),
            }
        } else {
            // Pins wait for the positions.
            let options = ReadOptions { flatten, constraints: Vec::new(), pin: Vec::new(), ..options.clone() };
            read(&self.bytes, &self.name, &options)?
        };
        if let Some(positions) = &self.positions {
            imported.move_to(&positions.earlier(flatten, false)?)?;
        }
        let previous = self.previous.as_ref().map(|previous| previous.earlier(flatten, true)).transpose()?;
        imported.constrain(options, previous.as_ref());
        previous.map_or(Ok(()), |previous| imported.follow(&previous))?;
        let mut output = Output::of(imported.graph).and(imported.annotations);
        output.artifacts.extend(imported.details.into_iter().filter(|_| omission != Omission::Details));
        output.artifacts.extend(imported.placement.map(Payload::from));
        output.artifacts.extend(imported.paths.map(Payload::from));
        Ok(output.warning(imported.warnings.into_iter().chain(omission.warning()).map(|text| Message::new(text, []))))
    }

    /// Where this file has things.
    fn earlier(&self, flatten: bool, is_drawing: bool) -> Result<Earlier, Error> {
        if IS_ELK_ONLY || !Bundle::recognises(&self.bytes) {
            return Ok(Earlier::read(&self.bytes, &self.name, flatten, is_drawing)?);
        }
        let bundle = self.decode()?;
        let imported = Imported::of_bundle(&bundle, &self.name).ok_or_else(|| self.lacks_ids())?;
        Ok(bundle.get().map_or_else(|| Earlier::of_graph(&imported), |drawing| Earlier::of_drawing(&imported, drawing)))
    }

    fn lacks_ids(&self) -> Error {
        Error::stage("import", format!("{} has no annotations, so its nodes cannot be matched by id", self.name))
    }
}

/// What [`Imported::of_bundle`] would give, for a bundle without annotations.
fn unnamed_start(bundle: &Bundle) -> Output {
    let (details, placement, paths) = Imported::start_in(bundle);
    let graph = bundle.get::<Graph>().cloned().map(Payload::from);
    let kept = graph.into_iter().chain(details).chain(placement.map(Payload::from)).chain(paths.map(Payload::from));
    kept.fold(Output::default(), Output::and).warning(dropped_details(bundle))
}

/// A warning for each detail that `bundle` has just lost.
pub(crate) fn dropped_details(bundle: &Bundle) -> impl Iterator<Item = Message> {
    bundle.dropped().iter().map(|dropped| Message::new(dropped.to_string(), []))
}

/// The bundle of `artifacts` that no stage made.
pub(crate) fn bundle_of(name: &str, artifacts: impl IntoIterator<Item = Payload>) -> Result<Bundle, Error> {
    let envelopes = artifacts.into_iter().map(|artifact| Envelope::new(artifact, Provenance::default())).collect();
    Bundle::default().with(envelopes).map_err(|invalid| Error::Bundle { file: name.into(), cause: invalid.into() })
}
