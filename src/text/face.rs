//! The faces of DejaVu that ship with the program, and the widths of their characters.

use std::sync::LazyLock;

use orthopipe_schemas::{Coord, TextFormat};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// The font units in an em, in every face.
pub(super) const EM: Coord = 2048;

const FILES: [fn() -> &'static [u8]; 8] = [
    dejavu::sans::regular,
    dejavu::sans::bold,
    dejavu::sans::oblique,
    dejavu::sans::bold_oblique,
    dejavu::sans_mono::regular,
    dejavu::sans_mono::bold,
    dejavu::sans_mono::oblique,
    dejavu::sans_mono::bold_oblique,
];

static PARSED: LazyLock<[ttf_parser::Face<'static>; 8]> =
    LazyLock::new(|| FILES.map(|file| ttf_parser::Face::parse(file(), 0).expect("the bundled fonts are valid")));

/// One of the bundled faces. The default is that of plain text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Face(usize);

impl Face {
    pub(crate) fn of(format: &TextFormat) -> Face {
        Face(usize::from(format.bold) + 2 * usize::from(format.italic) + 4 * usize::from(format.monospace))
    }

    /// Its font file.
    #[cfg(feature = "raster")]
    pub(crate) fn file(self) -> &'static [u8] {
        FILES[self.0]()
    }

    /// The width of `line` in font units.
    pub(super) fn advance(self, line: &str) -> Coord {
        match line.is_ascii() {
            true => line.chars().map(|character| self.character_advance(character)).sum(),
            false => line.graphemes(true).map(|cluster| self.cluster_advance(cluster)).sum(),
        }
    }

    /// Wide clusters come from the viewer's own fonts, in which ideographs are square and emoji a quarter wider.
    fn cluster_advance(self, cluster: &str) -> Coord {
        let pictorial = |c: char| matches!(c, '\u{2190}'..='\u{2BFF}' | '\u{FE0F}' | '\u{1F000}'..='\u{1FAFF}');
        match (cluster.width() >= 2, cluster.chars().any(pictorial)) {
            (true, true) => EM * 13 / 10,
            _ => cluster.chars().map(|character| self.character_advance(character)).sum(),
        }
    }

    fn character_advance(self, character: char) -> Coord {
        if character.is_control() && character != '\r' {
            return self.advance(if character == '\t' { super::TAB } else { " " });
        }
        let advance_in = |font: &ttf_parser::Face<'_>| font.glyph_hor_advance(font.glyph_index(character)?);
        match advance_in(&PARSED[self.0]).or_else(|| advance_in(&PARSED[0])) {
            Some(advance) => advance.into(),
            None => [0, EM * 4 / 5, EM][character.width().unwrap_or(0).min(2)],
        }
    }
}
