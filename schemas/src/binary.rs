//! The binary form of a bundle, and the only module that knows bincode.
//!
//! A bundle is the magic bytes, the format version and the number of artifacts (each a little-endian `u32`),
//! two chunks for each artifact, and the hash of all that. A chunk is a `u64` length and as many bytes: first
//! the header as JSON, then the payload as bincode.

use std::sync::Arc;

use bincode::config::standard;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::envelope::{FORMAT_VERSION, Header};
use crate::versions::relinked;
use crate::{DecodeError, Envelope, Hash, Payload};

pub(crate) const MAGIC: &[u8] = b"\x89ORTHOPIPE\r\n";

pub(crate) fn serialize(value: &impl Serialize) -> Vec<u8> {
    bincode::serde::encode_to_vec(value, standard()).expect("artifacts are plain data")
}

/// The limit follows the input's length, so that a false length field cannot claim much memory.
pub(crate) fn deserialize<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    fn limited<T: DeserializeOwned, const LIMIT: usize>(bytes: &[u8]) -> Option<T> {
        let (value, used) = bincode::serde::decode_from_slice(bytes, standard().with_limit::<LIMIT>()).ok()?;
        (used == bytes.len()).then_some(value)
    }
    // Bincode charges up to eight bytes for a number that takes one.
    if bytes.len() < 1 << 22 { limited::<T, { 1 << 26 }>(bytes) } else { limited::<T, { u32::MAX as usize }>(bytes) }
}

pub(crate) fn encode(envelopes: &[Envelope]) -> Vec<u8> {
    join(envelopes.iter().map(|envelope| {
        let header = serde_json::to_vec(&envelope.header::<()>(None)).expect("a header is plain data");
        [header, envelope.payload.to_bytes()]
    }))
}

/// The bundle of these headers and payloads.
pub(crate) fn join(artifacts: impl ExactSizeIterator<Item = [Vec<u8>; 2]>) -> Vec<u8> {
    let mut bytes = MAGIC.to_vec();
    bytes.extend(FORMAT_VERSION.to_le_bytes());
    bytes.extend((artifacts.len() as u32).to_le_bytes());
    for chunk in artifacts.flatten() {
        bytes.extend((chunk.len() as u64).to_le_bytes());
        bytes.extend(chunk);
    }
    let checksum = blake3::hash(&bytes);
    bytes.extend(checksum.as_bytes());
    bytes
}

pub(crate) fn decode(bytes: &[u8]) -> Result<Vec<Envelope>, DecodeError> {
    let mut rest = Cursor(bytes.get(MAGIC.len()..).ok_or(DecodeError::Truncated)?);
    let format = u32::from_le_bytes(rest.array()?);
    if format != FORMAT_VERSION {
        return Err(DecodeError::Format(format));
    }
    let count = u32::from_le_bytes(rest.array()?);
    let envelopes = (0..count).map(|_| envelope(&mut rest)).collect::<Result<_, _>>()?;
    let checksum = blake3::hash(&bytes[..bytes.len() - rest.0.len()]);
    if checksum != rest.array::<32>()? {
        return Err(DecodeError::Damaged("it does not match its checksum".into()));
    }
    if !rest.0.is_empty() {
        return Err(DecodeError::Damaged("more bytes follow its end".into()));
    }
    Ok(relinked(envelopes))
}

/// The next artifact, and the hash that it was stored under.
fn envelope(rest: &mut Cursor<'_>) -> Result<(Envelope, Hash), DecodeError> {
    let header: Header<()> =
        serde_json::from_slice(rest.chunk()?).map_err(|_| DecodeError::Damaged("a header is unreadable".into()))?;
    let (kind, earlier) = header.readable_kind()?;
    let bytes = rest.chunk()?;
    let damaged = |how: &str| DecodeError::Damaged(format!("the {kind} artifact {how}"));
    let hash = header.hash.filter(|&hash| hash == Hash::of(bytes)).ok_or_else(|| damaged("does not match its hash"))?;
    let payload = earlier.map_or_else(|| Payload::from_bytes(kind, bytes), |earlier| (earlier.from_bytes)(bytes));
    let payload = Arc::new(payload.ok_or_else(|| damaged("is unreadable"))?);
    let current = if earlier.is_some() { Hash::of(&payload.to_bytes()) } else { hash };
    Ok((Envelope { payload, hash: current, provenance: header.provenance, outdated: header.outdated }, hash))
}

struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    fn array<const LENGTH: usize>(&mut self) -> Result<[u8; LENGTH], DecodeError> {
        let (first, rest) = self.0.split_first_chunk().ok_or(DecodeError::Truncated)?;
        self.0 = rest;
        Ok(*first)
    }

    fn chunk(&mut self) -> Result<&'a [u8], DecodeError> {
        let length = usize::try_from(u64::from_le_bytes(self.array()?)).map_err(|_| DecodeError::Truncated)?;
        self.0.split_off(..length).ok_or(DecodeError::Truncated)
    }
}
