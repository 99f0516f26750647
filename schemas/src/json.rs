//! The lossless JSON view of a bundle.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::envelope::{FORMAT_VERSION, Header};
use crate::versions::relinked;
use crate::{DecodeError, Envelope, Hash, Kind, Payload};

const LINE_WIDTH: usize = 120;

/// Artifacts in the order in which they were made.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Bundle")]
struct View<Body> {
    /// The version of the bundle format.
    orthopipe: u32,
    /// The artifacts, oldest first.
    artifacts: Vec<Header<Body>>,
}

pub(crate) fn schema() -> schemars::Schema {
    let mut schema = schemars::schema_for!(View<Value>);
    let payloads = Kind::ALL.iter().map(|kind| {
        serde_json::json!({
            "if": { "properties": { "kind": { "const": kind.name() } } },
            "then": { "properties": { "payload": { "$ref": format!("{kind}.schema.json") } } },
        })
    });
    if let Some(Value::Object(envelope)) = schema.pointer_mut("/$defs/Envelope") {
        envelope.insert("allOf".into(), payloads.collect());
    }
    schema
}

/// Whether `bytes` are a JSON object that has the key `"orthopipe"`, as its first or after `"artifacts"`.
pub(crate) fn is_view(bytes: &[u8]) -> bool {
    let first_key = bytes.trim_ascii_start().strip_prefix(b"{").map(<[u8]>::trim_ascii_start);
    first_key.is_some_and(|key| key.starts_with(b"\"orthopipe\"") || key.starts_with(b"\"artifacts\""))
}

pub(crate) fn encode(envelopes: &[Envelope]) -> String {
    let artifacts = envelopes.iter().map(|envelope| envelope.header(Some(envelope.payload()))).collect();
    let view = serde_json::to_value(View { orthopipe: FORMAT_VERSION, artifacts }).expect("artifacts are plain data");
    let mut text = String::new();
    lay_out(&view, 0, &mut text);
    text + "\n"
}

/// Like pretty printing, but what fits a line stays on one, so that a box or a route can be read at a glance.
fn lay_out(value: &Value, indent: usize, text: &mut String) {
    let room = LINE_WIDTH.saturating_sub(indent);
    let mut buffer = [0; LINE_WIDTH];
    let fits = serde_json::to_writer(&mut buffer[..room], value).is_ok();
    let (brackets, members): (_, Vec<_>) = match value {
        Value::Array(items) if !fits => (['[', ']'], items.iter().map(|item| (None, item)).collect()),
        Value::Object(map) if !fits => (['{', '}'], map.iter().map(|(key, item)| (Some(key), item)).collect()),
        _ => return text.push_str(&value.to_string()),
    };
    text.push(brackets[0]);
    for (position, (key, item)) in members.into_iter().enumerate() {
        text.push_str(if position == 0 { "\n" } else { ",\n" });
        text.push_str(&" ".repeat(indent + 2));
        text.extend(key.map(|key| format!("{}: ", Value::from(key.as_str()))));
        lay_out(item, indent + 2, text);
    }
    text.extend(["\n", &" ".repeat(indent)]);
    text.push(brackets[1]);
}

pub(crate) fn decode(bytes: &[u8]) -> Result<Vec<Envelope>, DecodeError> {
    #[derive(Deserialize)]
    struct Format {
        orthopipe: u32,
    }
    let json_error = |error: serde_json::Error| DecodeError::Json(error.to_string());
    let format = serde_json::from_slice::<Format>(bytes).map_err(json_error)?.orthopipe;
    if format != FORMAT_VERSION {
        return Err(DecodeError::Format(format));
    }
    let view: View<Value> = serde_json::from_slice(bytes).map_err(json_error)?;
    let stored = view.artifacts.into_iter().enumerate().map(|(position, header)| envelope(position, header));
    stored.collect::<Result<_, _>>().map(relinked)
}

/// The artifact, and the hash that it has in the version that it was stored in.
fn envelope(position: usize, header: Header<Value>) -> Result<(Envelope, Hash), DecodeError> {
    let (kind, earlier) = header.readable_kind()?;
    let value = header.payload.unwrap_or_default();
    let read = match earlier {
        Some(earlier) => (earlier.from_json)(value).map(|(payload, hash)| (payload, Some(hash))),
        None => Payload::from_json(kind, value).map(|payload| (payload, None)),
    };
    let (payload, earlier_hash) = read.map_err(|error| {
        let path = error.path().to_string();
        let place = format!(".artifacts[{position}].payload.{path}");
        DecodeError::Json(format!("the {kind} artifact, at {}: {}", place.trim_end_matches('.'), error.inner()))
    })?;
    let mut envelope = Envelope { outdated: header.outdated, ..Envelope::new(payload, header.provenance) };
    let hash = earlier_hash.unwrap_or(envelope.hash);
    envelope.provenance.edited |= header.hash != Some(hash);
    Ok((envelope, hash))
}
