//! Warnings and errors about elements of a graph, from code that does not know their names.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Annotations, EdgeId, LabelId, NodeId, PortId};

/// An element that a message speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Subject {
    /// A node.
    Node(NodeId),
    /// An edge.
    Edge(EdgeId),
    /// A declared port.
    Port(PortId),
    /// A label.
    Label(LabelId),
}

impl Subject {
    /// Such as `node "Denver"`, or `node #6` where the annotations do not name it.
    pub fn named(self, names: Option<&Annotations>) -> String {
        let (kind, index, name) = match self {
            Subject::Node(id) => ("node", id.0, names.and_then(|all| all.nodes.get(id)).map(|notes| &notes.id)),
            Subject::Edge(id) => ("edge", id.0, names.and_then(|all| all.edges.get(id)).map(|notes| &notes.id)),
            Subject::Port(id) => ("port", id.0, names.and_then(|all| all.ports.get(id)).map(|notes| &notes.id)),
            Subject::Label(id) => ("label", id.0, names.and_then(|all| all.labels.get(id)).map(|notes| &notes.text)),
        };
        name.map_or_else(|| format!("{kind} #{index}"), |name| format!("{kind} {name:?}"))
    }
}

/// A sentence in which each `{}` stands for the next subject.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Message {
    /// The sentence.
    pub text: String,
    /// The elements that it speaks of.
    pub subjects: Vec<Subject>,
}

impl Message {
    /// A message about `subjects`, one for each `{}` in `text`.
    pub fn new(text: impl Into<String>, subjects: impl IntoIterator<Item = Subject>) -> Message {
        Message { text: text.into(), subjects: subjects.into_iter().collect() }
    }

    /// The sentence with the subjects called as the input calls them.
    pub fn named(&self, names: Option<&Annotations>) -> String {
        let mut subjects = self.subjects.iter();
        let mut sentence = String::new();
        for piece in self.text.splitn(self.subjects.len() + 1, "{}") {
            sentence.push_str(piece);
            sentence.extend(subjects.next().map(|subject| subject.named(names)));
        }
        sentence
    }
}

impl fmt::Display for Message {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.named(None))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::NodeNotes;

    #[test]
    fn subjects_get_the_names_of_the_input() {
        let mut names = Annotations::default();
        let hub = names.nodes.push(NodeNotes { id: "hub {}".into(), ..NodeNotes::default() });
        let message = Message::new("{} meets {}", [Subject::Node(hub), Subject::Edge(EdgeId(3))]);
        assert_eq!(message.named(Some(&names)), "node \"hub {}\" meets edge #3");
    }
}
