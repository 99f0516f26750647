//! Seeded files that a format's own tool and orthopipe must read alike. `DIFFERENTIAL_FILES` sets their number.

mod dot;
mod elk;
mod mermaid;

use std::collections::BTreeSet;

use fastrand::Rng;
use orthopipe::read::Imported;
use orthopipe_schemas::{EdgeId, LabelOwner, Nesting, NodeId};
use serde_json::Value;

use crate::peers::run;
use crate::{detail, try_import};

/// What a file says, a sentence for each node, group and edge.
type Facts = Vec<String>;

fn files(usual_count: u64, generate: fn(&mut Rng) -> String) -> Vec<String> {
    let count = std::env::var("DIFFERENTIAL_FILES").map_or(usual_count, |count| count.parse().unwrap());
    (0..count).map(|seed| generate(&mut Rng::with_seed(seed))).collect()
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// What the JavaScript function `read` makes of each file; null where it throws.
fn in_node(read: &str, files: &[String]) -> Vec<Value> {
    let script = format!(
        "{read}
         (async () => {{
             const results = [];
             for (const file of JSON.parse(require('fs').readFileSync(0, 'utf8'))) {{
                 results.push(await read(file).catch(() => null));
             }}
             console.log(JSON.stringify(results));
         }})()"
    );
    let output = run(&["node", "-e", &script], &serde_json::to_vec(files).unwrap()).expect("the script runs");
    serde_json::from_str(output.lines().last().unwrap()).unwrap()
}

/// Compares our reading of each file with `theirs`, which is `None` for the few that the tool refuses.
fn compare(files: &[String], theirs: Vec<Option<Facts>>, ours: fn(&Imported) -> Facts) {
    let accepted: Vec<_> = files.iter().zip(theirs).filter_map(|(file, facts)| Some((file, facts?))).collect();
    assert!(4 * accepted.len() >= 3 * files.len(), "the tool takes only {} of {} files", accepted.len(), files.len());
    let difference = |(file, expected): &(&String, Facts)| {
        let found = try_import(file).map_or_else(|error| vec![error.to_string()], |imported| ours(&imported));
        let [expected, found] = [expected, &found].map(|facts| {
            let numbered = |(at, fact)| (fact, facts[..at].iter().filter(|&earlier| earlier == fact).count());
            facts.iter().enumerate().map(numbered).collect::<BTreeSet<_>>()
        });
        let (missing, extra) = (expected.difference(&found), found.difference(&expected));
        (expected != found)
            .then(|| format!("{file}\nmissing: {:?}\nextra: {:?}", Vec::from_iter(missing), Vec::from_iter(extra)))
    };
    let mut differences: Vec<String> = accepted.iter().filter_map(difference).collect();
    differences.sort_by_key(String::len);
    let shortest = differences[..differences.len().min(4)].join("\n\n");
    assert!(differences.is_empty(), "{} of {} files differ:\n{shortest}", differences.len(), accepted.len());
}

/// `text` with each run of white space as one space, since tools break lines at different places.
fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn list<'v>(value: &'v Value, key: &str) -> &'v [Value] {
    value[key].as_array().map_or(&[], Vec::as_slice)
}

fn string<'v>(value: &'v Value, key: &str) -> &'v str {
    value[key].as_str().unwrap_or_default()
}

/// The id of `node`, that of the frame round it, whether it is a frame, and its text or title.
fn describe(imported: &Imported, node: NodeId) -> String {
    let (nesting, notes): (Nesting, _) = (detail(imported), &imported.annotations);
    let parent = imported.graph.nodes[node].group.map_or("", |group| &notes.nodes[nesting.frames[group].node].id);
    let frame = nesting.frames.iter().find(|frame| frame.node == node);
    let text = frame.and_then(|frame| frame.title).map_or(&notes.nodes[node].text, |title| &notes.labels[title].text);
    node_fact(&notes.nodes[node].id, parent, frame.is_some(), text)
}

fn node_fact(id: &str, parent: &str, is_group: bool, text: &str) -> String {
    format!("{} {id} in ({parent}) shows ({})", if is_group { "group" } else { "node" }, words(text))
}

/// The ids of the nodes that `edge` joins, and the text of its labels.
fn ends_and_text(imported: &Imported, edge: EdgeId) -> ([&str; 2], String) {
    let Imported { graph, annotations, .. } = imported;
    let labels =
        graph.labels.iter().zip(&annotations.labels).filter(|(label, _)| label.owner == LabelOwner::Edge(edge));
    let text = labels.map(|(_, notes)| &*notes.text).collect::<Vec<_>>().join(" ");
    (graph.edges[edge].ends().map(|end| &*annotations.nodes[end.node].id), text)
}

fn edge_fact([source, target]: [&str; 2], text: &str) -> String {
    format!("edge from {source} to {target} shows ({})", words(text))
}
