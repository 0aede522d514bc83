//! The attributes of a rule with precedence must order every pair of its operators.

use super::{Defect, Findings};
use crate::grammar::{AltId, Fixity, Grammar};
use crate::operators::{Member, Operators};
use llk_support::FastMap;

pub(super) fn check(grammar: &Grammar, operators: &Operators, found: &mut Findings) {
    for id in operators.hosts() {
        let mut levels: FastMap<u32, Vec<AltId>> = FastMap::default();
        let mut bare = Vec::new();
        for &Member { alt, .. } in operators.members(id) {
            let fixity = operators.fixity(alt);
            match grammar.alts[alt].precedence {
                None if fixity == Fixity::Primary => {}
                None => bare.push(alt),
                Some(precedence) => {
                    let is_infix = precedence.associativity.is_some();
                    if fixity == Fixity::Primary || is_infix != (fixity == Fixity::Infix) {
                        found.defects.push(Defect::MisfitAttribute { alt });
                    }
                    if fixity != Fixity::Primary {
                        levels.entry(precedence.level).or_default().push(alt);
                    }
                }
            }
        }
        let levels = levels.into_sorted();
        found.defects.extend(levels.iter().filter_map(|(_, level)| disorder(grammar, operators, level)));
        // An attribute that strayed onto a primary does not ask for one on every operator.
        if !bare.is_empty() && !levels.is_empty() && !found.blamed[id] {
            found.defects.push(Defect::MissingPrecedence { alts: bare });
        }
    }
}

fn disorder(grammar: &Grammar, operators: &Operators, level: &[AltId]) -> Option<Defect> {
    let with = |fixity| level.iter().copied().filter(move |&alt| operators.fixity(alt) == fixity);
    let associativity = |alt: AltId| grammar.alts[alt].precedence?.associativity;
    if with(Fixity::Infix).next().is_none() {
        let (prefix, postfix) = (with(Fixity::Prefix).next()?, with(Fixity::Postfix).next()?);
        return Some(Defect::UnorderedUnary { prefix, postfix });
    }
    let mut infix = with(Fixity::Infix).filter(|&alt| associativity(alt).is_some());
    let first = infix.next()?;
    let other = infix.find(|&alt| associativity(alt) != associativity(first))?;
    Some(Defect::MixedAssociativity { alts: [first, other] })
}
