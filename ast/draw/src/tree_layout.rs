//! Places the nodes of a tree as Reingold and Tilford do: subtrees are pushed together until their
//! outlines nearly touch, and a parent is centred over its children.

use crate::graph::Edge;

const GAP: f32 = 12.0;

/// The centre of each node, from 0 at the left edge, and its level.
pub(crate) fn place(widths: &[f32], edges: &[Edge]) -> Vec<(f32, usize)> {
    let mut children = vec![Vec::new(); widths.len()];
    for edge in edges {
        children[edge.from].push(edge.to);
    }

    // For each subtree, how far it reaches left and right of its root, level by level.
    let mut outlines: Vec<Vec<(f32, f32)>> = vec![Vec::new(); widths.len()];
    let mut offsets = vec![0.0; widths.len()];
    for node in (0..widths.len()).rev() {
        let mut below: Vec<(f32, f32)> = Vec::new();
        for &child in &children[node] {
            let outline = std::mem::take(&mut outlines[child]);
            let overlaps = below.iter().zip(&outline).map(|(ours, theirs)| ours.1 - theirs.0 + GAP);
            let shift = overlaps.fold(0.0, f32::max);
            for (level, (left, right)) in outline.into_iter().enumerate() {
                match below.get_mut(level) {
                    Some(reach) => reach.1 = right + shift,
                    None => below.push((left + shift, right + shift)),
                }
            }
            offsets[child] = shift;
        }
        let centre = children[node].last().map_or(0.0, |&last| offsets[last] / 2.0);
        for &child in &children[node] {
            offsets[child] -= centre;
        }
        let own = (-widths[node] / 2.0, widths[node] / 2.0);
        let below = below.into_iter().map(|(left, right)| (left - centre, right - centre));
        outlines[node] = [own].into_iter().chain(below).collect();
    }

    let left_edge = outlines.first().into_iter().flatten().map(|reach| reach.0).fold(0.0, f32::min);
    let mut places = vec![(-left_edge, 0); widths.len()];
    for (node, children) in children.iter().enumerate() {
        for &child in children {
            places[child] = (places[node].0 + offsets[child], places[node].1 + 1);
        }
    }
    places
}
