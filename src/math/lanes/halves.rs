//! Two registers that act as one of twice the width.

use super::{Doubles, Lanes, MAX_WIDTH};
use crate::math::Row;

#[derive(Clone, Copy)]
pub struct Halves<V>(V, V);

fieldwise_operators!(Halves [0, 1]);

impl<V: Lanes> Lanes for Halves<V> {
    type Scalar = V::Scalar;
    const WIDTH: usize = 2 * V::WIDTH;

    #[inline(always)]
    fn splat(value: V::Scalar) -> Self {
        Self(V::splat(value), V::splat(value))
    }

    #[inline(always)]
    fn out_of_line(body: &mut impl FnMut()) {
        V::out_of_line(body);
    }

    #[inline(always)]
    fn first(self) -> V::Scalar {
        self.0.first()
    }

    fieldwise!([0, 1]: times_plus(factor, addend), magnitude(), lesser(other), greater(other), root());

    #[inline(always)]
    fn below(self, other: Self) -> u32 {
        self.0.below(other.0) | self.1.below(other.1) << V::WIDTH
    }
}

impl<V: Doubles> Doubles for Halves<V> {
    #[inline(always)]
    fn load(values: &[f64; MAX_WIDTH]) -> Self {
        let mut upper = *values;
        for lane in 0..V::WIDTH {
            *upper.at_mut(lane) = values.at(V::WIDTH + lane);
        }
        Self(V::load(values), V::load(&upper))
    }

    #[inline(always)]
    fn store(self) -> [f64; MAX_WIDTH] {
        let mut values = self.0.store();
        let upper = self.1.store();
        for lane in 0..V::WIDTH {
            *values.at_mut(V::WIDTH + lane) = upper.at(lane);
        }
        values
    }

    #[inline(always)]
    fn swapped(self, bit: usize) -> Self {
        if bit == V::WIDTH { Self(self.1, self.0) } else { Self(self.0.swapped(bit), self.1.swapped(bit)) }
    }
}
