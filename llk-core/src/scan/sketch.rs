//! A very small automaton that reads at least all that one procedure does.
//!
//! Where two paths read the same expressions, the exact states of an expression would be needed once for each
//! place that calls one. A sketch keeps only whether the procedure can end, and whether it is inside a call
//! that nests. That still tells `a = 1` from an expression, which holds a `=` only after a `lambda`.

use super::superset::{Configuration, Superset};
use crate::grammar::TokenId;
use llk_support::define_id;
use llk_support::{Budget, Exhausted, FastMap, IdVec, Sort};

define_id!(pub(super) SketchId);

/// For each state, where each letter leads. [`TokenId::END`] says that the procedure can end there.
pub(super) type Sketch = IdVec<SketchId, Vec<(TokenId, SketchId)>>;

/// The subset construction, in which a state stands for all sets of configurations that have the same
/// stacks, and that agree on whether they can end.
pub(super) fn sketch(
    superset: &mut Superset,
    start: Configuration,
    budget: &mut Budget,
) -> Result<Sketch, Exhausted> {
    let mut sketch: Sketch = vec![Vec::new()].into();
    let mut states: IdVec<SketchId, Vec<Configuration>> = vec![vec![start]].into();
    let (mut ids, mut unvisited) = (FastMap::default(), sketch.ids().collect::<Vec<_>>());
    let mut ends: FastMap<Configuration, bool> = FastMap::default();
    while let Some(id) = unvisited.pop() {
        let mut letters = superset.letters(states[id].clone(), budget)?;
        letters.order();
        letters.dedup();
        sketch[id].clear();
        for same in letters.chunk_by(|one, other| one.0 == other.0) {
            let mut stacks: Vec<_> = same.iter().map(|(_, it)| it.stack()).collect();
            stacks.order();
            stacks.dedup();
            let mut can_end = false;
            for &(_, configuration) in same {
                can_end |= match ends.get(&configuration) {
                    Some(&known) => known,
                    None => {
                        let letters = superset.letters(vec![configuration], budget)?;
                        *ends.entry(configuration).or_insert(letters.iter().any(|it| it.0 == TokenId::END))
                    }
                };
            }
            let target = *ids.entry((stacks, can_end)).or_insert_with(|| {
                states.push(Vec::new());
                sketch.push(Vec::new())
            });
            sketch[id].push((same[0].0, target));
            for &(_, configuration) in same {
                if let Err(at) = states[target].binary_search(&configuration) {
                    states[target].insert(at, configuration);
                    unvisited.extend((!unvisited.contains(&target)).then_some(target));
                }
            }
        }
    }
    Ok(sketch)
}
