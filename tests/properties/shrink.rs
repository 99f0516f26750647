//! Makes a failing ELK graph small.

use serde_json::Value;

/// What is left of `graph` when nothing more can be taken away such that it `still_fails`.
pub(crate) fn shrunk(mut graph: Value, still_fails: impl Fn(&Value) -> bool) -> Value {
    loop {
        let before = graph.clone();
        // Going backwards keeps the earlier paths valid.
        for (parent, part) in removable(&graph, "").into_iter().rev() {
            let mut smaller = graph.clone();
            match (smaller.pointer_mut(&parent), part) {
                (Some(Value::Array(items)), Part::Item(index)) if index < items.len() => drop(items.remove(index)),
                (Some(Value::Object(members)), Part::Member(key)) => drop(members.remove(&key)),
                _ => continue,
            }
            if smaller != graph && still_fails(&smaller) {
                graph = smaller;
            }
        }
        if graph == before {
            return graph;
        }
    }
}

enum Part {
    Item(usize),
    Member(String),
}

/// The elements and options in `element`, each with the JSON pointer of what holds it. `path` is that of `element`.
fn removable(element: &Value, path: &str) -> Vec<(String, Part)> {
    let keys = element["layoutOptions"].as_object().into_iter().flat_map(|options| options.keys());
    let mut parts: Vec<_> = keys.map(|key| (format!("{path}/layoutOptions"), Part::Member(key.clone()))).collect();
    for list in ["children", "ports", "labels", "edges"] {
        for (index, item) in element[list].as_array().into_iter().flatten().enumerate() {
            parts.extend(removable(item, &format!("{path}/{list}/{index}")));
            parts.push((format!("{path}/{list}"), Part::Item(index)));
        }
    }
    parts
}

#[test]
fn only_what_the_failure_needs_is_left() {
    let graph = serde_json::json!({
        "layoutOptions": {"elk.direction": "UP"},
        "children": [{"id": "a"}, {"id": "b", "labels": [{"text": "good"}, {"text": "bad"}]}, {"id": "c"}],
    });
    let left = shrunk(graph, |graph| graph.to_string().contains("bad"));
    assert_eq!(left, serde_json::json!({"layoutOptions": {}, "children": [{"id": "b", "labels": [{"text": "bad"}]}]}));
}
