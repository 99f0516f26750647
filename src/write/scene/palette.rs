//! Resolves the input's styles against a theme.

use orthopipe_schemas::{Coord, LineStyle, PX, Style};

use super::Colour;
use crate::write::Theme;

const DARK_TEXT: Colour = Colour::opaque(0x111827);
const LIGHT_TEXT: Colour = Colour::opaque(0xf8fafc);

/// Below this contrast a line or a letter is as good as lost.
const LEAST_CONTRAST: f64 = 1.6;

/// How a line is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pen {
    pub colour: Colour,
    pub width: Coord,
    pub line: LineStyle,
}

impl Pen {
    pub(crate) const NONE: Pen = Pen::solid(Colour::NONE, 0);

    pub(crate) const fn solid(colour: Colour, width: Coord) -> Pen {
        Pen { colour, width, line: LineStyle::Solid }
    }

    pub(crate) fn is_visible(self) -> bool {
        self.colour.is_visible() && self.width > 0 && self.line != LineStyle::Invisible
    }

    /// The lengths of a dash and of the gap after it.
    pub(crate) fn dashes(self) -> Option<[Coord; 2]> {
        let unit = self.width.max(PX);
        match self.line {
            LineStyle::Dashed => Some([3 * PX + 2 * unit, 2 * PX + unit]),
            LineStyle::Dotted => Some([unit, PX + unit]),
            LineStyle::Solid | LineStyle::Invisible => None,
        }
    }

    /// This pen with whatever `style` says of lines.
    pub(super) fn styled(self, style: &Style) -> Pen {
        Pen {
            colour: given(&style.stroke).unwrap_or(self.colour),
            width: style.line_width.map_or(self.width, |width| width.clamp(0, 100 * PX)),
            line: style.line.unwrap_or(self.line),
        }
    }
}

/// The colours of whatever has none of its own.
#[derive(Clone, Copy)]
pub(crate) struct Palette {
    pub background: Colour,
    pub node_fill: Colour,
    pub node_stroke: Colour,
    pub edge: Colour,
}

impl Palette {
    pub(crate) fn of(theme: Theme) -> Palette {
        let colours = match theme {
            Theme::Light => [0xffffff, 0xeef3fa, 0x3d5478, 0x3f4754],
            Theme::Dark => [0x14181f, 0x232d3d, 0x8aa4cc, 0xb4bdca],
        };
        let [background, node_fill, node_stroke, edge] = colours.map(Colour::opaque);
        Palette { background, node_fill, node_stroke, edge }
    }

    /// The theme that suits `background`, on that background.
    pub(super) fn on(background: Colour) -> Palette {
        let theme = if readable_on(background) == DARK_TEXT { Theme::Light } else { Theme::Dark };
        Palette { background, ..Palette::of(theme) }
    }

    /// The border of a box, which must show unless `fill` does.
    pub(super) fn node_pen(&self, style: &Style, fill: Colour) -> Pen {
        let pen = Pen::solid(self.node_stroke, PX).styled(style);
        if self.swallows(fill.over(self.background)) { self.rescued(pen, self.node_stroke) } else { pen }
    }

    pub(super) fn edge_pen(&self, style: &Style) -> Pen {
        self.rescued(Pen::solid(self.edge, PX).styled(style), self.edge)
    }

    /// Editors save black as the colour of every line, and white lines count on a backdrop that is not drawn.
    fn rescued(&self, pen: Pen, ink: Colour) -> Pen {
        let is_lost = pen.colour.is_neutral() && self.swallows(pen.colour);
        if is_lost { Pen { colour: ink.with_alpha(pen.colour.alpha), ..pen } } else { pen }
    }

    /// Whether a line of `colour` cannot be made out. Pale grey on white can, and is meant to be faint.
    fn swallows(&self, colour: Colour) -> bool {
        let least = if readable_on(self.background) == LIGHT_TEXT { LEAST_CONTRAST } else { 1.2 };
        colour.contrast(self.background) < least
    }
}

/// The colour that a style names, if it is one.
pub(super) fn given(colour: &Option<String>) -> Option<Colour> {
    colour.as_deref().and_then(Colour::parse)
}

/// The colour for text on `backdrop`: the one asked for, unless that is a black, white or grey that vanishes there.
pub(super) fn text_colour(asked: Option<Colour>, backdrop: Colour) -> Colour {
    asked.filter(|&colour| !vanishes(colour, backdrop)).unwrap_or_else(|| readable_on(backdrop))
}

fn vanishes(colour: Colour, backdrop: Colour) -> bool {
    colour.is_visible() && colour.is_neutral() && colour.contrast(backdrop) < LEAST_CONTRAST
}

fn readable_on(backdrop: Colour) -> Colour {
    if DARK_TEXT.contrast(backdrop) >= LIGHT_TEXT.contrast(backdrop) { DARK_TEXT } else { LIGHT_TEXT }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn default_text_is_readable_on_every_fill() {
        for rgb in (0..=0xffffff).step_by(997) {
            let fill = Colour::opaque(rgb);
            assert!(text_colour(None, fill).contrast(fill) > 4.0, "on {fill}");
        }
    }

    #[test]
    fn given_colours_stay_unless_neutral_and_lost() {
        let (black, navy) = (Colour::opaque(0), Colour::opaque(0x000080));
        let dark = Palette::of(Theme::Dark);
        assert_eq!(text_colour(Some(navy), dark.background), navy);
        assert_eq!(text_colour(Some(black), dark.background), LIGHT_TEXT);
        let style = Style { stroke: Some("#000000".into()), ..Style::default() };
        assert_eq!(dark.edge_pen(&style).colour, dark.edge);
        assert_eq!(Palette::of(Theme::Light).edge_pen(&style).colour, black);
    }

    #[test]
    fn a_white_box_on_white_gets_a_border() {
        let (light, white) = (Palette::of(Theme::Light), Colour::opaque(0xffffff));
        let border =
            |stroke: &str, fill| light.node_pen(&Style { stroke: Some(stroke.into()), ..Style::default() }, fill);
        assert_eq!(border("#ffffff", white).colour, light.node_stroke);
        assert_eq!(border("#ffffff", Colour::opaque(0x000080)).colour, white);
        assert!(!border("#ffffff00", Colour::NONE).is_visible());
    }
}
