//! DeRemer and Pennello's *digraph*: set equations solved in one walk.

use fixedbitset::FixedBitSet;

/// Adds to the set of each node the sets of all the nodes that it reaches.
///
/// This is Tarjan's search for strongly connected components. The nodes of a component reach one
/// another, so they end with the same set, and each edge costs one union.
pub(super) fn propagate(edges: &[Vec<u32>], sets: &mut [FixedBitSet]) {
    const UNSEEN: usize = 0;
    const FINISHED: usize = usize::MAX;
    // For a node on `open`, the lowest height on `open` that it is known to reach.
    let mut lowest = vec![UNSEEN; edges.len()];
    let mut open = Vec::new();
    let mut path = Vec::new();
    for root in 0..edges.len() {
        if lowest[root] == UNSEEN {
            path.push(Visit { node: root, height: 1, next_edge: 0 });
        }
        while let Some(visit) = path.last_mut() {
            let node = visit.node;
            if lowest[node] == UNSEEN {
                open.push(node);
                lowest[node] = visit.height;
            }
            match edges[node].get(visit.next_edge).map(|&next| next as usize) {
                // The edge is met again once `next` is done.
                Some(next) if lowest[next] == UNSEEN => {
                    path.push(Visit { node: next, height: open.len() + 1, next_edge: 0 });
                }
                Some(next) => {
                    visit.next_edge += 1;
                    lowest[node] = lowest[node].min(lowest[next]);
                    if let Ok([set, other]) = sets.get_disjoint_mut([node, next]) {
                        set.union_with(other);
                    }
                }
                None => {
                    if lowest[node] == visit.height {
                        for member in open.drain(visit.height - 1..) {
                            lowest[member] = FINISHED;
                            if member != node {
                                sets[member] = sets[node].clone();
                            }
                        }
                    }
                    path.pop();
                }
            }
        }
    }
}

/// What a recursive search would keep in its frame.
struct Visit {
    node: usize,
    height: usize,
    next_edge: usize,
}
