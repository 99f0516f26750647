//! The geometry that our SVG records in its `data-` attributes.

use orthopipe_schemas::{Coord, Point, Rect, Size, Spacing};
use roxmltree::Node;

use super::{Earlier, EarlierEdge, EarlierNode};
use crate::fingerprint::Fingerprint;
use crate::read::error::{Fault, Parsed};
use crate::read::graphml::xml;
use crate::read::limits::Number;

pub(super) fn read(text: &str) -> Parsed<Earlier> {
    let document = xml::parse(text)?;
    let is = |element: Node<'_, '_>, class: &str| {
        element.attribute("class").and_then(|all| all.split(' ').next()) == Some(class)
    };
    let foreign = || Fault::of_file("positions can be read only from an SVG that orthopipe has written");
    let root = document
        .descendants()
        .find(|&element| element.has_tag_name("svg") && is(element, "orthopipe"))
        .ok_or_else(foreign)?;
    let mut earlier =
        Earlier { fingerprint: root.attribute("data-fingerprint").map(Fingerprint::parse), ..Earlier::default() };
    if let Some(delta) = xml::attribute(root, "data-delta") {
        earlier.spacing = Some(Spacing { delta: delta.length()?, constrained: root.has_attribute("data-constrained") });
    }
    for (element, id) in
        root.descendants().filter_map(|element| Some((element, element.attribute("data-id")?.to_owned())))
    {
        if is(element, "edge") {
            let ends = ["data-source", "data-target"].map(|end| element.attribute(end).unwrap_or_default().into());
            let route = groups(element, "data-route")?.into_iter().map(|[x, y]| Point::new(x, y)).collect();
            earlier.edges.push(EarlierEdge { id, ends, route, labels: rects(element, "data-labels")? });
        } else if (is(element, "node") || is(element, "group"))
            && let Some(rect) = rects(element, "data-box")?.first().copied().or_else(|| painted_box(element))
        {
            let (ports, labels) = (rects(element, "data-ports")?, rects(element, "data-labels")?);
            earlier.nodes.insert(id, EarlierNode { rect, is_frame: is(element, "group"), ports, labels });
        }
    }
    Ok(earlier)
}

/// The rectangle of a node, as release 0.1.0 has only painted it.
fn painted_box(node: Node<'_, '_>) -> Option<Rect> {
    let painted = node.descendants().find(|element| element.has_tag_name("rect"))?;
    let [x, y] = ["x", "y"].map(|name| xml::attribute(painted, name)?.position().ok());
    let [width, height] = ["width", "height"].map(|name| xml::attribute(painted, name)?.length().ok());
    Some(Rect::new(Point::new(x?, y?), Size::new(width?, height?)))
}

fn rects(element: Node<'_, '_>, name: &'static str) -> Parsed<Vec<Rect>> {
    let rect = |[x, y, width, height]: [Coord; 4]| Rect::between(Point::new(x, y), Point::new(x + width, y + height));
    Ok(groups(element, name)?.into_iter().map(rect).collect())
}

/// The numbers in the attribute `name`, `N` at a time.
fn groups<const N: usize>(element: Node<'_, '_>, name: &'static str) -> Parsed<Vec<[Coord; N]>> {
    let Some(list) = xml::attribute(element, name) else { return Ok(Vec::new()) };
    let numbers =
        list.text.split_whitespace().map(|text| Number { text, ..list }.position()).collect::<Parsed<Vec<_>>>()?;
    match numbers.as_chunks() {
        (groups, []) => Ok(groups.to_vec()),
        _ => Err(Fault::at(list.at, format!("`{name}` must hold numbers in groups of {N}"))),
    }
}
