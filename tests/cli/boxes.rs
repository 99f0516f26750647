//! A drawing whose boxes and routes go by their ids.

use std::ops::Index;

use orthopipe::schemas::{Axis, Point, Rect};
use orthopipe::{Diagram, Input, Pipeline, Workpiece};

pub(crate) struct Drawn(pub(crate) Diagram);

impl Drawn {
    /// Asserts that the check finds no fault, not even one that a drawing is written with.
    #[track_caller]
    pub(crate) fn of(pipeline: &Pipeline, input: &Input) -> Drawn {
        let diagram = pipeline.draw(input).unwrap();
        assert_eq!(Workpiece::from(diagram.clone()).review().unwrap().faults, []);
        Drawn(diagram)
    }

    /// The default drawing of `text`, which must get no warning.
    #[track_caller]
    pub(crate) fn quietly(text: &str) -> Drawn {
        let drawn = Drawn::of(&Pipeline::default(), &Input::new("graph", text));
        assert_eq!(drawn.0.warnings(), [""; 0]);
        drawn
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = &str> + Clone {
        self.0.annotations().nodes.iter().map(|node| node.id.as_str())
    }

    pub(crate) fn route(&self, source: &str, target: &str) -> &[Point] {
        let nodes = &self.0.annotations().nodes;
        let mut edges = self.0.graph().edges.iter().zip(&self.0.drawing().routes);
        edges.find(|(edge, _)| edge.ends().map(|end| &*nodes[end.node].id) == [source, target]).unwrap().1
    }

    /// Whether each of `ids`, which spaces part, lies wholly before the next.
    pub(crate) fn in_order(&self, axis: Axis, ids: &str) -> bool {
        ids.split(' ').zip(ids.split(' ').skip(1)).all(|(a, b)| self[a].max()[axis] < self[b].min()[axis])
    }

    pub(crate) fn level(&self, axis: Axis, ids: &str) -> bool {
        ids.split(' ')
            .zip(ids.split(' ').skip(1))
            .all(|(a, b)| (self[a].centre()[axis] - self[b].centre()[axis]).abs() <= 2)
    }
}

impl Index<&str> for Drawn {
    type Output = Rect;
    fn index(&self, id: &str) -> &Rect {
        self.ids().zip(&self.0.drawing().boxes).find(|&(own, _)| own == id).unwrap_or_else(|| panic!("no {id}")).1
    }
}
