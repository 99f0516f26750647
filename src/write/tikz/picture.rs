//! Images in LaTeX, as inline images of PDF, so that the document needs no other file.

use std::fmt::{self, Formatter};
use std::io::Write as _;

use flate2::Compression;
use flate2::write::ZlibEncoder;

use crate::write::number::Px;
use crate::write::raster::picture_dots;
use crate::write::scene::{Colour, Picture};

/// The commands that paint `picture` on `ground`, `size` points large, with its bottom left corner at `corner`.
pub(super) fn inline(
    out: &mut Formatter<'_>,
    picture: Picture<'_>,
    ground: Colour,
    corner: &str,
    [width, height]: [Px; 2],
) -> fmt::Result {
    let Some(dots) = picture_dots(picture, ground) else { return Ok(()) };
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::best());
    let rgb: Vec<u8> = dots.pixels().iter().flat_map(|dot| [dot.red(), dot.green(), dot.blue()]).collect();
    let packed = encoder.write_all(&rgb).and_then(|()| encoder.finish()).map_err(|_| fmt::Error)?;
    write!(out, "\\node[anchor=base west,inner sep=0pt] at ({corner}) {{\\csname pgfsys@invoke\\endcsname{{")?;
    write!(out, "q {width} 0 0 {height} 0 0 cm BI /W {} /H {} ", dots.width(), dots.height())?;
    writeln!(out, "/BPC 8 /CS /RGB /I true /F [/AHx /Fl] ID")?;
    for row in packed.chunks(60) {
        row.iter().try_for_each(|byte| write!(out, "{byte:02x}"))?;
        writeln!(out, "%")?;
    }
    writeln!(out, "> EI Q}}}};")
}
