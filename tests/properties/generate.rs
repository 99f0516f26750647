//! Seeded ELK graphs that mix groups, directions, shapes, ports, loops and labels.

use fastrand::Rng;
use serde_json::{Value, json};

const SIDES: [&str; 4] = ["NORTH", "EAST", "SOUTH", "WEST"];
const DIRECTIONS: [&str; 4] = ["DOWN", "RIGHT", "UP", "LEFT"];
const CONSTRAINTS: [&str; 6] = ["UNDEFINED", "FREE", "FIXED_SIDE", "FIXED_ORDER", "FIXED_RATIO", "FIXED_POS"];
const FORMS: [&str; 7] = ["diamond", "ellipse", "stadium", "hexagon", "lean-right", "trapezoid", "house"];
const RARE_FORMS: [&str; 8] = ["triangle", "cylinder", "cloud", "document", "arrow-right", "bar", "dot", "hourglass"];
const GAPS: [&str; 3] = ["elk.spacing.nodeNode", "elk.spacing.edgeEdge", "elk.layered.spacing.nodeNodeBetweenLayers"];
const TEXTS: [&str; 8] =
    ["1", "no", "yes", "0..*", "Service", "enable load", "on error\ntry again", "a rather long label"];

/// The distance of a group's members from its frame, and the least between boxes. It leaves room for ports and titles.
const ROOM: i64 = 50;

/// The graph of `seed`. As a rule it has a few nodes, and one graph in sixteen has up to twenty. Its boxes have
/// positions at which none meet, unless it is the one graph in four that has oddities.
pub(crate) fn diagram(seed: u64) -> Value {
    let mut random = Rng::with_seed(seed);
    let nodes_left = if random.u8(..16) == 0 { random.usize(8..=20) } else { random.usize(1..=7) };
    let mut share = |most: u8| if random.u8(..4) == 0 { 0 } else { random.u8(most / 3..=most) };
    let [groups, ports, labels, shapes] = [45, 80, 70, 50].map(&mut share);
    let mix = Mix { groups, ports, labels, shapes, oddities: if random.u8(..4) == 0 { 15 } else { 0 } };
    let mut generator = Generator { random, mix, nodes_left, nodes: Vec::new() };

    let mut root = json!({"id": "root", "layoutOptions": {}});
    root["children"] = generator.children(nodes_left).0.into();
    let edges = generator.random.usize(0..=nodes_left * 3 / 2 + 1);
    root["edges"] = (0..edges).map(|number| generator.edge(number)).collect();
    if generator.random.u8(..3) > 0 {
        root["layoutOptions"]["elk.direction"] = generator.pick(&DIRECTIONS).into();
    }
    for gap in GAPS {
        if generator.is_odd() {
            root["layoutOptions"][gap] = generator.pick(&[4, 20, 45]).into();
        }
    }
    if generator.is_odd() {
        root["layoutOptions"]["elk.layered.mergeEdges"] = true.into();
    }
    if generator.random.u8(..5) == 0 {
        root["layoutOptions"]["orthopipe.keepSizes"] = "true".into();
    }
    root
}

/// How often a diagram has each feature, in percent.
struct Mix {
    groups: u8,
    ports: u8,
    labels: u8,
    shapes: u8,
    /// What is valid but unusual: tiny or overlapping boxes, gaps, paddings, port anchors, hyperedges.
    oddities: u8,
}

struct Generator {
    random: Rng,
    mix: Mix,
    nodes_left: usize,
    /// The id of each node so far, and the ids of its ports.
    nodes: Vec<(String, Vec<String>)>,
}

impl Generator {
    fn chance(&mut self, percent: u8) -> bool {
        self.random.u8(..100) < percent
    }

    fn is_odd(&mut self) -> bool {
        self.chance(self.mix.oddities)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    /// Up to `most` nodes in rows, and the size of a frame round them.
    fn children(&mut self, most: usize) -> (Vec<Value>, [i64; 2]) {
        let (mut children, mut size, mut corner) = (Vec::new(), [ROOM; 2], [ROOM; 2]);
        let is_on_grid = self.random.bool();
        while children.len() < most && self.nodes_left > 0 {
            let (mut child, [width, height]) = self.node();
            let [x, y] = corner.map(|at| if is_on_grid { at } else { at + self.random.i64(0..40) });
            let x = if self.is_odd() { (x - self.random.i64(30..90)).max(ROOM) } else { x };
            (child["x"], child["y"]) = (x.into(), y.into());
            children.push(child);
            size = [size[0].max(x + width + ROOM), size[1].max(y + height + ROOM)];
            corner =
                if children.len() % (most.isqrt() + 1) == 0 { [ROOM, size[1]] } else { [x + width + ROOM, corner[1]] };
        }
        (children, size)
    }

    fn node(&mut self) -> (Value, [i64; 2]) {
        self.nodes_left -= 1;
        let (number, id) = (self.nodes.len(), format!("n{}", self.nodes.len()));
        self.nodes.push((id.clone(), Vec::new()));
        let mut node = json!({"id": id, "layoutOptions": {}});
        let mut size =
            [140, 100].map(|most| if self.is_odd() { self.random.i64(1..20) } else { self.random.i64(20..most) });
        let mut labels = Vec::new();
        if self.chance(self.mix.groups) {
            let most = self.random.usize(0..=4);
            let (children, around) = self.children(most);
            (node["children"], size) = (children.into(), around.map(|length| length.max(130)));
            node["layoutOptions"]["orthopipe.frame"] = "true".into();
            if self.chance(30) {
                node["layoutOptions"]["elk.direction"] = self.pick(&DIRECTIONS).into();
            }
            if self.is_odd() {
                node["layoutOptions"]["elk.padding"] = self.pick(&["0", "[top=40,left=2,bottom=2,right=25]"]).into();
            }
            if self.chance(70) {
                let title = self.label();
                labels.push(if self.chance(25) { self.placed_at_node(title, "INSIDE") } else { title });
            }
        } else if self.chance(self.mix.shapes) {
            let form = if self.chance(20) { self.pick(&RARE_FORMS) } else { self.pick(&FORMS) };
            let shape = json!({"form": form, "peripheries": 1 + u8::from(self.is_odd()), "regular": self.chance(15)});
            node["layoutOptions"]["orthopipe.shape"] = shape.to_string().into();
        }
        while labels.len() < 3 && self.chance(self.mix.labels / 2) {
            let (label, within) = (self.label(), self.pick(&["OUTSIDE", "OUTSIDE", "INSIDE"]));
            labels.push(self.placed_at_node(label, within));
        }
        if self.chance(self.mix.ports) {
            self.add_ports(&mut node, number, size);
        }
        (node["width"], node["height"], node["labels"]) = (size[0].into(), size[1].into(), labels.into());
        (node, size)
    }

    fn add_ports(&mut self, node: &mut Value, number: usize, size: [i64; 2]) {
        let (constraint, extent) = (self.pick(&CONSTRAINTS), self.pick(&[0, 5, 8]));
        node["layoutOptions"]["elk.portConstraints"] = constraint.into();
        if self.chance(20) {
            node["layoutOptions"]["elk.portLabels.placement"] = "INSIDE".into();
        }
        let (mut ports, pitch) = (Vec::new(), self.pick(&[10, 20, 30]));
        let (mut side, mut counts, is_scattered) = (self.random.usize(..4), [0; 4], self.random.bool());
        for index in 0..self.random.usize(1..=5) {
            side = if self.random.bool() { side } else { self.random.usize(..4) };
            let along = if is_scattered { self.random.i64(0..=size[side % 2]) } else { 6 + counts[side] * pitch };
            if along + extent > size[side % 2] {
                continue;
            }
            counts[side] += 1;
            let [x, y] = [[along, -extent], [size[0], along], [along, size[1]], [-extent, along]][side];
            let id = format!("n{number}.{index}");
            let labels = Vec::from_iter(self.chance(self.mix.labels).then(|| self.label()));
            let mut options = json!({"elk.port.index": index});
            if self.chance(85) {
                options["elk.port.side"] = SIDES[side].into();
            }
            if self.is_odd() {
                options["elk.port.borderOffset"] = self.pick(&[-8, -4, 6]).into();
            }
            if self.is_odd() {
                options["elk.port.anchor"] = self.pick(&["(0,0)", "(4,4)", "(8,2)"]).into();
            }
            ports.push(json!({
                "id": id, "x": x, "y": y, "width": extent, "height": extent, "layoutOptions": options, "labels": labels,
            }));
            self.nodes[number].1.push(id);
        }
        node["ports"] = ports.into();
    }

    fn edge(&mut self, number: usize) -> Value {
        let count = self.nodes.len();
        let source = self.random.usize(..count);
        let target = if self.chance(10) { source } else { (source + self.random.usize(1..count.max(2))) % count };
        let further = self.random.usize(..count);
        let [source, target, further] = [source, target, further].map(|node| {
            let (id, ports) = &self.nodes[node];
            self.random.choice(ports).filter(|_| self.random.u8(..5) > 0).unwrap_or(id).clone()
        });
        let mut labels = Vec::new();
        for (place, rarity) in [("CENTER", 1), ("CENTER", 8), ("TAIL", 3), ("HEAD", 3)] {
            if self.chance(self.mix.labels / rarity) {
                let mut label = self.label();
                label["layoutOptions"] = json!({"elk.edgeLabels.placement": place});
                labels.push(label);
            }
        }
        let targets = if self.chance(self.mix.oddities / 3) { vec![target, further] } else { vec![target] };
        let mut edge = json!({"id": format!("e{number}"), "sources": [source], "targets": targets, "labels": labels});
        if self.chance(self.mix.shapes / 2) {
            let lengths = [self.pick(&[0, 16, 28]), self.pick(&[16, 28])].map(|pixels| pixels * 1000);
            edge["layoutOptions"] = json!({"orthopipe.endLengths": json!(lengths).to_string()});
        }
        edge
    }

    fn label(&mut self) -> Value {
        json!({"text": self.pick(&TEXTS)})
    }

    fn placed_at_node(&mut self, mut label: Value, within: &str) -> Value {
        let (across, down) = (self.pick(&["LEFT", "CENTER", "RIGHT"]), self.pick(&["TOP", "CENTER", "BOTTOM"]));
        let priority = if self.chance(25) { " H_PRIORITY" } else { "" };
        label["layoutOptions"] = json!({"elk.nodeLabels.placement": format!("{within} H_{across} V_{down}{priority}")});
        label
    }
}
