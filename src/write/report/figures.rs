//! The metrics that mean something for each kind of artifact.

use orthopipe_schemas::{Drawing, Kind, Paths, Payload};
use orthopipe_stages::quality::metrics;

use crate::write::content::Content;
use crate::write::preview::latest;

/// A name and a value.
pub(super) type Figure = (&'static str, String);

pub(super) fn of(content: &Content<'_>, artifacts: &[&Payload]) -> Vec<Figure> {
    let Content { kind, graph, nesting, drawing, grid, .. } = content;
    let count = |count: usize| count.to_string();
    let groups = nesting.frames.len();
    let mut figures = vec![("nodes", count(graph.nodes.len() - groups)), ("edges", count(graph.edges.len()))];
    figures.extend((groups > 0).then(|| ("groups", count(groups))));
    if *kind == Kind::Graph {
        return figures;
    }
    // The picture's straight lines and fanned-out bundles are no routes to measure.
    let routes = match (kind, latest::<Paths>(artifacts)) {
        (Kind::Drawing, _) => drawing.routes.clone(),
        (Kind::Paths | Kind::Orders, Ok(paths)) => paths.routes.clone(),
        _ => vec![Vec::new(); graph.edges.len()].into(),
    };
    let measured = metrics(graph, &Drawing { routes, ..Drawing::clone(drawing) });
    if matches!(kind, Kind::Paths | Kind::Orders | Kind::Drawing) {
        let crossings = if *kind == Kind::Orders { metrics(graph, drawing).crossings } else { measured.crossings };
        figures.extend([
            ("crossings", crossings.to_string()),
            ("bends", measured.bends.to_string()),
            ("length", format!("{:.0}", measured.length)),
            ("variance", format!("{:.0}", measured.variance)),
        ]);
    }
    figures.extend([("area", format!("{:.0}", measured.area)), ("aspect", format!("{:.2}", measured.aspect))]);
    if *kind == Kind::Drawing {
        figures.push(("delta", format!("{:.1}", measured.delta)));
    }
    if let Some(grid) = grid {
        let sizes = [("channels", grid.channels.len()), ("vertices", grid.vertices.len()), ("links", grid.links.len())];
        figures.extend(sizes.map(|(name, size)| (name, count(size))));
    }
    figures
}
