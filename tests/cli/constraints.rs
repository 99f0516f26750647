//! Pins, the hints that files carry, and constraints by id.

use orthopipe::schemas::Axis::{X, Y};
use orthopipe::schemas::{PX, Point, Size};
use orthopipe::{Input, Pipeline, Preset};
use serde_json::{Value, json};

use crate::boxes::Drawn;
use crate::sandbox::{Sandbox, has};

const NETWORK: &str = "graph { a -- d -- e -- b; d -- f -- c; e -- f; f -- g -- h; a -- i -- j; b -- k; lone }";

/// An ELK graph of nodes with their options, and of edges such as `ab`.
fn elk(options: Value, nodes: Value, edges: &str) -> String {
    let nodes = nodes.as_object().unwrap().iter().map(|(id, options)| json!({"id": id, "layoutOptions": options}));
    let edges = edges.split(' ').map(|ends| json!({"id": ends, "sources": [&ends[..1]], "targets": [&ends[1..]]}));
    json!({"id": "root", "layoutOptions": options, "children": Vec::from_iter(nodes), "edges": Vec::from_iter(edges)})
        .to_string()
}

#[test]
fn a_rank_is_level_and_its_edges_run_straight_across_in_their_order() {
    for (rankdir, along, across) in [("TB", Y, X), ("BT", Y, X), ("LR", X, Y), ("RL", X, Y)] {
        let ranks = "{ rank=same; a -> b [label=next]; b -> c } { rank=same; f -> e -> d [style=invis] }";
        let drawn =
            Drawn::quietly(&format!("digraph {{ rankdir={rankdir}; {ranks} a -> d; b -> e; c -> f; r -> s -> b }}"));
        assert!(drawn.level(along, "a b c") && drawn.level(along, "d e f"), "{rankdir}");
        assert!(drawn.in_order(across, "a b c") && drawn.in_order(across, "f e d"), "{rankdir}");
        assert_eq!([drawn.route("a", "b").len(), drawn.route("b", "c").len()], [2, 2], "{rankdir}");
    }
}

#[test]
fn the_outermost_ranks_hold_against_the_edges() {
    let drawn = Drawn::quietly("digraph { a -> b -> c -> d; a -> x; y -> d; { rank=min; y } { rank=max; x } }");
    assert!(drawn.level(Y, "a y") && drawn.level(Y, "d x"));
    let drawn = Drawn::quietly(
        "digraph { a -> b -> c; c -> s; t -> a; { rank=source; s } { rank=sink; t } { rank=same; t u } }",
    );
    assert!(drawn.in_order(Y, "s a b c t") && drawn.level(Y, "t u"));
}

#[test]
fn a_rank_reaches_across_clusters_and_makes_an_undirected_graph_flow() {
    let drawn = Drawn::quietly(
        "digraph { subgraph cluster_1 { a -> b -> c } subgraph cluster_2 { x -> y } { rank=same; b x } b -> x }",
    );
    assert!(drawn.level(Y, "b x") && drawn.route("b", "x").len() == 2);
    let drawn = Drawn::quietly("graph { a -- b -- c; a -- d; { rank=same; c d } }");
    assert!(drawn.in_order(Y, "a b c") && drawn.level(Y, "c d"));
}

#[test]
fn an_ordering_holds_even_where_it_costs_a_crossing() {
    let drawn = Drawn::quietly(
        "digraph { r [ordering=out]; a; b; c; r -> c; r -> a; r -> b; c -> z; b -> z; a -> y -> w; z -> w; t -> y }",
    );
    assert!(drawn.in_order(X, "c a b"));
    assert!(Drawn::quietly("digraph { ordering=in; a; b; c; c -> r; a -> r; b -> r }").in_order(X, "c a b"));
}

#[test]
fn edges_have_their_spans_and_may_be_exempt_from_the_flow() {
    let drawn = Drawn::quietly(
        "digraph { a -> b -> c -> d; a -> far [minlen=3]; d -> g [constraint=false]; a -> g; a -> n [minlen=0] }",
    );
    assert!(drawn.in_order(Y, "c far") && drawn.in_order(Y, "g c") && drawn.level(Y, "a n"));
    let drawn = Drawn::quietly("flowchart LR\n a --> b --> c --> d\n a ----> far\n a -..-> mid\n d ~~~ last");
    assert!(drawn.in_order(X, "b mid far last") && drawn.in_order(X, "c far"));
}

#[test]
fn heavy_edges_and_groups_are_short_and_straight() {
    let sides = "a -> x -> c; b -> y -> d; b -> z; c -> w";
    for main in ["a -> b -> c -> d [weight=10]", "{ node [group=main]; a -> b -> c -> d }"] {
        assert!(Drawn::quietly(&format!("digraph {{ {main}; {sides} }}")).level(X, "a b c d"), "{main}");
    }
    let free_end = |weights: [u8; 2]| {
        Drawn::quietly(&format!(
            "digraph {{ a -> b -> c -> d -> e; a -> m [weight={}]; m -> e [weight={}] }}",
            weights[0], weights[1]
        ))
    };
    assert!(free_end([9, 1]).in_order(Y, "m d") && free_end([1, 9]).in_order(Y, "b m"));
}

#[test]
fn elk_has_layer_constraints_partitions_and_model_order() {
    let layer = |name: &str| json!({"elk.layered.layering.layerConstraint": name});
    let nodes =
        json!({"a": {}, "b": {}, "c": {}, "s": layer("FIRST_SEPARATE"), "f": layer("FIRST"), "l": layer("LAST")});
    let drawn = Drawn::quietly(&elk(json!({}), nodes, "ab bc sc fc al"));
    assert!(drawn.in_order(X, "s a b c") && drawn.level(X, "a f") && drawn.level(X, "c l"));

    let part = |number: u8| json!({"partitioning.partition": number});
    let nodes = json!({"a": part(0), "b": part(7), "c": part(1), "d": part(1)});
    let drawn = Drawn::quietly(&elk(json!({"partitioning.activate": true}), nodes, "ab bc ad"));
    assert!(drawn.in_order(X, "a c b") && drawn.in_order(X, "d b"));

    let nodes = json!({"a": {}, "b": {}, "c": {}, "x": {}, "y": {}, "z": {}, "r": {}});
    let firm = json!({"elk.layered.crossingMinimization.forceNodeModelOrder": true});
    let drawn = Drawn::quietly(&elk(firm, nodes.clone(), "rc rb ra az by cx"));
    assert!(drawn.in_order(Y, "a b c") && drawn.in_order(Y, "x y z"));
    let loose = |strategy: &str| json!({"elk.layered.considerModelOrder.strategy": strategy});
    assert!(Drawn::quietly(&elk(loose("NODES_AND_EDGES"), nodes.clone(), "rc ra rb ax by cz")).in_order(Y, "a b c"));
    assert!(Drawn::quietly(&elk(loose("PREFER_EDGES"), nodes.clone(), "rc ra rb ax by cz")).in_order(Y, "c a b"));
    assert_eq!(Drawn::quietly(&elk(loose("PREFER_NODES"), nodes, "rc rb ra az by cx")).0.metrics().crossings, 0);
}

#[test]
fn pins_of_dot_and_elk_stay_exactly() {
    let drawn =
        Drawn::quietly(&NETWORK.replace("lone", r#"a [pos="0,0!"]; b [pos="400,0!"]; c [pos="200,300", pin=true]"#));
    assert_eq!(
        ["a", "b", "c"].map(|id| drawn[id].centre()),
        [(0, 300), (400, 300), (200, 0)].map(|(x, y)| Point::new(x * PX, y * PX))
    );

    let pinned =
        json!({"id": "p", "x": 7.5, "y": 300, "width": 30, "height": 20, "layoutOptions": {"orthopipe.pin": true}});
    let leaves = (0..12).map(|leaf| json!({"id": leaf}));
    let edges = Vec::from_iter((0..12).map(|leaf| json!({"sources": ["p"], "targets": [leaf]})));
    let star = json!({"layoutOptions": {"elk.padding": 40}, "children": Vec::from_iter(leaves.chain([pinned])), "edges": edges});
    let sandbox = Sandbox::new();
    sandbox.write("star.json", star.to_string());
    let out = sandbox.json("orthopipe draw star.json --to elk");
    assert_eq!(
        ["x", "y", "width", "height"].map(|key| out["children"][12][key].as_f64()),
        [7.5, 300.0, 30.0, 20.0].map(Some)
    );
}

#[test]
fn constraints_by_id_hold_under_every_placer() {
    let constraints = json!([
        {"row": ["a", "f", "lone"]}, {"column": ["b", "c", "k"]}, {"left-of": ["j", "a", "h"]}, {"above": ["k", "b"]},
        {"pin": {"node": "g", "at": [-100, 50.5]}},
    ]);
    let directed = Pipeline::default().set("direction", "right").unwrap();
    for pipeline in [Preset::Auto.into(), Preset::Fast.into(), Preset::Force.into(), Preset::Hybrid2.into(), directed] {
        let drawn =
            Drawn::of(&Pipeline::set(pipeline, "constraints", &constraints).unwrap(), &Input::new("net.dot", NETWORK));
        assert!(
            drawn.level(Y, "a f lone")
                && drawn.level(X, "b c k")
                && drawn.in_order(X, "j a h")
                && drawn.in_order(Y, "k b")
        );
        assert_eq!((drawn["g"].min(), drawn["g"].size()), (Point::new(-100 * PX, 50_500), Size::new(38 * PX, 38 * PX)));
    }
}

#[test]
fn the_later_of_two_contradicting_constraints_gives_way() {
    let pin = |node: &str, x: i32| json!({"pin": {"node": node, "at": [x, 0]}});
    for (constraints, later, earlier) in [
        (
            json!([{"left-of": ["a", "b", "c"]}, {"left-of": ["c", "a"]}]),
            r#"[node "c" left of node "a"]"#,
            r#"[node "b" left of node "c"]"#,
        ),
        (json!([{"row": ["a", "b"]}, {"above": ["a", "b"]}]), r#"[node "a" above node "b"]"#, "in one row]"),
        (json!([{"row": ["a", "b"]}, {"column": ["b", "a"]}]), r#"[node "b", node "a" in one column]"#, "in one row]"),
        (json!([pin("a", 0), pin("b", 10)]), r#"[node "b" pinned at 10, 0]"#, r#"[node "a" pinned at 0, 0]"#),
        (
            json!([pin("a", 0), pin("b", 200), {"left-of": ["b", "a"]}]),
            r#"[node "b" left of node "a"]"#,
            "pinned at 200, 0]",
        ),
    ] {
        let drawn =
            Drawn::of(&Pipeline::default().set("constraints", constraints).unwrap(), &Input::new("net.dot", NETWORK));
        let [warning] = drawn.0.warnings() else { panic!("{:?}", drawn.0.warnings()) };
        has(warning, &[&format!("{later} contradicts"), &format!("{earlier}, and gives way")]);
    }
}

#[test]
fn a_flag_pins_nodes_where_they_were_or_where_it_says() {
    let sandbox = Sandbox::new();
    sandbox.write("net.dot", NETWORK);
    let corner = |flags: &str, id: &str| {
        let drawn = sandbox.ok(&format!(
            "orthopipe draw net.dot --to elk {flags} | jq -c '.children[] | select(.id == \"{id}\") | [.x, .y]'"
        ));
        assert_eq!(drawn.stderr, "");
        drawn.stdout
    };
    sandbox.ok("orthopipe draw net.dot --preset force -o old.json");
    for id in ["a", "h"] {
        assert_eq!(corner("--positions old.json --pin a,h", id), corner("--preset force", id));
        assert_eq!(
            corner("--previous old.json --pin a --pin h --direction up --stability 0", id),
            corner("--preset force", id)
        );
    }
    assert_eq!(corner("--pin k=-20,7.5", "k"), "[-20,7.5]\n");
    assert_eq!(["k", "h"].map(|id| corner("--pin k=1,2,h=300,400", id)), ["[1,2]\n", "[300,400]\n"]);
    has(
        &sandbox.ok("orthopipe draw net.dot --pin a,nobody").stderr,
        &["no node has: \"nobody\"", "have no position", ": \"a\""],
    );
}

#[test]
fn files_of_constraints_are_read_and_checked() {
    let sandbox = Sandbox::new();
    let constraints = "constraints = [{ row = ['a', 'h', 'k'] }, { pin = { node = 'c', at = [500, 500] } }]\n";
    sandbox.write("net.dot", NETWORK);
    sandbox.write("c.toml", constraints);
    sandbox.write("run.toml", format!("inputs = ['net.dot']\noutputs = ['run.json']\n{constraints}"));
    sandbox
        .ok("orthopipe draw net.dot --constraints c.toml -o kept.json; orthopipe run run.toml; cmp kept.json run.json");
    sandbox.ok("orthopipe check kept.json --constraints c.toml; orthopipe draw net.dot -o free.json");
    sandbox.fails(
        "orthopipe check free.json --constraints c.toml",
        1,
        &["in one row] does not hold", "pinned at 500, 500] does not hold"],
    );
    let moved = "jq '(.children[] | select(.id == \"c\") | .y) += 900' kept.json | orthopipe check";
    sandbox.fails(moved, 1, &["[node \"c\" pinned at 500, 500] does not hold"]);
    let held =
        sandbox.ok("orthopipe draw net.dot --preset route --positions free.json --constraints c.toml -o held.json");
    has(&held.stderr, &["in one row] does not hold"]);

    sandbox.write("stale.toml", "constraints = [{ row = ['a', 'h', 'renamed'] }]");
    sandbox.fails("orthopipe check kept.json --constraints stale.toml", 1, &["no node has: \"renamed\""]);
    sandbox.write("latin.toml", b"# A row\n# caf\xe9");
    sandbox.fails("orthopipe draw net.dot --constraints latin.toml", 1, &["latin.toml:2:", "UTF-8"]);

    for (text, phrase) in [
        ("{ rwo = ['a', 'b'] }", "row"),
        ("{ row = ['a'] }", "two nodes or more"),
        ("{ pin = { node = 'a', at = [1e99, 0] } }", "limit"),
    ] {
        sandbox.write("bad.toml", format!("constraints = [\n{text}]"));
        sandbox.fails("orthopipe draw net.dot --constraints bad.toml", 1, &["bad.toml:2:", phrase]);
    }
}

#[test]
fn hints_that_need_layers_warn_without_them() {
    let input = Input::new("g.dot", "digraph { a -> b -> c; { rank=same; a c } }");
    has(
        &Drawn::of(&Pipeline::default().set("with", "planar").unwrap(), &input).0.warnings().concat(),
        &["ranks", "are ignored"],
    );
}

#[test]
fn a_group_grows_until_its_middle_is_in_its_column() {
    let chart =
        "flowchart TD\nsubgraph g\na --> b\nc[A rather long label] --> d\nend\ntop -->|a long label| a\nd --> out";
    let pipeline = Pipeline::default().set("constraints", json!([{"column": ["top", "g"]}])).unwrap();
    assert!(Drawn::of(&pipeline, &Input::new("chart.mmd", chart)).level(X, "top g"));
}

#[test]
fn an_edge_that_is_exempt_from_the_flow_runs_straight_between_siblings() {
    assert_eq!(Drawn::quietly("digraph { a -> c; a -> b; b -> c [constraint=false] }").route("b", "c").len(), 2);
}
