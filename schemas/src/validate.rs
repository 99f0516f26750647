//! Checks that an artifact fits those before it: lengths, ids and ranges. Stages rely on this to index freely.

use crate::{
    Annotations, Arrowhead, Artifact, Constraint, Constraints, Coord, Drawing, Envelope, Form, Graph, GroupId, Hints,
    Id, IdVec, Kind, LabelOwner, LabelPlace, Link, MAX_COORD, Nesting, Orders, Outlines, Paths, Payload, Placement,
    Point, PortConstraint, Ports, Rect, RoutingGraph, Rules, Size, Styling,
};

/// What is wrong with an artifact.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the {kind} artifact is invalid: {problem}")]
#[non_exhaustive]
pub struct Invalid {
    /// The artifact's kind.
    pub kind: Kind,
    /// The place, as a path into the JSON view of the payload, and the cause.
    pub problem: String,
}

type Checked = Result<(), String>;

macro_rules! ensure {
    ($condition:expr, $($problem:tt)*) => {
        if $condition { Ok(()) } else { Err(format!($($problem)*)) }
    };
}

pub(crate) fn validate(payload: &Payload, before: &[Envelope]) -> Result<(), Invalid> {
    let checked = || match payload {
        Payload::Graph(own) => graph(own),
        Payload::Annotations(own) => annotations(own, latest(before)?),
        Payload::Placement(own) => placement(own, latest(before)?),
        Payload::Ports(own) => ports(own, latest(before)?, latest(before)?),
        Payload::RoutingGraph(own) => routing_graph(own, latest(before)?),
        Payload::Paths(own) => routes(&own.routes, latest(before)?),
        Payload::Orders(own) => orders(own, latest(before)?, latest(before)?),
        Payload::Drawing(own) => drawing(own, latest(before)?),
        Payload::Nesting(own) => nesting(own, latest(before)?),
        Payload::Rules(own) => rules(own, latest(before)?),
        Payload::Outlines(own) => outlines(own, latest(before)?),
        Payload::Styling(own) => styling(own, latest(before)?),
        Payload::Constraints(own) => constraints(own, latest(before)?),
        Payload::Hints(own) => hints(own, latest(before)?),
    };
    checked().map_err(|problem| Invalid { kind: payload.kind(), problem })
}

fn latest<A: Artifact>(before: &[Envelope]) -> Result<&A, String> {
    let found = before.iter().rev().find_map(|envelope| A::of(envelope.payload()));
    found.ok_or_else(|| format!("no {} artifact comes before it", A::KIND))
}

/// Checks each item, and puts its place before the problem.
fn each<T>(field: &str, items: &[T], check: impl Fn(usize, &T) -> Checked) -> Checked {
    let placed = |(at, item)| check(at, item).map_err(|problem| format!("{field}[{at}]: {problem}"));
    items.iter().enumerate().try_for_each(placed)
}

fn one_each(field: &str, length: usize, elements: &str, count: usize) -> Checked {
    ensure!(length == count, "{field} has {length} entries, but the graph has {count} {elements}")
}

fn exists<I: Id, T>(element: &str, id: I, all: &IdVec<I, T>) -> Checked {
    ensure!(all.get(id).is_some(), "there is no {element} {}; there are {}, counted from 0", id.index(), all.len())
}

fn coord(value: Coord) -> Checked {
    ensure!((-MAX_COORD..=MAX_COORD).contains(&value), "{value} is beyond the limit of {MAX_COORD}")
}

fn point(at: Point) -> Checked {
    coord(at.x).and(coord(at.y))
}

fn size(size: Size) -> Checked {
    ensure!(size.width >= 0 && size.height >= 0, "the size {} by {} is negative", size.width, size.height)?;
    coord(size.width).and(coord(size.height))
}

fn rect(rect: &Rect) -> Checked {
    point(rect.min()).and(size(rect.size()))
}

fn graph(graph: &Graph) -> Checked {
    each("nodes", &graph.nodes, |_, node| {
        size(node.size)?;
        ensure!(node.size.width > 0 && node.size.height > 0, "width and height must be positive")?;
        node.group.map_or(Ok(()), |group| exists("group", group, &graph.groups))
    })?;
    each("ports", &graph.ports, |_, port| {
        exists("node", port.node, &graph.nodes)?;
        size(port.size).and(port.offset.map_or(Ok(()), coord))?;
        let constraint = graph.nodes[port.node].port_constraint;
        ensure!(constraint < PortConstraint::FixedOrder || port.side.is_some(), "its node's constraint needs a side")?;
        ensure!(constraint < PortConstraint::FixedPos || port.offset.is_some(), "its node's constraint needs an offset")
    })?;
    each("edges", &graph.edges, |_, edge| {
        edge.ends().iter().try_for_each(|end| {
            exists("node", end.node, &graph.nodes)?;
            let Some(port) = end.port else { return Ok(()) };
            exists("port", port, &graph.ports)?;
            ensure!(graph.ports[port].node == end.node, "port {} is not on node {}", port.0, end.node.0)
        })
    })?;
    each("labels", &graph.labels, |_, label| {
        size(label.size).and(match label.owner {
            LabelOwner::Edge(edge) => exists("edge", edge, &graph.edges),
            LabelOwner::Port(port) => exists("port", port, &graph.ports),
            LabelOwner::Node(node) => exists("node", node, &graph.nodes),
        })
    })?;
    each("groups", &graph.groups, |_, parent| parent.map_or(Ok(()), |group| exists("group", group, &graph.groups)))?;
    groups_form_a_forest(&graph.groups)
}

fn groups_form_a_forest(parents: &IdVec<GroupId, Option<GroupId>>) -> Checked {
    let mut first_reached_from = IdVec::filled(None, parents.len());
    for start in parents.ids() {
        let mut next = Some(start);
        while let Some(group) = next {
            if let Some(earlier) = first_reached_from[group] {
                ensure!(earlier != start, "groups[{}]: the group lies inside itself", group.0)?;
                break;
            }
            first_reached_from[group] = Some(start);
            next = parents[group];
        }
    }
    Ok(())
}

fn annotations(own: &Annotations, graph: &Graph) -> Checked {
    one_each("nodes", own.nodes.len(), "nodes", graph.nodes.len())?;
    one_each("edges", own.edges.len(), "edges", graph.edges.len())?;
    one_each("ports", own.ports.len(), "ports", graph.ports.len())?;
    one_each("labels", own.labels.len(), "labels", graph.labels.len())?;
    one_each("groups", own.groups.len(), "groups", graph.groups.len())?;
    each("nodes", &own.nodes, |_, node| each("fields", &node.fields, |_, field| rect(&field.area)))?;
    let fields = own.nodes.iter().flat_map(|node| &node.fields).map(|field| &field.style);
    let styles = (own.nodes.iter().map(|node| &node.style).chain(fields))
        .chain(own.edges.iter().map(|edge| &edge.style))
        .chain(own.labels.iter().map(|label| &label.style));
    styles.flat_map(|style| [style.font_size, style.line_width]).flatten().try_for_each(|length| {
        ensure!((0..=MAX_COORD).contains(&length), "the font size or line width {length} is out of range")
    })
}

fn distance(length: Coord) -> Checked {
    ensure!((0..=MAX_COORD).contains(&length), "the distance {length} is out of range")
}

fn nesting(own: &Nesting, graph: &Graph) -> Checked {
    one_each("frames", own.frames.len(), "groups", graph.groups.len())?;
    each("frames", &own.frames, |_, frame| exists("node", frame.node, &graph.nodes))?;
    let groups = own.groups_by_frame(graph.nodes.len());
    each("frames", &own.frames, |at, frame| {
        let (group, node) = (GroupId::new(at), frame.node);
        ensure!(groups[node] == Some(group), "node {} is the frame of another group too", node.0)?;
        ensure!(graph.nodes[node].group == graph.groups[group], "node {} is not in the group's parent", node.0)?;
        frame.padding.into_iter().try_for_each(distance)?;
        let Some(title) = frame.title else { return Ok(()) };
        exists("label", title, &graph.labels)?;
        ensure!(graph.labels[title].owner == LabelOwner::Node(node), "label {} is not one of node {}", title.0, node.0)
    })
}

fn rules(own: &Rules, graph: &Graph) -> Checked {
    let gaps = [own.gaps.boxes, own.gaps.layers, own.gaps.edges].into_iter().flatten();
    gaps.chain(own.padding.into_iter().flatten()).try_for_each(distance)?;
    own.label_places.iter().try_for_each(|(&label, place)| {
        exists("label", label, &graph.labels)?;
        let fits = match (graph.labels[label].owner, place) {
            (owner, LabelPlace::Source | LabelPlace::Target) => matches!(owner, LabelOwner::Edge(_)),
            (owner, LabelPlace::InsideAtPort) => matches!(owner, LabelOwner::Port(_)),
            (owner, LabelPlace::Outside(..) | LabelPlace::Inside(..)) => !matches!(owner, LabelOwner::Edge(_)),
        };
        ensure!(fits, "label_places: the owner of label {} has no such place", label.0)
    })?;
    let of_one_node = |ports: &[_]| {
        ports.iter().try_for_each(|&port| exists("port", port, &graph.ports))?;
        let is_alike = |pair: &[_]| graph.ports[pair[0]].node == graph.ports[pair[1]].node && pair[0] != pair[1];
        ensure!(ports.windows(2).all(is_alike), "these are not different ports of one node")
    };
    each("port_groups", &own.port_groups, |_, ports| of_one_node(ports))?;
    each("port_pairs", &own.port_pairs, |_, ports| of_one_node(ports))?;
    own.port_standoffs.iter().try_for_each(|(&port, &by)| exists("port", port, &graph.ports).and(coord(by)))?;
    own.port_anchors.iter().try_for_each(|(&port, &at)| exists("port", port, &graph.ports).and(point(at)))
}

fn outlines(own: &Outlines, graph: &Graph) -> Checked {
    own.shapes.iter().try_for_each(|(&node, shape)| {
        exists("node", node, &graph.nodes)?;
        let is_flat = matches!(shape.form, Form::Polygon { sides: ..3, .. } | Form::Star { points: ..3 });
        ensure!(shape.peripheries > 0 && !is_flat, "shapes: node {} needs a periphery and three corners", node.0)
    })?;
    own.end_lengths.keys().try_for_each(|&edge| exists("edge", edge, &graph.edges))?;
    own.end_lengths.values().flatten().copied().try_for_each(distance)
}

fn styling(own: &Styling, graph: &Graph) -> Checked {
    let mut nodes = own.node_texts.keys().chain(own.cell_texts.keys()).chain(own.node_images.keys());
    nodes.try_for_each(|&node| exists("node", node, &graph.nodes))?;
    own.label_texts.keys().try_for_each(|&label| exists("label", label, &graph.labels))?;
    own.arrowheads.keys().chain(own.directed_edges.keys()).try_for_each(|&edge| exists("edge", edge, &graph.edges))?;
    (own.edge_parents.iter())
        .try_for_each(|(&edge, &node)| exists("edge", edge, &graph.edges).and(exists("node", node, &graph.nodes)))?;
    let is_short = own.arrowheads.values().flatten().all(|head| head.parts.len() <= Arrowhead::MOST_PARTS);
    ensure!(is_short, "arrowheads: one has more than {} parts", Arrowhead::MOST_PARTS)?;
    let texts = own.title.iter().chain(own.node_texts.values()).chain(own.cell_texts.values().flatten());
    let runs = texts.chain(own.label_texts.values()).flat_map(|text| text.runs());
    runs.filter_map(|run| run.format.font_size).try_for_each(distance)?;
    (own.node_images.values())
        .try_for_each(|name| ensure!(own.images.contains_key(name), "node_images: there is no image {name:?}"))?;
    own.images.iter().try_for_each(|(name, image)| {
        let is_base64 = image.base64.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+/=".contains(&byte));
        ensure!(is_base64, "images: {name:?} is not in Base64").and(size(image.size))
    })
}

fn constraints(own: &Constraints, graph: &Graph) -> Checked {
    let constraint = |_, constraint: &Constraint| {
        constraint.nodes().try_for_each(|&node| exists("node", node, &graph.nodes))?;
        ensure!(constraint.renamed(|_| Some(())).is_some(), "it names too few nodes")?;
        if let Constraint::Pin { corner, .. } = constraint { point(*corner) } else { Ok(()) }
    };
    each("asked", &own.asked, constraint)?;
    each("kept", own.kept.as_deref().unwrap_or_default(), constraint)?;
    each("sequences", &own.sequences, |_, sequence| {
        sequence.nodes.iter().chain(&sequence.hub).try_for_each(|&node| exists("node", node, &graph.nodes))
    })?;
    own.links.iter().try_for_each(|(&edge, link)| {
        exists("edge", edge, &graph.edges)?;
        ensure!(link.span.max(link.weight) <= Link::MOST, "links: edge {} has a number over {}", edge.0, Link::MOST)
    })
}

fn hints(own: &Hints, graph: &Graph) -> Checked {
    own.boxes.keys().chain(&own.disturbed).try_for_each(|&node| exists("node", node, &graph.nodes))?;
    own.boxes.values().try_for_each(rect)?;
    own.routes.keys().try_for_each(|&edge| exists("edge", edge, &graph.edges))?;
    own.routes.values().flatten().copied().try_for_each(point)?;
    own.drawing
        .as_ref()
        .map_or(Ok(()), |earlier| drawing(earlier, graph).map_err(|problem| format!("drawing.{problem}")))
}

fn placement(own: &Placement, graph: &Graph) -> Checked {
    one_each("boxes", own.boxes.len(), "nodes", graph.nodes.len())?;
    each("boxes", &own.boxes, |at, drawn| {
        let Size { width, height } = graph.nodes[Id::new(at)].size;
        rect(drawn)?;
        ensure!(drawn.width >= width && drawn.height >= height, "it is smaller than its node, {width} by {height}")
    })
}

fn ports(own: &Ports, graph: &Graph, placement: &Placement) -> Checked {
    one_each("ends", own.ends.len(), "edges", graph.edges.len())?;
    one_each("the placement", placement.boxes.len(), "nodes", graph.nodes.len())?;
    each("ends", &own.ends, |at, anchors| {
        anchors.iter().zip(graph.edges[Id::new(at)].ends()).try_for_each(|(anchor, end)| {
            let (offset, length) = (anchor.offset, placement.boxes[end.node].size()[anchor.side.axis().other()]);
            ensure!((0..=length).contains(&offset), "the offset {offset} is off its side, which is {length} long")
        })
    })
}

fn routing_graph(own: &RoutingGraph, graph: &Graph) -> Checked {
    one_each("terminals", own.terminals.len(), "edges", graph.edges.len())?;
    each("channels", &own.channels, |_, channel| rect(&channel.area))?;
    each("vertices", &own.vertices, |_, &vertex| point(vertex))?;
    let both_exist = |[a, b]: [_; 2]| exists("vertex", a, &own.vertices).and(exists("vertex", b, &own.vertices));
    each("terminals", &own.terminals, |_, &ends| both_exist(ends))?;
    each("links", &own.links, |_, &ends| {
        both_exist(ends)?;
        let [a, b] = ends.map(|vertex| own.vertices[vertex]);
        ensure!(a.x == b.x || a.y == b.y, "the link is slanted")
    })
}

fn routes(routes: &[Vec<Point>], graph: &Graph) -> Checked {
    one_each("routes", routes.len(), "edges", graph.edges.len())?;
    each("routes", routes, |_, route| route.iter().copied().try_for_each(point))
}

fn orders(own: &Orders, graph: &Graph, paths: &Paths) -> Checked {
    one_each("ranks", own.ranks.len(), "edges", graph.edges.len())?;
    one_each("the paths artifact", paths.routes.len(), "edges", graph.edges.len())?;
    each("ranks", &own.ranks, |at, ranks| {
        let segments = paths.routes[Id::new(at)].len().saturating_sub(1);
        ensure!(ranks.len() == segments, "it has {} ranks, but the route has {segments} segments", ranks.len())
    })
}

fn drawing(own: &Drawing, graph: &Graph) -> Checked {
    for (field, rects, elements, count) in [
        ("boxes", &*own.boxes, "nodes", graph.nodes.len()),
        ("ports", &*own.ports, "ports", graph.ports.len()),
        ("labels", &*own.labels, "labels", graph.labels.len()),
    ] {
        one_each(field, rects.len(), elements, count)?;
        each(field, rects, |_, drawn| rect(drawn))?;
    }
    ensure!((0..=MAX_COORD).contains(&own.spacing.delta), "spacing.delta is out of range")?;
    routes(&own.routes, graph)
}
