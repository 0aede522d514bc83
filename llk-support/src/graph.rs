//! Walks over a directed graph given as lists of successors. None of them recurses.

use super::{Id, IdVec, Sort};

/// Which nodes some path from `roots` reaches, the roots included.
pub fn reachable<I: Id>(edges: &IdVec<I, Vec<I>>, roots: impl IntoIterator<Item = I>) -> IdVec<I, bool> {
    let mut seen = IdVec::filled(false, edges.len());
    let mut waiting: Vec<I> = roots.into_iter().collect();
    while let Some(node) = waiting.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            waiting.extend_from_slice(&edges[node]);
        }
    }
    seen
}

/// The strongly connected components of a graph.
pub struct Components<I> {
    /// Each component comes after all that it has an edge to. Its members are in order of id.
    pub members: Vec<Vec<I>>,
    /// For each node, its index in `members`.
    pub of: IdVec<I, usize>,
    /// For each node, whether it lies on a cycle.
    pub cyclic: IdVec<I, bool>,
}

/// Tarjan's algorithm.
pub fn components<I: Id>(edges: &IdVec<I, Vec<I>>) -> Components<I> {
    const NONE: usize = usize::MAX;
    let count = edges.len();
    let mut found = Components {
        members: Vec::new(),
        of: IdVec::filled(NONE, count),
        cyclic: IdVec::filled(false, count),
    };
    let mut order: IdVec<I, usize> = IdVec::filled(NONE, count);
    let mut low = order.clone();
    let (mut open, mut walk, mut visited) = (Vec::new(), Vec::new(), 0);
    for root in edges.ids() {
        if order[root] == NONE {
            walk.push((root, 0));
        }
        while let Some((node, edge)) = walk.pop() {
            if edge == 0 {
                (order[node], low[node]) = (visited, visited);
                visited += 1;
                open.push(node);
            }
            if let Some(&next) = edges[node].get(edge) {
                walk.push((node, edge + 1));
                found.cyclic[node] |= next.index() == node.index();
                if order[next] == NONE {
                    walk.push((next, 0));
                } else if found.of[next] == NONE {
                    low[node] = low[node].min(order[next]);
                }
                continue;
            }
            if let Some(&(parent, _)) = walk.last() {
                low[parent] = low[parent].min(low[node]);
            }
            if low[node] == order[node] {
                let mut members = open.split_off(open.partition_point(|&other| order[other] < order[node]));
                members.order_by(|member| member.index());
                for &member in &members {
                    found.of[member] = found.members.len();
                    found.cyclic[member] |= members.len() > 1;
                }
                found.members.push(members);
            }
        }
    }
    found
}
