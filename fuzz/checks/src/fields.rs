//! Arithmetic in towers of number fields, against vectors of `RBig` that are reduced by the generators' equations.

use truereal::{Evaluator, RBig, Real};

use crate::source::Source;
use crate::unless_refused;

/// Irreducible monic polynomials, constant term first and without the leading 1.
const RULES: [&[i64]; 8] = [
    &[-2, 0],
    &[-1, -1],
    &[-5, 0, 0],
    &[-1, -2, 1],
    &[1, -3, 0],
    &[-3, 0, 0, 0],
    &[2, 0, -4, 0],
    &[-1, -1, 0, 0, 0],
];

/// The coefficients of the powers of `alpha`.
type Vector = Vec<RBig>;

/// `Q(alpha, beta)`, where `beta^2` is in `Q(alpha)`. It may be a square there.
struct Tower {
    rule: &'static [i64],
    square: Vector,
    alpha: Real,
    beta: Real,
}

/// Products of elements must equal the elements that the rules predict, and nothing near them.
pub fn fields(data: &[u8]) {
    let mut source = Source::new(data);
    let tower = Tower::any(&mut source);
    let mut values: Vec<_> = (0..2).map(|_| [(); 2].map(|()| any_vector(tower.rule, &mut source))).collect();
    let mut reals: Vec<_> = values.iter().map(|value| tower.real(value)).collect();
    let evaluator = Evaluator::new().threads(1).max_precision(1 << 14);
    for _ in 0..=source.below(5) {
        let [i, j] = [(); 2].map(|()| source.below(values.len()));
        let (x, y, product) = (&reals[i], &reals[j], tower.product(&values[i], &values[j]));
        let (real, value) = match source.below(5) {
            0 => (x + y, [0, 1].map(|k| sum(&values[i][k], &values[j][k]))),
            1 if *y != 0 => (tower.real(&product) / y, values[i].clone()),
            2 => {
                let size = tower.real(&tower.product(&values[i], &values[i])).sqrt();
                (if *x < 0 { -size } else { size }, values[i].clone())
            }
            _ => (x * y, product),
        };
        // This has exact arithmetic go first, and leaves its result on the nodes.
        if let Some(fraction) = unless_refused(evaluator.to_rational(&real))
            && value[1].iter().all(RBig::is_zero)
        {
            assert_eq!(fraction.as_ref(), value[0][1..].iter().all(RBig::is_zero).then_some(&value[0][0]));
        }
        let side = source.around_zero(1);
        let near = tower.real(&value) + Real::from(3).powi(-(source.below(200) as i64)) * side;
        if let Some(order) = unless_refused(evaluator.compare(&near, &real)) {
            assert_eq!(order, side.cmp(&0));
        }
        values.push(value);
        reals.push(real);
    }
}

fn any_vector(rule: &[i64], source: &mut Source) -> Vector {
    let mut coefficient = || {
        let bits = source.below_any(&[1, 4, 4, 70]);
        let top = if bits == 0 { 0.into() } else { source.signed(bits) };
        RBig::from_parts(top, source.pick(&[1_u32, 1, 2, 3, 65_537]).into())
    };
    rule.iter().map(|_| coefficient()).collect()
}

fn sum(a: &Vector, b: &Vector) -> Vector {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}

impl Tower {
    fn any(source: &mut Source) -> Self {
        let rule = source.pick(&RULES);
        let polynomial: Vec<Real> = rule.iter().chain([&1]).map(|&a| a.into()).collect();
        let mut roots = Real::polynomial_roots(&polynomial).expect("it is small");
        let alpha = match rule {
            [a, rest @ ..] if rest.iter().all(|&b| b == 0) => Real::from(-a).root(rule.len() as u32),
            [-1, -2, 1] if source.one_in(2) => Real::cos_pi(source.pick(&[2, 4, 6]), 7) * 2,
            [1, -3, 0] if source.one_in(2) => Real::cos_pi(source.pick(&[2, 4, 8]), 9) * 2,
            _ => roots.swap_remove(source.below(roots.len())).0,
        };
        let mut tower = Self { rule, square: any_vector(rule, source), alpha, beta: Real::ZERO };
        if source.one_in(4) {
            tower.square = tower.times(&tower.square, &tower.square);
        } else if tower.at_alpha(&tower.square) < 0 {
            tower.square = tower.square.iter().map(|a| -a).collect();
        }
        tower.beta = tower.at_alpha(&tower.square).sqrt() * source.pick(&[1, -1]);
        tower
    }

    /// Horner's rule in `alpha`.
    fn times(&self, a: &Vector, b: &Vector) -> Vector {
        a.iter().rev().fold(vec![RBig::ZERO; a.len()], |mut total, a| {
            let carry = total.pop().expect("the degree is positive");
            total.insert(0, RBig::ZERO);
            (0..b.len()).map(|k| &total[k] - &carry * RBig::from(self.rule[k]) + a * &b[k]).collect()
        })
    }

    fn product(&self, [a, b]: &[Vector; 2], [c, d]: &[Vector; 2]) -> [Vector; 2] {
        let squared = self.times(&self.times(b, d), &self.square);
        [sum(&self.times(a, c), &squared), sum(&self.times(a, d), &self.times(b, c))]
    }

    fn at_alpha(&self, a: &Vector) -> Real {
        a.iter().rev().fold(Real::ZERO, |value, a| value * &self.alpha + Real::from(a))
    }

    fn real(&self, [a, b]: &[Vector; 2]) -> Real {
        self.at_alpha(a) + self.at_alpha(b) * &self.beta
    }
}
