//! The rooted tree that is the basis of the network simplex method.

const NONE: u32 = u32::MAX;

/// A node that hangs on its parent by an arc.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) node: usize,
    pub(super) parent: usize,
    pub(super) arc: usize,
}

#[derive(Clone, Copy)]
struct Kin {
    parent: u32,
    /// The arc to the parent.
    arc: u32,
    /// The number of nodes in the subtree.
    size: u32,
    first_child: u32,
    next: u32,
    previous: u32,
}

pub(super) struct SpanningTree {
    nodes: Vec<Kin>,
}

impl SpanningTree {
    /// `links` has every node but the root, which is the last, children first.
    pub(super) fn new(links: &[Link]) -> SpanningTree {
        let alone = Kin { parent: NONE, arc: NONE, size: 1, first_child: NONE, next: NONE, previous: NONE };
        let mut tree = SpanningTree { nodes: vec![alone; links.len() + 1] };
        for &Link { node, parent, arc } in links {
            tree.attach(node, parent, arc);
            tree.nodes[parent].size += tree.nodes[node].size;
        }
        tree
    }

    pub(super) fn parent(&self, node: usize) -> usize {
        self.nodes[node].parent as usize
    }

    pub(super) fn arc(&self, node: usize) -> usize {
        self.nodes[node].arc as usize
    }

    pub(super) fn size(&self, node: usize) -> usize {
        self.nodes[node].size as usize
    }

    pub(super) fn common_ancestor(&self, mut a: usize, mut b: usize) -> usize {
        while a != b {
            if self.size(a) < self.size(b) { a = self.parent(a) } else { b = self.parent(b) }
        }
        a
    }

    /// Cuts off the subtree of `top`, and hangs it by its node `inner` on `outer` through `arc`.
    /// `join` is the common ancestor of `inner` and `outer`.
    pub(super) fn rehang(&mut self, top: usize, inner: usize, outer: usize, arc: usize, join: usize) {
        let moved = self.nodes[top].size;
        for (mut node, change) in [(self.parent(top), moved.wrapping_neg()), (outer, moved)] {
            while node != join {
                self.nodes[node].size = self.nodes[node].size.wrapping_add(change);
                node = self.parent(node);
            }
        }
        let (mut node, mut parent, mut arc, mut below) = (inner, outer, arc, 0);
        loop {
            let old = self.nodes[node];
            self.detach(node);
            self.attach(node, parent, arc);
            self.nodes[node].size = moved - below;
            if node == top {
                return;
            }
            (node, parent, arc, below) = (old.parent as usize, node, old.arc as usize, old.size);
        }
    }

    /// Visits the subtree of `top`, leaving out the subtree of `except`.
    pub(super) fn visit(&self, top: usize, except: Option<usize>, mut visit: impl FnMut(usize)) {
        let mut node = top;
        loop {
            if Some(node) != except {
                visit(node);
                if self.nodes[node].first_child != NONE {
                    node = self.nodes[node].first_child as usize;
                    continue;
                }
            }
            while node != top && self.nodes[node].next == NONE {
                node = self.parent(node);
            }
            if node == top {
                return;
            }
            node = self.nodes[node].next as usize;
        }
    }

    fn attach(&mut self, node: usize, parent: usize, arc: usize) {
        let next = std::mem::replace(&mut self.nodes[parent].first_child, node as u32);
        if next != NONE {
            self.nodes[next as usize].previous = node as u32;
        }
        self.nodes[node] = Kin { parent: parent as u32, arc: arc as u32, next, previous: NONE, ..self.nodes[node] };
    }

    fn detach(&mut self, node: usize) {
        let Kin { parent, next, previous, .. } = self.nodes[node];
        match previous {
            NONE => self.nodes[parent as usize].first_child = next,
            _ => self.nodes[previous as usize].next = next,
        }
        if next != NONE {
            self.nodes[next as usize].previous = previous;
        }
    }
}
