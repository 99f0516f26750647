//! The usual names of attributes in the formats that leave them free: GraphML, GML, node-link JSON, edge lists.

use std::collections::BTreeMap;

use orthopipe_schemas::{AttributeType, EdgeId, EdgeNotes, End, LabelOwner, LineStyle, Point, Style, from_px};

use super::colour;
use super::draft::{Draft, LabelDraft, NodeDraft, Position};
use super::error::{Offset, Parsed};
use super::limits::{MAX_LENGTH, Number};
use super::tree::{Data, Value};

/// In pixels. Below it, a width or height is in metres or inches.
const LEAST_SIZE: f64 = 4.0;
const NO_SIZE: &str = "a width or height that cannot be a size in pixels is kept as data";

/// The attributes of one element. Those that are taken are not passed on.
#[derive(Default)]
pub(super) struct Attributes(BTreeMap<String, String>);

impl Attributes {
    /// The members of `element` other than `used`.
    pub(super) fn of(element: &Value<'_>, used: &[&str]) -> Parsed<Attributes> {
        let others = element.members().filter(|(key, _)| !used.contains(key));
        others.map(|(key, value)| Ok((key.into(), value.to_text()?))).collect::<Parsed<_>>().map(Attributes)
    }

    /// Likewise, but a key that is repeated makes a list, as networkx writes them in GML.
    pub(super) fn with_lists(element: &Value<'_>, used: &[&str]) -> Parsed<Attributes> {
        let mut lists: BTreeMap<&str, Vec<&Value<'_>>> = BTreeMap::new();
        element.members().for_each(|(key, value)| lists.entry(key).or_default().push(value));
        let mut attributes = Attributes::of(element, used)?;
        for (key, items) in
            lists.into_iter().filter(|(key, items)| items.len() > 1 && *key != "label" && !used.contains(key))
        {
            let listed = items.iter().filter(|item| item.scalar() != Some("_networkx_list_start"));
            let json = listed.map(|item| item.to_json(&[])).collect::<Parsed<Vec<_>>>()?.join(",");
            attributes.insert(key, &format!("[{json}]"));
        }
        Ok(attributes)
    }

    pub(super) fn insert(&mut self, name: &str, value: &str) {
        self.0.insert(name.into(), value.into());
    }

    fn find(&self, name: &str) -> Option<(&String, &String)> {
        self.0.get_key_value(name).or_else(|| self.0.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)))
    }

    fn get(&self, name: &str) -> Option<&str> {
        self.find(name).map(|(_, value)| value.as_str())
    }

    pub(super) fn take(&mut self, name: &str) -> Option<String> {
        let key = self.find(name)?.0.clone();
        self.0.remove(&key)
    }

    /// Takes the position if it is one: under the same names, anything else is the user's own data.
    fn take_position(&mut self) -> Option<Point> {
        let point = |[x, y]: [&str; 2]| {
            Some(Point::new(Number::unplaced(x).position().ok()?, Number::unplaced(y).position().ok()?))
        };
        let pair = self.get("pos").and_then(|pair| pair.trim_matches(['[', ']', '(', ')', '!']).split_once(','));
        let (position, names) = match pair.and_then(|pair| point(pair.into())) {
            Some(position) => (position, &["pos"][..]),
            None => (point([self.get("x")?, self.get("y")?])?, &["x", "y"][..]),
        };
        names.iter().for_each(|name| drop(self.take(name)));
        Some(position)
    }

    /// The title of a graph with these attributes.
    pub(super) fn title(&self) -> String {
        ["label", "name", "title"].iter().find_map(|name| self.get(name)).unwrap_or_default().into()
    }

    pub(super) fn rest(self) -> BTreeMap<String, String> {
        self.0
    }

    fn colour(&self, draft: &mut Draft) -> Option<String> {
        let channels = ["r", "g", "b"].map(|name| self.get(name)?.trim().parse::<u8>().ok());
        if let [Some(red), Some(green), Some(blue)] = channels {
            return Some(colour::hex([red, green, blue, u8::MAX]));
        }
        draft.colour(["fill", "color", "colour"].iter().find_map(|name| self.get(name)), colour::css)
    }

    fn style(&self) -> Style {
        let text = |name| self.get(name).filter(|text| !text.is_empty()).map(String::from);
        Style {
            line: self.get("style").and_then(line_style),
            url: text("url"),
            tooltip: text("tooltip").or_else(|| text("description")),
            ..Style::default()
        }
    }

    /// The node that these attributes describe. Without a label or a name it shows its id.
    pub(super) fn into_node(mut self, id: &str, at: Offset, draft: &mut Draft) -> NodeDraft {
        let mut node = NodeDraft::named(id, at);
        if let Some(text) = self.take("label").or_else(|| self.get("name").map(String::from)) {
            node.notes.text = text.trim().into();
        }
        node.position = self.take_position().map(Position::Centre);
        node.notes.style = Style { fill: self.colour(draft), ..self.style() };
        node.notes.attributes = self.rest();
        node
    }

    /// The notes and the label of the edge that these attributes describe.
    pub(super) fn into_edge(mut self, id: &str, directed: bool, draft: &mut Draft) -> (EdgeNotes, LabelDraft) {
        let label = LabelDraft::new(self.take("label").unwrap_or_default().trim(), Style::default());
        let style = Style { stroke: self.colour(draft), ..self.style() };
        let id = draft.unused_edge_id(id);
        (EdgeNotes { id, target_arrow: directed, style, attributes: self.rest(), ..EdgeNotes::default() }, label)
    }
}

impl Draft {
    /// Takes the nodes' `width` and `height` for their sizes, unless the numbers show that they measure something else.
    pub(super) fn size_by_attributes(&mut self) {
        for (axis, name) in ["width", "height"].into_iter().enumerate() {
            let find = |node: &NodeDraft| {
                let (key, text) = node.notes.attributes.iter().find(|(key, _)| key.eq_ignore_ascii_case(name))?;
                Some((key.clone(), text.trim().trim_end_matches("px").trim_end().parse::<f64>().ok(), text.clone()))
            };
            let found: Vec<_> = self.nodes.entries().filter_map(|(id, node)| Some((id, find(node)?))).collect();
            let is_impossible =
                |pixels: f64| pixels != 0.0 && !pixels.is_nan() && !(LEAST_SIZE..=MAX_LENGTH).contains(&pixels);
            if let Some((_, (key, _, text))) =
                found.iter().find(|(_, (_, pixels, _))| pixels.is_some_and(is_impossible))
            {
                self.warn(NO_SIZE, &format!("{key}={text}"));
                continue;
            }
            for (id, (key, pixels, text)) in found.into_iter().filter(|(_, (.., text))| !text.is_empty()) {
                let Some(pixels) = pixels else {
                    self.warn(NO_SIZE, &format!("{key}={text}"));
                    continue;
                };
                let node = &mut self.nodes[id];
                node.notes.attributes.remove(&key);
                node.extent[axis] = node.extent[axis].or((pixels > 0.0).then(|| from_px(pixels)));
            }
        }
    }

    pub(super) fn add_labelled_edge(
        &mut self,
        ends: [End; 2],
        (notes, label): (EdgeNotes, LabelDraft),
        at: Offset,
    ) -> Parsed<EdgeId> {
        let edge = self.add_edge(ends, notes, at)?;
        self.add_label(LabelOwner::Edge(edge), label, at)?;
        Ok(edge)
    }
}

/// Notes that the attribute `name` has values of the type `new`. networkx declares a name once for each of its types.
pub(super) fn declare(types: &mut BTreeMap<String, AttributeType>, name: &str, new: AttributeType) {
    let is_number = |declared| !matches!(declared, AttributeType::Boolean | AttributeType::String);
    let known = types.entry(name.into()).or_insert(new);
    *known =
        if *known == new || (is_number(*known) && is_number(new)) { new.max(*known) } else { AttributeType::String };
}

/// Declares the members of `element` other than `used` with the types that their spelling shows.
pub(super) fn declare_members(types: &mut BTreeMap<String, AttributeType>, element: &Value<'_>, used: &[&str]) {
    for (name, value) in element.members().filter(|(name, _)| !used.contains(name)) {
        let shown = match value.data {
            Data::Word("true" | "false") => AttributeType::Boolean,
            Data::Word(word) if word.parse::<i128>().is_ok() => AttributeType::Long,
            Data::Word(word) if word.parse::<f64>().is_ok() => AttributeType::Double,
            _ => AttributeType::String,
        };
        declare(types, name, shown);
    }
}

/// A line pattern under the names that Graphviz, yEd and matplotlib have for it.
pub(super) fn line_style(name: &str) -> Option<LineStyle> {
    match name.trim() {
        "dashed" | "dashed_dotted" | "dashedDotted" | "dashdot" | "dash" => Some(LineStyle::Dashed),
        "dotted" | "dot" => Some(LineStyle::Dotted),
        "invis" | "invisible" => Some(LineStyle::Invisible),
        _ => None,
    }
}
