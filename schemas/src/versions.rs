//! How a release reads the earlier versions of a kind.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::{Artifact, Envelope, Hash, Kind, Payload, binary};

pub(crate) type JsonError = serde_path_to_error::Error<serde_json::Error>;

/// An `Earlier::of::<Old, New>(version)` for each version that a release wrote and this one does not.
const EARLIER: &[Earlier] = &[
    #[cfg(test)]
    Earlier::of::<tests::Squares, crate::Placement>(0),
];

/// An earlier version of a kind, and the way from it to the current one.
pub(crate) struct Earlier {
    kind: Kind,
    version: u32,
    pub(crate) from_bytes: fn(&[u8]) -> Option<Payload>,
    /// Also gives the hash that the payload had in its own version.
    pub(crate) from_json: fn(Value) -> Result<(Payload, Hash), JsonError>,
}

impl Earlier {
    /// `Old` is the type as it was in `version`.
    #[cfg_attr(not(test), expect(dead_code, reason = "no kind has a second version yet"))]
    const fn of<Old: Serialize + DeserializeOwned + Into<New>, New: Artifact>(version: u32) -> Earlier {
        Earlier {
            kind: New::KIND,
            version,
            from_bytes: |bytes| binary::deserialize::<Old>(bytes).map(|old| old.into().into()),
            from_json: |value| {
                let old: Old = serde_path_to_error::deserialize(value)?;
                let hash = Hash::of(&binary::serialize(&old));
                Ok((old.into().into(), hash))
            },
        }
    }

    pub(crate) fn find(kind: Kind, version: u32) -> Option<&'static Earlier> {
        EARLIER.iter().find(|earlier| (earlier.kind, earlier.version) == (kind, version))
    }
}

/// Takes each envelope with the hash that it was stored under, and lets provenance name converted inputs by their new one.
pub(crate) fn relinked(stored: Vec<(Envelope, Hash)>) -> Vec<Envelope> {
    let converted = stored.iter().filter(|(envelope, hash)| envelope.hash != *hash);
    let converted: Vec<_> = converted.map(|(envelope, hash)| (*hash, envelope.hash)).collect();
    let relink = |(mut envelope, _): (Envelope, Hash)| {
        for input in envelope.provenance.inputs.values_mut() {
            *input = converted.iter().find(|(old, _)| old == input).map_or(*input, |&(_, new)| new);
        }
        envelope
    };
    stored.into_iter().map(relink).collect()
}

#[cfg(test)]
mod tests {
    use serde::Deserialize;
    use serde_json::json;

    use super::*;
    use crate::{Bundle, Coord, DecodeError, Graph, Node, Paths, Placement, Point, Rect, Size};

    /// A made-up version 0 of the placement.
    #[derive(Serialize, Deserialize)]
    pub(super) struct Squares {
        sides: Vec<Coord>,
    }

    impl From<Squares> for Placement {
        fn from(old: Squares) -> Placement {
            let boxes = old.sides.iter().map(|&side| Rect::new(Point::default(), Size::new(side, side)));
            Placement { boxes: boxes.collect(), flow: None }
        }
    }

    /// The header, the JSON payload and the binary payload of a graph, its squares, and paths made of those.
    fn stored(version: u32) -> Vec<(Value, Value, Vec<u8>)> {
        fn part(mut header: Value, payload: &impl Serialize) -> (Value, Value, Vec<u8>) {
            let bytes = binary::serialize(payload);
            header["hash"] = json!(Hash::of(&bytes));
            (header, json!(payload), bytes)
        }
        let graph = Graph { nodes: vec![Node::new(Size::new(5, 5))].into(), ..Graph::default() };
        let squares = part(json!({"kind": "placement", "version": version}), &Squares { sides: vec![7] });
        let provenance = json!({"inputs": {"placement": squares.0["hash"]}});
        let paths = part(json!({"kind": "paths", "provenance": provenance}), &Paths::default());
        vec![part(json!({"kind": "graph"}), &graph), squares, paths]
    }

    fn both_forms(version: u32) -> [Result<Bundle, DecodeError>; 2] {
        let chunks = stored(version).into_iter().map(|(header, _, bytes)| [header.to_string().into_bytes(), bytes]);
        let artifacts = stored(version).into_iter().map(|(mut header, payload, _)| {
            header["payload"] = payload;
            header
        });
        let view = json!({"orthopipe": 1, "artifacts": Vec::from_iter(artifacts)});
        [binary::join(chunks), view.to_string().into_bytes()].map(|bytes| Bundle::decode(&bytes))
    }

    #[test]
    fn an_earlier_version_is_converted_and_counts_as_unedited() {
        for bundle in both_forms(0).map(Result::unwrap) {
            assert_eq!(
                bundle.get::<Placement>().unwrap().boxes,
                vec![Rect::new(Point::default(), Size::new(7, 7))].into()
            );
            let [_, placement, paths] = bundle.envelopes() else { panic!("three were stored") };
            assert!(!placement.provenance().edited);
            assert_eq!(paths.provenance().inputs["placement"], placement.hash());
            assert_eq!(Bundle::decode(&bundle.encode()).unwrap(), bundle);
        }
    }

    #[test]
    fn a_later_version_is_refused() {
        for refused in both_forms(2) {
            assert_eq!(refused, Err(DecodeError::Version { kind: Kind::Placement, found: 2 }));
        }
    }
}
