//! What yEd's graphics mean, in GraphML and in GML alike.

use orthopipe_schemas::{
    Align, Arrowhead, Axis, Dialect, LabelPlace, Rect, RichText, Shape, Side, Size, Style, TextFormat,
};

use super::css;
use super::draft::{Draft, LabelDraft, NodeDraft, font_size};
use super::markup::{Flow, Spaces};

/// A label, by the values that both formats have for it.
#[derive(Default)]
pub(super) struct Label<'a> {
    pub(super) text: &'a str,
    pub(super) style: Style,
    pub(super) font_name: &'a str,
    /// Such as `bolditalic`.
    pub(super) font_style: &'a str,
    pub(super) is_underlined: bool,
    pub(super) alignment: &'a str,
    pub(super) model: &'a str,
    /// Its position in the model, such as `tl`, `sw` or `shead`.
    pub(super) position: &'a str,
    /// Its rectangle, from the top left corner of its node.
    pub(super) area: Option<Rect>,
}

impl Label<'_> {
    /// It is HTML only if it says so.
    pub(super) fn text(&self) -> RichText {
        let mut format = TextFormat::default();
        css::apply_font_name(&[self.font_name, self.font_style].join(" "), &mut format);
        format.underline = self.is_underlined;
        let align = css::align(self.alignment).unwrap_or_default();
        if self.text.trim_start().get(..5).is_some_and(|start| start.eq_ignore_ascii_case("<html")) {
            return Flow::new(format, align, font_size(&self.style), Spaces::Collapse).read(self.text);
        }
        let mut text =
            RichText::formatted(&self.text.trim().lines().map(str::trim_end).collect::<Vec<_>>().join("\n"), &format);
        // The alignment is that of lines among each other, and so says nothing of a single one.
        if text.lines.len() > 1 {
            text.lines.iter_mut().for_each(|line| line.align = align);
        }
        text
    }

    /// It as a label of an edge.
    pub(super) fn of_edge(&self) -> LabelDraft {
        let place = match self.position {
            "shead" | "stail" | "scentr" | "source" => Some(LabelPlace::Source),
            "thead" | "ttail" | "tcentr" | "target" => Some(LabelPlace::Target),
            _ => None,
        };
        LabelDraft { place, ..LabelDraft::rich(self.text(), self.style.clone()) }
    }

    /// Where it stands if that is outside a box of `size`: by its model, or else by where its centre is.
    fn outer_place(&self, size: Option<Size>) -> Option<LabelPlace> {
        let along = |start: char, end: char| match self.position {
            position if position.contains(start) => Align::Start,
            position if position.contains(end) => Align::End,
            _ => Align::Centre,
        };
        let has_outer_model = matches!(self.model, "sides" | "corners" | "sandwich" | "eight_pos");
        let beyond = |axis: Axis| match self.area.zip(size) {
            Some((area, size)) if area.centre()[axis] > size[axis] => Align::End,
            Some((area, _)) if area.centre()[axis] < 0 => Align::Start,
            _ => Align::Centre,
        };
        match if has_outer_model { [along('w', 'e'), along('n', 's')] } else { Axis::BOTH.map(beyond) } {
            [Align::Centre, Align::Centre] => {
                has_outer_model.then_some(LabelPlace::Outside(Side::South, Align::Centre))
            }
            [across, Align::Centre] => {
                Some(LabelPlace::Outside(Side::facing(Axis::X, across == Align::End), Align::Centre))
            }
            [across, down] => Some(LabelPlace::Outside(Side::facing(Axis::Y, down == Align::End), across)),
        }
    }

    /// Its text, in the corner or at the side of its box that its position names.
    pub(super) fn inner_text(&self) -> RichText {
        let mut text = self.text();
        let position =
            if matches!(self.model, "internal" | "") && self.position.len() <= 2 { self.position } else { "" };
        for sign in position.chars() {
            match sign {
                't' => text.vertical = Align::Start,
                'b' => text.vertical = Align::End,
                'l' => text.lines.iter_mut().for_each(|line| line.align = Align::Start),
                'r' => text.lines.iter_mut().for_each(|line| line.align = Align::End),
                _ => {}
            }
        }
        text
    }
}

/// Makes the text of `node` of those `labels` that stand inside it, and returns the others.
pub(super) fn apply_labels(labels: &[Label<'_>], node: &mut NodeDraft) -> Vec<LabelDraft> {
    let (mut inside, mut outside) = (None::<RichText>, Vec::new());
    for label in labels.iter().filter(|label| !label.text.trim().is_empty()) {
        let style = &mut node.notes.style;
        match (label.outer_place(node.extent[0].zip(node.extent[1]).map(|(w, h)| Size::new(w, h))), &mut inside) {
            (place @ Some(_), _) => {
                outside.push(LabelDraft { place, ..LabelDraft::rich(label.text(), label.style.clone()) })
            }
            (None, Some(first)) => first.lines.extend(label.inner_text().lines),
            (None, None) => {
                (style.font_size, style.text_colour) = (label.style.font_size, label.style.text_colour.clone());
                inside = Some(label.inner_text());
            }
        }
    }
    if !labels.is_empty() {
        node.set_text(inside.unwrap_or_default());
    }
    outside
}

/// Gives `node` the shape of this type or configuration.
pub(super) fn apply_shape(name: &str, node: &mut NodeDraft, draft: &mut Draft) {
    let name = name.trim_start_matches("com.yworks.");
    let known = match &*name.to_lowercase().replace('_', "") {
        "oval" | "circle" | "entityrelationship.attribute" => "ellipse",
        "rhomb" | "entityrelationship.relationship" => "diamond",
        "rect" | "box" | "image" | "" | "entityrelationship.bigentity" | "entityrelationship.smallentity" => {
            "rectangle"
        }
        plate if plate.starts_with("bevelnode") || plate.starts_with("shinyplatenode") => "roundrectangle",
        "roundrectangle" | "roundedrect" => "roundrectangle",
        _ => name,
    };
    node.notes.style.rounded = known == "roundrectangle";
    // A size from yEd is as wide and as high as its author wanted.
    node.shape = Shape::named(Dialect::Yed, known).map(|mut shape| {
        shape.regular &= node.extent[0] == node.extent[1];
        shape
    });
    if node.shape.is_none() {
        draft.warn("these shapes are drawn as boxes", name);
    }
}

/// The arrowhead of this name.
pub(super) fn arrowhead(name: Option<&str>, draft: &mut Draft) -> Option<Arrowhead> {
    let head = Arrowhead::from_yed(name?);
    if head.is_none() {
        draft.warn("unknown arrowheads are drawn as the usual one", name?);
    }
    Some(head.unwrap_or_default())
}
