//! The values of layout options, under every spelling that ELK accepts.
//!
//! As in ELK, a value that makes no sense is overlooked. Here it gets a warning.

use orthopipe_schemas::{Align, Coord, Direction, LabelPlace, Point, PortConstraint, Side};

use super::ids::{self, Ids};
use crate::read::draft::Draft;
use crate::read::limits::Number;
use crate::read::tree::Value;

const TABLES: [&str; 2] = ["layoutOptions", "properties"];

/// The value of an option. Any tail of one of its dotted `ids` names it; `layoutOptions` win over `properties`.
pub(super) fn option<'v, 'a>(element: &'v Value<'a>, ids: Ids) -> Option<&'v Value<'a>> {
    let mut members = TABLES.into_iter().filter_map(|table| element.get(table)).flat_map(|table| table.members().rev());
    members.find(|(key, _)| ids.iter().any(|id| ids::names(key, id))).map(|(_, value)| value)
}

pub(super) fn warn_of_unfollowed(element: &Value<'_>, draft: &mut Draft) {
    if element.get("individualSpacings").is_some() {
        draft.warn_unfollowed("individualSpacings");
    }
    for table in TABLES {
        for (key, value) in element.get(table).into_iter().flat_map(Value::members) {
            if ids::is_unfollowed(table, key, value.scalar().unwrap_or_default()) {
                draft.warn_unfollowed(key);
            }
        }
    }
}

/// What `parse` makes of an option's value.
pub(super) fn parsed<T>(
    element: &Value<'_>,
    ids: Ids,
    draft: &mut Draft,
    parse: impl FnOnce(&str) -> Option<T>,
) -> Option<T> {
    let text = option(element, ids)?.to_text().unwrap_or_default();
    let value = parse(text.trim());
    if value.is_none() {
        draft.warn_of_value(ids[0].trim_start_matches("org.eclipse."), &text);
    }
    value
}

/// An enumerated option, by name or, as in ELK, by its number. `choices` follow the one called `none`, which is 0.
pub(super) fn choice<T: Copy>(
    element: &Value<'_>,
    ids: Ids,
    draft: &mut Draft,
    none: &str,
    choices: &[(&str, T)],
) -> Option<T> {
    parsed(element, ids, draft, |text| {
        let all = [(none, None)].into_iter().chain(choices.iter().map(|&(name, choice)| (name, Some(choice))));
        let mut numbered = all.enumerate();
        let found = numbered.find(|(number, (name, _))| text.eq_ignore_ascii_case(name) || text.parse() == Ok(*number));
        found.map(|(_, (_, choice))| choice)
    })?
}

pub(super) fn switch(element: &Value<'_>, ids: Ids, draft: &mut Draft) -> Option<bool> {
    parsed(element, ids, draft, |text| text.to_lowercase().parse().ok())
}

pub(super) fn port_constraint(node: &Value<'_>, draft: &mut Draft) -> Option<PortConstraint> {
    use PortConstraint::{FixedOrder, FixedPos, FixedSide, Free};
    let choices = [
        ("FREE", Free),
        ("FIXED_SIDE", FixedSide),
        ("FIXED_ORDER", FixedOrder),
        ("FIXED_RATIO", FixedPos),
        ("FIXED_POS", FixedPos),
    ];
    choice(node, ids::PORT_CONSTRAINTS, draft, "UNDEFINED", &choices)
}

pub(super) fn port_side(port: &Value<'_>, draft: &mut Draft) -> Option<Side> {
    let choices = [("NORTH", Side::North), ("EAST", Side::East), ("SOUTH", Side::South), ("WEST", Side::West)];
    choice(port, ids::PORT_SIDE, draft, "UNDEFINED", &choices)
}

pub(super) fn direction(parent: &Value<'_>, draft: &mut Draft) -> Option<Direction> {
    use Direction::{Down, Left, Right, Up};
    choice(parent, ids::DIRECTION, draft, "UNDEFINED", &[("RIGHT", Right), ("LEFT", Left), ("DOWN", Down), ("UP", Up)])
}

/// The last part of the algorithm's id, such as `layered`.
pub(super) fn algorithm(parent: &Value<'_>) -> Option<String> {
    let id = option(parent, ids::ALGORITHM)?.scalar()?.trim();
    id.rsplit('.').next().filter(|name| !name.is_empty()).map(str::to_lowercase)
}

pub(super) fn has_position(node: &Value<'_>) -> bool {
    node.get("x").or(node.get("y")).or(option(node, ids::POSITION)).is_some()
}

pub(super) fn length(text: &str) -> Option<Coord> {
    Number::unplaced(text).length().ok()
}

pub(super) fn offset(text: &str) -> Option<Coord> {
    let text = text.trim();
    text.strip_prefix('-').map_or_else(|| length(text), |unsigned| length(unsigned).map(|length| -length))
}

/// The words and numbers of a list such as `[top=1,left=2]`, `(1,2)` or `{"x":1,"y":2}`.
fn items(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && !"._-+".contains(c)).filter(|item| !item.is_empty())
}

pub(super) fn vector(text: &str) -> Option<Point> {
    match items(text).collect::<Vec<_>>()[..] {
        [x, y] | ["x", x, "y", y] => Some(Point::new(offset(x)?, offset(y)?)),
        _ => None,
    }
}

/// North, east, south and west. A side that is left out has none.
pub(super) fn padding(text: &str) -> Option<[Coord; 4]> {
    let items: Vec<&str> = items(text).collect();
    if let [all] = items[..] {
        return length(all).map(|all| [all; 4]);
    }
    let (pairs, []) = items.as_chunks() else { return None };
    let mut padding = [0; 4];
    for [side, value] in pairs {
        padding[["top", "right", "bottom", "left"].iter().position(|name| name == side)?] = length(value)?;
    }
    Some(padding)
}

/// The value of an option that is a set of words.
pub(super) struct Flags(String);

impl Flags {
    /// The option of the first of `elements` that has it.
    pub(super) fn of(elements: &[&Value<'_>], ids: Ids) -> Flags {
        let value = elements.iter().find_map(|element| option(element, ids));
        Flags(value.and_then(|value| value.to_text().ok()).unwrap_or_default())
    }

    pub(super) fn has(&self, flag: &str) -> bool {
        items(&self.0).any(|item| item.eq_ignore_ascii_case(flag))
    }

    fn align(&self, start: &str, end: &str) -> Align {
        match (self.has(start), self.has(end)) {
            (true, _) => Align::Start,
            (_, true) => Align::End,
            _ => Align::Centre,
        }
    }
}

/// Where `label` of `node` is to stand, unless in the middle of the box.
pub(super) fn node_label_place(label: &Value<'_>, node: &Value<'_>) -> Option<LabelPlace> {
    let flags = Flags::of(&[label, node], ids::NODE_LABEL_PLACE);
    let (across, down) = (flags.align("H_LEFT", "H_RIGHT"), flags.align("V_TOP", "V_BOTTOM"));
    let is_outside = flags.has("OUTSIDE");
    let is_beside = down == Align::Centre || (is_outside && flags.has("H_PRIORITY"));
    let (side, align) = match (across, down) {
        (Align::Start, _) if is_beside => (Side::West, down),
        (Align::End, _) if is_beside => (Side::East, down),
        (_, Align::Centre) if !is_outside => return None,
        (_, Align::End) => (Side::South, across),
        _ => (Side::North, across),
    };
    Some(if is_outside { LabelPlace::Outside(side, align) } else { LabelPlace::Inside(side, align) })
}

pub(super) fn edge_label_place(label: &Value<'_>, edge: &Value<'_>) -> Option<LabelPlace> {
    let flags = Flags::of(&[label, edge], ids::EDGE_LABEL_PLACE);
    [("TAIL", LabelPlace::Source), ("HEAD", LabelPlace::Target)]
        .into_iter()
        .find(|(name, _)| flags.has(name))
        .map(|(_, place)| place)
}
