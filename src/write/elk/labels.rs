//! The `labels` of ELK nodes, ports and edges, each with its place.

use std::collections::BTreeMap;

use orthopipe_schemas::{Coord, LabelId, LabelOwner, NodeId, PX, Point, Rect, Size, from_px};
use serde_json::Value;

use super::object::Object;
use super::options;
use crate::text::{FONT_SIZE, measure};
use crate::write::WriteError;
use crate::write::scene::Scene;

pub(super) struct Labels<'a> {
    scene: &'a Scene<'a>,
    by_owner: BTreeMap<LabelOwner, Vec<LabelId>>,
}

impl<'a> Labels<'a> {
    pub(super) fn of(scene: &'a Scene<'a>) -> Labels<'a> {
        let mut by_owner: BTreeMap<LabelOwner, Vec<LabelId>> = BTreeMap::new();
        for (label, declared) in scene.graph.labels.entries() {
            by_owner.entry(declared.owner).or_default().push(label);
        }
        Labels { scene, by_owner }
    }

    /// Gives `object`, which stands for `owner`, its labels with positions relative to `origin`.
    pub(super) fn attach(&self, object: &mut Object, owner: LabelOwner, origin: Point) -> Result<(), WriteError> {
        let listed = object.0.get("labels").and_then(Value::as_array).into_iter().flatten();
        let mut entries: Vec<Entry> = listed.filter_map(Value::as_object).cloned().map(Entry::inside).collect();
        for &label in self.by_owner.get(&owner).into_iter().flatten() {
            let (notes, area) = (&self.scene.notes.labels[label], self.scene.drawing.labels[label]);
            let mut placed = Object::parsed(&notes.elk, &notes.text)?;
            let original = entries.iter().position(|entry| !entry.is_outside && entry.label == placed);
            placed.set("text", notes.text.as_str().into());
            placed.set_area(Rect::new(area.min() - origin, area.size()));
            if notes.elk.is_none() {
                placed.describe_style(&notes.style);
            }
            options::of_label(&mut placed, self.scene, label);
            let entry = Entry { label: placed, is_outside: true };
            match original {
                Some(index) => entries[index] = entry,
                None => entries.push(entry),
            }
        }
        if let LabelOwner::Node(node) = owner
            && !self.scene.tree.is_frame(node)
        {
            self.centre_in_box(node, &mut entries);
        }
        if !entries.is_empty() {
            object.set("labels", entries.into_iter().map(|entry| entry.label.into_value()).collect());
        }
        Ok(())
    }

    /// Stacks the labels that are not outside in the middle of the box.
    fn centre_in_box(&self, node: NodeId, entries: &mut Vec<Entry>) {
        let notes = &self.scene.notes.nodes[node];
        let fields: Vec<&str> = notes.fields.iter().map(|field| field.text.as_str()).collect();
        let text = if fields.is_empty() { notes.text.clone() } else { fields.join(" | ") };
        if !text.is_empty() && entries.iter().all(|entry| entry.is_outside) {
            entries.insert(0, Entry::inside([("text".into(), text.into())].into_iter().collect()));
        }
        let whole = self.scene.drawing.boxes[node].size();
        let wanted = self.scene.nodes[node].caption.as_ref().map_or(whole, |caption| caption.extent().size());
        let room = self.scene.outlines.shape(node).text_area(whole, wanted);
        let size_of = |label: &Object| {
            let text = label.0.get("text").and_then(Value::as_str).unwrap_or_default();
            let measured = measure(text, notes.style.font_size.unwrap_or(FONT_SIZE).clamp(0, 10_000 * PX));
            let given = |key: &str| label.0.get(key).and_then(Value::as_f64).filter(|&size| size > 0.0).map(from_px);
            let (width, height) =
                (given("width").unwrap_or(measured.width), given("height").unwrap_or(measured.height));
            Size::new(width.min(room.width), height.min(room.height))
        };
        let inside = entries.iter_mut().filter(|entry| !entry.is_outside);
        let sized: Vec<(Size, &mut Object)> = inside.map(|entry| (size_of(&entry.label), &mut entry.label)).collect();
        let mut top = room.y + (room.height - sized.iter().map(|(size, _)| size.height).sum::<Coord>()) / 2;
        for (size, label) in sized {
            label.set_area(Rect::new(Point::new(room.x + (room.width - size.width) / 2, top), size));
            top += size.height;
        }
    }
}

struct Entry {
    label: Object,
    is_outside: bool,
}

impl Entry {
    fn inside(label: serde_json::Map<String, Value>) -> Entry {
        Entry { label: Object(label), is_outside: false }
    }
}
