//! What a file holds.

use orthopipe_schemas::{
    Annotations, Artifact, Bundle, Drawing, Graph, IdVec, Kind, NodeId, Paths, Payload, Placement, Rect,
};

use crate::fingerprint::Fingerprint;

/// What a file holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Imported {
    /// All that affects geometry.
    pub graph: Graph,
    /// Names, text, colours and other attributes.
    pub annotations: Annotations,
    /// The further artifacts that describe the graph, such as its nesting. Those that would say nothing are left out.
    pub details: Vec<Payload>,
    /// The boxes, if the file gives every node a position.
    pub placement: Option<Placement>,
    /// The routes, if it has positions and any route. An edge without one has an empty route.
    pub paths: Option<Paths>,
    /// What was ignored or guessed. The sentences do not name the file.
    pub warnings: Vec<String>,
    pub(super) file: String,
    /// The box of each node that the file places.
    pub(super) places: IdVec<NodeId, Option<Rect>>,
    /// The fingerprint that a drawing of ours has of its graph.
    pub(super) recorded_fingerprint: Option<String>,
}

impl Imported {
    /// What a graph file would hold of `bundle`: the graph with its details, and the latest positions and routes.
    pub(crate) fn of_bundle(bundle: &Bundle, file: &str) -> Option<Imported> {
        let (graph, annotations) = (bundle.get::<Graph>()?.clone(), bundle.get::<Annotations>()?.clone());
        let (details, placement, paths) = Imported::start_in(bundle);
        Some(Imported {
            details,
            places: graph.nodes.ids().map(|node| Some(placement.as_ref()?.boxes[node])).collect(),
            warnings: bundle.dropped().iter().map(ToString::to_string).collect(),
            file: file.into(),
            recorded_fingerprint: None,
            graph,
            annotations,
            placement,
            paths,
        })
    }

    /// The details of `bundle`, and its latest positions and routes.
    pub(crate) fn start_in(bundle: &Bundle) -> (Vec<Payload>, Option<Placement>, Option<Paths>) {
        let drawing = bundle.get::<Drawing>();
        // Hints have had their effect on the drawing.
        let is_kept = |kind: Kind| kind.is_detail() && (kind != Kind::Hints || drawing.is_none());
        let details = bundle.all_current().filter(|kept| is_kept(kept.kind())).map(|kept| kept.payload().clone());
        let (placement, paths) = match drawing.cloned() {
            Some(Drawing { boxes, routes, .. }) => (Some(Placement { boxes, flow: None }), Some(Paths { routes })),
            None => (bundle.get().cloned(), bundle.get().cloned()),
        };
        (details.collect(), placement, paths)
    }

    /// A copy of the detail of type `A`, or the one that says nothing.
    pub(crate) fn detail<A: Artifact + Clone + Default>(&self) -> A {
        self.details.iter().find_map(A::of).cloned().unwrap_or_default()
    }

    pub(super) fn set_detail<A: Artifact + Default + PartialEq>(&mut self, detail: A) {
        self.details.retain(|other| other.kind() != A::KIND);
        self.details.extend((detail != A::default()).then(|| detail.into()));
    }

    pub(super) fn fingerprint(&self) -> Fingerprint {
        Fingerprint::of(&self.graph, &self.annotations, &self.detail(), &self.detail(), &self.detail())
    }
}
