//! The shapes of nodes, and the edges that end on them.

use orthopipe::read::{ReadOptions, read};
use orthopipe::write::OutputFormat;
use orthopipe_schemas::{Artifact, Dialect, Edge, EdgeNotes, NodeId, Outlines, PX, Point, Rect, Shape, Side, Size};
use serde_json::json;

use crate::dot::{NEATO, rendered_texts};
use crate::drawio::in_mxgraph;
use crate::staged::Staged;
use crate::tikz::compiled;
use crate::tools::{Bench, CHROMIUM, assert_near};

const MERMAID: &str = "stadium delay curv-trap bow-rect fr-rect lin-rect div-rect win-pane tag-rect st-rect sl-rect \
    notch-rect notch-pent hex lean-r lean-l trap-b trap-t odd cyl lin-cyl h-cyl bucket doc lin-doc tag-doc docs flag \
    browser console person datastore brace brace-r braces circle dbl-circ diam tri flip-tri cloud bang sm-circ \
    fr-circ cross-circ fork bolt";
const GRAPHVIZ: &str = "ellipse egg Msquare Mcircle Mdiamond octagon doubleoctagon tripleoctagon house invhouse cds \
    rarrow larrow note tab folder box3d component underline star pentagon septagon";
const YED: &str = "fatarrow fatarrow2 star6 star8 flowchart.loopLimitEnd flowchart.networkMessage \
    flowchart.sequentialData flowchart.annotation";

/// A row of the shapes that `dialect` calls `names`, at their own size, each with an edge into each side.
fn row(dialect: Dialect, names: &str) -> Staged {
    let mut staged = Staged::default();
    for (index, name) in (0..).zip(names.split_whitespace()) {
        let shape = Shape::named(dialect, name).unwrap();
        let area = Rect::new(Point::new(index * 250 * PX, 0), shape.size_for(Size::new(60 * PX, 15 * PX)));
        let node = staged.node(name, None, area);
        staged.sample.notes.nodes[node].text = "Mg text".into();
        staged.outlines.shapes.insert(node, shape);
        for (from, to) in [(Side::North, Side::East), (Side::South, Side::West)] {
            let end = |side: Side| {
                let (along, stretch) = (side.axis().other(), shape.stretch(area.size(), side));
                let offset = area.min()[along] + stretch.low + stretch.length() / 4;
                [area, area.inflated(20 * PX)].map(|around| Point::on(along, offset, around.side(side)))
            };
            let ([start, second], [tip, last]) = (end(from), end(to));
            staged.sample.drawing.routes.push(vec![start, second, Point::new(last.x, second.y), last, tip]);
            staged.sample.graph.edges.push(Edge::new(node, node));
            staged.sample.notes.edges.push(EdgeNotes { id: format!("{name}-{to:?}"), ..EdgeNotes::default() });
        }
    }
    staged
}

fn rows() -> [Staged; 3] {
    [row(Dialect::Mermaid, MERMAID), row(Dialect::Graphviz, GRAPHVIZ), row(Dialect::Yed, YED)]
}

#[test]
fn in_a_browser_edges_end_on_outlines_and_text_lies_inside() {
    let Some(bench) = Bench::with(&[CHROMIUM]) else { return };
    let pictures = rows().map(|staged| staged.text(OutputFormat::Svg)).concat();
    let page = format!("<style>.node > * {{stroke: black; stroke-width: 0.6}}</style>{pictures}");
    let script = "
        const seen = { ends: 0, texts: 0, astray: [] };
        for (const node of document.querySelectorAll('.node')) {
            const paths = [...node.querySelectorAll(':scope > :not(text)')], id = node.dataset.id;
            for (const line of document.querySelectorAll(`[data-source='${id}'] .line`)) {
                for (const end of [0, line.getTotalLength()].map(at => line.getPointAtLength(at))) {
                    seen.ends++;
                    if (!paths.some(path => path.isPointInStroke(end))) seen.astray.push(`an end at ${id}`);
                }
            }
            for (const { x, y, width, height } of [...node.querySelectorAll('text')].map(text => text.getBBox())) {
                const corners = [x, x + width].flatMap(x => [y, y + height].map(y => new DOMPoint(x, y)));
                seen.texts++;
                if (!paths.some(path => corners.every(at => path.isPointInFill(at)))) seen.astray.push(`text of ${id}`);
            }
        }
        return seen;";
    assert_eq!(bench.in_browser(&page, script), json!({"ends": 4 * 77, "texts": 72, "astray": []}));
}

#[test]
fn each_shape_is_painted_unlike_any_other() {
    for (dialect, names) in [(Dialect::Mermaid, MERMAID), (Dialect::Graphviz, GRAPHVIZ), (Dialect::Yed, YED)] {
        let painted = |name: &str| {
            let svg = row(dialect, name).text(OutputFormat::Svg);
            svg[svg.find("class=\"node\"").unwrap()..].split_once('>').unwrap().1.to_owned()
        };
        let pictures = std::collections::BTreeSet::from_iter(names.split_whitespace().map(painted));
        assert_eq!(pictures.len(), names.split_whitespace().count());
    }
}

#[test]
fn shapes_read_back_from_the_formats_that_have_them() {
    let yed = "ellipse diamond hexagon parallelogram2 trapezoid flowchart.dataBase flowchart.document star6";
    for (format, staged) in [
        (OutputFormat::Elk, row(Dialect::Mermaid, MERMAID)),
        (OutputFormat::Dot, row(Dialect::Graphviz, GRAPHVIZ)),
        (OutputFormat::Graphml, row(Dialect::Yed, yed)),
    ] {
        let imported = read(&staged.bytes(format), "out", &ReadOptions::default()).unwrap();
        assert_eq!(imported.details.iter().find_map(Outlines::of).unwrap().shapes, staged.outlines.shapes, "{format}");
        assert_eq!(staged.warnings(format), [""; 0]);
    }
}

#[test]
fn yed_gets_the_nearest_shape_with_a_warning() {
    let staged = row(Dialect::Mermaid, "cyl lin-cyl");
    assert_eq!(staged.text(OutputFormat::Graphml).matches("com.yworks.flowchart.dataBase").count(), 2);
    let warning = "yEd lacks the shape of node \"lin-cyl\", and gets the nearest that it has";
    assert_eq!(staged.warnings(OutputFormat::Graphml), [warning]);
}

#[test]
fn graphviz_and_latex_draw_every_shape() {
    let Some(bench) = Bench::with(&[NEATO]) else { return };
    for (staged, count) in rows().into_iter().zip([42, 22, 8]) {
        bench.save("out.dot", staged.text(OutputFormat::Dot));
        assert_eq!(rendered_texts(&bench), vec!["Mg text"; count]);
    }
    let Some(text) = compiled(row(Dialect::Graphviz, GRAPHVIZ).text(OutputFormat::Tikz)) else { return };
    assert_eq!(text.matches("Mg").count(), 22);
}

#[test]
fn in_dot_text_keeps_below_the_head_of_a_shape_that_graphviz_lacks() {
    let lowered = |name| row(Dialect::Mermaid, name).text(OutputFormat::Dot).contains("labelloc=b");
    assert_eq!(["person", "browser", "stadium", "cyl"].map(lowered), [true, true, false, false]);
}

#[test]
fn drawio_has_its_own_shapes_and_keeps_the_ends_on_those_that_it_turns() {
    let staged = row(Dialect::Mermaid, "diam lean-l trap-t tri flip-tri h-cyl bang");
    let diagram = staged.text(OutputFormat::Drawio);
    for style in ["rhombus;", "shape=parallelogram;", "shape=trapezoid;", "triangle;", "shape=cylinder3;", "stencil("] {
        assert!(diagram.contains(style), "{style}");
    }
    let script = "return Object.values(graph.model.cells).filter(cell => cell.edge).map(cell => route(cell.id)[0]);";
    let Some(seen) = in_mxgraph(&diagram, script) else { return };
    let starts = staged.sample.graph.edges.iter().zip(&staged.sample.drawing.routes).flat_map(|(edge, route)| {
        let (node, side): (NodeId, _) = (edge.source.node, Side::of_segment(route[0], route[1]).unwrap());
        let area = staged.sample.drawing.boxes[node];
        let inset = staged.outlines.shape(node).inset(area.size(), side, route[0].x - area.x);
        [route[0].x, route[0].y - side.sign() * inset].map(orthopipe_schemas::to_px)
    });
    assert_near(&seen, &Vec::from_iter(starts), 0.6);
}
