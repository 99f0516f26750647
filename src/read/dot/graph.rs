//! The attributes of the graph itself.

use orthopipe_schemas::{Align, Coord, Direction, PX};

use super::Reader;
use super::element::{Element, OF_GRAPHS};
use super::label::Names;
use super::parser::ROOT;
use crate::read::error::Parsed;

/// The engines that know no ranks.
const COMPACT_LAYOUTS: &[&str] =
    &["neato", "fdp", "sfdp", "circo", "twopi", "osage", "patchwork", "nop", "nop1", "nop2"];
/// Graphviz's least `nodesep` and `ranksep`.
const LEAST_GAP: Coord = 3 * PX / 2;

impl Reader<'_> {
    /// Whether xdot's drawing behind the graph, which is not read, may show the outlines and fills that it leaves out.
    pub(super) fn has_background(&self) -> bool {
        self.document.subgraphs[ROOT].attributes.contains_key("_background")
    }

    /// Whether the file names an engine that knows no ranks.
    pub(super) fn is_compact(&self) -> bool {
        let root = Element { attributes: &self.document.subgraphs[ROOT].attributes, names: Names(&[]) };
        COMPACT_LAYOUTS.contains(&root.word("layout"))
    }

    pub(super) fn graph(&mut self) -> Parsed<()> {
        let is_compact = self.is_compact();
        let (root, draft) = (&self.document.subgraphs[ROOT], &mut self.draft);
        let element = Element { attributes: &root.attributes, names: Names(&[('G', &root.name)]) };
        element.spend(draft)?;
        let style = element.style(draft)?;
        let mut title = element.text("label", &style);
        for run in title.runs_mut() {
            run.format.font_size = run.format.font_size.or(style.font_size);
            run.format.colour = run.format.colour.take().or(style.text_colour.clone());
        }
        title.vertical = if element.word("labelloc").starts_with('t') { Align::Start } else { Align::End };
        for line in title.lines.iter_mut().filter(|line| line.align == Align::Centre) {
            line.align = element.justification();
        }
        (draft.id, draft.title) = (root.name.to_string(), title.to_plain());
        draft.styling.title = Some(title).filter(|_| !draft.title.trim().is_empty());
        draft.styling.directed = Some(self.document.directed);
        draft.attributes = element.others(OF_GRAPHS, draft);
        draft.attributes.remove("bgcolor");
        let background = element.colour("bgcolor", draft);
        draft.attributes.extend(background.map(|colour| ("bgcolor".into(), colour)));
        let named = direction(element.word("rankdir"));
        if named.is_none() && element.get("rankdir").is_some() {
            draft.warn_of_value("rankdir", element.word("rankdir"));
        }
        self.rankdir = named.unwrap_or(Direction::Down);
        draft.image_folders =
            element.word("imagepath").split([':', ';']).filter(|path| !path.is_empty()).map(Into::into).collect();
        let layout = element.word("layout");
        if !is_compact {
            draft.rules.gaps.boxes = element.inches("nodesep", draft)?.map(|gap| gap.max(LEAST_GAP));
            draft.rules.gaps.layers = element.inches("ranksep", draft)?.map(|gap| gap.max(LEAST_GAP));
            let has_ranks = named.is_some() || layout == "dot" || draft.rules.gaps.layers.is_some();
            draft.direction = Some(self.rankdir).filter(|_| has_ranks || self.document.directed);
        } else {
            let ignored = ["nodesep", "ranksep"].into_iter().filter(|name| element.get(name).is_some());
            ignored.for_each(|name| draft.warn_unfollowed(name));
        }
        draft.merges_edges = element.is_true("concentrate");
        draft.rules.padding = element.inch_pair("pad", draft)?.map(|[x, y]| [y, x, y, x]);
        Ok(())
    }
}

pub(super) fn direction(rankdir: &str) -> Option<Direction> {
    match &*rankdir.to_uppercase() {
        "TB" | "TD" => Some(Direction::Down),
        "BT" => Some(Direction::Up),
        "LR" => Some(Direction::Right),
        "RL" => Some(Direction::Left),
        _ => None,
    }
}
