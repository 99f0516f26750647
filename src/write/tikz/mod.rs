//! A LaTeX document of one page with one TikZ picture, which needs nothing of the preamble but TikZ and its fonts.

#[cfg(feature = "raster")]
mod picture;
mod text;

use std::fmt::{self, Display, Formatter};

use orthopipe_schemas::{Align, Coord, NodeId, PX, PathStep, Point, Run};

use super::number::Px;
use super::scene::{Caption, Colour, Mark, Panel, Pen, Scene};
use text::Tex;
pub(super) use text::beyond_pdflatex;

/// TeX's lengths end at 16,383 points, and TikZ adds pairs of them.
const LONGEST_SIDE: Coord = 8_000 * PX;
const POINTS_PER_PIXEL: f64 = 0.75;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage{tikz,iftex}
\ifPDFTeX\else
  \usepackage{fontspec}
  \IfFontExistsTF{DejaVu Sans}{\setsansfont{DejaVu Sans}}{}
  \IfFontExistsTF{DejaVu Sans Mono}{\setmonofont{DejaVu Sans Mono}}{}
\fi";

/// `\orthotext{options}{x,y}{scale}{width}{text}` sets a line, squeezed where it is wider than the width.
/// `\orthorule{height}{text}` draws a line below or through text.
/// `\orthoslant{text}` slants bold text, for which pdflatex has no font.
const PICTURE: &str = r"\pagestyle{empty}
\begin{document}
\noindent\begin{tikzpicture}[x=1bp,y=-1bp]
\def\orthotext#1#2#3#4#5{\node[anchor=base,#1,inner sep=0pt,font=\sffamily\fontsize{10}{12}\selectfont] at (#2)
  {\sbox0{\scalebox{#3}{#5}}\ifdim\wd0>#4bp\resizebox{#4bp}{\ht0}{\usebox0}\else\usebox0\fi};}
\def\orthorule#1#2{{\sbox2{#2}\rlap{\rule[#1]{\wd2}{.5pt}}\usebox2}}
\let\orthoslant\textsl
\ifPDFTeX\ifpdf\def\orthoslant#1{{\sbox4{#1}\pdfsave\pdfsetmatrix{1 0 .2 1}\rlap{\usebox4}\pdfrestore\kern\wd4}}\fi\fi";

/// The size of the page as a share of the picture's own.
pub(super) fn scale(scene: &Scene<'_>) -> f64 {
    (LONGEST_SIDE as f64 / POINTS_PER_PIXEL / scene.page.width.max(scene.page.height) as f64).min(1.0)
}

pub(super) struct Tikz<'a>(pub &'a Scene<'a>);

impl Display for Tikz<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let scene = self.0;
        // A little more than the picture, lest rounding push it onto a second page.
        let [width, height] = [scene.page.width, scene.page.height].map(|extent| Px(self.length(extent).0 + 100));
        writeln!(out, "{PREAMBLE}")?;
        writeln!(out, "\\usepackage[paperwidth={width}bp,paperheight={height}bp,margin=0pt]{{geometry}}")?;
        writeln!(out, "\\setlength\\topskip{{0pt}}\n{PICTURE}")?;
        text::declarations(out, scene.characters())?;
        writeln!(out, "\\useasboundingbox (0,0) rectangle ({});", self.place(scene.page.max()))?;
        let background = scene.background.map(|colour| Mark::Panel("", Panel::plain(scene.page.inflated(PX), colour)));
        background.iter().chain(&scene.guides).try_for_each(|mark| self.mark(out, mark))?;
        let (frames, boxes): (Vec<_>, Vec<_>) = scene.tree.outside_in().partition(|&node| scene.tree.is_frame(node));
        frames.into_iter().try_for_each(|frame| self.node(out, frame))?;
        scene.edges.iter().flat_map(|edge| edge.marks()).try_for_each(|mark| self.mark(out, &mark))?;
        boxes.into_iter().try_for_each(|node| self.node(out, node))?;
        let ports = scene.ports.iter().flatten().map(|&port| Mark::Panel("", port));
        let labels = scene.labels.iter().flatten().chain(&scene.title).flat_map(Caption::marks);
        ports.chain(labels).try_for_each(|mark| self.mark(out, &mark))?;
        scene.markers.iter().try_for_each(|mark| self.mark(out, mark))?;
        writeln!(out, "\\end{{tikzpicture}}\n\\end{{document}}")
    }
}

impl Tikz<'_> {
    /// A length in points.
    fn length(&self, length: Coord) -> Px {
        Px((length as f64 * POINTS_PER_PIXEL * scale(self.0)).round() as Coord)
    }

    fn place(&self, point: Point) -> String {
        let offset = point - self.0.page.min();
        format!("{},{}", self.length(offset.x), self.length(offset.y))
    }

    fn node(&self, out: &mut Formatter<'_>, node: NodeId) -> fmt::Result {
        self.0.nodes[node].marks().iter().try_for_each(|mark| match *mark {
            #[cfg(feature = "raster")]
            Mark::Picture(shown) => {
                let corner = self.place(Point::new(shown.area.x, shown.area.max().y));
                let size = [shown.area.width, shown.area.height].map(|extent| self.length(extent));
                picture::inline(out, shown, self.0.ground(Some(node)), &corner, size)
            }
            _ => self.mark(out, mark),
        })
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
            Mark::Path(_, steps, fill, pen) => {
                write!(out, "\\path[{}]", [paint("fill", *fill), self.stroke(*pen)].concat().join(","))?;
                for (index, &step) in steps.iter().enumerate() {
                    // TeX reads no line of unbounded length.
                    out.write_str(if index % 8 == 7 { "\n  " } else { " " })?;
                    match step {
                        PathStep::Move(to) => write!(out, "({})", self.place(to))?,
                        PathStep::Line(to) => write!(out, "-- ({})", self.place(to))?,
                        PathStep::Close => out.write_str("-- cycle")?,
                        PathStep::Curve(points) => {
                            let [a, b, to] = points.map(|point| self.place(point));
                            write!(out, ".. controls ({a}) and ({b}) .. ({to})")?;
                        }
                    }
                }
                writeln!(out, ";")
            }
            Mark::Text(caption) => self.text(out, caption),
            // Its node paints it, knowing what it lies on.
            Mark::Picture(_) => Ok(()),
        }
    }

    fn text(&self, out: &mut Formatter<'_>, caption: &Caption) -> fmt::Result {
        let (scale, width) = (Px((self.length(caption.font_size).0 / 10).max(1)), self.length(caption.area.width));
        caption.lines().try_for_each(|placed| {
            let mut options = paint("text", caption.colour);
            match placed.line.align {
                Align::Start => options.push("anchor=base west".into()),
                Align::Centre => {}
                Align::End => options.push("anchor=base east".into()),
            }
            let (options, at) = (options.join(","), self.place(placed.anchor));
            let runs: String = placed.line.runs.iter().map(|run| formatted(caption, run)).collect();
            writeln!(out, "\\orthotext{{{options}}}{{{at}}}{{{scale}}}{{{width}}}{{{runs}}}")
        })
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

/// `run` inside the commands that give it its look, in a line of 10 points.
fn formatted(caption: &Caption, run: &Run) -> String {
    let (format, [red, green, blue]) = (&run.format, caption.colour_of(run).rgb);
    let relative = |length: Coord| Px((length * PX / caption.font_size).clamp(-100 * PX, 100 * PX));
    let (scale, lift) = (relative(caption.size_of(run)), relative(-caption.drop_of(run)));
    let commands = [
        format.bold.then(|| "\\textbf".to_owned()),
        format.italic.then(|| if format.bold { "\\orthoslant" } else { "\\textsl" }.into()),
        format.monospace.then(|| "\\texttt".into()),
        format.underline.then(|| "\\orthorule{-.4ex}".into()),
        format.strike.then(|| "\\orthorule{.5ex}".into()),
        (scale.0 != PX).then(|| format!("\\scalebox{{{scale}}}")),
        (lift.0 != 0).then(|| format!("\\raisebox{{{lift}em}}")),
        format.colour.is_some().then(|| format!("\\textcolor[RGB]{{{red},{green},{blue}}}")),
    ];
    commands.into_iter().flatten().fold(Tex(&run.text).to_string(), |inner, command| format!("{command}{{{inner}}}"))
}

/// The options that give `fill`, `draw` or `text` a colour.
fn paint(property: &str, colour: Colour) -> Vec<String> {
    let [red, green, blue] = colour.rgb;
    let hue = format!("{property}={{rgb,255:red,{red};green,{green};blue,{blue}}}");
    let opacity = colour.opacity().map(|opacity| format!("{property} opacity={opacity}"));
    [hue].into_iter().chain(opacity).filter(|_| colour.is_visible()).collect()
}
