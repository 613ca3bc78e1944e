//! Lanes that round every product, so that they give the same bits on every instruction set.

use super::{Doubles, Lanes, MAX_WIDTH};

#[derive(Clone, Copy)]
pub struct Unfused<V>(pub V);

fieldwise_operators!(Unfused[0]);

impl<V: Lanes> Lanes for Unfused<V> {
    type Scalar = V::Scalar;
    const WIDTH: usize = V::WIDTH;

    #[inline(always)]
    fn splat(value: V::Scalar) -> Self {
        Self(V::splat(value))
    }

    #[inline(always)]
    fn out_of_line(body: &mut impl FnMut()) {
        V::out_of_line(body);
    }

    #[inline(always)]
    fn first(self) -> V::Scalar {
        self.0.first()
    }

    #[inline(always)]
    fn times_plus(self, factor: Self, addend: Self) -> Self {
        self * factor + addend
    }

    fieldwise!([0]: magnitude(), lesser(other), greater(other), root());

    #[inline(always)]
    fn below(self, other: Self) -> u32 {
        self.0.below(other.0)
    }
}

impl<V: Doubles> Doubles for Unfused<V> {
    #[inline(always)]
    fn load(values: &[f64; MAX_WIDTH]) -> Self {
        Self(V::load(values))
    }

    #[inline(always)]
    fn store(self) -> [f64; MAX_WIDTH] {
        self.0.store()
    }

    #[inline(always)]
    fn swapped(self, bit: usize) -> Self {
        Self(self.0.swapped(bit))
    }
}
