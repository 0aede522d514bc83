//! Hopcroft's minimisation. Edges to the dead state are left out, so every first block is a splitter.

use super::{Dfa, StateId};
use llk_support::{FastMap, Id, IdVec, Sort};

/// The minimal DFA with the same winners.
pub fn by_winner(dfa: &Dfa) -> Dfa {
    let mut dfa = dfa.clone();
    dfa.matches.values_mut().for_each(|matches| matches.truncate(1));
    by_matches(&dfa)
}

/// The minimal DFA with the same matches. Its states keep the order of their first members.
pub fn by_matches(dfa: &Dfa) -> Dfa {
    let mut partition = Partition::by_matches(dfa);
    let incoming = incoming_edges(dfa);
    let mut sources: Vec<Vec<u32>> = vec![Vec::new(); dfa.class_count];
    let mut classes = Vec::new();
    // A split appends its smaller half, so walking the blocks in order visits all that Hopcroft asks for.
    let mut splitter = 1;
    while let Some(&StateBlock { start, end, .. }) = partition.blocks.get(splitter) {
        let (blocks, block_of) = (partition.blocks.as_slice(), partition.block_of.as_slice());
        for &state in &partition.states[start..end] {
            let mut edges = incoming[state].as_slice();
            while let [(source, class), rest @ ..] = edges {
                let block = &blocks[block_of[*source as usize]];
                if block.end - block.start > 1 {
                    let found = &mut sources.as_mut_slice()[*class as usize];
                    if found.is_empty() {
                        classes.push(*class as usize);
                    }
                    found.push(*source);
                }
                edges = rest;
            }
        }
        for class in classes.drain(..) {
            partition.split(&sources[class]);
            sources[class].clear();
        }
        splitter += 1;
    }
    quotient(dfa, &partition)
}

/// For each live state, the source and the class of each edge to it.
fn incoming_edges(dfa: &Dfa) -> Vec<Vec<(u32, u32)>> {
    let mut incoming = vec![Vec::new(); dfa.accepts.len()];
    let lists = incoming.as_mut_slice();
    for source in dfa.accepts.ids() {
        let (row, mut class) = (dfa.row(source), 0);
        while class < dfa.class_count {
            if row[class].index() != 0 {
                lists[row[class].index()].push((source.index() as u32, class as u32));
            }
            class += 1;
        }
    }
    incoming
}

fn quotient(dfa: &Dfa, partition: &Partition) -> Dfa {
    let mut ids = vec![None; partition.blocks.len()];
    let mut firsts: IdVec<StateId, StateId> = IdVec::new();
    let id_of =
        |state: StateId| *ids[partition.block_of[state.index()]].get_or_insert_with(|| firsts.push(state));
    let renamed = &dfa.accepts.ids().map(id_of).collect::<Vec<StateId>>()[..];
    let mut targets = Vec::with_capacity(firsts.len() * dfa.class_count);
    for &state in firsts.values() {
        targets.extend_from_slice(dfa.row(state));
    }
    let mut left = targets.as_mut_slice();
    while let [target, rest @ ..] = left {
        *target = renamed[target.index()];
        left = rest;
    }
    Dfa {
        class_count: dfa.class_count,
        targets,
        accepts: firsts.values().map(|&state| dfa.accepts[state]).collect(),
        matches: firsts.values().map(|&state| dfa.matches[state].clone()).collect(),
        starts: dfa.starts.iter().map(|start| renamed[start.index()]).collect(),
    }
}

struct Partition {
    /// The states, block by block.
    states: Vec<usize>,
    /// For each state, its index in `states`.
    index_of: Vec<usize>,
    block_of: Vec<usize>,
    /// Block 0 holds the dead state alone.
    blocks: Vec<StateBlock>,
}

/// A range of `states`. During a split, those before `unmarked` are marked.
#[derive(Clone, Copy)]
struct StateBlock {
    start: usize,
    unmarked: usize,
    end: usize,
}

impl Partition {
    fn by_matches(dfa: &Dfa) -> Self {
        let mut numbers = FastMap::default();
        let key = |(state, matches)| {
            let next = numbers.len() + 1;
            if state == StateId::DEAD { 0 } else { *numbers.entry(matches).or_insert(next) }
        };
        let keys: Vec<usize> = dfa.matches.iter().map(key).collect();
        let mut states: Vec<usize> = (0..keys.len()).collect();
        states.order_by(|&state| keys[state]);
        let (mut index_of, mut block_of, mut blocks) = (vec![0; keys.len()], vec![0; keys.len()], Vec::new());
        let mut start = 0;
        for members in states.chunk_by(|&a, &b| keys[a] == keys[b]) {
            for (offset, &state) in members.iter().enumerate() {
                (index_of[state], block_of[state]) = (start + offset, blocks.len());
            }
            blocks.push(StateBlock { start, unmarked: start, end: start + members.len() });
            start += members.len();
        }
        Self { states, index_of, block_of, blocks }
    }

    /// Parts the distinct states `marked` from the others in their blocks.
    fn split(&mut self, mut marked: &[u32]) {
        let (states, index_of) = (self.states.as_mut_slice(), self.index_of.as_mut_slice());
        let (block_of, blocks) = (self.block_of.as_mut_slice(), self.blocks.as_mut_slice());
        let mut touched = Vec::new();
        while let [state, rest @ ..] = marked {
            let state = *state as usize;
            let block = &mut blocks[block_of[state]];
            if block.unmarked == block.start {
                touched.push(block_of[state]);
            }
            let (other, from) = (states[block.unmarked], index_of[state]);
            (states[from], index_of[other]) = (other, from);
            (states[block.unmarked], index_of[state]) = (state, block.unmarked);
            block.unmarked += 1;
            marked = rest;
        }
        for old in touched {
            let StateBlock { start, unmarked, end } = self.blocks[old];
            let front = StateBlock { start, unmarked: start, end: unmarked };
            let back = StateBlock { start: unmarked, unmarked, end };
            let (small, large) =
                if unmarked - start <= end - unmarked { (front, back) } else { (back, front) };
            self.blocks[old] = large;
            if small.start < small.end {
                for &state in &states[small.start..small.end] {
                    block_of[state] = self.blocks.len();
                }
                self.blocks.push(small);
            }
        }
    }
}
