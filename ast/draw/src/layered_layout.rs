//! Places the nodes of any graph in layers, in Sugiyama's manner.
//!
//! A node's layer comes from the paths that lead to it. An edge that skips layers gets a waypoint in
//! each, and one more level of waypoints lies between layers, where labels go. Each level is then
//! sorted and placed by the mean position of its neighbours.

use std::collections::VecDeque;

pub(crate) type Point = (f32, f32);

pub(crate) struct Layout {
    /// The middle of each node.
    pub(crate) centres: Vec<Point>,
    /// For each edge, the points between its ends, from its start. Its label is at the first.
    pub(crate) routes: Vec<Vec<Point>>,
    pub(crate) size: Point,
}

const GAP: f32 = 14.0;
const GAP_BETWEEN_LEVELS: f32 = 16.0;
/// More room between layers for each edge that passes there, up to a point.
const GAP_FOR_AN_EDGE: f32 = 3.0;
const WIDEST_GAP: f32 = 70.0;
const MOST_NODES_BY_LONGEST_PATH: usize = 200;
const SWEEPS: usize = 12;
/// Long edges need a quadratic number. Past this, each keeps only its first and its last.
const MOST_WAYPOINTS: usize = 100_000;

struct Item {
    level: usize,
    /// Along a level, then across.
    size: Point,
    neighbours: Vec<usize>,
    position: f32,
}

/// An edge is its two ends and the size of its label. Levels go down.
pub(crate) fn place(sizes: &[Point], edges: &[(usize, usize, Point)]) -> Layout {
    let item = |level, size| Item { level, size, neighbours: Vec::new(), position: 0.0 };
    let mut items: Vec<Item> = layers(sizes.len(), edges)
        .into_iter()
        .zip(sizes)
        .map(|(layer, &size)| item(2 * layer, size))
        .collect();
    let waypoints: usize =
        edges.iter().map(|edge| items[edge.0].level.abs_diff(items[edge.1].level)).sum();
    let mut routes = Vec::new();
    for &(from, to, label) in edges {
        let start = items[from].level;
        let end = items[to].level;
        let mut levels: Vec<usize> = match start.cmp(&end) {
            std::cmp::Ordering::Less => (start + 1..end).collect(),
            std::cmp::Ordering::Equal => vec![start + 1],
            std::cmp::Ordering::Greater => (end + 1..start).rev().collect(),
        };
        if waypoints > MOST_WAYPOINTS && levels.len() > 2 {
            levels.drain(1..levels.len() - 1);
        }
        let first = items.len();
        items.extend(
            levels
                .iter()
                .enumerate()
                .map(|(at, &level)| item(level, if at == 0 { label } else { (0.0, 0.0) })),
        );
        let chain: Vec<usize> = [from].into_iter().chain(first..items.len()).chain([to]).collect();
        for pair in chain.windows(2) {
            items[pair[0]].neighbours.push(pair[1]);
            items[pair[1]].neighbours.push(pair[0]);
        }
        routes.push(first..items.len());
    }

    let mut levels = vec![Vec::new(); items.iter().map(|item| item.level + 1).max().unwrap_or(0)];
    for (index, item) in items.iter().enumerate() {
        levels[item.level].push(index);
    }
    for sweep in 0..=SWEEPS {
        for turn in 0..levels.len() {
            let level = if sweep % 2 == 0 { turn } else { levels.len() - 1 - turn };
            // The last sweeps heed both sides, which straightens long edges.
            arrange(&mut levels[level], &mut items, |other| {
                sweep + 4 > SWEEPS || (other < level) == (sweep % 2 == 0)
            });
        }
    }

    let left = items.iter().map(|item| item.position - item.size.0 / 2.0).fold(f32::MAX, f32::min);
    let width =
        items.iter().map(|item| item.position + item.size.0 / 2.0 - left).fold(0.0, f32::max);
    let mut middles = Vec::new();
    let mut height = 0.0;
    for (index, level) in levels.iter().enumerate() {
        let own = level.iter().map(|&index| items[index].size.1).fold(0.0, f32::max);
        // Odd levels hold only waypoints.
        let passing = if index > 0 { levels[(index - 1) | 1].len() } else { 0 };
        let gap = (GAP_FOR_AN_EDGE * passing as f32).clamp(GAP_BETWEEN_LEVELS, WIDEST_GAP);
        height += if index > 0 { gap } else { 0.0 };
        middles.push(height + own / 2.0);
        height += own;
    }
    let centre = |index: usize| (items[index].position - left, middles[items[index].level]);
    let routes = routes.into_iter().map(|route| route.map(centre).collect()).collect();
    Layout { centres: (0..sizes.len()).map(centre).collect(), routes, size: (width, height) }
}

/// Paths start from the nodes that no edge enters, and then from any that are left.
fn layers(count: usize, edges: &[(usize, usize, Point)]) -> Vec<usize> {
    let mut successors = vec![Vec::new(); count];
    let mut is_entered = vec![false; count];
    for &(from, to, _) in edges {
        successors[from].push(to);
        is_entered[to] = to > 0;
    }
    let sources: Vec<usize> = (0..count).filter(|&node| !is_entered[node]).collect();
    // Longest paths turn only the edges of loops backwards, but they stretch a dense graph.
    if count <= MOST_NODES_BY_LONGEST_PATH && 2 * edges.len() <= 3 * count {
        by_longest_path(&successors, sources)
    } else {
        by_shortest_path(&successors, sources)
    }
}

fn by_longest_path(successors: &[Vec<usize>], sources: Vec<usize>) -> Vec<usize> {
    fn visit(node: usize, successors: &[Vec<usize>], seen: &mut [bool], order: &mut Vec<usize>) {
        if !std::mem::replace(&mut seen[node], true) {
            for &next in &successors[node] {
                visit(next, successors, seen, order);
            }
            order.push(node);
        }
    }
    let count = successors.len();
    let mut seen = vec![false; count];
    let mut order = Vec::new();
    for start in sources.into_iter().chain(0..count) {
        visit(start, successors, &mut seen, &mut order);
    }
    // In reverse postorder, an edge to a node that is already placed closes a loop.
    let mut layers = vec![0; count];
    let mut is_placed = vec![false; count];
    for &node in order.iter().rev() {
        is_placed[node] = true;
        for &next in successors[node].iter().filter(|&&next| !is_placed[next]) {
            layers[next] = layers[next].max(layers[node] + 1);
        }
    }
    layers
}

fn by_shortest_path(successors: &[Vec<usize>], sources: Vec<usize>) -> Vec<usize> {
    let count = successors.len();
    let mut layers = vec![None; count];
    for starts in [sources].into_iter().chain((0..count).map(|node| vec![node])) {
        let mut queue: VecDeque<(usize, usize)> =
            starts.into_iter().map(|node| (node, 0)).collect();
        while let Some((node, layer)) = queue.pop_front() {
            if layers[node].is_none() {
                layers[node] = Some(layer);
                queue.extend(successors[node].iter().map(|&next| (next, layer + 1)));
            }
        }
    }
    layers.into_iter().flatten().collect()
}

/// Moves each item as near to its neighbours in the levels that are `heeded` as the others allow.
fn arrange(level: &mut [usize], items: &mut [Item], heeded: impl Fn(usize) -> bool) {
    for &index in level.iter() {
        let near: Vec<f32> = items[index]
            .neighbours
            .iter()
            .map(|&index| &items[index])
            .filter(|neighbour| heeded(neighbour.level))
            .map(|neighbour| neighbour.position)
            .collect();
        if !near.is_empty() {
            items[index].position = near.iter().sum::<f32>() / near.len() as f32;
        }
    }
    level.sort_by(|&a, &b| items[a].position.total_cmp(&items[b].position));

    // Items that would overlap move as one run, by the mean of what each wants.
    let mut runs: Vec<(f32, usize)> = Vec::new();
    let mut offsets: Vec<f32> = Vec::new();
    let mut end: f32 = 0.0;
    for &index in level.iter() {
        let offset = end + items[index].size.0 / 2.0;
        let mut total = items[index].position - offset;
        let mut count = 1;
        while let Some((more, others)) =
            runs.pop_if(|run| run.0 / run.1 as f32 > total / count as f32)
        {
            total += more;
            count += others;
        }
        runs.push((total, count));
        offsets.push(offset);
        end += items[index].size.0 + GAP;
    }
    let shifts = runs
        .into_iter()
        .flat_map(|(total, count)| std::iter::repeat_n(total / count as f32, count));
    for ((&index, offset), shift) in level.iter().zip(offsets).zip(shifts) {
        items[index].position = offset + shift;
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn many_long_edges_take_linear_room() {
        let edges: Vec<_> = (1..1000)
            .flat_map(|node| [(node - 1, node, (0.0, 0.0)), (node, 0, (0.0, 0.0))])
            .collect();
        let layout = super::place(&[(10.0, 10.0); 1000], &edges);
        assert!(layout.routes.iter().all(|route| (1..=2).contains(&route.len())));
    }
}
