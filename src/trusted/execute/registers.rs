//! The balls of a sweep, with their length hidden, so that only the arithmetic is compiled for each length.

use alloc::vec::Vec;

use dashu_int::Sign;

use crate::trusted::bigfloat::{Ball, Dyadic, FixedBall, Word};
use crate::trusted::dag::{Kind, Place};

/// An operand. Products and quotients with the first two kinds take linear time.
#[derive(Clone, Copy)]
pub(super) enum Source {
    Word(Word),
    /// A numerator, and a denominator that is not zero.
    Ratio(Word, Word),
    /// The square root of a positive double. Dividing by it is a product.
    Sqrt(Word),
    Ball(Place),
}

/// Each method that writes a ball returns its exponent, or `None` where [`FixedBall`] does.
pub(super) trait Balls {
    /// For any operation but a root. A unary one ignores `y`.
    fn apply(&mut self, kind: Kind, out: Place, x: &Source, y: &Source) -> Option<i64>;

    fn root(&mut self, out: Place, x: &Source, degree: u32) -> Option<i64>;

    fn import(&mut self, out: Place, ball: &Ball<Dyadic>) -> Option<i64>;

    fn import_exact(&mut self, out: Place, value: &Dyadic) -> Option<i64>;

    fn export(&self, x: &Source) -> Option<Ball<Dyadic>>;
}

impl<const N: usize> Balls for Vec<FixedBall<N>> {
    fn apply(&mut self, kind: Kind, out: Place, x: &Source, y: &Source) -> Option<i64> {
        let (x, y) = match x {
            Source::Word(_) | Source::Ratio(..) if kind == Kind::Mul => (y, x),
            _ => (x, y),
        };
        let (mut left, mut right) = (None, None);
        let x = read(self, x, &mut left)?;
        let ball = match (kind, *y) {
            (Kind::Neg, _) => x.negated(),
            (Kind::Abs, _) => x.abs(),
            (Kind::Mul, Source::Word(y)) => x.times(y)?,
            (Kind::Div, Source::Word(y)) => x.over(y)?,
            (Kind::Mul | Kind::Div, Source::Ratio(top, bottom)) => {
                let (factor, divisor) = if kind == Kind::Mul { (top, bottom) } else { (bottom, top) };
                x.times(factor)?.over(divisor)?
            }
            (Kind::Div, Source::Sqrt(y)) => x.product(&FixedBall::inverse_sqrt_of(y)?)?,
            (Kind::Mul, _) => x.product(read(self, y, &mut right)?)?,
            (Kind::Div, _) => x.quotient(read(self, y, &mut right)?)?,
            (Kind::Add | Kind::Sub, _) => {
                let sign = if kind == Kind::Sub { Sign::Negative } else { Sign::Positive };
                x.sum(sign, read(self, y, &mut right)?)?
            }
            (Kind::Root | Kind::Constant, _) => unreachable!("these have methods of their own"),
        };
        write(self, out, ball)
    }

    fn root(&mut self, out: Place, x: &Source, degree: u32) -> Option<i64> {
        let ball = read(self, x, &mut None)?.root(degree)?;
        write(self, out, ball)
    }

    fn import(&mut self, out: Place, ball: &Ball<Dyadic>) -> Option<i64> {
        write(self, out, FixedBall::of_ball(ball)?)
    }

    fn import_exact(&mut self, out: Place, value: &Dyadic) -> Option<i64> {
        write(self, out, FixedBall::of_dyadic(value))
    }

    fn export(&self, x: &Source) -> Option<Ball<Dyadic>> {
        read(self, x, &mut None).map(FixedBall::exported)
    }
}

/// That of any source but a ball is made in `room`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn read<'a, const N: usize>(
    balls: &'a [FixedBall<N>],
    source: &Source,
    room: &'a mut Option<FixedBall<N>>,
) -> Option<&'a FixedBall<N>> {
    Some(match *source {
        Source::Ball(place) => &balls[place as usize],
        Source::Word(x) => room.insert(x.into()),
        Source::Sqrt(x) => room.insert(FixedBall::inverse_sqrt_of(x)?.times(x)?),
        Source::Ratio(top, bottom) => room.insert(FixedBall::from(top).over(bottom)?),
    })
}

#[inline(always)]
fn write<const N: usize>(balls: &mut Vec<FixedBall<N>>, place: Place, ball: FixedBall<N>) -> Option<i64> {
    match balls.get_mut(place as usize) {
        Some(old) => *old = ball,
        None => balls.resize(place as usize + 4, ball),
    }
    Some(ball.exponent())
}
