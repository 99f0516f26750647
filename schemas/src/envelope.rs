//! An artifact together with its hash and its origin.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::versions::Earlier;
use crate::{Invalid, Kind, Payload};

/// The version of the bundle format, binary and JSON, that this release writes.
pub(crate) const FORMAT_VERSION: u32 = 1;

/// A BLAKE3 hash; 64 hexadecimal digits in text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(into = "String", try_from = "String")]
pub struct Hash(#[schemars(with = "String")] blake3::Hash);

impl Hash {
    /// The hash of `bytes`.
    pub fn of(bytes: &[u8]) -> Hash {
        Hash(blake3::hash(bytes))
    }
}

impl fmt::Display for Hash {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.0.to_hex())
    }
}

impl From<Hash> for String {
    fn from(hash: Hash) -> String {
        hash.to_string()
    }
}

impl TryFrom<String> for Hash {
    type Error = &'static str;
    fn try_from(text: String) -> Result<Hash, Self::Error> {
        blake3::Hash::from_hex(text).map(Hash).map_err(|_| "a hash is 64 hexadecimal digits")
    }
}

/// How an artifact came about.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Provenance {
    /// The stage that made it.
    pub stage: String,
    /// That stage's options.
    pub options: BTreeMap<String, serde_json::Value>,
    /// The hash of each artifact that the stage read, by kind; for `import`, of each file.
    pub inputs: BTreeMap<String, Hash>,
    /// Whether its JSON view was edited afterwards.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub edited: bool,
}

/// An artifact with its hash and provenance. Clones share the payload.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Envelope {
    pub(crate) payload: Arc<Payload>,
    pub(crate) hash: Hash,
    pub(crate) provenance: Provenance,
    pub(crate) outdated: bool,
}

impl Envelope {
    /// Hashes `payload` and wraps it.
    pub fn new(payload: Payload, provenance: Provenance) -> Envelope {
        Envelope { hash: Hash::of(&payload.to_bytes()), payload: Arc::new(payload), provenance, outdated: false }
    }

    /// The kind of the artifact.
    pub fn kind(&self) -> Kind {
        self.payload.kind()
    }

    /// The artifact.
    pub fn payload(&self) -> &Payload {
        &self.payload
    }

    /// The hash of the payload's bytes.
    pub fn hash(&self) -> Hash {
        self.hash
    }

    /// How the artifact came about.
    pub fn provenance(&self) -> &Provenance {
        &self.provenance
    }

    /// Whether a later stage changed something that the artifact builds on.
    pub fn is_outdated(&self) -> bool {
        self.outdated
    }

    pub(crate) fn header<Body>(&self, payload: Option<Body>) -> Header<Body> {
        Header {
            kind: self.kind().name().into(),
            version: Some(self.kind().version()),
            hash: Some(self.hash),
            provenance: self.provenance.clone(),
            outdated: self.outdated,
            payload,
        }
    }
}

/// An artifact in its envelope.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Envelope")]
pub(crate) struct Header<Body> {
    /// Its kind, which decides the schema of the payload.
    #[schemars(with = "Kind")]
    pub(crate) kind: String,
    /// The version of that schema; the current one if absent.
    pub(crate) version: Option<u32>,
    /// The BLAKE3 hash of the binary payload. It is computed anew when JSON is read.
    pub(crate) hash: Option<Hash>,
    /// How it came about.
    #[serde(default)]
    pub(crate) provenance: Provenance,
    /// Whether a later stage changed something that it builds on.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) outdated: bool,
    /// The artifact.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) payload: Option<Body>,
}

impl<Body> Header<Body> {
    /// The kind, if this release can read it in this version, and that version if it is an earlier one.
    pub(crate) fn readable_kind(&self) -> Result<(Kind, Option<&'static Earlier>), DecodeError> {
        let kind = Kind::named(&self.kind).ok_or_else(|| DecodeError::UnknownKind(self.kind.clone()))?;
        let earlier = |found| Earlier::find(kind, found).ok_or(DecodeError::Version { kind, found });
        Ok((kind, self.version.filter(|&found| found != kind.version()).map(earlier).transpose()?))
    }
}

/// Why bytes are not a usable bundle.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// They are something else altogether.
    #[error("this is not a bundle of artifacts")]
    NotABundle,
    /// They end early.
    #[error("the bundle is truncated")]
    Truncated,
    /// They do not match their hash.
    #[error("the bundle is damaged: {0}")]
    Damaged(String),
    /// The bundle format is of another release.
    #[error("the bundle has format version {0}, but this release reads version {FORMAT_VERSION}")]
    Format(u32),
    /// An artifact's schema is of another release.
    #[error("the {kind} artifact has version {found}, but this release reads version {}", kind.version())]
    Version {
        /// The artifact's kind.
        kind: Kind,
        /// Its version.
        found: u32,
    },
    /// An artifact is of no kind that this release knows.
    #[error("unknown kind of artifact {0:?}; expected one of {kinds}", kinds = kind_names())]
    UnknownKind(String),
    /// The JSON view does not follow the schema.
    #[error("{0}")]
    Json(String),
    /// The artifacts do not fit each other.
    #[error(transparent)]
    Invalid(#[from] Invalid),
}

fn kind_names() -> String {
    Kind::ALL.iter().map(|kind| kind.name()).collect::<Vec<_>>().join(", ")
}
