//! The boxes and routes in a draw.io file of ours, which may have been moved in the editor since.

use std::collections::HashMap;

use orthopipe_schemas::{Coord, Point, Rect, Size};
use roxmltree::Node;

use super::{Earlier, EarlierEdge, EarlierNode};
use crate::read::error::{Fault, Parsed};
use crate::read::graphml::xml;

/// A cell with a rectangle, and the node that it is or belongs to.
struct Vertex {
    rect: Rect,
    node: Option<String>,
}

pub(super) fn read(text: &str) -> Parsed<Earlier> {
    let document = xml::parse(text)?;
    let cells = || document.descendants().filter(|element| element.has_tag_name("mxCell"));
    if cells().next().is_none() {
        return Err(Fault::of_file("this draw.io file is compressed; save it with File > Properties > Compressed off"));
    }
    let (mut earlier, mut vertices) = (Earlier::default(), HashMap::<&str, Vertex>::new());
    for cell in cells().filter(|cell| cell.has_attribute("vertex")) {
        // A cell with a link or a tooltip has its id on the element round it.
        let own = |name| cell.attribute(name).or_else(|| cell.parent()?.attribute(name));
        let (Some(id), Some(geometry)) = (own("id"), xml::children(cell, "mxGeometry").next()) else { continue };
        let parent = cell.attribute("parent").and_then(|parent| vertices.get(parent));
        let size = Size::new(number(geometry, "width")?.max(0), number(geometry, "height")?.max(0));
        let rect = Rect::new(point(geometry)? + parent.map_or(Point::default(), |parent| parent.rect.min()), size);
        let holder = parent.and_then(|parent| parent.node.clone());
        let name = own("orthopipe").or(id.strip_prefix("node-").filter(|name| !name.contains('.'))).map(str::to_owned);
        if let Some(name) = &name {
            holder.iter().for_each(|frame| _ = earlier.nodes.get_mut(frame).map(|frame| frame.is_frame = true));
            earlier.nodes.insert(name.clone(), EarlierNode { rect, ..EarlierNode::default() });
        }
        vertices.insert(id, Vertex { rect, node: name.or(holder) });
    }
    for cell in cells().filter(|cell| cell.has_attribute("edge")) {
        let [source, target, parent] = ["source", "target", "parent"].map(|name| vertices.get(cell.attribute(name)?));
        let Some((source, target)) = source.zip(target) else { continue };
        let origin = parent.map_or(Point::default(), |parent| parent.rect.min());
        let bends = cell
            .descendants()
            .filter(|list| list.has_tag_name("Array"))
            .flat_map(|list| xml::children(list, "mxPoint"));
        let bends = bends.map(|bend| Ok(point(bend)? + origin)).collect::<Parsed<Vec<_>>>()?;
        let tips = tip(cell, "exit", source.rect).zip(tip(cell, "entry", target.rect));
        let route = tips.map(|(first, last)| [&[first], &bends[..], &[last]].concat()).unwrap_or_default();
        let ends = [source, target].map(|end| end.node.clone().unwrap_or_default());
        earlier.edges.push(EarlierEdge { ends, route, ..EarlierEdge::default() });
    }
    Ok(earlier)
}

fn number(element: Node<'_, '_>, name: &'static str) -> Parsed<Coord> {
    xml::attribute(element, name).map_or(Ok(0), |number| number.position())
}

fn point(element: Node<'_, '_>) -> Parsed<Point> {
    Ok(Point::new(number(element, "x")?, number(element, "y")?))
}

/// Where the style of `edge` puts its `exit` or `entry` on `rect`.
fn tip(edge: Node<'_, '_>, end: &str, rect: Rect) -> Option<Point> {
    let along = |axis: &str, length: Coord| {
        let key = format!("{end}{axis}=");
        let share: f64 =
            edge.attribute("style")?.split(';').find_map(|entry| entry.strip_prefix(&key))?.parse().ok()?;
        Some((share.clamp(0.0, 1.0) * length as f64).round() as Coord)
    };
    Some(rect.min() + Point::new(along("X", rect.width)?, along("Y", rect.height)?))
}
