//! Turns the tokens of HTML into formatted lines.

use orthopipe_schemas::{Align, Coord, RichText, Script, TextFormat, TextLine, to_px};

use super::{Tag, Token, tokens, unescape};
use crate::read::limits::{self, MAX_NESTING};
use crate::read::{colour, css};

/// The elements that stand on lines of their own.
const BLOCKS: &str = "blockquote center dd div dl dt h1 h2 h3 h4 h5 h6 hr li ol p pre table tr ul";
/// The other elements that a label may hold.
const INLINE: &str = "a abbr b big body br cite code del em font head html i img ins kbd mark nobr o s samp small span \
    strike strong style sub sup tbody td tfoot th thead title tt u var wbr";
/// The elements without content.
const VOID: &str = "br hr img wbr";
/// The elements whose content is not shown.
const HIDDEN: &str = "head style title";
/// In percent, the sizes of the headings `h1` to `h6`, and those that `font` numbers from 1 to 7.
const HEADINGS: [Coord; 6] = [200, 150, 117, 100, 85, 75];
const FONT_STEPS: [Coord; 7] = [67, 83, 100, 117, 150, 200, 300];

fn is_among(names: &str, tag: &Tag<'_>) -> bool {
    names.split_whitespace().any(|name| tag.is(name))
}

impl Tag<'_> {
    /// Whether this is an element that shapes text.
    pub(in crate::read) fn is_formatting(&self) -> bool {
        is_among(BLOCKS, self) || is_among(INLINE, self)
    }
}

/// What becomes of white space.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::read) enum Spaces {
    /// A run of it is one space, as in a browser.
    Collapse,
    /// Spaces stay, as in Graphviz, but for those round a line end of the source.
    Keep,
    /// All of it stays, as in `pre`.
    Verbatim,
}

/// What holds inside an element.
#[derive(Clone)]
struct Context {
    element: String,
    format: TextFormat,
    align: Align,
    spaces: Spaces,
    is_hidden: bool,
    list_depth: usize,
    /// In a numbered list, how many items there have been.
    items: Option<usize>,
}

/// Gathers the text of a run of tokens.
pub(in crate::read) struct Flow {
    lines: Vec<TextLine>,
    line: TextLine,
    /// White space that shows only if text follows on its line.
    pending: Option<(String, TextFormat)>,
    context: Context,
    outer: Vec<Context>,
    font_size: Coord,
    /// Reads the colours of `font`.
    pub(in crate::read) colours: fn(&str) -> Option<String>,
    /// The source of each image, with its width and height in pixels.
    pub(in crate::read) images: Vec<(String, [Option<f64>; 2])>,
}

impl Flow {
    /// Text that has `format`, `align` and `font_size` unless tags say otherwise.
    pub(in crate::read) fn new(format: TextFormat, align: Align, font_size: Coord, spaces: Spaces) -> Flow {
        let context =
            Context { element: String::new(), format, align, spaces, is_hidden: false, list_depth: 0, items: None };
        let (lines, line, pending, outer, images) = Default::default();
        Flow { lines, line, pending, context, outer, font_size, colours: colour::css, images }
    }

    /// The format that text would have now.
    pub(in crate::read) fn format(&self) -> &TextFormat {
        &self.context.format
    }

    pub(in crate::read) fn read(mut self, html: &str) -> RichText {
        tokens(html).for_each(|token| self.push(&token));
        self.finish()
    }

    pub(in crate::read) fn push(&mut self, token: &Token<'_>) {
        match token {
            Token::Text(text) => self.text(text),
            Token::Open(tag) | Token::Close(tag) if tag.is("br") => {
                self.break_line(tag.get("align").and_then(|word| css::align(&word)));
            }
            Token::Open(tag) => self.open(tag),
            Token::Close(tag) => self.close(tag),
        }
    }

    /// Adds text whose line ends count.
    pub(in crate::read) fn push_lines(&mut self, text: &str) {
        for (index, line) in text.split('\n').enumerate() {
            if index > 0 {
                self.break_line(None);
            }
            self.text(line);
        }
    }

    pub(in crate::read) fn finish(&mut self) -> RichText {
        self.end_block();
        while self.lines.pop_if(|line| line.runs.is_empty()).is_some() {}
        RichText::new(std::mem::take(&mut self.lines))
    }

    fn text(&mut self, mut rest: &str) {
        while !rest.is_empty() && !self.context.is_hidden {
            let (blank, after) = rest.split_at(rest.len() - rest.trim_ascii_start().len());
            let (word, after) = after.split_at(after.find(|c: char| c.is_ascii_whitespace()).unwrap_or(after.len()));
            self.blank(blank);
            self.word(&unescape(word).replace('\n', " "));
            rest = after;
        }
    }

    fn blank(&mut self, blank: &str) {
        let kept = match self.context.spaces {
            _ if blank.is_empty() => return,
            Spaces::Verbatim => {
                blank.matches('\n').for_each(|_| self.break_line(None));
                blank.rsplit('\n').next().unwrap_or_default()
            }
            Spaces::Keep if !blank.contains('\n') => blank,
            _ if self.line.runs.is_empty() => return,
            _ => " ",
        };
        self.pending = Some((kept.into(), self.context.format.clone()));
    }

    fn word(&mut self, word: &str) {
        if !word.is_empty() {
            self.pending.take().into_iter().for_each(|(blank, format)| self.line.push(&blank, &format));
            self.line.push(word, &self.context.format);
        }
    }

    fn break_line(&mut self, align: Option<Align>) {
        (self.line.align, self.pending) = (align.unwrap_or(self.context.align), None);
        if self.line.align == Align::Centre
            && let Some(first) = self.line.runs.first_mut()
        {
            first.text = first.text.trim_ascii_start().into();
            self.line.runs.retain(|run| !run.text.is_empty());
        }
        self.lines.push(std::mem::take(&mut self.line));
    }

    fn end_block(&mut self) {
        if !self.line.runs.is_empty() {
            self.break_line(None);
        }
    }

    fn open(&mut self, tag: &Tag<'_>) {
        if is_among(BLOCKS, tag) {
            self.end_block();
        }
        if tag.is("img") {
            let size = ["width", "height"].map(|name| css::pixels(&tag.get(name)?, self.font_size));
            self.images.extend(tag.get("src").map(|source| (source.into_owned(), size)));
        }
        if is_among(VOID, tag) || tag.source.ends_with("/>") || self.outer.len() >= MAX_NESTING {
            return;
        }
        if tag.is("li") {
            self.close(tag);
            self.start_item();
        }
        let inner = self.inside(tag);
        self.outer.push(std::mem::replace(&mut self.context, inner));
    }

    fn start_item(&mut self) {
        self.context.items = self.context.items.map(|count| count + 1);
        let marker = self.context.items.map_or("•".into(), |number| format!("{number}."));
        self.word(&format!("{}{marker}", "  ".repeat(self.context.list_depth.saturating_sub(1))));
        self.blank(" ");
    }

    fn inside(&self, tag: &Tag<'_>) -> Context {
        let mut inner = Context { element: tag.name.to_ascii_lowercase(), ..self.context.clone() };
        let (format, size) = (&mut inner.format, self.context.format.font_size.unwrap_or(self.font_size));
        let percent = |of: Coord, percent: Coord| Some(limits::clamped_font_size(to_px(of * percent / 100)));
        match &*inner.element {
            "b" | "strong" | "th" | "dt" => format.bold = true,
            "i" | "em" | "cite" | "var" => format.italic = true,
            "u" | "ins" => format.underline = true,
            "s" | "strike" | "del" => format.strike = true,
            "code" | "tt" | "kbd" | "samp" => format.monospace = true,
            "pre" => (format.monospace, inner.spaces, inner.align) = (true, Spaces::Verbatim, Align::Start),
            "sub" => format.script = Some(Script::Sub),
            "sup" => format.script = Some(Script::Super),
            "small" => format.font_size = percent(size, 85),
            "big" => format.font_size = percent(size, 120),
            "a" => format.link = tag.get("href").map(String::from),
            "center" => inner.align = Align::Centre,
            "ul" | "ol" => {
                (inner.align, inner.items) = (Align::Start, tag.is("ol").then_some(0));
                inner.list_depth += 1;
            }
            "font" => {
                format.colour = tag.get("color").and_then(|name| (self.colours)(&name)).or(format.colour.take());
                tag.get("face").into_iter().for_each(|name| css::apply_font_name(&name, format));
                let points = tag.get("point-size").and_then(|text| css::pixels(text.trim_end_matches("pt"), size));
                let step = tag.get("size").and_then(|text| percent(self.font_size, font_step(&text)?));
                format.font_size = points.map(limits::clamped_font_size).or(step).or(format.font_size);
            }
            name => {
                let level = name.strip_prefix('h').and_then(|level| level.parse::<usize>().ok()?.checked_sub(1));
                if let Some(&share) = level.and_then(|level| HEADINGS.get(level)) {
                    (format.bold, format.font_size) = (true, percent(size, share));
                }
            }
        }
        inner.is_hidden |= is_among(HIDDEN, tag);
        inner.align = tag.get("align").and_then(|word| css::align(&word)).unwrap_or(inner.align);
        for (name, value) in css::declarations(&tag.get("style").unwrap_or_default()) {
            match name {
                "color" => format.colour = colour::css(value).or(format.colour.take()),
                "font-size" => format.font_size = css::font_size(value, size).or(format.font_size),
                "display" => inner.is_hidden |= value == "none",
                _ => drop(css::apply_to_text(name, value, format, &mut inner.align)),
            }
        }
        inner
    }

    /// Closes the innermost element of that name, with all that is still open in it. An item ends only in its list.
    fn close(&mut self, tag: &Tag<'_>) {
        if is_among(BLOCKS, tag) {
            self.end_block();
        } else if tag.is("td") || tag.is("th") {
            self.blank(" ");
        }
        let is_in_reach = |open: &&Context| !tag.is("li") || !matches!(&*open.element, "ul" | "ol");
        let open = std::iter::once(&self.context).chain(self.outer.iter().rev());
        let depth = open.take_while(is_in_reach).position(|open| tag.is(&open.element));
        if let Some(depth) = depth {
            self.outer.truncate(self.outer.len() - depth);
            self.outer.pop().into_iter().for_each(|outer| self.context = outer);
        }
    }
}

/// The size in percent that a number such as `2` or `+1` stands for.
fn font_step(text: &str) -> Option<Coord> {
    let number = i64::from(text.trim().parse::<i32>().ok()?) + if text.starts_with(['+', '-']) { 3 } else { 0 };
    Some(FONT_STEPS[number.clamp(1, 7) as usize - 1])
}
