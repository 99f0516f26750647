//! DOT with positions, which `neato -n2` renders without moving anything. A pixel becomes a point.

mod background;
mod edge;
mod label;
mod quoting;

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use orthopipe_schemas::{
    Align, Dialect, Direction, Form, IdVec, LineStyle, NodeId, PX, Point, Rect, Shape, Side, Style, to_px,
};

use super::number::Px;
use super::scene::{Caption, Colour, DrawnNode, Pen, Scene, place_at, safe_link};
use super::tree::Visit;
use super::xml::UniqueNames;
use edge::EdgeLabels;
use label::LabelAttributes;
pub(super) use label::family;
use quoting::Quoted;
pub(super) use quoting::{Expanding, Name};

const FONT: &str = "DejaVu Sans";

pub(super) struct Dot<'a> {
    scene: &'a Scene<'a>,
    is_directed: bool,
    /// The name of each frame's subgraph.
    clusters: BTreeMap<NodeId, String>,
    /// The node that the edges of each node name. An edge cannot name a cluster, so it names a node inside.
    stand_ins: IdVec<NodeId, NodeId>,
    /// What DOT has no attribute for, in xdot.
    background: String,
}

impl<'a> Dot<'a> {
    pub(super) fn new(scene: &'a Scene<'a>) -> Dot<'a> {
        let mut names = UniqueNames::default();
        let cluster = |frame: NodeId| {
            let id = &scene.notes.nodes[frame].id;
            (frame, names.claim(&if id.starts_with("cluster") { id.clone() } else { format!("cluster_{id}") }))
        };
        let clusters = scene.tree.outside_in().filter(|&node| scene.tree.is_frame(node)).map(cluster).collect();
        let stand_ins = scene.tree.first_leaves();
        Dot { scene, is_directed: scene.is_directed(), clusters, stand_ins, background: background::of(scene) }
    }

    fn place(&self, point: Point) -> String {
        let [x, y] = on_page(point, self.scene.page);
        format!("{x},{y}")
    }

    /// The label of the graph or of a cluster.
    fn title(&self, out: &mut Formatter<'_>, caption: Option<&Caption>) -> fmt::Result {
        LabelAttributes(caption).fmt(out)?;
        caption.map_or(Ok(()), |caption| write!(out, ", lp=\"{}\"", self.place(caption.extent().centre())))
    }

    fn open_cluster(&self, out: &mut Formatter<'_>, frame: NodeId) -> fmt::Result {
        let (notes, drawn) = (&self.scene.notes.nodes[frame], &self.scene.nodes[frame]);
        let area = drawn.panel.area;
        let [low, high] = [Point::new(area.x, area.max().y), Point::new(area.max().x, area.y)].map(|at| self.place(at));
        write!(out, "  subgraph {} {{\n  graph [id={}", Name(&self.clusters[&frame]), Expanding(&notes.id))?;
        write!(out, ", bb=\"{low},{high}\", fillcolor=\"{}\"", drawn.panel.fill.hex_with_alpha())?;
        if let Some((side, align)) = drawn.caption.as_ref().map(|title| place_at(area, title.area)) {
            let (level, flush) = (if side == Side::South { 'b' } else { 't' }, ['l', 'c', 'r'][align as usize]);
            write!(out, ", labelloc={level}, labeljust={flush}")?;
        }
        self.title(out, drawn.caption.as_ref())?;
        // A cluster inherits whatever it does not set.
        out.write_str(", style=\"\", URL=\"\", tooltip=\"\", bgcolor=\"\"")?;
        // Where there is a background, it shows the fills of frames, or they would hide it.
        let styles = [("filled", self.background.is_empty()), ("rounded", drawn.panel.radius > 0)];
        let styles = styles.into_iter().filter_map(|(style, is_wanted)| is_wanted.then_some(style));
        finish(out, drawn.panel.pen, styles.collect(), &notes.style)?;
        if self.scene.tree.members(frame).is_empty() {
            // Graphviz leaves out a cluster without nodes.
            let (name, centre) = (Name(&notes.id), self.place(area.centre()));
            writeln!(out, "  {name} [pos=\"{centre}\", shape=point, width=0, style=invis];")?;
        }
        Ok(())
    }

    fn node(&self, out: &mut Formatter<'_>, node: NodeId) -> fmt::Result {
        let (notes, drawn) = (&self.scene.notes.nodes[node], &self.scene.nodes[node]);
        let (panel, native) = (drawn.panel, native_shape(drawn));
        // Graphviz draws further peripheries around the size that it is given.
        let rings = native.as_ref().map_or(0, |_| 8 * PX * (i64::from(drawn.shape.peripheries) - 1));
        let [width, height] = [panel.area.width, panel.area.height].map(|extent| to_px((extent - rings).max(1)) / 72.0);
        write!(out, "  {} [pos=\"{}\"", Name(&notes.id), self.place(panel.area.centre()))?;
        write!(out, ", width={width:.6}, height={height:.6}{}", LabelAttributes(drawn.caption.as_ref()))?;
        out.write_str(native.as_deref().unwrap_or(", peripheries=0"))?;
        // Graphviz centres text in a shape that it does not know, where that may have a head or a bar.
        let level = |caption: &Caption| match caption.area.centre().y - panel.area.centre().y {
            offset if native.is_none() && offset > 4 * PX => Align::End,
            _ => caption.text.vertical,
        };
        match drawn.caption.as_ref().map(level) {
            Some(Align::Start) => out.write_str(", labelloc=t")?,
            Some(Align::End) => out.write_str(", labelloc=b")?,
            _ => {}
        }
        let mut styles = Vec::new();
        let fill = if drawn.shape.form == Form::Dot { panel.pen.colour } else { panel.fill };
        if fill.is_visible() && !is_in_background(drawn) {
            write!(out, ", fillcolor=\"{}\"", fill.hex_with_alpha())?;
            styles.push("filled");
        }
        styles.extend((panel.radius > 0 && !panel.is_dot()).then_some("rounded"));
        finish(out, panel.pen, styles, &notes.style)
    }
}

impl Display for Dot<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let scene = self.scene;
        let name = if scene.notes.id.is_empty() { "G" } else { &scene.notes.id };
        let kind = if self.is_directed { "digraph" } else { "graph" };
        writeln!(out, "// Render with: neato -n2\n{kind} {} {{", Name(name))?;
        write!(out, "  graph [bb=\"0,0,{},{}\", ", Px(scene.page.width), Px(scene.page.height))?;
        // neato shrinks `bb` to the contents, so the margin is given once more.
        let bounds = scene.drawing.bounds().unwrap_or_default();
        let pad = [Side::West, Side::North, Side::South].map(|side| (scene.page.side(side) - bounds.side(side)).abs());
        write!(out, "pad=\"{:.4},{:.4}\", ", to_px(pad[0]) / 72.0, to_px(pad[1].min(pad[2])) / 72.0)?;
        write!(out, "notranslate=true, outputorder=edgesfirst, fontname=\"{FONT}\", ")?;
        write!(out, "bgcolor=\"{}\"", scene.background.unwrap_or(Colour::NONE).hex_with_alpha())?;
        if let Some(title) = &scene.title {
            write!(out, ", labelloc={}", if title.text.vertical == Align::End { 'b' } else { 't' })?;
            self.title(out, Some(title))?;
        }
        // A digraph that says neither is read as flowing down.
        out.write_str(match scene.graph.direction {
            Some(Direction::Down) => ", rankdir=TB",
            Some(Direction::Up) => ", rankdir=BT",
            Some(Direction::Right) => ", rankdir=LR",
            Some(Direction::Left) => ", rankdir=RL",
            None if self.is_directed => ", layout=neato",
            None => "",
        })?;
        if !self.clusters.is_empty() {
            out.write_str(", compound=true")?;
        }
        if !self.background.is_empty() {
            write!(out, ",\n    _background={}", Quoted(&self.background))?;
        }
        writeln!(out, "];\n  node [shape=box, fixedsize=true, margin=0, fontname=\"{FONT}\"];")?;
        writeln!(out, "  edge [fontname=\"{FONT}\"];")?;
        scene.tree.visits().iter().try_for_each(|&visit| match visit {
            Visit::Enter(frame) => self.open_cluster(out, frame),
            Visit::Leaf(node) => self.node(out, node),
            Visit::Leave(_) => writeln!(out, "  }}"),
        })?;
        let (_, labels) = scene.labels_by_owner();
        scene.graph.edges.ids().try_for_each(|edge| self.edge(out, edge, &EdgeLabels::of(&labels[edge])))?;
        writeln!(out, "}}")
    }
}

/// The attributes that give `node` its shape, each after a comma; `None` if Graphviz lacks it.
fn native_shape(node: &DrawnNode<'_>) -> Option<String> {
    // Graphviz would make a regular shape square, whatever its size.
    let plain = Shape::new(node.shape.form);
    let is_square = node.panel.area.width == node.panel.area.height;
    let shape = match node.shape.form {
        Form::Box if node.panel.is_dot() => ", shape=point".into(),
        Form::Box => String::new(),
        Form::Polygon { sides, orientation, skew, distortion } => {
            let [skew, distortion] = [skew, distortion].map(|thousandths| Px(thousandths.into()));
            format!(", shape=polygon, sides={sides}, orientation={orientation}, skew={skew}, distortion={distortion}")
        }
        _ => format!(
            ", shape={}",
            if node.shape.regular && is_square { plain.regular() } else { plain }.name_in(Dialect::Graphviz)?
        ),
    };
    Some(if node.shape.peripheries > 1 { format!("{shape}, peripheries={}", node.shape.peripheries) } else { shape })
}

/// Whether the background shows the node, which must then have no fill to hide it.
fn is_in_background(node: &DrawnNode<'_>) -> bool {
    !node.cells.is_empty() || native_shape(node).is_none()
}

/// Graphviz counts from the page's bottom left corner, upwards.
fn on_page(point: Point, page: Rect) -> [Px; 2] {
    [Px(point.x - page.x), Px(page.max().y - point.y)]
}

/// The attributes that nodes, clusters and edges share, and the end of the statement.
fn finish(out: &mut Formatter<'_>, pen: Pen, mut styles: Vec<&str>, given: &Style) -> fmt::Result {
    write!(out, ", color=\"{}\", penwidth={}", pen.colour.hex_with_alpha(), Px(pen.width))?;
    styles.extend(given.line.map(line_style));
    if !styles.is_empty() {
        write!(out, ", style=\"{}\"", styles.join(","))?;
    }
    if let Some(url) = given.url.as_deref().and_then(safe_link) {
        // Graphviz copies a URL into its SVG without escaping it.
        let encoded = "\\\"<>".chars().fold(url.replace('&', "&amp;"), |url, character| {
            url.replace(character, &format!("%{:X}", u32::from(character)))
        });
        write!(out, ", URL={}", Quoted(&encoded))?;
    }
    if let Some(tooltip) = &given.tooltip {
        // Graphviz resolves the escapes of a tooltip twice.
        write!(out, ", tooltip={}", Expanding(&tooltip.replace('\\', "\\\\")))?;
    }
    writeln!(out, "];")
}

pub(super) fn line_style(line: LineStyle) -> &'static str {
    match line {
        LineStyle::Solid => "solid",
        LineStyle::Dashed => "dashed",
        LineStyle::Dotted => "dotted",
        LineStyle::Invisible => "invis",
    }
}
