//! Grammars whose choices look any distance ahead, through brackets.

use llk_core::analysis::analyze;
use llk_core::settings::Settings;

use crate::batch::Batch;
use crate::specimen::Specimen;
use crate::{assert_verdicts, compare_with_earley};
use oracle::ebnf::Ebnf;
use oracle::grammar::Grammar;
use oracle::{bridge, random};

/// Two nearly equal lists under different names, told apart by what follows. Brackets in either may
/// hold the whole choice again.
pub fn lookalikes(seed: u64) -> Ebnf {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut pick = |options: &[&'static str]| options[random.usize(..options.len())];
    let items = ["b", "( S )", "( @L )", "( @I )", "[ S ]", "( )", "a ( S )", "b @I", "@I [ @L ]"];
    let shared = [pick(&items), pick(&items)];
    let list = pick(&["@I | @I @L", "@I | @L @I", "@I | @L , @I", "@I | @I , @L", "ε | @I @L", "( @I )"]);
    let mut text = pick(&[
        "S -> PL x | QL y",
        "S -> PL x | QL",
        "S -> PL x S | QL",
        "S -> ( PL ) x S | ( QL ) | c",
        "S -> PL x | QL y | x S",
        "S -> T | T ; S \n T -> PL x y | QL x",
    ])
    .to_owned();
    for side in ["P", "Q"] {
        let own = pick(&[shared[1], shared[1], items[seed as usize % items.len()]]);
        let own = if own == shared[0] { "" } else { &format!("| {own}") };
        text += &format!("\n @L -> {list} \n @I -> a | {} {own}", shared[0]).replace('@', side);
    }
    Ebnf::from(&Grammar::from_bnf(&text))
}

fn scans(grammar: &Ebnf) -> bool {
    let analysis = analyze(&bridge::to_core(grammar), Settings { k: 4, strict: false, scans: true });
    analysis.is_ok_and(|it| it.conflicts.is_empty() && !it.scans.is_empty())
}

#[test]
fn choices_that_scan_never_show() {
    let grammars =
        random::seeds(40).map(|seed| (lookalikes(seed), seed)).filter(|(grammar, _)| scans(grammar));
    let specimens: Vec<_> = grammars.map(|(grammar, seed)| Specimen::new(grammar, seed)).collect();
    println!("{} grammars scan", specimens.len());
    assert!(specimens.len() >= 20);
    let batch = Batch::build("scans", &specimens);
    assert_verdicts(&batch, &specimens, &vec![true; specimens.len()]);
    compare_with_earley(&batch, &specimens);
}
