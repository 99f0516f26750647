//! The sizes of boxes and labels: the file's where it has them, else from the text.

use orthopipe_schemas::{Axis, Coord, PX, Size, Style, to_px};

use super::{LabelDraft, NodeDraft, Role};
use crate::read::error::{Fault, Parsed, quoted};
use crate::read::limits::MAX_LENGTH;
use crate::text::{FONT_SIZE, measure};

/// The least extent of a box that is sized by its text: the paper's box height, with room for three edges.
const LEAST_EXTENT: Coord = 38 * PX;
/// Between a box's text and its border.
const PADDING: Coord = 8 * PX;
const JUNCTION_EXTENT: Coord = 8 * PX;

pub(in crate::read) fn text_size(text: &str, style: &Style) -> Size {
    measure(text, style.font_size.unwrap_or(FONT_SIZE))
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

fn within_limit(size: Size, text: &str) -> Result<Size, String> {
    if to_px(size.width.max(size.height)) <= MAX_LENGTH {
        return Ok(size);
    }
    Err(format!("the label {} is larger than the limit of {MAX_LENGTH} pixels", quoted(text)))
}

impl NodeDraft {
    pub(super) fn size(&self) -> Parsed<Size> {
        let extent = if self.role == Role::Container { [None; 2] } else { self.extent };
        let size = given_or(extent, || {
            if self.role == Role::Junction {
                return Size::new(JUNCTION_EXTENT, JUNCTION_EXTENT);
            }
            let text = text_size(&self.notes.text, &self.notes.style);
            let padded = |axis: Axis| (text[axis].max(self.content[axis]) + 2 * PADDING).max(LEAST_EXTENT);
            Size::new(padded(Axis::X), padded(Axis::Y))
        });
        let size = Size::new(size.width.max(self.least.width), size.height.max(self.least.height));
        within_limit(size, &self.notes.text).map_err(|message| Fault::at(self.at, message))
    }
}

impl LabelDraft {
    pub(super) fn size(&self) -> Parsed<Size> {
        let size = given_or(self.extent, || text_size(&self.notes.text, &self.notes.style));
        within_limit(Size::new(size.width.max(1), size.height), &self.notes.text).map_err(Fault::of_file)
    }
}
