//! The forms that are boxes with trimmings. The trimmings keep their look however long the box is.

use super::contour::{Contour, Ink, Xy};
use super::{Figure, Form};
use crate::PX;

const UNIT: f64 = PX as f64;

/// `form` in a box of `w` by `h`. Any form that is not trimmed is a plain box.
pub(super) fn figure(form: Form, [w, h]: Xy) -> Figure {
    let small = w.min(h);
    // The sizes of a slanted side, of a cut corner, and of the strip behind a second line.
    let (slant, cut, strip) = ((h * 0.35).min(w / 4.0), (small * 0.3).min(12.0 * UNIT), (small / 5.0).min(7.0 * UNIT));
    let whole = || Contour::rectangle([0.0, 0.0], [w, h]);
    let polygon = |corners: &[Xy], margins| Figure::new([Contour::polygon(corners)], margins);
    let upright = |x: f64| Contour::polyline(&[[x, 0.0], [x, h]]);
    let level = |y: f64| Contour::polyline(&[[0.0, y], [w, y]]);
    let across = |[x, y]: Xy| Contour::polyline(&[[(x - cut).abs(), y], [x, (y - cut).abs()]]);
    let mirrored = |form| figure(form, [w, h]).mirrored(w);
    let flipped = |form| figure(form, [w, h]).flipped(h);
    match form {
        Form::Subroutine => Figure::new([whole(), upright(strip), upright(w - strip)], [0.0, strip, 0.0, strip]),
        Form::LinedBox => Figure::new([whole(), upright(strip)], [0.0, 0.0, 0.0, strip]),
        Form::DividedBox => Figure::new([whole(), level(strip)], [strip, 0.0, 0.0, 0.0]),
        Form::WindowPane => Figure::new([whole(), level(strip), upright(strip)], [strip, 0.0, 0.0, strip]),
        Form::TaggedBox => Figure::new([whole(), across([w, h])], [0.0; 4]),
        Form::MarkedBox => {
            let marks = [[0.0, 0.0], [w, 0.0], [w, h], [0.0, h]].map(across);
            Figure::new([whole()].into_iter().chain(marks), [0.0; 4])
        }
        Form::StackedBox => stacked(Form::Box, [w, h]),
        Form::StackedDocument => stacked(Form::Document, [w, h]),
        Form::SlopedBox => polygon(&[[0.0, cut], [w, 0.0], [w, h], [0.0, h]], [cut * 0.8, 0.0, 0.0, 0.0]),
        Form::Card => polygon(&[[cut, 0.0], [w, 0.0], [w, h], [0.0, h], [0.0, cut]], [cut / 2.0; 4]),
        Form::LoopLimit => {
            polygon(&[[cut, 0.0], [w - cut, 0.0], [w, cut], [w, h], [0.0, h], [0.0, cut]], [cut / 2.0; 4])
        }
        Form::LoopEnd => flipped(Form::LoopLimit),
        Form::Octagon => {
            let cut = small * 0.293;
            let upper = [[0.0, cut], [cut, 0.0], [w - cut, 0.0], [w, cut]];
            polygon(&[upper, upper.map(|[x, y]| [w - x, h - y])].concat(), [cut / 2.0; 4])
        }
        Form::Hexagon => {
            let upper = [[0.0, h / 2.0], [slant, 0.0], [w - slant, 0.0]];
            polygon(&[upper, upper.map(|[x, y]| [w - x, h - y])].concat(), [0.0, slant, 0.0, slant])
        }
        Form::LeanRight => polygon(&[[slant, 0.0], [w, 0.0], [w - slant, h], [0.0, h]], [0.0, slant, 0.0, slant]),
        Form::LeanLeft => mirrored(Form::LeanRight),
        Form::Trapezoid => polygon(&[[slant, 0.0], [w - slant, 0.0], [w, h], [0.0, h]], [0.0, slant, 0.0, slant]),
        Form::InvertedTrapezoid => flipped(Form::Trapezoid),
        Form::House => {
            let roof = (h * 0.35).min(w / 2.0);
            polygon(&[[w / 2.0, 0.0], [w, roof], [w, h], [0.0, h], [0.0, roof]], [roof, 0.0, 0.0, 0.0])
        }
        Form::InvertedHouse => flipped(Form::House),
        Form::NotchedLeft => {
            polygon(&[[0.0, 0.0], [w, 0.0], [w, h], [0.0, h], [slant, h / 2.0]], [0.0, 0.0, 0.0, slant])
        }
        Form::NotchedRight => mirrored(Form::NotchedLeft),
        Form::Signpost => {
            polygon(&[[0.0, 0.0], [w - slant, 0.0], [w, h / 2.0], [w - slant, h], [0.0, h]], [0.0, slant, 0.0, 0.0])
        }
        Form::ChevronRight => polygon(
            &[[0.0, 0.0], [w - slant, 0.0], [w, h / 2.0], [w - slant, h], [0.0, h], [slant, h / 2.0]],
            [0.0, slant, 0.0, slant],
        ),
        Form::ChevronLeft => mirrored(Form::ChevronRight),
        Form::ArrowRight => {
            let (neck, top, bottom) = (w - small / 2.0, strip, h - strip);
            polygon(
                &[[0.0, top], [neck, top], [neck, 0.0], [w, h / 2.0], [neck, h], [neck, bottom], [0.0, bottom]],
                [strip, w - neck, strip, 0.0],
            )
        }
        Form::ArrowLeft => mirrored(Form::ArrowRight),
        Form::Note => {
            let sheet = Contour::polygon(&[[0.0, 0.0], [w - strip, 0.0], [w, strip], [w, h], [0.0, h]]);
            let fold = Contour::polyline(&[[w - strip, 0.0], [w - strip, strip], [w, strip]]);
            Figure::new([sheet, fold], [0.0, strip, 0.0, strip])
        }
        Form::Tab => {
            let [x, y] = [(w / 3.0).min(20.0 * UNIT), strip * 0.7];
            let sheet = Contour::polygon(&[[0.0, 0.0], [x, 0.0], [x, y], [w, y], [w, h], [0.0, h]]);
            Figure::new([sheet, Contour::polyline(&[[0.0, y], [x, y]])], [y, 0.0, 0.0, 0.0])
        }
        Form::Folder => {
            let [x, y] = [w - (w * 0.4).min(30.0 * UNIT), strip * 0.7];
            let corners = [[0.0, y], [x, y], [x + y * 0.7, 0.0], [w - y * 0.7, 0.0], [w, y], [w, h], [0.0, h]];
            polygon(&corners, [y, 0.0, 0.0, 0.0])
        }
        Form::Box3d => {
            let depth = strip * 0.8;
            let near = [w - depth, depth];
            let hull = [[0.0, depth], [depth, 0.0], [w, 0.0], [w, h - depth], [w - depth, h], [0.0, h]];
            let edges = [Contour::polyline(&[hull[0], near, hull[4]]), Contour::polyline(&[near, hull[2]])];
            Figure::new([Contour::polygon(&hull)].into_iter().chain(edges), [depth, depth, 0.0, 0.0])
        }
        Form::Component => {
            let plug = |y: f64| Contour::rectangle([0.0, y - strip * 0.4], [strip * 1.4, y + strip * 0.4]);
            let body = Contour::rectangle([strip * 0.7, 0.0], [w, h]);
            Figure::new([body, plug(h * 0.27), plug(h * 0.73)], [0.0, 0.0, 0.0, strip * 1.4])
        }
        Form::Window => {
            let button = |x: f64| Contour::ellipse([x, cut * 0.4], [x + cut * 0.2, cut * 0.6]).inked(Ink::Solid);
            let buttons = [0.4, 0.9, 1.4].map(|share| button(cut * share));
            Figure::new([whole(), level(cut)].into_iter().chain(buttons), [cut, 0.0, 0.0, 0.0])
        }
        Form::Console => {
            let glyph = |points: &[Xy]| Contour::polyline(points).mapped(|at| at.map(|part| part * cut / 1000.0));
            let prompt = glyph(&[[400.0, 400.0], [750.0, 700.0], [400.0, 1000.0]]);
            Figure::new([whole(), prompt, glyph(&[[900.0, 1000.0], [1400.0, 1000.0]])], [cut, 0.0, 0.0, 0.0])
        }
        Form::Underline => open([w, h], [level(h)], [0.0; 4]),
        Form::DataStore => open([w, h], [level(0.0), level(h)], [0.0; 4]),
        Form::Bracket => open([w, h], [Contour::polyline(&[[cut, 0.0], [0.0, 0.0], [0.0, h], [cut, h]])], [0.0; 4]),
        Form::BraceLeft => open([w, h], [brace(cut, h)], [0.0, 0.0, 0.0, cut]),
        Form::BraceRight => mirrored(Form::BraceLeft),
        Form::Braces => open([w, h], [brace(cut, h), brace(cut, h).mapped(|[x, y]| [w - x, y])], [0.0, cut, 0.0, cut]),
        Form::Stadium | Form::Delay | Form::Display | Form::StoredData | Form::Person => round(form, [w, h]),
        Form::Cylinder | Form::LinedCylinder | Form::Bucket => cylinder(form, [w, h]),
        Form::HorizontalCylinder => cylinder(Form::Cylinder, [h, w]).transposed().mirrored(w),
        Form::Document | Form::LinedDocument | Form::TaggedDocument | Form::PaperTape => wavy(form, [w, h], strip),
        _ => Figure::new([whole()], [0.0; 4]),
    }
}

/// Lines that enclose nothing, on a box at which edges end.
fn open(size: Xy, lines: impl IntoIterator<Item = Contour>, margins: [f64; 4]) -> Figure {
    Figure::new([Contour::rectangle([0.0; 2], size).inked(Ink::Backing)].into_iter().chain(lines), margins)
}

fn brace(width: f64, h: f64) -> Contour {
    let (r, y) = (width / 2.0, h / 2.0);
    let upper = Contour::start([width, 0.0]).arc([r, 0.0], [r, r]).line([r, y - r]).arc([r, y], [0.0, y]);
    upper.arc([r, y], [r, y + r]).line([r, h - r]).arc([r, h], [width, h])
}

fn stacked(form: Form, [w, h]: Xy) -> Figure {
    let step = (w.min(h) / 10.0).min(4.0 * UNIT);
    let sheet = figure(form, [w - 2.0 * step, h - 2.0 * step]);
    let copy = |back: f64| sheet.contours[0].clone().mapped(|[x, y]| [x + back * step, y + (2.0 - back) * step]);
    let [north, east, south, west] = sheet.margins;
    Figure::new([2.0, 1.0, 0.0].map(copy), [north + 2.0 * step, east + 2.0 * step, south, west])
}

fn round(form: Form, [w, h]: Xy) -> Figure {
    let (r, y) = (w.min(h) / 2.0, h / 2.0);
    let right =
        |from: f64| Contour::start([from, 0.0]).line([w - r, 0.0]).arc([w, 0.0], [w, y]).arc([w, h], [w - r, h]);
    // The corner of a rectangle with these margins lies just inside a quarter circle.
    let (end, long) = (r * 0.45, y * 0.17);
    match form {
        Form::Delay => Figure::new([right(0.0).line([0.0, h]).closed()], [long, end, long, 0.0]),
        Form::Display => {
            Figure::new([right(r * 0.8).line([r * 0.8, h]).line([0.0, y]).closed()], [long, end, long, r * 0.7])
        }
        Form::StoredData => {
            let r = r * 0.4;
            let hollow = Contour::start([r, 0.0]).line([w, 0.0]).arc([w - r, 0.0], [w - r, y]).arc([w - r, h], [w, h]);
            let body = hollow.line([r, h]).arc([0.0, h], [0.0, y]).arc([0.0, 0.0], [r, 0.0]).closed();
            Figure::new([body], [0.0, r, 0.0, r])
        }
        Form::Person => {
            let head = (r * 0.8).min(24.0 * UNIT);
            let (top, r) = (head * 0.85, head / 2.0);
            let left = Contour::start([0.0, h]).line([0.0, top + r]).arc([0.0, top], [r, top]);
            let body = left.line([w - r, top]).arc([w, top], [w, top + r]).line([w, h]).closed();
            Figure::new([body, Contour::ellipse([w / 2.0 - r, 0.0], [w / 2.0 + r, head])], [head, 0.0, 0.0, 0.0])
        }
        _ => {
            let body = right(r).line([r, h]).arc([0.0, h], [0.0, y]).arc([0.0, 0.0], [r, 0.0]).closed();
            Figure::new([body], [long, end, long, end])
        }
    }
}

fn cylinder(form: Form, [w, h]: Xy) -> Figure {
    let (r, x) = ((w / 8.0).min(h / 6.0).min(8.0 * UNIT), w / 2.0);
    let taper = if form == Form::Bucket { (w / 8.0).min(h / 5.0) } else { 0.0 };
    let lid = Contour::start([0.0, r]).arc([0.0, 0.0], [x, 0.0]).arc([w, 0.0], [w, r]);
    let body = lid.line([w - taper, h - r]).arc([w - taper, h], [x, h]).arc([taper, h], [taper, h - r]).closed();
    let rim = |y: f64| Contour::start([0.0, y]).arc([0.0, y + r], [x, y + r]).arc([w, y + r], [w, y]);
    match form {
        Form::LinedCylinder => Figure::new([body, rim(r), rim(r * 1.6)], [r * 2.6, 0.0, r * 0.6, 0.0]),
        _ => Figure::new([body, rim(r)], [r * 2.0, taper, r * 0.6, taper]),
    }
}

fn wavy(form: Form, [w, h]: Xy, strip: f64) -> Figure {
    let swing = (h / 10.0).min(5.0 * UNIT);
    // A cubic curve swings by this share of its control points' height.
    let (pull, low) = (swing / 0.288_68, h - swing);
    let top = match form {
        Form::PaperTape => {
            Contour::start([0.0, swing]).curve([w / 3.0, swing + pull], [w / 1.5, swing - pull], [w, swing])
        }
        _ => Contour::polyline(&[[0.0, 0.0], [w, 0.0]]),
    };
    let body = top.line([w, low]).curve([w / 1.5, low - pull], [w / 3.0, low + pull], [0.0, low]).closed();
    let foot = |x: f64| [x, low + 3.0 * pull * (x / w) * (1.0 - x / w) * (1.0 - 2.0 * x / w)];
    let clear = 2.0 * swing;
    match form {
        Form::PaperTape => Figure::new([body], [clear, 0.0, clear, 0.0]),
        Form::LinedDocument => {
            Figure::new([body, Contour::polyline(&[[strip, 0.0], foot(strip)])], [0.0, 0.0, clear, strip])
        }
        Form::TaggedDocument => {
            let tag = Contour::polyline(&[foot(w - strip * 1.5), [w, low - strip * 1.8]]);
            Figure::new([body, tag], [0.0, strip, clear, 0.0])
        }
        _ => Figure::new([body], [0.0, 0.0, clear, 0.0]),
    }
}
