//! Arrowheads, and what other programs call them.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Coord, PX};

/// What is drawn at one end of an edge.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Arrowhead {
    /// Its symbols, from the node outwards.
    pub parts: Vec<ArrowPart>,
    /// Its size, in percent of the usual one.
    pub percent: u16,
}

/// One symbol of an arrowhead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ArrowPart {
    /// Its figure.
    pub symbol: ArrowSymbol,
    /// Whether it is only outlined.
    pub hollow: bool,
    /// The half that is drawn, as seen towards the node; `None` for both.
    pub half: Option<Hand>,
}

/// A side of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Hand {
    /// The left.
    Left,
    /// The right.
    Right,
}

/// The figure of a part of an arrowhead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ArrowSymbol {
    /// A triangle that points at the node.
    Triangle,
    /// A triangle that points away from it.
    Inverted,
    /// A triangle with a notch.
    Vee,
    /// Two strokes that meet at the node.
    Angle,
    /// Three strokes that fan out towards the node.
    Crow,
    /// A stroke across the line.
    Tee,
    /// A slanted stroke across the line.
    Slash,
    /// Two slanted strokes.
    Cross,
    /// A square.
    Box,
    /// A rhombus.
    Diamond,
    /// A circle.
    Dot,
    /// An arc that bulges towards the node.
    Curve,
    /// An arc that opens towards it.
    InvertedCurve,
    /// A piece of the line, which sets the next symbol back.
    Gap,
}

use ArrowSymbol as S;

const GRAPHVIZ_SYMBOLS: [(&str, ArrowSymbol); 11] = [
    ("normal", S::Triangle),
    ("inv", S::Inverted),
    ("vee", S::Vee),
    ("crow", S::Crow),
    ("tee", S::Tee),
    ("box", S::Box),
    ("diamond", S::Diamond),
    ("dot", S::Dot),
    ("curve", S::Curve),
    ("icurve", S::InvertedCurve),
    ("none", S::Gap),
];

/// Graphviz's older names, with their spelling in its grammar.
const GRAPHVIZ_SYNONYMS: [(&str, &str); 5] =
    [("invempty", "oinv"), ("empty", "onormal"), ("ediamond", "odiamond"), ("halfopen", "lvee"), ("open", "vee")];

const fn solid(symbol: ArrowSymbol) -> ArrowPart {
    ArrowPart { symbol, hollow: false, half: None }
}

const fn hollow(symbol: ArrowSymbol) -> ArrowPart {
    ArrowPart { symbol, hollow: true, half: None }
}

const YED: [(&str, &[ArrowPart]); 23] = [
    ("standard", &[solid(S::Vee)]),
    ("delta", &[solid(S::Triangle)]),
    ("short", &[solid(S::Triangle)]),
    ("white_delta", &[hollow(S::Triangle)]),
    ("white_delta_bar", &[hollow(S::Triangle), solid(S::Tee)]),
    ("diamond", &[solid(S::Diamond)]),
    ("white_diamond", &[hollow(S::Diamond)]),
    ("plain", &[solid(S::Angle)]),
    ("concave", &[solid(S::InvertedCurve)]),
    ("convex", &[solid(S::Curve)]),
    ("circle", &[solid(S::Dot)]),
    ("transparent_circle", &[hollow(S::Dot)]),
    ("t_shape", &[solid(S::Tee)]),
    ("dash", &[solid(S::Gap), solid(S::Tee)]),
    ("skewed_dash", &[solid(S::Slash)]),
    ("cross", &[solid(S::Cross)]),
    ("crows_foot_one", &[solid(S::Gap), solid(S::Tee)]),
    ("crows_foot_many", &[solid(S::Crow)]),
    ("crows_foot_optional", &[solid(S::Gap), hollow(S::Dot)]),
    ("crows_foot_one_optional", &[solid(S::Gap), solid(S::Tee), hollow(S::Dot)]),
    ("crows_foot_one_mandatory", &[solid(S::Gap), solid(S::Tee), solid(S::Tee)]),
    ("crows_foot_many_optional", &[solid(S::Crow), hollow(S::Dot)]),
    ("crows_foot_many_mandatory", &[solid(S::Crow), solid(S::Tee)]),
];

impl ArrowPart {
    /// Its extent along the edge at the usual size.
    pub fn length(self) -> Coord {
        PX * match self.symbol {
            S::Diamond => 14,
            S::Triangle | S::Inverted if self.hollow => 11,
            S::Crow | S::Cross => 10,
            S::Triangle | S::Inverted | S::Vee | S::Angle | S::Slash => 8,
            S::Box | S::Dot => 7,
            S::Curve | S::InvertedCurve => 5,
            S::Tee | S::Gap => 4,
        }
    }
}

impl Default for Arrowhead {
    fn default() -> Arrowhead {
        Arrowhead::of(S::Triangle)
    }
}

impl Arrowhead {
    /// The most symbols that an arrowhead has.
    pub const MOST_PARTS: usize = 4;

    /// One filled symbol of the usual size.
    pub fn of(symbol: ArrowSymbol) -> Arrowhead {
        Arrowhead { parts: vec![solid(symbol)], percent: 100 }
    }

    /// Its extent along the edge.
    pub fn length(&self) -> Coord {
        self.parts.iter().map(|part| part.length()).sum::<Coord>() * Coord::from(self.percent) / 100
    }

    /// The straight length at which as much line shows as head.
    pub fn room(&self) -> Coord {
        2 * self.length()
    }

    /// The arrowhead that Graphviz calls `name`; `None` if that is no name. That of `none` has no parts.
    pub fn from_graphviz(name: &str) -> Option<Arrowhead> {
        let spelt = GRAPHVIZ_SYNONYMS.iter().fold(name.to_owned(), |name, (old, new)| name.replace(old, new));
        let (mut rest, mut parts) = (spelt.as_str(), Vec::new());
        while !rest.is_empty() && parts.len() < Arrowhead::MOST_PARTS {
            let (modifiers, named) = rest.split_at(rest.len() - rest.trim_start_matches(['o', 'l', 'r']).len());
            let &(known, symbol) = GRAPHVIZ_SYMBOLS.iter().find(|(known, _)| named.starts_with(known))?;
            let half = [('l', Hand::Left), ('r', Hand::Right)].into_iter().find(|&(key, _)| modifiers.contains(key));
            parts.push(ArrowPart { symbol, hollow: modifiers.contains('o'), half: half.map(|(_, hand)| hand) });
            rest = &named[known.len()..];
        }
        while parts.pop_if(|part| part.symbol == S::Gap).is_some() {}
        (!name.is_empty()).then_some(Arrowhead { parts, percent: 100 })
    }

    /// Its name in Graphviz; `None` if Graphviz lacks one of its symbols.
    pub fn graphviz_name(&self) -> Option<String> {
        let spelt = |part: &ArrowPart| {
            let (name, _) = GRAPHVIZ_SYMBOLS.iter().find(|(_, symbol)| *symbol == part.symbol)?;
            let half = part.half.map_or("", |hand| if hand == Hand::Left { "l" } else { "r" });
            Some(format!("{}{half}{name}", if part.hollow { "o" } else { "" }))
        };
        if self.parts.is_empty() { Some("none".into()) } else { self.parts.iter().map(spelt).collect() }
    }

    /// The arrowhead that yEd calls `name`; `None` if that is no name. That of `none` has no parts.
    pub fn from_yed(name: &str) -> Option<Arrowhead> {
        let parts = if name == "none" { &[] } else { YED.iter().find(|(known, _)| *known == name)?.1 };
        Some(Arrowhead { parts: parts.to_vec(), percent: 100 })
    }

    /// Its name in yEd; `None` if yEd has none with these parts.
    pub fn yed_name(&self) -> Option<&'static str> {
        // Of two names for one picture, that of a crow's foot says more.
        let alike = YED.iter().filter(|(_, parts)| *parts == self.parts).map(|&(name, _)| name);
        alike.min_by_key(|name| !name.starts_with("crows"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn graphviz_names_follow_its_grammar() {
        let respelt = |name| Arrowhead::from_graphviz(name)?.graphviz_name();
        for name in ["normal", "olboxrdiamond", "crowodot", "noneteetee", "invodot", "icurve", "none"] {
            assert_eq!(respelt(name).as_deref(), Some(name));
        }
        let older = ["empty", "invempty", "open", "halfopen", "ediamond"].map(|name| respelt(name).unwrap());
        assert_eq!(older, ["onormal", "oinv", "vee", "lvee", "odiamond"]);
        assert_eq!(["", "o", "arrow", "dotx"].map(respelt), [None, None, None, None]);
    }

    #[test]
    fn a_crows_foot_keeps_its_name_and_is_as_long_as_its_parts() {
        let head = Arrowhead::from_yed("crows_foot_many_optional").unwrap();
        assert_eq!((head.yed_name(), head.length()), (Some("crows_foot_many_optional"), 17 * PX));
        assert_eq!(head.graphviz_name().as_deref(), Some("crowodot"));
    }
}
