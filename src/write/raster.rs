//! PNG, made from the SVG, and the fonts with which that is read.

use std::collections::BTreeSet;

use orthopipe_schemas::to_px;
use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::fontdb::Database;
use resvg::usvg::{ImageHrefResolver, Options, Tree};

use super::number::Px;
use super::scene::{Colour, Picture, Scene};
use super::svg::{Embedded, Svg};
use super::{OutputFormat, WriteError};
use crate::text::Face;

/// What common viewers still open: the dots along a PNG's side and in all of it.
const MOST_SIDE_DOTS: f64 = 32_000.0;
const MOST_DOTS: f64 = 128e6;

/// The most dots along a side of an image that is turned into dots by itself.
const PICTURE_DOTS: f64 = 480.0;

/// The scale at which a PNG shows `width` by `height` pixels: `asked`, unless that is too large to open.
pub(super) fn png_scale(width: f64, height: f64, asked: f64) -> f64 {
    asked.min(MOST_SIDE_DOTS / width.max(height)).min((MOST_DOTS / (width * height)).sqrt())
}

pub(super) fn png(scene: &Scene<'_>) -> Result<Vec<u8>, WriteError> {
    let failure = |cause: String| WriteError::Unwritable { format: OutputFormat::Png, cause };
    let tree = tree(scene).map_err(failure)?;
    let extents = [scene.page.width, scene.page.height].map(to_px);
    let scale = png_scale(extents[0], extents[1], scene.options.scale);
    let [width, height] = extents.map(|extent| (extent * scale).round().max(1.0));
    let mut pixmap = Pixmap::new(width as u32, height as u32).ok_or_else(|| failure("it is too large".into()))?;
    let transform = Transform::from_scale((width / extents[0]) as f32, (height / extents[1]) as f32);
    resvg::render(&tree, transform, &mut pixmap.as_mut());
    pixmap.encode_png().map_err(|error| failure(error.to_string()))
}

pub(super) fn missing_glyphs(scene: &Scene<'_>) -> Option<String> {
    let character = *fonts_for(scene.characters()).1.first()?;
    Some(format!("no font here has {character:?} and the like, which show as boxes; install one or write SVG"))
}

pub(super) fn reduced_scale(scene: &Scene<'_>) -> Option<String> {
    let scale = png_scale(to_px(scene.page.width), to_px(scene.page.height), scene.options.scale);
    (scale < scene.options.scale).then(|| format!("the PNG would be too large to open, so its scale is {scale:.3}"))
}

/// `picture` on the opaque `ground`, for formats that take only plain dots; `None` if it cannot be painted.
pub(super) fn picture_dots(picture: Picture<'_>, ground: Colour) -> Option<Pixmap> {
    let [x, y, width, height] = Px::of_rect(picture.area);
    let extents = [width.0, height.0].map(to_px);
    let scale = (PICTURE_DOTS / extents[0].max(extents[1])).min(3.0);
    let [across, down] = extents.map(|extent| (extent * scale).ceil() as u32);
    let svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{across}\" height=\"{down}\" \
         viewBox=\"{x} {y} {width} {height}\">{}</svg>",
        Embedded(picture)
    );
    let (tree, mut dots) = (parse(&svg, fonts_for("".chars()).0).ok()?, Pixmap::new(across, down)?);
    dots.fill(Color::from_rgba8(ground.rgb[0], ground.rgb[1], ground.rgb[2], u8::MAX));
    resvg::render(&tree, Transform::identity(), &mut dots.as_mut());
    Some(dots)
}

pub(super) fn tree(scene: &Scene<'_>) -> Result<Tree, String> {
    let (mut fonts, _) = fonts_for(scene.characters());
    let faces: BTreeSet<Face> = scene.runs().map(|run| Face::of(&run.format)).collect();
    for face in faces.into_iter().filter(|&face| face != Face::default()) {
        fonts.load_font_data(face.file().to_vec());
    }
    parse(&Svg::new(scene).to_string(), fonts).map_err(|error| format!("{error}; SVG has no such limit"))
}

fn parse(svg: &str, fonts: Database) -> Result<Tree, resvg::usvg::Error> {
    // An embedded SVG may name files, which are not ours to read.
    let image_href_resolver = ImageHrefResolver { resolve_string: Box::new(|_, _| None), ..Default::default() };
    let font_family = "DejaVu Sans".into();
    Tree::from_str(svg, &Options { fontdb: fonts.into(), font_family, image_href_resolver, ..Options::default() })
}

/// Fonts that show `text`, and the characters that none of them has.
///
/// The system's fonts are only looked at for characters that ours lacks, so that most files are the same everywhere.
fn fonts_for(text: impl Iterator<Item = char>) -> (Database, Vec<char>) {
    let mut missing: Vec<char> = text.filter(|c| !c.is_ascii() && !c.is_whitespace() && !is_unseen(*c)).collect();
    missing.sort_unstable();
    missing.dedup();
    let mut fonts = Database::new();
    fonts.load_font_data(Face::default().file().to_vec());
    strike_out(&mut missing, Face::default().file(), 0);
    if !missing.is_empty() {
        let mut system = Database::new();
        system.load_system_fonts();
        let mut faces: Vec<_> = system.faces().collect();
        faces.sort_by_key(|face| {
            (face.style != Default::default(), face.weight.0.abs_diff(400), &face.post_script_name)
        });
        for face in faces {
            let before = missing.len();
            system.with_face_data(face.id, |font, index| strike_out(&mut missing, font, index));
            if missing.len() < before {
                fonts.push_face_info(face.clone());
            }
        }
    }
    (fonts, missing)
}

/// Joiners, marks of direction and variation selectors need no glyph.
fn is_unseen(character: char) -> bool {
    matches!(character, '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{206f}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}')
}

fn strike_out(missing: &mut Vec<char>, font: &[u8], index: u32) {
    // Fonts of bitmaps, as many emoji fonts are, can be neither painted nor embedded.
    let has_outlines = |face: &ttf_parser::Face<'_>| face.tables().glyf.is_some() || face.tables().cff.is_some();
    if let Some(face) = ttf_parser::Face::parse(font, index).ok().filter(has_outlines) {
        missing.retain(|&character| face.glyph_index(character).is_none());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_png_keeps_its_scale_until_it_would_not_open() {
        assert_eq!(png_scale(800.0, 600.0, 2.0), 2.0);
        assert_eq!(png_scale(64_000.0, 100.0, 2.0), 0.5);
        assert_eq!(png_scale(16_000.0, 8_000.0, 2.0), 1.0);
    }

    #[test]
    fn european_text_needs_no_font_of_the_system() {
        let (fonts, missing) = fonts_for("Łódź Αθήνα Київ".chars());
        assert_eq!((fonts.len(), missing), (1, vec![]));
    }
}
