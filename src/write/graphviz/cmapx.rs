//! An HTML image map of the links and tooltips, in the dots of the PNG.

use orthopipe_schemas::{Point, to_px};

use super::Page;
use crate::write::xml::Escaped;

/// Sphinx and Doxygen read the map line by line.
pub(super) fn map(page: &Page<'_>) -> String {
    let (area, scale) = (page.scene.page, page.scene.options.scale);
    #[cfg(feature = "raster")]
    let scale = crate::write::raster::png_scale(to_px(area.width), to_px(area.height), scale);
    let dots = |point: Point| {
        let [x, y] = [point.x - area.x, point.y - area.y].map(|length| (to_px(length) * scale).round());
        format!("{x},{y}")
    };
    let mut map = format!("<map id=\"{0}\" name=\"{0}\">\n", Escaped(page.name()));
    for spot in page.scene.hotspots() {
        map += "<area shape=\"rect\"";
        map.extend(spot.url.iter().map(|url| format!(" href=\"{}\"", Escaped(url))));
        map.extend(spot.window.iter().map(|window| format!(" target=\"{window}\"")));
        let title = Escaped(spot.tooltip.as_deref().unwrap_or(&spot.id));
        map +=
            &format!(" title=\"{title}\" alt=\"\" coords=\"{},{}\"/>\n", dots(spot.area.min()), dots(spot.area.max()));
    }
    map + "</map>\n"
}
