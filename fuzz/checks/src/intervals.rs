//! The filter's intervals and the planner's enclosures must contain the exact result at every corner.

use dashu_int::IBig;

use crate::binary::Binary;
use crate::interval::{Enclosure, Interval};
use crate::source::Source;

const DEGREES: [u32; 12] = [2, 2, 3, 3, 4, 5, 7, 64, 1001, 1 << 20, u32::MAX - 1, u32::MAX];

/// An interval times a power of two.
#[derive(Clone, Copy, Debug)]
struct Range(Interval, i64);

impl Range {
    /// Some values inside. An infinite end stands for a finite one of any size.
    fn samples(self) -> Vec<Binary> {
        let Self(Interval { lo, hi }, exponent) = self;
        let end = |x: f64| if x.is_finite() { Binary::of(x) } else { Binary::of(x.signum()).scaled(3000) };
        let zero = (lo < 0.0 && 0.0 < hi).then_some(0.0);
        [lo, hi].into_iter().chain(zero).map(|x| end(x).scaled(exponent)).collect()
    }

    /// Whether it holds the value `v` for which `image(v, _) == target`, where `image` is increasing and its
    /// flag asks for an upper rather than a lower bound.
    fn holds(self, target: &Binary, image: impl Fn(Binary, bool) -> Binary) -> bool {
        let Self(Interval { lo, hi }, exponent) = self;
        let at = |x: f64, upper| image(Binary::of(x).scaled(exponent), upper);
        (lo == f64::NEG_INFINITY || lo.is_finite() && at(lo, true) <= *target)
            && (hi == f64::INFINITY || hi.is_finite() && *target <= at(hi, false))
    }
}

#[derive(Clone, Copy, Debug)]
enum Operation {
    Add,
    Sub,
    Mul,
    Div,
    Abs,
    Root(u32),
    Scale(i64),
}

impl Operation {
    fn is_defined(self, x: &Binary, y: &Binary) -> bool {
        match self {
            Self::Div => !y.0.is_zero(),
            Self::Root(degree) => degree % 2 == 1 || x.0 >= IBig::ZERO,
            _ => true,
        }
    }

    fn is_within(self, result: Range, x: &Binary, y: &Binary) -> bool {
        let itself = |v, _| v;
        match self {
            Self::Add => result.holds(&(x + y), itself),
            Self::Sub => result.holds(&(x - y), itself),
            Self::Mul => result.holds(&(x * y), itself),
            Self::Div => result.holds(&if y.0 < IBig::ZERO { -x } else { x.clone() }, |v, _| &v * &y.abs()),
            Self::Abs => result.holds(&x.abs(), itself),
            Self::Scale(by) => result.holds(&x.scaled(by), itself),
            Self::Root(degree) => result.holds(x, |v, upper| {
                let negative = v.0 < IBig::ZERO;
                let size = v.abs().power(degree, 400, upper != negative);
                if negative { -&size } else { size }
            }),
        }
    }

    /// A result that is not unknown claims that the value is defined, too.
    fn check(self, a: Range, b: Range, result: Range) {
        for (x, y) in a.samples().iter().flat_map(|x| b.samples().into_iter().map(move |y| (x, y))) {
            let sound = result.0.is_unknown() || self.is_defined(x, &y) && self.is_within(result, x, &y);
            assert!(sound, "{self:?} of {a:?} and {b:?} gave {result:?}");
        }
    }
}

fn any_interval(source: &mut Source) -> Interval {
    let x = source.double();
    let y = match source.below(6) {
        0 | 1 => x,
        2 => x.next_up(),
        3 => source.pick(&[0.0, -x, f64::INFINITY, f64::NEG_INFINITY]),
        _ => source.double(),
    };
    Interval { lo: x.min(y), hi: x.max(y) }
}

fn filter(operation: Operation, a: Interval, b: Interval) -> Interval {
    let points = a.is_point() && b.is_point();
    let result = match operation {
        Operation::Add if points => Interval::sum_of(a.lo, b.lo),
        Operation::Mul if points => Interval::product_of(a.lo, b.lo),
        Operation::Add => a + b,
        Operation::Sub => a - b,
        Operation::Mul => a * b,
        Operation::Div => a / b,
        Operation::Abs => a.abs(),
        Operation::Root(degree) => a.root(degree),
        Operation::Scale(by) => a.scaled(by),
    };
    operation.check(Range(a, 0), Range(b, 0), Range(result, 0));
    result
}

fn enclose(operation: Operation, a: Range, b: Range) {
    let [x, y] = [a, b].map(|range| Enclosure::new(range.0, range.1));
    let result = match operation {
        Operation::Add => x + y,
        Operation::Sub => x - y,
        Operation::Mul => x * y,
        Operation::Div => x / y,
        Operation::Abs => x.abs(),
        Operation::Root(degree) => x.root(degree),
        Operation::Scale(by) => Enclosure::new(a.0, a.1 + by),
    };
    for result in
        [result, result.intersect(result.abs().hull(-result.abs()))].iter().filter(|r| !r.is_unknown())
    {
        let (interval, exponent) = result.parts();
        operation.check(a, b, Range(interval, exponent));
    }
    if result.parts().1.abs() < 1 << 20 && !matches!(operation, Operation::Root(_)) {
        operation.check(a, b, Range(result.to_interval(), 0));
    }
}

/// A chain of operations, each on the last result and a new operand.
pub fn intervals(data: &[u8]) {
    let source = &mut Source::new(data);
    let mut a = any_interval(source);
    while !source.rest().is_empty() {
        let operation = match source.below(7) {
            0 => Operation::Root(source.pick(&DEGREES)),
            1 => Operation::Scale(source.around_zero(2200)),
            other => {
                [Operation::Add, Operation::Sub, Operation::Mul, Operation::Div, Operation::Abs][other - 2]
            }
        };
        let b = any_interval(source);
        let common = source.pick(&[0, 0, 1 << 59, -1 << 59, 1 << 60, -1 << 60]);
        let [a_exponent, b_exponent] = [(); 2].map(|()| common + source.around_zero(1200));
        enclose(operation, Range(a, a_exponent), Range(b, b_exponent));
        let result = filter(operation, a, b);
        a = if result.is_unknown() { b } else { result };
    }
}
