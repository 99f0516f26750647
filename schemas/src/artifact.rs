//! The kinds of artifact, and a value of any of them.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::binary;
use crate::{
    Annotations, Constraints, Drawing, Graph, Hints, Nesting, Orders, Outlines, Paths, Placement, Ports, RoutingGraph,
    Rules, Styling,
};

/// A type that is stored as an artifact.
pub trait Artifact: Into<Payload> {
    /// Its kind.
    const KIND: Kind;
    /// The value inside `payload`, if it is of this kind.
    fn of(payload: &Payload) -> Option<&Self>;
}

macro_rules! artifacts {
    ($($type:ident $name:literal version $version:literal from [$($base:ident),*]),* $(,)?) => {
        /// The kind of an artifact.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
        #[serde(rename_all = "kebab-case")]
        #[non_exhaustive]
        pub enum Kind {
            $(#[doc = concat!("The `", $name, "` artifact.")] $type),*
        }

        impl Kind {
            /// Every kind, in the order in which releases added them.
            pub const ALL: &[Kind] = &[$(Kind::$type),*];

            /// Its name in files and messages.
            pub fn name(self) -> &'static str {
                match self { $(Kind::$type => $name),* }
            }

            /// The schema version that this release writes.
            pub fn version(self) -> u32 {
                match self { $(Kind::$type => $version),* }
            }

            /// The kinds that it builds on directly.
            pub fn depends_on(self) -> &'static [Kind] {
                match self { $(Kind::$type => &[$(Kind::$base),*]),* }
            }

            /// The JSON Schema of its payload.
            pub fn schema(self) -> schemars::Schema {
                match self { $(Kind::$type => schemars::schema_for!($type)),* }
            }
        }

        /// An artifact of any kind.
        #[derive(Clone, Debug, PartialEq, Eq, Serialize)]
        #[serde(untagged)]
        #[non_exhaustive]
        pub enum Payload {
            $(#[doc = concat!("A `", $name, "` artifact.")] $type($type)),*
        }

        impl Payload {
            /// Its kind.
            pub fn kind(&self) -> Kind {
                match self { $(Payload::$type(_) => Kind::$type),* }
            }

            /// The bytes that are stored and hashed.
            pub fn to_bytes(&self) -> Vec<u8> {
                binary::serialize(self)
            }

            /// The inverse of [`Payload::to_bytes`]; `None` if the bytes are no such artifact.
            pub fn from_bytes(kind: Kind, bytes: &[u8]) -> Option<Payload> {
                match kind { $(Kind::$type => binary::deserialize(bytes).map(Payload::$type)),* }
            }

            pub(crate) fn from_json(
                kind: Kind,
                value: serde_json::Value,
            ) -> Result<Payload, serde_path_to_error::Error<serde_json::Error>> {
                match kind { $(Kind::$type => serde_path_to_error::deserialize(value).map(Payload::$type)),* }
            }
        }

        $(
            impl From<$type> for Payload {
                fn from(value: $type) -> Payload {
                    Payload::$type(value)
                }
            }

            impl Artifact for $type {
                const KIND: Kind = Kind::$type;
                fn of(payload: &Payload) -> Option<&Self> {
                    if let Payload::$type(value) = payload { Some(value) } else { None }
                }
            }
        )*
    };
}

// New kinds go at the end: the order of `Kind` is released.
artifacts! {
    Graph "graph" version 1 from [],
    Annotations "annotations" version 1 from [Graph],
    Placement "placement" version 1 from [Graph, Nesting, Rules, Outlines, Constraints, Hints],
    Ports "ports" version 1 from [Placement],
    RoutingGraph "routing-graph" version 1 from [Ports],
    Paths "paths" version 1 from [RoutingGraph],
    Orders "orders" version 1 from [Paths],
    Drawing "drawing" version 1 from [Orders],
    Nesting "nesting" version 1 from [Graph],
    Rules "rules" version 1 from [Graph],
    Outlines "outlines" version 1 from [Graph],
    Styling "styling" version 1 from [Graph, Annotations],
    Constraints "constraints" version 1 from [Graph],
    Hints "hints" version 1 from [Graph],
}

impl Kind {
    /// The kind called `name`.
    pub fn named(name: &str) -> Option<Kind> {
        Kind::ALL.iter().copied().find(|kind| kind.name() == name)
    }

    /// Whether it builds on `other`, directly or through further kinds.
    pub fn builds_on(self, other: Kind) -> bool {
        self.depends_on().iter().any(|&base| base == other || base.builds_on(other))
    }

    /// Whether it says what is to be drawn, as the graph does, and not where.
    pub fn describes_input(self) -> bool {
        self != Kind::Placement && !self.builds_on(Kind::Placement)
    }

    /// Every kind, each after those that it builds on.
    pub fn in_pipeline_order() -> Vec<Kind> {
        let mut kinds = Kind::ALL.to_vec();
        kinds.sort_by_key(|kind| kind.depth());
        kinds
    }

    /// The length of the longest chain of kinds that it builds on.
    pub(crate) fn depth(self) -> usize {
        self.depends_on().iter().map(|base| base.depth() + 1).max().unwrap_or(0)
    }
}

impl std::fmt::Display for Kind {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.name())
    }
}
