//! Roots, minimal polynomials and exact forms, against values that are known by construction.

use truereal::{IBig, Real};

use crate::source::Source;

/// A polynomial must give back the roots that it was made from, and a value must have one form however it is made.
pub fn algebraic(data: &[u8]) {
    let mut source = Source::new(data);
    let is_about_roots = match source.below(256) {
        240..248 => return product_of_sines(&mut source),
        248.. => return sparse_roots(&mut source),
        choice => choice % 2 == 0,
    };
    let generators = [(); 2].map(|()| generator(&mut source));
    if is_about_roots { roots(&generators, &mut source) } else { forms(&element(&generators, &mut source)) }
}

/// A number of degree at most 4.
fn generator(source: &mut Source) -> Real {
    let mut radicand = || Real::from(source.below_any(&[8, 8, 100, 1 << 24]) + 2);
    let (a, b) = (radicand(), radicand());
    match source.below(7) {
        0 | 1 => a.sqrt(),
        2 => a.cbrt(),
        3 => a.root(4),
        4 => (a + b.sqrt()).sqrt(),
        5 => Real::cos_pi(source.around_zero(20), source.pick(&[5, 7, 8, 9, 12, 15])),
        _ => {
            Real::polynomial_roots(&[b, -a, Real::ZERO, Real::ONE])
                .expect("a cubic has a root")
                .swap_remove(0)
                .0
        }
    }
}

fn element([a, b]: &[Real; 2], source: &mut Source) -> Real {
    let mut fraction = || Real::ratio(source.around_zero(4), source.pick(&[1, 1, 2, 3, 10, 65_537]));
    let sum = fraction() + fraction() * a + fraction() * b;
    match source.below(5) {
        0 if sum != 0 => sum.recip(),
        1 => sum * a,
        _ => sum,
    }
}

fn product(f: &[Real], g: &[Real]) -> Vec<Real> {
    let mut sums = vec![Real::ZERO; f.len() + g.len() - 1];
    for (i, a) in f.iter().enumerate() {
        sums[i..].iter_mut().zip(g).for_each(|(sum, b)| *sum += a * b);
    }
    sums
}

fn roots(generators: &[Real; 2], source: &mut Source) {
    let positive = element(generators, source).abs() + 1;
    let mut f = if source.one_in(2) { vec![-positive] } else { vec![positive, Real::ZERO, Real::ONE] };
    let mut planted = vec![element(generators, source)];
    for i in 0..source.below(4) {
        planted.push(match source.below(5) {
            0 => planted[i].clone(),
            1 => -&planted[i],
            2 => &planted[i] + Real::from(2).powi(-(source.below(80) as i64)),
            _ => element(generators, source),
        });
    }
    for root in &planted {
        f = product(&f, &[-root, Real::ONE]);
    }
    f.push(generators[0].powi(2).sqrt() - generators[0].abs());
    planted.sort();
    let expected: Vec<_> =
        planted.chunk_by(|a, b| a == b).map(|same| (same[0].clone(), same.len())).collect();
    assert_eq!(Real::polynomial_roots(&f), Ok(expected));
}

fn forms(x: &Real) {
    let (f, text) = (x.minimal_polynomial(), x.to_exact());
    assert!(f[f.len() - 1] > IBig::ZERO);
    assert_eq!(Real::parse_expression(&text).as_ref(), Ok(x), "{text}");
    // As a root of a multiple of its polynomial, it has no history.
    let coefficients: Vec<Real> = f.iter().cloned().map(Real::from).collect();
    let multiple = product(&coefficients, &[-11, -1, 0, 1].map(Real::from));
    let roots = Real::polynomial_roots(&multiple).expect("it is small");
    let (twin, _) = roots.iter().find(|(root, _)| root == x).expect("the polynomial vanishes");
    assert_eq!(twin.minimal_polynomial(), f);
    // Only a sum of square roots with long radicands may be refused then.
    if let Ok(other) = twin.try_to_exact() {
        assert_eq!(other, text);
    }
}

/// The chords from one corner of a regular polygon multiply to the number of its corners.
fn product_of_sines(source: &mut Source) {
    let corners = source.below_any(&[30, 300, 500]) as i64 + 3;
    let is_halved = corners % 2 == 1 && source.one_in(2);
    let (last, whole) = (if is_halved { corners / 2 } else { corners - 1 }, Real::from(corners));
    let product: Real = (1..=last).map(|k| Real::sin_pi(k, corners) * 2).product();
    let (side, offset) = (source.around_zero(1), Real::ratio(source.around_zero(3), 7));
    let nudge = Real::from(2).powi(-(source.below(2000) as i64)) * side;
    let expected = if is_halved { whole.sqrt() } else { whole };
    assert_eq!((expected + nudge + &offset).cmp(&(product + offset)), side.cmp(&0));
}

/// A multiple with too many terms for the short cut must have the same real roots.
fn sparse_roots(source: &mut Source) {
    let degree = 320 + source.below(64);
    let mut f = vec![Real::ZERO; degree + 1];
    for _ in 0..=source.below(4) {
        let distance = source.below_any(&[3, degree]);
        let power = if source.one_in(2) { distance } else { degree - 1 - distance };
        f[power] = Real::from(source.around_zero(4) << source.below_any(&[1, 1, 40]));
    }
    f[degree] = Real::ONE;
    let roots = |f: &[Real]| -> Vec<_> {
        let roots = Real::polynomial_roots(f).expect("it is small");
        roots.into_iter().map(|(root, multiplicity)| (root.to_f64(), multiplicity)).collect()
    };
    assert_eq!(roots(&f), roots(&product(&f, &[1, 1, 2, 1, 3, 1, 2, 1, 1].map(Real::from))));
}
