//! Lanes that round every product, so that they give the same bits on every instruction set.

use super::Lanes;
use core::ops::{Add, Div, Mul, Neg, Sub};

#[derive(Clone, Copy)]
pub struct Unfused<V>(pub V);

macro_rules! forward {
    ($($method:ident($($argument:ident)?)),*) => {
        $(#[inline(always)]
        fn $method(self $(, $argument: Self)?) -> Self {
            Self(self.0.$method($($argument.0)?))
        })*
    };
}

macro_rules! operators {
    ($($operator:ident $method:ident $arguments:tt),*) => {
        $(impl<V: Lanes> $operator for Unfused<V> {
            type Output = Self;

            forward!($method $arguments);
        })*
    };
}

operators!(Add add(other), Sub sub(other), Mul mul(other), Div div(other), Neg neg());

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

    forward!(magnitude(), lesser(other), greater(other), root());

    #[inline(always)]
    fn below(self, other: Self) -> u32 {
        self.0.below(other.0)
    }
}
