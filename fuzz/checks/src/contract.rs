//! The error bounds and exactness flags of the `Backend` trait.

use dashu_int::IBig;
use truereal::{Backend, Dyadic, Rounded};

use crate::binary::Binary;
use crate::source::Source;

/// In bits. The last is past the length at which the portable kernels turn to transforms.
const PRECISIONS: [usize; 12] = [70, 70, 200, 200, 700, 700, 1500, 1500, 4000, 4000, 12_000, 70_000];

/// Checks one operation on operands that `data` chooses.
pub fn keeps_contract<B: Backend>(backend: &B, data: &[u8]) {
    let source = &mut Source::new(data);
    let operation = source.below(7);
    let precision = 2 + source.below_any(&PRECISIONS);
    let (a, b) = operands(source, precision, operation < 2);
    let import = |x: &Binary| backend.import(&Dyadic::from_parts(x.0.clone(), x.1));
    let export = |result: Rounded<B::Float>| (checked_export(backend, result.value), result.exact);
    let close = |x: &Binary, target: &Binary, scale: &Binary, exact: bool| {
        (x - target).abs() <= scale.abs().scaled(-(precision as i64)) && (!exact || x == target)
    };

    let holds = match operation {
        0 | 1 => {
            let (apply, target) = if operation == 0 {
                (B::add as fn(_, &_, &_, _) -> _, &a + &b)
            } else {
                (B::sub as _, &a - &b)
            };
            let (y, exact) = export(apply(backend, &import(&a), &import(&b), precision));
            close(&y, &target, &(&a.abs() + &b.abs()), exact)
        }
        2 | 3 => {
            let (x, other) = (import(&a), import(&b));
            let (other, target) = if operation == 2 { (&other, &a * &b) } else { (&x, &a * &a) };
            let (y, exact) = export(backend.mul(&x, other, precision));
            close(&y, &target, &target, exact)
        }
        _ if b.0.is_zero() => true,
        4 => {
            let top = if source.one_in(2) { a } else { nudged(source, &a * &b) };
            let (y, exact) = export(backend.div(&import(&top), &import(&b), precision));
            close(&(&y * &b), &top, &top, exact)
        }
        _ => {
            let inverse = operation == 6;
            let degrees = [2, 2, 2, 1, 3, 3, 4, 5, 7, 8, 9, 64, 1001, 65_537, 1 << 31, u32::MAX];
            let degree =
                source.pick(&degrees[..if precision < 5000 { 16 } else { 6 }]).max(2 - u32::from(inverse));
            let mut x = b.abs();
            if degree < 10 && source.one_in(2) {
                x = nudged(source, Binary(x.0 << 2, x.1 / 16).power(degree, usize::MAX, false));
            }
            let apply = if inverse { B::inverse_root } else { B::root };
            let (y, exact) = export(apply(backend, &import(&x), degree, precision));
            let (factor, target) = if inverse { (&x, &Binary::ONE) } else { (&Binary::ONE, &x) };
            // (1 - e)^d <= y^d factor / target <= (1 + e)^d, each power rounded to the disadvantage of y.
            let e = Binary(IBig::from(!exact), -(precision as i64));
            let bits = (2 * precision + 128).max(x.bits());
            let power = |base: &Binary, upper, times: &Binary| &base.power(degree, bits, upper) * times;
            y.0 > IBig::ZERO
                && power(&(&Binary::ONE - &e), true, target) <= power(&y, false, factor)
                && power(&y, true, factor) <= power(&(&Binary::ONE + &e), false, target)
        }
    };
    assert!(holds, "operation {operation} at {precision} bits breaks its bound");
}

/// The operands of a sum stay near enough to be added exactly.
fn operands(source: &mut Source, precision: usize, near: bool) -> (Binary, Binary) {
    let far = if usize::BITS == 64 { 1 << 59 } else { 1 << 27 };
    let common = source.pick(&[0, 0, far, -far]);
    let mut operand = || {
        let bits = match source.below(4) {
            0 => (precision as i64 + source.around_zero(70)).max(0) as usize,
            _ => source.below_any(&[65, 200, precision, precision, 2 * precision]),
        };
        let reach = source.pick(&[0, 64, 2 * precision]);
        let significand = if bits == 0 { IBig::ZERO } else { source.signed(bits) };
        Binary(significand, common - bits as i64 + source.around_zero(reach))
    };
    let (a, b) = (operand(), operand());
    match source.below(4) {
        0 => (&b + &a.scaled(-(source.below(2 * precision) as i64)), b),
        1 if !near => (a, b.scaled(-common)),
        _ => (a, b),
    }
}

/// On or next to `x`, where an estimated last limb is most likely to be off.
fn nudged(source: &mut Source, x: Binary) -> Binary {
    Binary(x.0 + source.around_zero(1), x.1)
}

/// The value of `x`, after testing `leading` and `neg` on it.
fn checked_export<B: Backend>(backend: &B, x: B::Float) -> Binary {
    let export = |x: &B::Float| {
        let (significand, exponent) = backend.export(x).to_parts();
        Binary(significand, exponent)
    };
    let value = export(&x);
    match backend.leading(&x) {
        None => assert!(value.0.is_zero()),
        Some(leading) => {
            let end = |more: u8| Binary(IBig::from(leading.bits) + more, leading.exponent);
            assert!(leading.bits >> 63 == 1 && leading.negative == (value.0 < IBig::ZERO));
            assert!(end(0) <= value.abs() && value.abs() < end(1));
        }
    }
    assert_eq!(export(&backend.neg(x)), -&value);
    value
}
