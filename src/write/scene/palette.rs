//! Resolves the input's styles against a theme.

use orthopipe_schemas::{Coord, LineStyle, PX, Style};

use super::Colour;
use crate::write::Theme;

const DARK_TEXT: Colour = Colour::opaque(0x111827);
const LIGHT_TEXT: Colour = Colour::opaque(0xf8fafc);

/// Below this contrast a line or a letter is as good as lost.
const LEAST_CONTRAST: f64 = 1.6;

/// What WCAG asks of lines and of large text.
const FAIR_CONTRAST: f64 = 3.0;

/// What WCAG asks of small text.
const GOOD_CONTRAST: f64 = 4.5;

/// Shows on light and on dark frames alike.
const MIDDLE_GREY: Colour = Colour::opaque(0x7b8492);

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
    frame_stroke: Colour,
    title: Colour,
    /// Translucent, for frames at even and at odd depths.
    frame_fills: [Colour; 2],
}

impl Palette {
    pub(crate) fn of(theme: Theme) -> Palette {
        let colours = match theme {
            Theme::Light => [0xffffff, 0xeef3fa, 0x3d5478, 0x3f4754, 0x8894a6, 0x34558b],
            Theme::Dark => [0x14181f, 0x232d3d, 0x8aa4cc, 0xb4bdca, 0x5f6b7e, 0x9db8e6],
        };
        let [background, node_fill, node_stroke, edge, frame_stroke, title] = colours.map(Colour::opaque);
        let frame_fills = [edge.with_alpha(13), background.with_alpha(204)];
        Palette { background, node_fill, node_stroke, edge, frame_stroke, title, frame_fills }
    }

    /// The theme that suits `background`, on that background.
    pub(super) fn on(background: Colour) -> Palette {
        let theme = if readable_on(background) == DARK_TEXT { Theme::Light } else { Theme::Dark };
        Palette { background, ..Palette::of(theme) }
    }

    /// The fill of a frame inside `depth` others.
    pub(super) fn frame_fill(&self, depth: usize) -> Colour {
        self.frame_fills[depth % 2]
    }

    /// The colour that sets the title of a frame apart from the labels near it, if it reads well on `ground`.
    pub(super) fn title_colour(&self, ground: Colour) -> Option<Colour> {
        Some(self.title).filter(|colour| colour.contrast(ground) >= GOOD_CONTRAST)
    }

    /// The border of a box or a frame on `ground`, which must show unless `fill` does.
    pub(super) fn border_pen(&self, style: &Style, is_frame: bool, fill: Colour, ground: Colour) -> Pen {
        let ink = if is_frame { self.frame_stroke } else { self.node_stroke };
        let pen = Pen::solid(ink, PX).styled(style);
        // White is how authors hide a frame that only serves to arrange its members.
        let is_hidden = is_frame && pen.colour == Colour::opaque(0xffffff);
        if swallows(ground, fill.over(ground)) && !is_hidden { rescued(pen, ink, ground) } else { pen }
    }

    /// The line of an edge that runs over `grounds`, most of all over the first.
    pub(super) fn edge_pen(&self, style: &Style, grounds: [Colour; 3]) -> Pen {
        let shows = |ink: &Colour| grounds.iter().all(|&ground| ink.contrast(ground) >= FAIR_CONTRAST);
        let ink = [self.edge, Palette::on(grounds[0]).edge, MIDDLE_GREY].into_iter().find(shows).unwrap_or(self.edge);
        rescued(Pen::solid(ink, PX).styled(style), ink, grounds[0])
    }
}

/// Editors save black as the colour of every line, and pale lines count on a backdrop that is not drawn.
fn rescued(pen: Pen, ink: Colour, ground: Colour) -> Pen {
    if !swallows(ground, pen.colour) {
        return pen;
    }
    let colour = if pen.colour.is_neutral() { ink.with_alpha(pen.colour.alpha) } else { pen.colour };
    Pen { colour: colour.set_off(ground, FAIR_CONTRAST), ..pen }
}

/// Whether a line of `colour` cannot be made out. Pale grey on white can, and is meant to be faint.
fn swallows(ground: Colour, colour: Colour) -> bool {
    colour.contrast(ground) < if readable_on(ground) == LIGHT_TEXT { LEAST_CONTRAST } else { 1.2 }
}

/// The colour that a style names, if it is one.
pub(super) fn given(colour: &Option<String>) -> Option<Colour> {
    colour.as_deref().and_then(Colour::parse)
}

/// What text stands on.
#[derive(Clone, Copy)]
pub(super) struct Backdrop {
    pub colour: Colour,
    /// Whether the input gave the text this very fill, so that a faint contrast is its own choice.
    pub is_chosen: bool,
}

impl Backdrop {
    pub(super) fn page(colour: Colour) -> Backdrop {
        Backdrop { colour, is_chosen: false }
    }

    /// This backdrop with the input's `fill` on top.
    pub(super) fn under(self, fill: Colour) -> Backdrop {
        Backdrop { colour: fill.over(self.colour), is_chosen: self.is_chosen || fill.alpha > u8::MAX / 2 }
    }

    /// The colour that was `asked` for, or the nearest that can be read. A lost grey becomes the usual ink.
    pub(super) fn text_colour(self, asked: Option<Colour>) -> Colour {
        let Some(asked) = asked else { return readable_on(self.colour) };
        // A tenth more makes up for the error in our luminance.
        let (seen, fair) = (asked.over(self.colour), FAIR_CONTRAST + 0.1);
        match seen.contrast(self.colour) {
            contrast if !asked.is_visible() || contrast >= if self.is_chosen { LEAST_CONTRAST } else { fair } => asked,
            contrast if asked.is_neutral() && contrast < LEAST_CONTRAST => readable_on(self.colour),
            _ => seen.set_off(self.colour, fair),
        }
    }

    pub(super) fn link_colour(self) -> Colour {
        Colour::opaque(0x1d5fd1).set_off(self.colour, GOOD_CONTRAST)
    }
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
            assert!(Backdrop::page(fill).text_colour(None).contrast(fill) > 4.0, "on {fill}");
        }
    }

    #[test]
    fn given_colours_stay_unless_they_are_lost() {
        let [black, navy, white, orange] = [0, 0x000080, 0xffffff, 0xff9900].map(Colour::opaque);
        let (light, dark) = (Palette::of(Theme::Light), Palette::of(Theme::Dark));
        let (day, night) = (Backdrop::page(white), Backdrop::page(dark.background));
        assert_eq!([day.text_colour(Some(navy)), day.under(orange).text_colour(Some(white))], [navy, white]);
        assert_eq!(night.text_colour(Some(black)), LIGHT_TEXT);
        let style = Style { stroke: Some("#000000".into()), ..Style::default() };
        assert_eq!(dark.edge_pen(&style, [dark.background; 3]).colour, dark.edge);
        assert_eq!(light.edge_pen(&style, [white; 3]).colour, black);
    }

    #[test]
    fn pale_text_without_a_fill_keeps_its_hue_and_becomes_readable() {
        let white = Colour::opaque(0xffffff);
        let colour = Backdrop::page(white).text_colour(Some(Colour::opaque(0xccffcc)));
        assert!((3.0..3.5).contains(&colour.contrast(white)) && colour.rgb[1] > colour.rgb[0] + 20, "{colour}");
        let faint = Backdrop::page(white).text_colour(Some(Colour::opaque(0x000080).with_alpha(40)));
        assert!(faint.over(white).contrast(white) >= 3.0, "{faint}");
    }

    #[test]
    fn an_edge_shows_on_all_the_frames_that_it_passes() {
        let (light, [white, navy]) = (Palette::of(Theme::Light), [0xffffff, 0x000040].map(Colour::opaque));
        let ink = |grounds| light.edge_pen(&Style::default(), grounds).colour;
        assert_eq!([ink([navy; 3]), ink([white, navy, white])], [Palette::of(Theme::Dark).edge, MIDDLE_GREY]);
    }

    #[test]
    fn a_white_box_on_white_gets_a_border_but_a_white_frame_stays_hidden() {
        let (light, white) = (Palette::of(Theme::Light), Colour::opaque(0xffffff));
        let border = |stroke: &str, fill| {
            light.border_pen(&Style { stroke: Some(stroke.into()), ..Style::default() }, false, fill, white)
        };
        assert_eq!(border("#ffffff", white).colour, light.node_stroke);
        assert_eq!(border("#ffffff", Colour::opaque(0x000080)).colour, white);
        assert!(!border("#ffffff00", Colour::NONE).is_visible());
        let hidden = Style { stroke: Some("#ffffff".into()), ..Style::default() };
        assert_eq!(light.border_pen(&hidden, true, white, white).colour, white);
    }
}
