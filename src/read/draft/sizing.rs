//! The sizes of boxes and labels: the file's where it has them, else from the text.

use orthopipe_schemas::{Axis, Coord, PX, RichText, Shape, Size, Style, to_px};

use super::{LabelDraft, NodeDraft, Role};
use crate::read::error::{Fault, Parsed, quoted};
use crate::read::limits::MAX_LENGTH;
use crate::text::{FONT_SIZE, measure_rich};

/// The least extent of a box that is sized by its text: the paper's box height, with room for three edges.
const LEAST_EXTENT: Coord = 38 * PX;
/// Between a box's text and its border.
const PADDING: Coord = 8 * PX;
/// The least room around the text, on both sides together, with which a given size stands.
const TIGHT_PADDING: Coord = 4 * PX;
const JUNCTION_EXTENT: Coord = 8 * PX;

pub(in crate::read) fn font_size(style: &Style) -> Coord {
    style.font_size.unwrap_or(FONT_SIZE)
}

pub(in crate::read) fn text_size(text: &RichText, style: &Style) -> Size {
    measure_rich(text, font_size(style))
}

/// `extent` where it is given, else `natural`, which is worked out only then.
fn given_or(extent: [Option<Coord>; 2], natural: impl FnOnce() -> Size) -> Size {
    match extent.map(|length| length.filter(|&length| length > 0)) {
        [Some(width), Some(height)] => Size::new(width, height),
        [width, height] => {
            let natural = natural();
            Size::new(width.unwrap_or(natural.width), height.unwrap_or(natural.height))
        }
    }
}

fn larger(a: Size, b: Size) -> Size {
    Size::new(a.width.max(b.width), a.height.max(b.height))
}

fn within_limit(size: Size, text: &str) -> Result<Size, String> {
    if to_px(size.width.max(size.height)) <= MAX_LENGTH {
        return Ok(size);
    }
    Err(format!("the label {} is larger than the limit of {MAX_LENGTH} pixels", quoted(text)))
}

impl NodeDraft {
    /// Its size with an image of the size `image` above the text.
    pub(super) fn size(&self, image: Size) -> Parsed<Size> {
        let extent = if self.role == Role::Container { [None; 2] } else { self.extent };
        let content = || {
            let text = larger(text_size(&self.text(), &self.notes.style), self.content);
            Size::new(text.width.max(image.width), text.height + image.height)
        };
        let mut size = given_or(extent, || self.size_round(content()));
        if self.grows && extent != [None; 2] && self.notes.fields.is_empty() {
            let content = content();
            let (fits, natural) = (self.holds(size, content), self.size_round(content));
            Axis::BOTH
                .into_iter()
                .filter(|&axis| !fits[axis as usize])
                .for_each(|axis| size[axis] = size[axis].max(natural[axis]));
        }
        within_limit(larger(size, self.least), &self.notes.text).map_err(|message| Fault::at(self.at, message))
    }

    fn size_round(&self, content: Size) -> Size {
        let padded = |length: Coord| (length + 2 * PADDING).max(LEAST_EXTENT);
        match self.shape.filter(|&shape| shape != Shape::BOX) {
            _ if self.role == Role::Junction => Size::new(JUNCTION_EXTENT, JUNCTION_EXTENT),
            Some(shape) => shape.size_for(content),
            None => Size::new(padded(content.width), padded(content.height)),
        }
    }

    /// For each axis, whether `content` fits into the shape at `size`.
    pub(in crate::read) fn holds(&self, size: Size, content: Size) -> [bool; 2] {
        match self.shape.filter(|&shape| shape != Shape::BOX) {
            _ if content.width == 0 => [true; 2],
            Some(shape) => {
                let room = shape.text_area(size, content);
                [content.width <= room.width && content.height <= room.height; 2]
            }
            None => Axis::BOTH.map(|axis| content[axis] + TIGHT_PADDING <= size[axis]),
        }
    }
}

impl LabelDraft {
    pub(in crate::read) fn size(&self) -> Parsed<Size> {
        let size = given_or(self.extent, || text_size(&self.text(), &self.notes.style));
        within_limit(Size::new(size.width.max(1), size.height), &self.notes.text).map_err(Fault::of_file)
    }
}
