//! MPFR against the library's own backends. `GRAPHS` sets the number of random graphs.

use dashu_int::IBig;
use rug::Float;
use truereal::{Dashu, Evaluator, Real, Strategy, Tuned};
use truereal_checks::{Outcome, all_strategies, keeps_contract, random_bytes, random_graph};
use truereal_mpfr::Mpfr;

fn on_every_backend(strategy: Strategy) -> [Evaluator; 4] {
    let evaluator = || Evaluator::new().strategy(strategy);
    [
        evaluator().backend(Mpfr::default()),
        evaluator().backend(Dashu),
        evaluator(),
        evaluator().backend(Tuned::portable()),
    ]
}

#[test]
fn mpfr_keeps_the_contract() {
    for seed in 0..2000 {
        keeps_contract(&Mpfr::default(), &random_bytes(seed, 64));
    }
}

#[test]
fn random_graphs_give_the_same_answers_everywhere() {
    let graphs = std::env::var("GRAPHS").map_or(120, |count| count.parse().expect("GRAPHS is a count"));
    let evaluators: Vec<_> = all_strategies().into_iter().flat_map(on_every_backend).collect();
    let (mut answered, mut undefined, mut gave_up) = (0, 0, 0);
    for seed in 0..graphs {
        let evaluators: Vec<_> = evaluators.iter().map(|e| e.clone().caching(seed % 2 == 0)).collect();
        for outcome in random_graph(seed).compare(&evaluators).concat() {
            match outcome {
                Outcome::Answered(_) => answered += 1,
                Outcome::Undefined => undefined += 1,
                Outcome::GaveUp => gave_up += 1,
            }
        }
    }
    println!("{answered} answers, {undefined} undefined values, {gave_up} limits");
    assert!(answered > 50 * gave_up && undefined > 0, "too little was compared");
}

/// Long enough for transforms and for threads, and judged by MPFR without `truereal`'s planning.
#[test]
fn long_results_match_plain_mpfr() {
    for (terms, places) in [(600, 1500), (12, 30_000)] {
        let float = |n: u32| Float::with_val(4 * places as u32, n);
        let (mut x, mut expected) = (Real::from(1), float(1));
        for k in 2..terms {
            x = (x * Real::from(k).root(2 + k % 3) + 1) / Real::from(k + 1).sqrt() + k;
            expected = (expected * float(k).root(2 + k % 3) + 1u8) / float(k + 1).sqrt() + k;
        }
        let scaled = expected * rug::Integer::from(rug::Integer::u_pow_u(10, places as u32));
        let expected: IBig = scaled.to_integer().unwrap().to_string().parse().unwrap();
        for evaluator in Strategy::PRESETS.into_iter().flat_map(on_every_backend) {
            let digits = evaluator.clone().caching(false).to_fixed(&x, places).unwrap().replace('.', "");
            assert!(digits.parse() == Ok(expected.clone()), "{terms} terms with {evaluator:?}");
        }
    }
}

#[test]
#[should_panic = "breaks its bound"]
fn the_contract_check_notices_one_missing_bit() {
    for seed in 0..2000 {
        keeps_contract(&Mpfr { sabotage: 1 }, &random_bytes(seed, 64));
    }
}

#[test]
#[should_panic = "for Within"]
fn the_model_notices_a_faulty_backend() {
    for seed in 0..120 {
        random_graph(seed).run(&Evaluator::new().strategy(Strategy::DEF).backend(Mpfr { sabotage: 16 }));
    }
}
