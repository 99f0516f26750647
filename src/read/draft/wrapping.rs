//! Breaks long lines: where the user asks for it, where the format does so itself, and in the titles of groups.

use orthopipe_schemas::{Coord, PX, RichText, Shape, Size, Style};

use super::{Draft, LabelDraft, Role, font_size};
use crate::text::wrap;

/// A longer title would make its frame wider than most members need.
const TITLE_WIDTH: Coord = 260 * PX;
/// What text leaves free of a box with a given width.
const MARGINS: Coord = 8 * PX;

/// `text` in lines of at most `width`, if that takes more lines than it has.
fn broken(text: &RichText, style: &Style, width: Coord) -> Option<RichText> {
    Some(wrap(text, font_size(style), width)).filter(|wrapped| wrapped.lines.len() > text.lines.len())
}

/// `text` in the narrowest so many `lines`, which it takes at `width`. A diamond or a circle grows with the widest.
fn evened(text: &RichText, style: &Style, width: Coord, lines: usize) -> RichText {
    let (mut too_narrow, mut enough) = (0, width);
    while enough - too_narrow > PX {
        let middle = too_narrow.midpoint(enough);
        let fits = wrap(text, font_size(style), middle).lines.len() <= lines;
        *(if fits { &mut enough } else { &mut too_narrow }) = middle;
    }
    wrap(text, font_size(style), enough)
}

impl Draft {
    /// The width beyond which lines are broken.
    pub(in crate::read) fn wrap_width(&self) -> Option<Coord> {
        self.options.wrap.map(|pixels| Coord::from(pixels) * PX).or(self.wrap).filter(|&width| width > 0)
    }

    pub(super) fn wrap_texts(&mut self) {
        let Some(width) = self.wrap_width() else { return };
        let is_nested = self.is_nested();
        let boxes = self.nodes.iter_mut().filter(|node| !is_nested || node.role != Role::Container);
        for node in boxes.filter(|node| node.notes.fields.is_empty()) {
            let room = node.extent[0].filter(|&given| given > MARGINS && !node.grows).map(|given| given - MARGINS);
            let (whole, width) = (node.text(), width.min(room.unwrap_or(width)));
            if let Some(mut text) = broken(&whole, &node.notes.style, width) {
                if node.shape.is_some_and(Shape::keeps_proportions) {
                    text = evened(&whole, &node.notes.style, width, text.lines.len());
                }
                node.set_text(text);
                node.content = Size::default();
            }
        }
        self.labels.iter_mut().for_each(|(_, label)| label.wrap(width));
    }

    /// A title keeps the size that the file gives it, and the width of a frame that the file has drawn.
    pub(super) fn wrap_title(&self, title: &mut LabelDraft, frame_width: Option<Coord>) {
        match self.options.wrap {
            Some(_) => self.wrap_width().into_iter().for_each(|width| title.wrap(width)),
            None if title.extent[0] > Some(0) => {}
            None => title.wrap(frame_width.unwrap_or(0).max(TITLE_WIDTH)),
        }
    }
}

impl LabelDraft {
    fn wrap(&mut self, width: Coord) {
        if let Some(text) = broken(&self.text(), &self.notes.style, width) {
            self.set_text(text);
            self.extent = [None; 2];
        }
    }
}
