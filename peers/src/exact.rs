//! Signs and whole programs, against other exact number types.

use truereal::{RBig, Real};

use crate::cells::{best_rival, grouped};
use crate::common::identities::{binet, fractions_reversed, roots_respelled};
use crate::common::incircle::incircle;
use crate::common::number::{Exact, Sqrt};
use crate::libraries::calcium::Ca;
use crate::libraries::cgal::{Core, Lazy};
use crate::libraries::gmp::Mpq;
use crate::measure::{Contender, Race, timed};
use crate::programs::{Job, Program, mixed, on_fractions, with_roots};
use crate::{Row, Table};

/// A table of the same programs on several number types, of which ours is the first.
fn table(name: &'static str, caption: &str, columns: Vec<(&str, Vec<Program>)>) -> Table {
    let row = |(index, program): (usize, &Program)| {
        let contenders = columns.iter().map(|(library, programs)| {
            let program = programs[index];
            Contender::new(library, move || {
                let (cost, digest) = timed(program.job(program.size));
                (cost, digest.into())
            })
        });
        Row {
            name: format!("{}, {} {}", program.name.replace('_', " "), grouped(program.size), program.unit),
            races: vec![Race { contenders: contenders.collect(), tolerance: 0 }],
        }
    };
    let libraries = columns.iter().map(|&(library, _)| library);
    let heads = ["Work"].into_iter().chain(libraries).chain(["Times as fast", "MB", "Its MB"]);
    Table {
        name,
        caption: format!(
            "{caption} Milliseconds, our gain over the fastest peer, and our peak memory beside that peer's."
        ),
        heads: heads.map(String::from).collect(),
        rows: columns[0].1.iter().enumerate().map(row).collect(),
        cells: |_, races| {
            let (ours, best) = (&races[0][0], &races[0][best_rival(&races[0])]);
            let times = races[0].iter().map(|outcome| outcome.milliseconds());
            times.chain([ours.gain_over(best), ours.megabytes(), best.megabytes()]).collect()
        },
    }
}

pub fn predicates() -> Table {
    fn signs<T: Exact>(count: usize, mut coordinate: impl FnMut() -> f64) -> Job {
        let tests: Vec<_> = (0..count).map(|_| [(); 4].map(|()| [coordinate(), coordinate()])).collect();
        Box::new(move || {
            let signs = tests.iter().map(|points| incircle(&points.map(|point| point.map(T::double))));
            signs.fold(0, |digest, sign| mixed(digest, sign as u64))
        })
    }
    fn inputs<T: Exact>() -> Vec<Program> {
        let program = |name, draw| Program { name, size: 200_000, unit: "signs", draw };
        vec![
            program("random", |count, random| signs::<T>(count, || random.f64())),
            program("grid", |count, random| signs::<T>(count, || f64::from(random.u8(..4)) * 0.1)),
        ]
    }
    let columns =
        vec![("truereal", inputs::<Real>()), ("CORE", inputs::<Core>()), ("Lazy_exact_nt", inputs::<Lazy>())];
    table("predicates", "In-circle tests on doubles, with plain operators.", columns)
}

pub fn zeros() -> Table {
    fn proof<T: Exact>(build: fn(usize) -> T, size: usize) -> Job {
        Box::new(move || {
            assert!(build(size).sign().is_eq(), "an identity was denied");
            0
        })
    }
    fn identities<T: Exact + Sqrt>() -> Vec<Program> {
        let program = |name, size, unit, draw| Program { name, size, unit, draw };
        vec![
            program("fractions reversed", 5000, "terms", |size, _| proof::<T>(fractions_reversed, size)),
            program("Binet's formula", 10_000, "steps", |size, _| proof::<T>(binet, size)),
            program("roots respelled", 30, "terms", |size, _| proof::<T>(roots_respelled, size)),
        ]
    }
    table(
        "zeros",
        "Proofs of zero.",
        vec![("truereal", identities::<Real>()), ("Calcium", identities::<Ca>())],
    )
}

pub fn fractions() -> Table {
    let columns = vec![
        ("truereal", on_fractions::<Real>()),
        ("dashu", on_fractions::<RBig>()),
        #[cfg(feature = "malachite")]
        ("malachite", on_fractions::<malachite_q::Rational>()),
        ("GMP", on_fractions::<Mpq>()),
        ("Lazy_exact_nt", on_fractions::<Lazy>()),
    ];
    table("everyday", "Programs on fractions.", columns)
}

pub fn roots() -> Table {
    let columns = vec![
        ("truereal", with_roots::<Real>()),
        ("Calcium", with_roots::<Ca>()),
        ("CORE", with_roots::<Core>()),
    ];
    table("everyday", "Programs with square roots.", columns)
}
