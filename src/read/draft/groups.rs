//! Groups and their frames.
//!
//! Postcondition, unless groups are ignored: each group has a frame node in its parent, without text of its own,
//! whose least size holds the padding and the title.

use orthopipe_schemas::{
    Coord, Direction, Frame, GroupId, GroupNotes, IdVec, LabelOwner, Nesting, NodeId, PX, PortConstraint, Size,
};

use super::{Draft, LabelDraft, NodeDraft, Role, text_style};
use crate::read::error::{Offset, Parsed};

pub(in crate::read) struct GroupDraft {
    pub(in crate::read) parent: Option<GroupId>,
    pub(in crate::read) notes: GroupNotes,
    pub(in crate::read) frame: Option<NodeId>,
    /// Where the file says more of the title than the text of the frame node.
    pub(in crate::read) title: Option<LabelDraft>,
    /// North, east, south and west.
    pub(in crate::read) padding: [Coord; 4],
    pub(in crate::read) direction: Option<Direction>,
}

impl Draft {
    /// Adds a group for which the file has no node.
    pub(in crate::read) fn add_group(&mut self, parent: Option<GroupId>, id: &str, text: &str) -> GroupId {
        let notes = GroupNotes { id: id.into(), text: text.into(), ..GroupNotes::default() };
        let padding = [Frame::PADDING; 4];
        self.groups.push(GroupDraft { parent, notes, frame: None, title: None, padding, direction: None })
    }

    /// Adds the group that `node` stands for.
    pub(in crate::read) fn add_group_framed_by(&mut self, node: NodeId) -> GroupId {
        let NodeDraft { group: parent, notes, .. } = self.nodes[node].clone();
        let group = self.add_group(parent, &notes.id, &notes.text);
        (self.groups[group].frame, self.groups[group].notes.elk) = (Some(node), notes.elk);
        self.nodes[node].role = Role::Container;
        group
    }

    /// The frame node of `group`, which is added if need be. All other nodes must have been added.
    pub(in crate::read) fn frame(&mut self, group: GroupId, at: Offset) -> Parsed<NodeId> {
        if let Some(node) = self.groups[group].frame {
            return Ok(node);
        }
        let GroupNotes { mut id, text, style, elk } = self.groups[group].notes.clone();
        while id.is_empty() || self.ends.contains_key(&id) {
            id = format!("{id}{}{}", if id.is_empty() { "group" } else { "_" }, group.0);
        }
        let mut frame = NodeDraft { role: Role::Container, ..NodeDraft::named(&id, at) };
        (frame.notes.text, frame.notes.style, frame.notes.elk) = (text, style, elk);
        let node = self.add_node(frame)?;
        self.groups[group].frame = Some(node);
        Ok(node)
    }

    /// `group` and the groups around it, from the inside out.
    pub(in crate::read) fn outwards(&self, group: Option<GroupId>) -> impl Iterator<Item = GroupId> {
        std::iter::successors(group, |&inner| self.groups[inner].parent)
    }

    /// The way in which edges flow among the members of `group`.
    pub(in crate::read) fn direction_in(&self, group: Option<GroupId>) -> Option<Direction> {
        self.outwards(group).find_map(|group| self.groups[group].direction).or(self.direction)
    }

    pub(super) fn is_nested(&self) -> bool {
        !self.options.flatten && !self.groups.is_empty()
    }

    pub(super) fn complete_frames(&mut self) -> Parsed<()> {
        if !self.is_nested() {
            return Ok(());
        }
        let mut is_empty = IdVec::filled(true, self.groups.len());
        let holders = self.nodes.iter().map(|node| node.group).chain(self.groups.iter().map(|group| group.parent));
        holders.flatten().for_each(|group| is_empty[group] = false);
        for id in self.groups.ids() {
            let node = self.frame(id, 0)?;
            let (text, style) = (self.nodes[node].take_text(), text_style(&self.nodes[node].notes.style));
            let mut title = self.groups[id].title.take().unwrap_or_else(|| LabelDraft::rich(text, style));
            self.wrap_title(&mut title, self.nodes[node].extent[0]);
            let (group, frame) = (&mut self.groups[id], &mut self.nodes[node]);
            (frame.role, frame.group, frame.image) = (Role::Container, group.parent, None);
            if !title.notes.text.is_empty() {
                group.notes.text.clone_from(&title.notes.text);
            }
            (group.notes.id, group.notes.style) = (frame.notes.id.clone(), frame.notes.style.clone());
            frame.settle_least_size(group.padding, title.size()?, is_empty[id]);
            let at = frame.at;
            self.add_label(LabelOwner::Node(node), LabelDraft { is_title: true, ..title }, at)?;
        }
        Ok(())
    }

    pub(super) fn nesting(&self) -> Option<Nesting> {
        let mut titles = IdVec::filled(None, self.nodes.len());
        for (id, (owner, label)) in self.labels.entries() {
            if let (&LabelOwner::Node(node), true) = (owner, label.is_title) {
                titles[node] = Some(id);
            }
        }
        let frames = self.groups.iter().map(|group| {
            let mut frame = Frame::new(group.frame?);
            (frame.title, frame.padding) = (titles[frame.node], group.padding);
            frame.direction = group.direction.filter(|&own| self.direction_in(group.parent) != Some(own));
            Some(frame)
        });
        frames.collect::<Option<Vec<_>>>().filter(|_| self.is_nested()).map(Nesting::new)
    }
}

impl NodeDraft {
    /// The size of a frame that has been drawn is the result of that layout, and binds no other.
    fn settle_least_size(&mut self, [north, east, south, west]: [Coord; 4], title: Size, is_empty: bool) {
        let needed = [west + title.width + east, north + title.height + south];
        let binds = self.position.is_none() || is_empty || self.constraint == Some(PortConstraint::FixedPos);
        let [width, height] = [(0, self.least.width), (1, self.least.height)].map(|(axis, asked)| {
            let least = needed[axis].max(asked).max(PX);
            match self.extent[axis].filter(|&given| given > 0) {
                Some(given) if self.position.is_none() => given.max(least),
                Some(given) if binds => given,
                Some(given) => given.min(least),
                None => least,
            }
        });
        self.least = Size::new(width, height);
    }
}
