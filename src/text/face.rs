//! The faces of DejaVu that ship with the program, and the widths of their characters.

use std::ops::Range;
use std::sync::LazyLock;

use orthopipe_schemas::{Coord, TextFormat};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// The font units in an em, in every face.
pub(super) const EM: Coord = 2048;

#[cfg(any(test, feature = "raster"))]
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

/// The advances of all faces, so that a build without PNG and PDF needs no font file. Each entry is a run of characters
/// of one width: the number of [keys](Face::key) skipped before it, its length and the advance, as `u32`, `u16` and `u16`.
const TABLE: &[u8] = include_bytes!("advances.bin");

/// The keys of each run, and their advance.
static RUNS: LazyLock<Vec<(Range<u32>, u16)>> = LazyLock::new(|| {
    let mut end = 0;
    let run = |&entry| {
        let entry = u64::from_be_bytes(entry);
        let start = end + (entry >> 32) as u32;
        end = start + u32::from((entry >> 16) as u16);
        (start..end, entry as u16)
    };
    TABLE.as_chunks().0.iter().map(run).collect()
});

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
        match self.own_advance(character).or_else(|| Face::default().own_advance(character)) {
            Some(advance) => advance.into(),
            None => [0, EM * 4 / 5, EM][character.width().unwrap_or(0).min(2)],
        }
    }

    fn key(self, character: char) -> u32 {
        (self.0 as u32) << 24 | u32::from(character)
    }

    fn own_advance(self, character: char) -> Option<u16> {
        let key = self.key(character);
        let (keys, advance) = RUNS.get(RUNS.partition_point(|(keys, _)| keys.end <= key))?;
        keys.contains(&key).then_some(*advance)
    }
}

/// `INSTA_UPDATE=always` writes the table anew.
#[test]
fn the_table_has_the_advances_of_the_fonts() {
    let mut runs: Vec<(Range<u32>, u16)> = Vec::new();
    for (face, file) in (0..).map(Face).zip(FILES) {
        let font = ttf_parser::Face::parse(file(), 0).unwrap();
        let advance_of = |character| Some((face.key(character), font.glyph_hor_advance(font.glyph_index(character)?)?));
        for (key, advance) in ('\0'..='\u{1FFFF}').filter_map(advance_of) {
            match runs.last_mut() {
                Some((keys, same)) if (keys.end, *same) == (key, advance) => keys.end += 1,
                _ => runs.push((key..key + 1, advance)),
            }
        }
    }
    let mut end = 0;
    let entry = |(keys, advance): &(Range<u32>, u16)| {
        let skipped = keys.start - std::mem::replace(&mut end, keys.end);
        (u64::from(skipped) << 32 | (keys.len() as u64) << 16 | u64::from(*advance)).to_be_bytes()
    };
    let table: Vec<u8> = runs.iter().flat_map(entry).collect();
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        return std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/src/text/advances.bin"), table).unwrap();
    }
    assert!(runs == *RUNS, "src/text/advances.bin is out of date");
}
