//! What a task's result depends on. One manifest both hashes a task and explains why it runs again.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display};

/// Named facts, such as `option delta` and `input graph`, that together decide a task's result.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Manifest(BTreeMap<String, String>);

impl Manifest {
    /// Records that the result depends on `name` having `value`.
    pub fn add(&mut self, name: impl Display, value: impl Display) {
        let escaped = |text: String| text.replace('\\', r"\\").replace('\n', r"\n").replace('\t', r"\t");
        self.0.insert(escaped(name.to_string()), escaped(value.to_string()));
    }

    pub(crate) fn key(&self) -> blake3::Hash {
        blake3::hash(self.to_string().as_bytes())
    }

    /// The inverse of `to_string`.
    pub(crate) fn parse(text: &str) -> Manifest {
        let facts = text.split('\n').filter_map(|line| line.split_once('\t'));
        Manifest(facts.map(|(name, value)| (name.into(), value.into())).collect())
    }

    /// What differs from `before`, as a phrase; `None` if nothing does.
    pub(crate) fn changes_since(&self, before: &Manifest) -> Option<String> {
        const LONGEST_VALUE_SHOWN: usize = 20;
        let names: BTreeSet<_> = self.0.keys().chain(before.0.keys()).collect();
        let changes = names.into_iter().filter_map(|name| match (before.0.get(name), self.0.get(name)) {
            (old, new) if old == new => None,
            (Some(old), Some(new)) if old.len().max(new.len()) <= LONGEST_VALUE_SHOWN => {
                Some(format!("{name} changed from {old} to {new}"))
            }
            _ => Some(format!("{name} changed")),
        });
        Some(changes.collect::<Vec<_>>().join(", ")).filter(|phrase| !phrase.is_empty())
    }
}

impl Display for Manifest {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|(name, value)| writeln!(formatter, "{name}\t{value}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn manifest(facts: &[(&str, &str)]) -> Manifest {
        let mut manifest = Manifest::default();
        facts.iter().for_each(|(name, value)| manifest.add(name, value));
        manifest
    }

    #[test]
    fn a_value_cannot_pass_for_two_facts() {
        let (one, two) = (manifest(&[("a", "1\nb\t2")]), manifest(&[("a", "1"), ("b", "2")]));
        assert_ne!(one.key(), two.key());
        assert_eq!(Manifest::parse(&one.to_string()), one);
    }

    #[test]
    fn changes_are_named() {
        let before = manifest(&[("delta", "12"), ("seed", "1")]);
        let after = manifest(&[("delta", "20"), ("paths", "x"), ("seed", "1")]);
        assert_eq!(after.changes_since(&before).unwrap(), "delta changed from 12 to 20, paths changed");
        assert_eq!(after.changes_since(&after), None);
    }
}
