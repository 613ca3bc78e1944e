//! The macros that implement [`Lanes`](crate::math::Lanes): for a wrapper of other lanes, and for a register.

/// Methods that apply the same method to each of some fields.
macro_rules! fieldwise {
    ($fields:tt: $($method:ident($($argument:ident),*)),*) => {
        $(#[inline(always)]
        fn $method(self $(, $argument: Self)*) -> Self {
            fieldwise!(@all $fields self $method ($($argument),*))
        })*
    };
    (@all [$($field:tt),*] $this:ident $method:ident $arguments:tt) => {
        Self($(fieldwise!(@one $field $this $method $arguments)),*)
    };
    (@one $field:tt $this:ident $method:ident ($($argument:ident),*)) => {
        $this.$field.$method($($argument.$field),*)
    };
}

/// The operators of a wrapper, field by field.
macro_rules! fieldwise_operators {
    ($wrapper:ident $fields:tt) => {
        fieldwise_operators!($wrapper $fields: Add add(b), Sub sub(b), Mul mul(b), Div div(b), Neg neg());
    };
    ($wrapper:ident $fields:tt: $($operator:ident $method:ident $arguments:tt),*) => {
        $(impl<V: Lanes> core::ops::$operator for $wrapper<V> {
            type Output = Self;

            fieldwise!($fields: $method $arguments);
        })*
    };
}

/// The arithmetic of a register, from an intrinsic or an expression for each operation. In the expressions `a` is the
/// register itself, and `b` and `c` are the arguments.
#[cfg(any(x86_lanes, neon_lanes))]
macro_rules! register_lanes {
    ($lanes:ident of $scalar:ident, |$a:ident, $b:ident, $c:ident| {
        out_of_line: $out_of_line:path,
        splat: $splat:path,
        first: $first:path,
        operators: [$add:path, $sub:path, $mul:path, $div:path],
        neg: $neg:expr,
        times_plus: $times_plus:expr,
        magnitude: $magnitude:expr,
        lesser: $lesser:path,
        greater: $greater:path,
        root: $root:path,
        below: $below:expr,
        $(generous_root: $generous_root:expr,)?
    }) => {
        register_lanes!(@operator $lanes Add add($a, $b) $add($a, $b));
        register_lanes!(@operator $lanes Sub sub($a, $b) $sub($a, $b));
        register_lanes!(@operator $lanes Mul mul($a, $b) $mul($a, $b));
        register_lanes!(@operator $lanes Div div($a, $b) $div($a, $b));
        register_lanes!(@operator $lanes Neg neg($a) $neg);

        impl Lanes for $lanes {
            type Scalar = $scalar;
            const WIDTH: usize = size_of::<Self>() / size_of::<$scalar>();

            #[inline(always)]
            fn splat(value: $scalar) -> Self {
                Self(unsafe { $splat(value) })
            }

            #[inline(always)]
            #[allow(unused_unsafe, reason = "NEON needs no feature enabled")]
            fn out_of_line(body: &mut impl FnMut()) {
                unsafe { $out_of_line(body) }
            }

            #[inline(always)]
            fn first(self) -> $scalar {
                unsafe { $first(self.0) }
            }

            #[inline(always)]
            fn below(self, Self($b): Self) -> u32 {
                let $a = self.0;
                unsafe { $below as u32 }
            }

            register_lanes!(@method times_plus($a, $b, $c) $times_plus);
            register_lanes!(@method magnitude($a) $magnitude);
            register_lanes!(@method lesser($a, $b) $lesser($a, $b));
            register_lanes!(@method greater($a, $b) $greater($a, $b));
            register_lanes!(@method root($a) $root($a));
            $(register_lanes!(@method generous_root($a) $generous_root);)?
        }
    };
    (@operator $lanes:ident $operator:ident $method:ident $arguments:tt $result:expr) => {
        impl core::ops::$operator for $lanes {
            type Output = Self;

            register_lanes!(@method $method $arguments $result);
        }
    };
    (@method $method:ident($this:ident $(, $argument:ident)*) $result:expr) => {
        #[inline(always)]
        fn $method(self $(, Self($argument): Self)*) -> Self {
            let $this = self.0;
            Self(unsafe { $result })
        }
    };
}

/// The items of `Loadable` for lanes that subtract nothing.
macro_rules! no_origins {
    () => {
        type Doubles = Self;
        type Origins = ();

        #[inline(always)]
        fn origins<T>(_: impl Fn(usize) -> [T; 4]) {}
    };
}
