//! What flows between stages: the newest artifacts together with those that they came from.

use std::collections::BTreeSet;

use crate::details::{Renumbering, drop_stale_texts, renumbered};
use crate::validate::validate;
use crate::{Artifact, DecodeError, Dropped, Envelope, Invalid, Kind, Payload, binary, json};

/// Artifacts that fit each other, in the order in which they were made.
#[derive(Clone, Debug, Default, Eq)]
pub struct Bundle {
    envelopes: Vec<Envelope>,
    dropped: Vec<Dropped>,
}

impl PartialEq for Bundle {
    fn eq(&self, other: &Bundle) -> bool {
        self.envelopes == other.envelopes
    }
}

impl Bundle {
    /// Whether `bytes` begin like a bundle, binary or JSON.
    pub fn recognises(bytes: &[u8]) -> bool {
        is_binary(bytes) || json::is_view(bytes)
    }

    /// Reads the binary form or the JSON view, and validates every artifact. JSON is hashed anew.
    ///
    /// A detail that was left as it was, and no longer fits an edited graph, is [dropped](Bundle::dropped).
    pub fn decode(bytes: &[u8]) -> Result<Bundle, DecodeError> {
        let mut bundle = Bundle::default();
        for envelope in Bundle::decode_envelopes(bytes)? {
            if bundle.is_left_behind(&envelope) {
                let kept = bundle.fitted(envelope.kind(), Ok(envelope.payload().clone()));
                let outdated = envelope.outdated;
                bundle
                    .envelopes
                    .extend(kept.map(|kept| Envelope { outdated, ..Envelope::new(kept, envelope.provenance) }));
            } else {
                validate(envelope.payload(), &bundle.envelopes)?;
                bundle.envelopes.push(envelope);
            }
        }
        // An edit may also have appended a graph or annotations.
        let is_appended =
            |last: &Envelope| last.provenance.edited && matches!(last.kind(), Kind::Graph | Kind::Annotations);
        bundle
            .carry_details(bundle.envelopes.iter().rposition(|last| !is_appended(last)).map_or(0, |last| last + 1))?;
        bundle.validate_older(|_| true)?;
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

    /// What [`Bundle::with`] or [`Bundle::decode`] left out of the [details](Kind::is_detail) in making this bundle.
    pub fn dropped(&self) -> &[Dropped] {
        &self.dropped
    }

    /// The current artifacts, each after those that it builds on, and the layout last.
    pub fn all_current(&self) -> impl Iterator<Item = &Envelope> {
        let mut kinds = Kind::ALL.to_vec();
        kinds.sort_by_key(|&kind| rank(kind));
        kinds.into_iter().filter_map(|kind| self.current(kind))
    }

    /// The bundle of only the current artifacts of `kinds`, and the graph that they refer to.
    pub fn only(&self, kinds: &[Kind]) -> Bundle {
        let wanted = self.all_current().filter(|kept| kept.kind() == Kind::Graph || kinds.contains(&kept.kind()));
        Bundle { envelopes: wanted.cloned().collect(), dropped: Vec::new() }
    }

    /// This bundle after a stage has made `outputs`.
    ///
    /// An output that differs from its predecessor outdates the layout that builds on it. That, and
    /// artifacts that were replaced, are dropped unless a remaining artifact came from them. Details follow their
    /// elements into a new graph, by the ids of the annotations; what no longer fits is [dropped](Bundle::dropped).
    pub fn with(&self, mut outputs: Vec<Envelope>) -> Result<Bundle, Invalid> {
        outputs.sort_by_key(|output| rank(output.kind()));
        let layout = outputs.split_off(outputs.partition_point(|output| output.kind().describes_input()));
        let mut next = Bundle::of(&self.envelopes);
        outputs.into_iter().try_for_each(|output| next.add(output))?;
        next.carry_details(self.envelopes.len())?;
        layout.into_iter().try_for_each(|output| next.add(output))?;
        next.validate_older(|_| true)?;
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

    fn add(&mut self, output: Envelope) -> Result<(), Invalid> {
        validate(output.payload(), &self.envelopes)?;
        if self.current(output.kind()).is_none_or(|before| before.hash != output.hash) {
            self.outdate_layout_on(output.kind());
        }
        self.envelopes.push(Envelope { outdated: false, ..output });
        Ok(())
    }

    fn outdate_layout_on(&mut self, kind: Kind) {
        let later = |old: &&mut Envelope| old.kind().builds_on(kind) && !old.kind().describes_input();
        self.envelopes.iter_mut().filter(later).for_each(|envelope| envelope.outdated = true);
    }

    /// Whether `envelope` is an unedited detail of something that was edited.
    fn is_left_behind(&self, envelope: &Envelope) -> bool {
        let is_edited_base = |base: &Envelope| base.provenance.edited && envelope.kind().builds_on(base.kind());
        envelope.kind().is_detail() && !envelope.provenance.edited && self.envelopes.iter().any(is_edited_base)
    }

    /// Fits the details among the first `older` artifacts to the graph or the annotations behind those.
    fn carry_details(&mut self, older: usize) -> Result<(), Invalid> {
        let (old, new) = self.envelopes.split_at(older);
        let Some(rewritten) = new.iter().find(|made| !made.kind().is_detail()) else { return Ok(()) };
        let (before, provenance) = (Bundle::of(old), rewritten.provenance.clone());
        let is_carried = |kind: Kind| kind.is_detail() && new.iter().all(|made| made.kind() != kind);
        let details: Vec<_> = before.all_current().filter(|old| is_carried(old.kind())).collect();
        if details.is_empty() {
            return Ok(());
        }
        // Renumbering indexes freely.
        before.validate_older(|_| true)?;
        self.validate_older(|kind| kind == Kind::Annotations)?;
        let graphs = before.get().zip(before.get()).zip(self.get().zip(self.get()));
        let renumbering = graphs.map(|(old, new)| Renumbering::between(old, new));
        for Envelope { payload: detail, .. } in details {
            let moved = renumbering.as_ref().map_or_else(|| Ok(Payload::clone(detail)), |new| renumbered(detail, new));
            match self.fitted(detail.kind(), moved) {
                Some(kept) if kept == **detail => {}
                Some(kept) => self.add(Envelope::new(kept, provenance.clone()))?,
                None => self.envelopes.retain(|old| old.kind() != detail.kind()),
            }
        }
        Ok(())
    }

    /// As much of `detail` as fits. The rest is noted as dropped.
    fn fitted(&mut self, kind: Kind, detail: Result<Payload, String>) -> Option<Payload> {
        let valid = detail.and_then(|detail| match validate(&detail, &self.envelopes) {
            Ok(()) => Ok(detail),
            Err(invalid) => Err(invalid.problem),
        });
        let mut detail = valid.map_err(|problem| self.dropped.push(Dropped { kind, is_whole: true, problem })).ok()?;
        self.dropped.extend(self.get().and_then(|notes| drop_stale_texts(&mut detail, notes)));
        Some(detail)
    }

    fn of(envelopes: &[Envelope]) -> Bundle {
        Bundle { envelopes: envelopes.into(), dropped: Vec::new() }
    }

    /// Artifacts that are older than the latest graph were validated against another.
    fn validate_older(&self, is_meant: fn(Kind) -> bool) -> Result<(), Invalid> {
        let graph = self.envelopes.iter().rposition(|envelope| envelope.kind() == Kind::Graph).unwrap_or(0);
        let is_current = |old: &&Envelope| self.current(old.kind()).is_some_and(|now| std::ptr::eq(now, *old));
        self.envelopes[..graph]
            .iter()
            .filter(|old| is_meant(old.kind()) && is_current(old))
            .try_for_each(|old| validate(old.payload(), &self.envelopes))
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
                wanted.extend(envelope.kind().depends_on().iter().filter(|_| envelope.kind().is_detail()));
                wanted.extend((envelope.kind() == Kind::Ports).then_some(Kind::Placement));
                wanted.extend((envelope.kind() == Kind::Orders).then_some(Kind::Paths));
                kept.push(envelope);
            }
        }
        self.envelopes.extend(kept.into_iter().rev());
    }
}

/// Sorts kinds as a bundle holds what one stage made: what describes the input first, and each after its bases.
fn rank(kind: Kind) -> (bool, usize, Kind) {
    (!kind.describes_input(), kind.depth(), kind)
}

fn is_binary(bytes: &[u8]) -> bool {
    !bytes.is_empty() && bytes.iter().zip(binary::MAGIC).all(|(byte, magic)| byte == magic)
}
