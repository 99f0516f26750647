//! The primitives that a scene is painted with, for the formats that know nothing of nodes and edges.

use orthopipe_schemas::{Coord, Image, PathStep, Point, Rect};

use super::{Caption, Colour, Pen};

/// Something to paint. The strings are the classes that a style sheet can select it by.
pub(crate) enum Mark<'a> {
    Panel(&'static str, Panel),
    /// A path with its fill and its line.
    Path(&'static str, Vec<PathStep>, Colour, Pen),
    Text(&'a Caption),
    Picture(Picture<'a>),
}

impl Caption {
    /// Its backing and its text.
    pub(crate) fn marks(&self) -> impl Iterator<Item = Mark<'_>> {
        let backing = self.backing.is_visible().then(|| Mark::Panel("backing", Panel::plain(self.area, self.backing)));
        backing.into_iter().chain([Mark::Text(self)])
    }
}

/// An image in its place.
#[derive(Clone, Copy)]
pub(crate) struct Picture<'a> {
    pub area: Rect,
    pub name: &'a str,
    pub image: &'a Image,
}

impl Picture<'_> {
    /// The URL that holds its file.
    pub(crate) fn data_url(&self) -> String {
        format!("data:{};base64,{}", self.image.format.media_type(), self.image.base64)
    }
}

/// A rectangle with a border.
#[derive(Clone, Copy)]
pub(crate) struct Panel {
    pub area: Rect,
    pub radius: Coord,
    pub fill: Colour,
    pub pen: Pen,
}

impl Panel {
    /// A rectangle of one colour.
    pub(crate) fn plain(area: Rect, fill: Colour) -> Panel {
        Panel { area, radius: 0, fill, pen: Pen::NONE }
    }

    /// A disc.
    pub(crate) fn dot(centre: Point, radius: Coord, fill: Colour) -> Panel {
        Panel { radius, ..Panel::plain(Rect::between(centre, centre).inflated(radius), fill) }
    }

    pub(crate) fn is_visible(&self) -> bool {
        self.fill.is_visible() || self.pen.is_visible()
    }

    pub(crate) fn is_dot(&self) -> bool {
        self.radius > 0 && [self.area.width, self.area.height] == [2 * self.radius; 2]
    }

    /// Its border, clockwise.
    pub(crate) fn outline(&self) -> Vec<PathStep> {
        let (min, max) = (self.area.min(), self.area.max());
        let corners = [min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)];
        let mut steps = Vec::new();
        for (index, &corner) in corners.iter().enumerate() {
            let [enter, leave] = [3, 1].map(|by| super::line::towards(corner, corners[(index + by) % 4], self.radius));
            steps.push(if index == 0 { PathStep::Move(enter) } else { PathStep::Line(enter) });
            steps.extend((self.radius > 0).then(|| super::line::quarter(enter, corner, leave)));
        }
        steps.push(PathStep::Close);
        steps
    }
}

/// The cubic Bézier curves of `steps`, a list for each stroke of the pen: a start, then three points for each curve.
pub(crate) fn splines(steps: &[PathStep]) -> Vec<Vec<Point>> {
    let mut splines: Vec<Vec<Point>> = Vec::new();
    for &step in steps {
        match (step, splines.last_mut()) {
            (PathStep::Move(to), _) => splines.push(vec![to]),
            (PathStep::Line(to), Some(spline)) => spline.extend([spline[spline.len() - 1], to, to]),
            (PathStep::Close, Some(spline)) => spline.extend([spline[spline.len() - 1], spline[0], spline[0]]),
            (PathStep::Curve(points), Some(spline)) => spline.extend(points),
            (_, None) => {}
        }
    }
    splines.retain(|spline| spline.len() > 1);
    splines
}
