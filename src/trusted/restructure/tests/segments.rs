//! Graphs that are folded while they are recorded.

use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::test_support::values;
use crate::trusted::dag::Handle;
use crate::trusted::restructure::record_folding;
use crate::trusted::tape::Reuse;

/// Steps that subtract 1, 2, 3 and so on, and at the end four that come to nothing.
#[test]
fn a_chain_is_cut_and_folded_unless_many_of_its_steps_are_held() {
    const STEPS: i64 = 9000;
    for (first_held, is_cut, longest) in [(STEPS, true, 30), (8000, true, 4100), (1, false, 18_020)] {
        let (mut x, mut held) = (Handle::ZERO, Vec::new());
        for k in 1..=STEPS {
            x = Handle::lazy_difference(&x, &Handle::integer(k.into()));
            held.extend((k >= first_held).then(|| (x.share(), RBig::from(-k * (k + 1) / 2))));
        }
        let long = IBig::from(3).pow(50);
        let [up, down] = [long.clone(), &long * IBig::from(-3)].map(Handle::integer);
        let root =
            [&up, &up, &up, &down].into_iter().fold(x.abs(), |x, step| Handle::lazy_difference(&x, step));
        drop(down);
        held.push((up, long.into()));

        let recording = record_folding(root.operand(), Reuse::Nothing, 2000, 1);
        assert_eq!(recording.folded_from, is_cut.then_some(STEPS as usize + 5));
        assert!(recording.tape.len() <= longest, "{}", recording.tape.len());
        let found = values(&recording.tape);
        assert_eq!(found.last(), Some(&Some(RBig::from(STEPS * (STEPS + 1) / 2))));
        let of_held = recording.held.iter().map(|held| found[held.0 as usize].as_ref());
        assert!(of_held.eq(held.iter().map(|held| Some(&held.1))));
    }
}
