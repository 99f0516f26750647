//! What flows between stages: the newest artifacts together with those that they came from.

use std::collections::BTreeSet;

use crate::validate::validate;
use crate::{Artifact, DecodeError, Envelope, Invalid, Kind, binary, json};

/// Artifacts that fit each other, in the order in which they were made.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bundle {
    envelopes: Vec<Envelope>,
}

impl Bundle {
    /// Whether `bytes` begin like a bundle, binary or JSON.
    pub fn recognises(bytes: &[u8]) -> bool {
        is_binary(bytes) || json::is_view(bytes)
    }

    /// Reads the binary form or the JSON view, and validates every artifact. JSON is hashed anew.
    pub fn decode(bytes: &[u8]) -> Result<Bundle, DecodeError> {
        let envelopes = Bundle::decode_envelopes(bytes)?;
        for (position, envelope) in envelopes.iter().enumerate() {
            validate(envelope.payload(), &envelopes[..position])?;
        }
        let bundle = Bundle { envelopes };
        bundle.validate_against_new_graph()?;
        Ok(bundle)
    }

    /// Reads artifacts that need not be a whole bundle, such as those that an outside stage returns.
    pub fn decode_envelopes(bytes: &[u8]) -> Result<Vec<Envelope>, DecodeError> {
        match bytes {
            _ if is_binary(bytes) => binary::decode(bytes),
            _ if json::is_view(bytes) => json::decode(bytes),
            _ => Err(DecodeError::NotABundle),
        }
    }

    /// The binary form.
    pub fn encode(&self) -> Vec<u8> {
        binary::encode(&self.envelopes)
    }

    /// The JSON view.
    pub fn to_json(&self) -> String {
        json::encode(&self.envelopes)
    }

    /// The JSON Schema of the JSON view. It refers to each kind's schema as `KIND.schema.json`.
    pub fn schema() -> schemars::Schema {
        json::schema()
    }

    /// All artifacts, oldest first.
    pub fn envelopes(&self) -> &[Envelope] {
        &self.envelopes
    }

    /// The latest artifact of `kind`, even if it is outdated.
    pub fn latest(&self, kind: Kind) -> Option<&Envelope> {
        self.envelopes.iter().rfind(|envelope| envelope.kind() == kind)
    }

    /// The latest artifact of `kind`, unless it is outdated.
    pub fn current(&self, kind: Kind) -> Option<&Envelope> {
        self.latest(kind).filter(|envelope| !envelope.outdated)
    }

    /// The current artifact of type `A`.
    pub fn get<A: Artifact>(&self) -> Option<&A> {
        A::of(self.current(A::KIND)?.payload())
    }

    /// The bundle of only the current artifacts of `kinds`, and the graph that they refer to.
    pub fn only(&self, kinds: &[Kind]) -> Bundle {
        let wanted = Kind::in_pipeline_order().into_iter().filter(|kind| *kind == Kind::Graph || kinds.contains(kind));
        Bundle { envelopes: wanted.filter_map(|kind| self.current(kind).cloned()).collect() }
    }

    /// This bundle after a stage has made `outputs`.
    ///
    /// An output that differs from its predecessor outdates the layout that builds on it. That, and
    /// artifacts that were replaced, are dropped unless a remaining artifact came from them.
    pub fn with(&self, mut outputs: Vec<Envelope>) -> Result<Bundle, Invalid> {
        outputs.sort_by_key(|output| (output.kind().depth(), output.kind()));
        let mut next = self.clone();
        for mut output in outputs {
            validate(output.payload(), &next.envelopes)?;
            let kind = output.kind();
            let is_same = next.current(kind).is_some_and(|before| before.hash == output.hash);
            if !is_same {
                let later = |old: &&mut Envelope| old.kind().builds_on(kind) && !old.kind().describes_input();
                next.envelopes.iter_mut().filter(later).for_each(|envelope| envelope.outdated = true);
            }
            output.outdated = false;
            next.envelopes.push(output);
        }
        next.validate_against_new_graph()?;
        next.drop_unused();
        Ok(next)
    }

    /// Outdated routes that are still worth mending: since they were made, boxes have only been moved.
    pub fn mendable_paths(&self) -> Option<&Envelope> {
        let position = self.envelopes.iter().rposition(|envelope| envelope.kind() == Kind::Paths)?;
        let starts_afresh = |later: &Envelope| match later.kind() {
            Kind::Graph => true,
            Kind::Placement => !later.provenance.inputs.contains_key(Kind::Placement.name()),
            _ => false,
        };
        (!self.envelopes[position..].iter().any(starts_afresh)).then(|| &self.envelopes[position])
    }

    /// Artifacts that are older than the latest graph were validated against another.
    fn validate_against_new_graph(&self) -> Result<(), Invalid> {
        let graph = self.envelopes.iter().rposition(|envelope| envelope.kind() == Kind::Graph).unwrap_or(0);
        let is_current = |old: &&Envelope| self.current(old.kind()).is_some_and(|now| std::ptr::eq(now, *old));
        self.envelopes[..graph].iter().filter(is_current).try_for_each(|old| validate(old.payload(), &self.envelopes))
    }

    fn drop_unused(&mut self) {
        let mut wanted: BTreeSet<Kind> =
            Kind::ALL.iter().copied().filter(|&kind| self.current(kind).is_some()).collect();
        wanted.extend(self.mendable_paths().map(Envelope::kind));
        let mut kept = Vec::new();
        for envelope in std::mem::take(&mut self.envelopes).into_iter().rev() {
            if wanted.remove(&envelope.kind()) {
                wanted.extend(envelope.provenance.inputs.keys().filter_map(|name| Kind::named(name)));
                // Whatever a stage read, its output is validated against these.
                wanted.extend((envelope.kind() != Kind::Graph).then_some(Kind::Graph));
                wanted.extend((envelope.kind() == Kind::Ports).then_some(Kind::Placement));
                wanted.extend((envelope.kind() == Kind::Orders).then_some(Kind::Paths));
                kept.push(envelope);
            }
        }
        self.envelopes.extend(kept.into_iter().rev());
    }
}

fn is_binary(bytes: &[u8]) -> bool {
    !bytes.is_empty() && bytes.iter().zip(binary::MAGIC).all(|(byte, magic)| byte == magic)
}
