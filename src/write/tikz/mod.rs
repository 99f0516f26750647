//! A LaTeX document of one page with one TikZ picture, which needs nothing of the preamble but TikZ and its fonts.

mod text;

use std::fmt::{self, Display, Formatter};

use orthopipe_schemas::{Coord, PX, Point};

use super::number::Px;
use super::scene::{Colour, Mark, Panel, Pen, Scene, Step};
use text::Tex;
pub(super) use text::beyond_pdflatex;

/// TeX's lengths end at 16,383 points, and TikZ adds pairs of them.
const LONGEST_SIDE: Coord = 8_000 * PX;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage{tikz,iftex}
\ifPDFTeX\else
  \usepackage{fontspec}
  \IfFontExistsTF{DejaVu Sans}{\setsansfont{DejaVu Sans}}{}
\fi";

/// `\orthotext{colour}{x,y}{scale}{width}{text}` sets a line, squeezed where it is wider than the width.
const PICTURE: &str = r"\pagestyle{empty}
\begin{document}
\noindent\begin{tikzpicture}[x=1bp,y=-1bp]
\def\orthotext#1#2#3#4#5{\node[#1,anchor=base,inner sep=0pt,font=\sffamily\fontsize{10}{12}\selectfont] at (#2)
  {\sbox0{\scalebox{#3}{#5}}\ifdim\wd0>#4bp\resizebox{#4bp}{\ht0}{\usebox0}\else\usebox0\fi};}";

pub(super) struct Tikz<'a>(pub &'a Scene<'a>);

impl Display for Tikz<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let scene = self.0;
        // A little more than the picture, lest rounding push it onto a second page.
        let [width, height] = [scene.frame.width, scene.frame.height].map(|extent| Px(self.length(extent).0 + 100));
        writeln!(out, "{PREAMBLE}")?;
        writeln!(out, "\\usepackage[paperwidth={width}bp,paperheight={height}bp,margin=0pt]{{geometry}}")?;
        writeln!(out, "\\setlength\\topskip{{0pt}}\n{PICTURE}")?;
        text::declarations(out, scene.characters())?;
        writeln!(out, "\\useasboundingbox (0,0) rectangle ({});", self.place(scene.frame.max()))?;
        let background = scene.background.map(|colour| Mark::Panel("", Panel::plain(scene.frame.inflated(PX), colour)));
        background.iter().chain(&scene.guides).try_for_each(|mark| self.mark(out, mark))?;
        let edges = scene.edges.iter().flat_map(|edge| edge.marks());
        let nodes = scene.nodes.iter().flat_map(|node| node.marks());
        let ports = scene.ports.iter().flatten().map(|&port| Mark::Panel("", port));
        let labels = scene.labels.iter().flatten().map(Mark::Text);
        edges.chain(nodes).chain(ports).chain(labels).try_for_each(|mark| self.mark(out, &mark))?;
        scene.markers.iter().try_for_each(|mark| self.mark(out, mark))?;
        writeln!(out, "\\end{{tikzpicture}}\n\\end{{document}}")
    }
}

impl Tikz<'_> {
    /// A length in points: three for four pixels, or fewer where the page would be too large.
    fn length(&self, length: Coord) -> Px {
        let longest = self.0.frame.width.max(self.0.frame.height);
        Px((length as f64 * (LONGEST_SIDE as f64 / longest as f64).min(0.75)).round() as Coord)
    }

    fn place(&self, point: Point) -> String {
        let offset = point - self.0.frame.min();
        format!("{},{}", self.length(offset.x), self.length(offset.y))
    }

    fn mark(&self, out: &mut Formatter<'_>, mark: &Mark<'_>) -> fmt::Result {
        match mark {
            Mark::Panel(_, panel) if !panel.is_visible() => Ok(()),
            Mark::Panel(_, panel) => {
                let mut style = [paint("fill", panel.fill), self.stroke(panel.pen)].concat();
                let outline = if panel.is_dot() {
                    format!("({}) circle[radius={}bp]", self.place(panel.area.centre()), self.length(panel.radius))
                } else {
                    style
                        .extend((panel.radius > 0).then(|| format!("rounded corners={}bp", self.length(panel.radius))));
                    format!("({}) rectangle ({})", self.place(panel.area.min()), self.place(panel.area.max()))
                };
                writeln!(out, "\\path[{}] {outline};", style.join(","))
            }
            Mark::Line(_, steps, pen) => {
                write!(out, "\\path[{}]", self.stroke(*pen).join(","))?;
                for (index, &step) in steps.iter().enumerate() {
                    // TeX reads no line of unbounded length.
                    out.write_str(if index % 8 == 7 { "\n  " } else { " " })?;
                    match step {
                        Step::Move(to) => write!(out, "({})", self.place(to))?,
                        Step::Line(to) => write!(out, "-- ({})", self.place(to))?,
                        Step::Curve(points) => {
                            let [a, b, to] = points.map(|point| self.place(point));
                            write!(out, ".. controls ({a}) and ({b}) .. ({to})")?;
                        }
                    }
                }
                writeln!(out, ";")
            }
            Mark::Arrowhead(corners, colour) => {
                let [a, b, c] = corners.map(|corner| self.place(corner));
                writeln!(out, "\\path[{}] ({a}) -- ({b}) -- ({c}) -- cycle;", paint("fill", *colour).join(","))
            }
            Mark::Text(caption) => {
                caption.baselines().filter(|(line, _)| !line.is_empty()).try_for_each(|(line, at)| {
                    let (colour, at) = (paint("text", caption.colour).join(","), self.place(at));
                    let (scale, width) =
                        (Px((self.length(caption.font_size).0 / 10).max(1)), self.length(caption.area.width));
                    writeln!(out, "\\orthotext{{{colour}}}{{{at}}}{{{scale}}}{{{width}}}{{{}}}", Tex(line))
                })
            }
        }
    }

    fn stroke(&self, pen: Pen) -> Vec<String> {
        if !pen.is_visible() {
            return Vec::new();
        }
        let mut style = paint("draw", pen.colour);
        style.push(format!("line width={}bp", self.length(pen.width)));
        let dashes = pen.dashes().map(|lengths| lengths.map(|length| self.length(length)));
        style.extend(dashes.map(|[dash, gap]| format!("dash pattern=on {dash}bp off {gap}bp")));
        style
    }
}

/// The options that give `fill`, `draw` or `text` a colour.
fn paint(property: &str, colour: Colour) -> Vec<String> {
    let [red, green, blue] = colour.rgb;
    let hue = format!("{property}={{rgb,255:red,{red};green,{green};blue,{blue}}}");
    let opacity = colour.opacity().map(|opacity| format!("{property} opacity={opacity}"));
    [hue].into_iter().chain(opacity).filter(|_| colour.is_visible()).collect()
}
