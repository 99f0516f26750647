//! Images in SVG. Each `image` holds its file; viewers run no script in an SVG that is included so.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use orthopipe_schemas::{Point, Rect};

use crate::write::number::Px;
use crate::write::scene::{Picture, Scene};
use crate::write::xml::Escaped;

/// The most bytes that are spent on copies of one image, which leave each node whole when it is cut out in an editor.
const MOST_REPEATED: usize = 1 << 18;

/// Shows a picture as an `image` element.
pub(crate) struct Embedded<'a>(pub Picture<'a>);

impl Display for Embedded<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        placed(out, "image", self.0.area, &self.0.data_url())
    }
}

fn placed(out: &mut Formatter<'_>, element: &str, area: Rect, href: &str) -> fmt::Result {
    let [x, y, width, height] = Px::of_rect(area);
    write!(out, "<{element} class=\"image\" x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\"")?;
    write!(out, " href=\"{}\"/>", Escaped(href))
}

/// The images that are defined once, by name, each with the id of its `symbol`. Shows as those definitions.
pub(super) struct SharedImages<'a>(BTreeMap<&'a str, (String, Picture<'a>)>);

impl<'a> SharedImages<'a> {
    pub(super) fn of(scene: &Scene<'a>) -> SharedImages<'a> {
        let mut copies: BTreeMap<&str, (usize, Picture<'_>)> = BTreeMap::new();
        for picture in scene.nodes.iter().filter_map(|node| node.picture) {
            copies.entry(picture.name).and_modify(|(count, _)| *count += 1).or_insert((0, picture));
        }
        copies.retain(|_, (count, picture)| *count * picture.image.base64.len() > MOST_REPEATED);
        // An id from the content means the same in all the pictures of one web page.
        let id = |picture: Picture<'_>| {
            let content = format!("{:?}{}", picture.image.size, picture.image.base64);
            format!("image-{}", &blake3::hash(content.as_bytes()).to_hex()[..16])
        };
        SharedImages(copies.into_iter().map(|(name, (_, picture))| (name, (id(picture), picture))).collect())
    }

    pub(super) fn paint(&self, out: &mut Formatter<'_>, picture: Picture<'_>) -> fmt::Result {
        match self.0.get(picture.name) {
            Some((id, _)) => placed(out, "use", picture.area, &format!("#{id}")),
            None => Embedded(picture).fmt(out),
        }
    }
}

impl Display for SharedImages<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let by_id = BTreeMap::from_iter(self.0.values().map(|(id, picture)| (id, *picture)));
        by_id.into_iter().try_for_each(|(id, picture)| {
            let area = Rect::new(Point::default(), picture.image.size);
            let (width, height, image) = (Px(area.width), Px(area.height), Embedded(Picture { area, ..picture }));
            writeln!(out, "<symbol id=\"{id}\" viewBox=\"0 0 {width} {height}\">{image}</symbol>")
        })
    }
}
