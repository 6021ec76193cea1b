//! Random everyday programs against plain fractions.

use crate::support::effort;
use crate::support::sequence::run_sequence;

#[test]
fn operations_and_questions_in_any_order_agree_with_plain_fractions() {
    for seed in 0..effort(200) {
        let mut random = fastrand::Rng::with_seed(seed);
        run_sequence(150, &mut |bound| random.usize(..bound));
    }
}
