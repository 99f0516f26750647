use orthopipe_schemas::{Drawing, Frame, Graph, GroupId, Nesting, NodeId, Paths, Payload, Placement};

use crate::model::Model;
use crate::testing::{graph, random_multigraph, with_random_groups};
use crate::{Connect, Effort, Inputs, Place, Placer, Stage, quality};

/// The crossings of the planar placement, which must respect the frames.
fn crossings(model: &Model) -> u64 {
    let mut given: Vec<Payload> = vec![Graph::clone(model).into(), model.nesting().clone().into()];
    let place = Place { with: Placer::Planar, effort: Effort::Fast, ..Place::default() };
    given.extend(place.run(&given.iter().collect()).unwrap().artifacts);
    let inputs: Inputs<'_> = given.iter().collect();
    let (placement, paths) = (inputs.get::<Placement>().unwrap(), inputs.get::<Paths>().unwrap());

    // `connect` moves boxes that are in the wrong frame, and replaces routes that cross the wrong ones.
    let kept = Connect { keep: true, ..Connect::default() }.run(&inputs).unwrap().artifacts;
    let [Payload::Paths(kept)] = &kept[..] else { panic!("boxes were moved") };
    assert!(paths.routes.iter().zip(&kept.routes).all(|(given, kept)| given.is_empty() || given == kept));
    let drawing = Drawing { boxes: placement.boxes.clone(), routes: kept.routes.clone(), ..Drawing::default() };
    quality::metrics(model, &drawing).crossings
}

#[test]
fn frames_hold_their_members_and_edges_cross_only_their_own() {
    for seed in 0..60 {
        crossings(&with_random_groups(random_multigraph(seed, 16), seed));
    }
}

#[test]
fn a_hub_reaches_many_leaves_across_a_frame_without_a_crossing() {
    for inside in [2..152, 1..2] {
        let mut star = graph(152, &(2..152).map(|leaf| (1, leaf)).collect::<Vec<_>>());
        star.groups.push(None);
        inside.for_each(|node| star.nodes[NodeId(node)].group = Some(GroupId(0)));
        assert_eq!(crossings(&Model::new(star, Nesting::new(vec![Frame::new(NodeId(0))]))), 0);
    }
}
