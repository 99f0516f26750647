//! PDF: one page that shows the SVG, with its links.

use std::collections::HashMap;

use orthopipe_schemas::{Point, to_px};
use pdf_writer::types::{ActionType, AnnotationType};
use pdf_writer::{Content, Name, Pdf, Rect, Ref, Str, TextStr};
use svg2pdf::ConversionOptions;

use super::scene::Scene;
use super::{OutputFormat, WriteError, raster};

/// The longest side of a page that common viewers open, in points.
const LONGEST_SIDE: f64 = 14_400.0;
const POINTS_PER_PIXEL: f64 = 0.75;
const PICTURE: Name<'_> = Name(b"Picture");

/// The size of the page as a share of the picture's own.
pub(super) fn scale(scene: &Scene<'_>) -> f64 {
    (LONGEST_SIDE / POINTS_PER_PIXEL / to_px(scene.page.width.max(scene.page.height))).min(1.0)
}

pub(super) fn document(scene: &Scene<'_>) -> Result<Vec<u8>, WriteError> {
    let failure = |cause: String| WriteError::Unwritable { format: OutputFormat::Pdf, cause };
    let tree = raster::tree(scene).map_err(failure)?;
    let convert = |embed_text| svg2pdf::to_chunk(&tree, ConversionOptions { embed_text, ..Default::default() });
    // A font of the system may resist embedding; its letters can still be painted as shapes.
    let (objects, picture) = convert(true).or_else(|_| convert(false)).map_err(|error| failure(error.to_string()))?;

    let mut next = Ref::new(1);
    let [catalog, pages, page, contents, info] = [(); 5].map(|()| next.bump());
    let mut numbers = HashMap::new();
    let objects = objects.renumber(|old| *numbers.entry(old).or_insert_with(|| next.bump()));
    let on_page = |point: Point| {
        [point.x - scene.page.x, scene.page.max().y - point.y]
            .map(|length| (to_px(length) * POINTS_PER_PIXEL * scale(scene)) as f32)
    };
    let rect = |area: orthopipe_schemas::Rect| {
        let [[left, top], [right, bottom]] = [area.min(), area.max()].map(on_page);
        Rect::new(left, bottom, right, top)
    };

    let mut pdf = Pdf::new();
    let mut links = Vec::new();
    // Of links that overlap, viewers follow the last.
    for (area, url) in scene.hotspots().into_iter().rev().filter_map(|spot| Some((spot.area, spot.url?))) {
        links.push(next.bump());
        let mut link = pdf.annotation(links[links.len() - 1]);
        link.subtype(AnnotationType::Link).rect(rect(area)).border(0.0, 0.0, 0.0, None);
        link.action().action_type(ActionType::Uri).uri(Str(in_ascii(&url).as_bytes()));
    }
    let whole = rect(scene.page);
    pdf.catalog(catalog).pages(pages);
    pdf.pages(pages).kids([page]).count(1);
    let mut sheet = pdf.page(page);
    sheet.parent(pages).media_box(whole).contents(contents).annotations(links);
    sheet.resources().x_objects().pair(PICTURE, numbers[&picture]);
    drop(sheet);
    let mut content = Content::new();
    content.transform([whole.x2, 0.0, 0.0, whole.y2, 0.0, 0.0]).x_object(PICTURE);
    pdf.stream(contents, &content.finish());
    pdf.document_info(info).producer(TextStr("orthopipe")).title(TextStr(&scene.notes.title));
    pdf.extend(&objects);
    Ok(pdf.finish())
}

/// `url` in the seven bits that PDF allows it.
fn in_ascii(url: &str) -> String {
    let spelt = |byte: u8| if byte.is_ascii_graphic() { char::from(byte).into() } else { format!("%{byte:02X}") };
    url.bytes().map(spelt).collect()
}
