//! `#[prefer]` on random ambiguous grammars, against its definition in the oracle.

use fastrand::Rng;
use llk_core::analysis::{Settings, analyze};
use llk_core::check::check;
use llk_core::grammar::{AltId, PreferId};
use llk_core::support::Id;

use crate::oracle::bridge::to_core;
use crate::oracle::derivations::derivations;
use crate::oracle::ebnf::Ebnf;
use crate::oracle::prefer::outranks;
use crate::oracle::{earley, random};
use crate::scans::left_parse;
use crate::{DEFAULT, interpreter};

#[test]
fn the_reading_that_is_taken_is_one_that_no_other_outranks() {
    let (mut compiled, mut contests) = (0, 0);
    for seed in random::seeds(2500) {
        let (plain, mut rng) = (random::bnf(seed), Rng::with_seed(seed));
        let grammar = Ebnf::from(&plain);
        let (mut core, marked) = (to_core(&grammar), rng.usize(..plain.productions.len()));
        core.alts[AltId::new(marked)].prefer = Some(PreferId::new(0));
        let settings = Settings { k: rng.usize(1..=4), ..DEFAULT };
        let analysis = check(&core, settings).is_empty().then(|| analyze(&core, settings).ok()).flatten();
        let Some(analysis) = analysis.filter(|it| it.conflicts.is_empty() && !it.used_marks.is_empty())
        else {
            continue;
        };
        compiled += 1;
        for input in earley::sentences(&plain, 6) {
            let Some(found) = interpreter::parse(&core, &analysis, &input) else { continue };
            let context =
                format!("seed {seed}, on `{}`, with a mark on {marked} of\n{plain}", plain.text(&input));
            let readings = derivations(&grammar, &plain, &input);
            let taken = readings.iter().find(|it| left_parse(&grammar, &plain, it) == found).expect(&context);
            let is_outranked = readings.iter().any(|other| outranks(&plain, &[marked], other, taken));
            assert!(!is_outranked, "{found:?}: {context}");
            contests += usize::from(readings.iter().any(|other| outranks(&plain, &[marked], taken, other)));
        }
    }
    println!("{compiled} grammars need their mark, and it chose among the readings of {contests} inputs");
    assert!(compiled >= 50 && contests >= 100);
}
