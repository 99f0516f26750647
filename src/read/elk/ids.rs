//! The full ids of ELK's options, each with its older ones, and which of them orthopipe follows.

pub(super) type Ids = &'static [&'static str];

macro_rules! followed {
    ($($name:ident = $id:literal $(or $kieler:literal)?;)*) => {
        $(pub(super) const $name: Ids = &[concat!("org.eclipse.elk.", $id) $(, concat!("de.cau.cs.kieler.", $kieler))?];)*
        const FOLLOWED: &[Ids] = &[$($name),*];
    };
}

followed! {
    ALGORITHM = "algorithm" or "algorithm";
    DIRECTION = "direction" or "direction";
    PADDING = "padding";
    POSITION = "position" or "position";
    BOX_GAP = "spacing.nodeNode" or "spacing";
    LAYER_GAP = "layered.spacing.nodeNodeBetweenLayers";
    EDGE_GAP = "spacing.edgeEdge";
    EDGE_GAP_BETWEEN_LAYERS = "layered.spacing.edgeEdgeBetweenLayers";
    BASE_GAP = "layered.spacing.baseValue";
    MERGE_EDGES = "layered.mergeEdges";
    LAYER_CONSTRAINT = "layered.layering.layerConstraint" or "klay.layered.layerConstraint";
    PARTITIONING = "partitioning.activate";
    PARTITION = "partitioning.partition";
    MODEL_ORDER = "layered.considerModelOrder.strategy";
    FIRM_MODEL_ORDER = "layered.crossingMinimization.forceNodeModelOrder";
    NO_MODEL_ORDER = "layered.considerModelOrder.noModelOrder";
    PINNED = "stress.fixed";
    SIZE_CONSTRAINTS = "nodeSize.constraints" or "sizeConstraint";
    LEAST_SIZE = "nodeSize.minimum";
    PORT_CONSTRAINTS = "portConstraints" or "portConstraints";
    PORT_SIDE = "port.side" or "portSide";
    PORT_INDEX = "port.index" or "portIndex";
    PORT_ANCHOR = "port.anchor" or "portAnchor";
    PORT_STANDOFF = "port.borderOffset" or "offset";
    NODE_LABEL_PLACE = "nodeLabels.placement" or "nodeLabelPlacement";
    PORT_LABEL_PLACE = "portLabels.placement" or "portLabelPlacement";
    EDGE_LABEL_PLACE = "edgeLabels.placement" or "edgeLabelPlacement";
    EDGE_COORDS = "json.edgeCoords";
    SHAPE_COORDS = "json.shapeCoords";
}

/// Options that ask for nothing but what orthopipe does anyway: with this value, or with any.
const HARMLESS: &[(&str, Option<&str>)] = &[
    ("hierarchyHandling", Some("INCLUDE_CHILDREN")),
    ("hierarchyHandling", Some("INHERIT")),
    ("resolvedAlgorithm", None),
    ("junctionPoints", None),
    ("debugMode", None),
    ("animate", None),
    ("progressBar", None),
    ("validateGraph", None),
    ("validateOptions", None),
    ("zoomToFit", None),
    ("edgeRouting", Some("ORTHOGONAL")),
    ("separateConnectedComponents", Some("true")),
    ("noLayout", Some("false")),
    ("interactive", Some("false")),
];

/// Among `properties`, which may as well hold the user's data, these are ELK's even without its prefix.
const WITHOUT_PREFIX: &[&str] = &[
    "layered.",
    "spacing.",
    "layering.",
    "partitioning.",
    "nodePlacement.",
    "crossingMinimization.",
    "cycleBreaking.",
    "portAlignment",
    "layerConstraint",
    "edgeRouting",
    "aspectRatio",
    "noLayout",
    "mergeEdges",
];

/// Whether `key` is a tail of the dotted `id`.
pub(super) fn names(key: &str, id: &str) -> bool {
    id.strip_suffix(key.trim()).is_some_and(|head| head.is_empty() || head.ends_with('.'))
}

/// Whether `key`, in the `table` of that name, would change ELK's layout and does not change ours.
pub(super) fn is_unfollowed(table: &str, key: &str, value: &str) -> bool {
    let prefixes = ["elk.", "org.eclipse.elk.", "de.cau.cs.kieler."].iter().chain(WITHOUT_PREFIX);
    let is_elks = table == "layoutOptions" || prefixes.into_iter().any(|prefix| key.starts_with(prefix));
    let is_harmless = |(id, only): &(&str, Option<&str>)| {
        only.is_none_or(|only| only.eq_ignore_ascii_case(value)) && names(key, &format!("org.eclipse.elk.{id}"))
    };
    is_elks
        && !key.starts_with("orthopipe.")
        && !FOLLOWED.iter().copied().flatten().any(|id| names(key, id))
        && !HARMLESS.iter().any(is_harmless)
}
