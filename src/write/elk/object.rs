//! One JSON object of an ELK graph, and how our values are spelt in it.

use std::collections::BTreeMap;

use orthopipe_schemas::{Coord, Kind, PX, Point, Rect, Style, from_px, to_px};
use serde::Serialize;
use serde_json::{Map, Value, json};

use crate::write::WriteError;
use crate::write::number::Px;
use crate::write::scene::safe_link;

const OPTION_LISTS: [&str; 2] = ["layoutOptions", "properties"];

#[derive(Default, PartialEq)]
pub(super) struct Object(pub Map<String, Value>);

impl Object {
    /// The object that the input had for the element called `name`, or an empty one.
    pub(super) fn parsed(original: &Option<String>, name: &str) -> Result<Object, WriteError> {
        original.as_deref().map_or(Ok(Map::new()), serde_json::from_str).map(Object).map_err(|error| {
            let problem = format!("`elk` of {name:?} is not a JSON object: {error}");
            WriteError::Damaged { kind: Kind::Annotations, problem }
        })
    }

    /// Likewise, with `id` and without the `stale` keys. An id that was a number stays one.
    pub(super) fn restored(original: &Option<String>, id: &str, stale: &[&str]) -> Result<Object, WriteError> {
        let mut object = Object::parsed(original, id)?;
        object.remove(stale);
        // All coordinates are written in ELK's default systems.
        for key in OPTION_LISTS {
            if let Some(Value::Object(options)) = object.0.get_mut(key) {
                options.retain(|name, _| !matches!(name.rsplit('.').next(), Some("edgeCoords" | "shapeCoords")));
            }
        }
        if object.id().as_number().is_none_or(|number| number.to_string() != id) {
            object.set("id", id.into());
        }
        Ok(object)
    }

    pub(super) fn id(&self) -> Value {
        self.0.get("id").cloned().unwrap_or_default()
    }

    pub(super) fn into_value(self) -> Value {
        Value::Object(self.0)
    }

    pub(super) fn set(&mut self, key: &str, value: Value) {
        self.0.insert(key.into(), value);
    }

    pub(super) fn remove(&mut self, keys: &[&str]) {
        self.0.retain(|key, _| !keys.contains(&key.as_str()));
    }

    pub(super) fn set_area(&mut self, area: Rect) {
        for (key, value) in [("x", area.x), ("y", area.y), ("width", area.width), ("height", area.height)] {
            self.set(key, number(value));
        }
    }

    /// Sets a layout option. ELK takes all their values as strings.
    pub(super) fn set_option(&mut self, key: &str, value: impl ToString) {
        let options = self.0.entry("layoutOptions").or_insert(Value::Null);
        if !options.is_object() {
            *options = json!({});
        }
        options[key] = value.to_string().into();
    }

    /// Gives ELK's option `name` the value `length`, under whichever spelling the object has for it.
    pub(super) fn update_length(&mut self, name: &str, length: Coord) {
        let lists = self.0.iter_mut().filter(|(key, _)| OPTION_LISTS.contains(&key.as_str()));
        let options = lists.filter_map(|(_, list)| list.as_object_mut()).flatten();
        let is_meant =
            |key: &str| format!("org.eclipse.elk.{name}").ends_with(&format!(".{key}")) || key.ends_with(name);
        let given = Vec::from_iter(options.filter(|(key, _)| is_meant(key)).map(|(_, value)| value));
        if given.is_empty() {
            return self.set_option(&format!("elk.{name}"), Px(length));
        }
        let pixels = |value: &Value| value.as_f64().or_else(|| value.as_str()?.trim().parse().ok());
        for value in given.into_iter().filter(|value| pixels(value).map(from_px) != Some(length)) {
            *value = Px(length).to_string().into();
        }
    }

    /// Sets a layout option to the name that ELK has for one of our enums: `fixed-side` becomes `FIXED_SIDE`.
    pub(super) fn set_constant(&mut self, key: &str, value: Option<impl Serialize>) {
        if let Some(name) = json!(value).as_str() {
            self.set_option(key, name.to_uppercase().replace('-', "_"));
        }
    }

    pub(super) fn describe_title(&mut self, title: &str) {
        if !title.is_empty() {
            self.set("labels", json!([{ "text": title }]));
        }
    }

    pub(super) fn describe_attributes(&mut self, attributes: &BTreeMap<String, String>) {
        if !attributes.is_empty() {
            self.set("attributes", json!(attributes));
        }
    }

    pub(super) fn describe_style(&mut self, style: &Style) {
        let length = |coord: Option<Coord>| coord.map(|coord| Px(coord).to_string());
        let options = [
            ("orthopipe.fill", style.fill.clone()),
            ("orthopipe.stroke", style.stroke.clone()),
            ("orthopipe.textColour", style.text_colour.clone()),
            ("orthopipe.line", json!(style.line).as_str().map(String::from)),
            ("orthopipe.lineWidth", length(style.line_width)),
            ("orthopipe.fontSize", length(style.font_size)),
            ("orthopipe.rounded", style.rounded.then(|| "true".into())),
            ("orthopipe.url", style.url.as_deref().and_then(safe_link).map(String::from)),
            ("orthopipe.tooltip", style.tooltip.clone()),
        ];
        for (key, value) in options {
            if let Some(value) = value {
                self.set_option(key, value);
            }
        }
    }
}

pub(super) fn point(point: Point) -> Value {
    json!({ "x": number(point.x), "y": number(point.y) })
}

fn number(coord: Coord) -> Value {
    if coord % PX == 0 { (coord / PX).into() } else { to_px(coord).into() }
}
