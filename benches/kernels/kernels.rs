//! The backends' operations, and whole questions whose time is all in long multiplication.

use std::hint::black_box;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode, criterion_group, criterion_main};
use dashu_int::{IBig, UBig};
use truereal::{Backend, Dashu, Dyadic, Evaluator, Real, Tuned};

const PRECISIONS: [usize; 5] = [128, 1_000, 10_000, 100_000, 1_000_000];

/// A number from 1/2 to 1 with `bits` irregular bits: the first ones of a power of an odd `base`.
fn operand(base: u8, bits: usize) -> Dyadic {
    let power = UBig::from(base).pow(bits);
    let excess = dashu_base::BitTest::bit_len(&power) - bits;
    Dyadic::from_parts(IBig::from((power >> excess) | UBig::ONE), -(bits as i64))
}

fn operations<B: Backend>(criterion: &mut Criterion, name: &str, backend: B) {
    let mut group = criterion.benchmark_group(name);
    for bits in PRECISIONS {
        let [x, y, double, short] = [(3, bits), (5, bits), (7, 53), (11, 500.min(bits))]
            .map(|(base, bits)| backend.import(&operand(base, bits)));
        let cases: [(&str, &dyn Fn() -> _); 12] = [
            ("add", &|| backend.add(&x, &y, bits)),
            ("mul", &|| backend.mul(&x, &y, bits)),
            ("square", &|| backend.mul(&x, &x, bits)),
            ("mul by 500 bits", &|| backend.mul(&x, &short, bits)),
            ("div", &|| backend.div(&x, &y, bits)),
            ("div by 500 bits", &|| backend.div(&x, &short, bits)),
            ("div by a double", &|| backend.div(&x, &double, bits)),
            ("sqrt", &|| backend.root(&x, 2, bits)),
            ("sqrt of a double", &|| backend.root(&double, 2, bits)),
            ("inverse sqrt of 500 bits", &|| backend.inverse_root(&short, 2, bits)),
            ("inverse sqrt", &|| backend.inverse_root(&x, 2, bits)),
            ("cbrt", &|| backend.root(&x, 3, bits)),
        ];
        for (operation, run) in cases {
            group.bench_function(BenchmarkId::new(operation, bits), |bencher| bencher.iter(black_box(run)));
        }
    }
}

fn backends(criterion: &mut Criterion) {
    operations(criterion, "tuned", Tuned::new());
    operations(criterion, "portable", Tuned::portable());
    operations(criterion, "dashu", Dashu);
}

/// Building the number, evaluating it and printing it, on one thread.
fn digits(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("digits");
    group.sampling_mode(SamplingMode::Flat);
    let evaluator = Evaluator::new().threads(1);
    for (name, depth) in [("sqrt(2)", 1), ("ten nested roots", 10)] {
        for places in [1_000, 10_000, 100_000, 1_000_000] {
            group.bench_function(BenchmarkId::new(name, places), |bencher| {
                bencher.iter(|| {
                    let radical = (0..depth).fold(Real::from(0), |x, _| (x + 2).sqrt());
                    evaluator.to_fixed(&radical, places).expect("the radical is defined")
                });
            });
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(400));
    targets = backends, digits
}
criterion_main!(benches);
