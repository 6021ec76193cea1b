//! A bound on the denominator that a value has if it is a fraction, whatever the degree of its roots.
//!
//! As for the separation bound, a defined expression is `2^v U / (d L)`, where `U` and `L != 0` are algebraic
//! integers whose conjugates are at most `u` and `l` in modulus. The odd word `d` lets terms share a denominator.
//! If the value is `p/q` in lowest terms, then `q` divides `2^max(0, -v) d L`, and by the norm is at most
//! `2^max(0, -v) d l`.

use alloc::vec::Vec;

use dashu_base::BitTest;

use crate::trusted::bigfloat::{Dyadic, gcd_u64};
use crate::trusted::interval::Log;
use crate::trusted::polynomial::Definition;
use crate::trusted::polynomial::integer::root_exponent_bound;
use crate::trusted::tape::{Leaf, Op, Tape};

/// A logarithm of this size stands for no bound at all.
const UNBOUNDED: Log = Log::whole(1 << 60);

/// An `n` such that the root, if it is defined and a fraction, has a denominator below `2^n`.
pub(crate) fn denominator_bits(tape: &Tape) -> Option<u64> {
    let mut forms: Vec<DenominatorForm> = Vec::with_capacity(tape.len());
    for &op in &tape.ops {
        let form = form(tape, op, &forms).filter(|form| form.v.abs() < 1 << 61)?;
        forms.push(DenominatorForm { u: form.u.min(UNBOUNDED), l: form.l.min(UNBOUNDED), ..form });
    }
    let DenominatorForm { v, l, d, .. } = forms.pop()?;
    (l < UNBOUNDED).then(|| ((l + log(d)).floor() + 1 - v.min(0)) as u64)
}

/// `u` and `l` are logarithms, rounded up, and not negative.
#[derive(Clone, Copy)]
struct DenominatorForm {
    v: i64,
    u: Log,
    l: Log,
    d: u64,
    /// `|U|`, for a constant that it fits.
    word: Option<u64>,
}

fn form(tape: &Tape, op: Op, forms: &[DenominatorForm]) -> Option<DenominatorForm> {
    let of = |index| forms[index as usize];
    Some(match op {
        Op::Double(x) => DenominatorForm::of_binary(&Dyadic::from_f64(x)),
        Op::Leaf(leaf) => match &tape.leaves[leaf as usize] {
            Leaf::Exact(value) => DenominatorForm::of_binary(value),
            Leaf::Algebraic(root) => match root.definition() {
                // The leading coefficient times a root is an algebraic integer, and so is twice a cosine.
                Definition::Polynomial(polynomial, _) => {
                    let l = Log::whole(polynomial.last()?.bit_len() as i64);
                    DenominatorForm::new(0, l + Log::whole(root_exponent_bound(polynomial) as i64), l, 1)
                }
                Definition::Cosine(_) => DenominatorForm::new(-1, Log::whole(1), Log::ZERO, 1),
            },
            Leaf::Cached(_) => return None,
        },
        Op::Neg(a) | Op::Abs(a) => of(a),
        Op::Add(a, b) | Op::Sub(a, b) => of(a).sum(of(b)),
        Op::Mul(a, b) => of(a).product(of(b)),
        Op::Div(a, b) => of(a).product(of(b).inverse()),
        Op::Root(a, degree) => of(a).root(degree),
        Op::InverseRoot(a, degree) => of(a).root(degree).inverse(),
    })
}

impl DenominatorForm {
    fn new(v: i64, u: Log, l: Log, d: u64) -> Self {
        Self { v, u, l, d, word: None }
    }

    fn of_binary(x: &Dyadic) -> Self {
        let word = x.short_odd_part().and_then(|odd| u64::try_from(odd).ok()).filter(|_| !x.is_zero());
        let u = word.map_or(Log::whole(x.bit_length() as i64), log);
        Self { word, ..Self::new(x.lowest_exponent(), u, Log::ZERO, 1) }
    }

    /// With `d` taken into `L`.
    fn without_word(self) -> Self {
        Self::new(self.v, self.u, self.l + log(self.d), 1)
    }

    fn sum(self, other: Self) -> Self {
        let Some(d) = (self.d / gcd_u64(self.d, other.d)).checked_mul(other.d) else {
            return self.without_word().sum(other);
        };
        let v = self.v.min(other.v);
        let term = |x: Self, y: Self| Log::whole(x.v - v) + x.u + log(d / x.d) + y.l;
        Self::new(v, term(self, other).sum(term(other, self)), self.l + other.l, d)
    }

    fn product(self, other: Self) -> Self {
        match self.d.checked_mul(other.d) {
            Some(d) => Self::new(self.v + other.v, self.u + other.u, self.l + other.l, d),
            None => self.without_word().product(other),
        }
    }

    fn inverse(self) -> Self {
        match self.word {
            Some(word) => Self::new(-self.v, Log::ZERO, Log::ZERO, word),
            None => Self::new(-self.v, self.l + log(self.d), self.u, 1),
        }
    }

    /// The new `U` is the root of `2^(v mod n) U (d L)^(n - 1)`.
    fn root(self, degree: u32) -> Self {
        let (n, rest) = (i128::from(degree), Log::whole(self.v.rem_euclid(degree.into())));
        let mean = ((rest + self.u).units() + (self.l + log(self.d)).units() * (n - 1) + n - 1) / n;
        let u = if self.u.max(self.l) < UNBOUNDED { Log::from_units(mean) } else { UNBOUNDED };
        Self::new(self.v.div_euclid(degree.into()), u, self.l, self.d)
    }
}

/// At least `log2 x`, for `x >= 1`.
fn log(x: u64) -> Log {
    match x {
        1 => Log::ZERO,
        _ => Log::of((x as f64).next_up()),
    }
}
