//! The floating-point environment of a call from C or Fortran.
//!
//! The caller's traps, flushing and rounding mode are set aside, so that even NaN or huge input cannot trap. Its
//! exception flags are put back, since Fortran programs report them when they stop. Only "inexact" may be left raised.

#[cfg(x86_lanes)]
mod registers {
    use core::arch::asm;

    /// MXCSR.
    pub type State = u32;
    const DEFAULT: State = 0x1f80;
    const FLAGS: State = 0x3f;
    const INEXACT: State = 0x20;

    #[inline(always)]
    fn read() -> State {
        let mut state = 0;
        // SAFETY: it writes four bytes to a u32.
        unsafe { asm!("stmxcsr [{}]", in(reg) &mut state, options(nostack)) };
        state
    }

    #[inline(always)]
    fn write(state: State) {
        // SAFETY: the value is the default or one that the processor held before.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &state, options(nostack)) };
    }

    #[inline(always)]
    pub fn enter() -> State {
        let saved = read();
        if saved & !FLAGS != DEFAULT {
            write(DEFAULT);
        }
        saved
    }

    #[inline(always)]
    pub fn leave(saved: State) {
        if (read() ^ saved) & !INEXACT != 0 {
            write(saved);
        }
    }
}

// A soft-float target has neither NEON nor these registers.
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod registers {
    use core::arch::asm;

    /// FPCR, whose default is zero, and FPSR.
    pub type State = [u64; 2];

    #[inline(always)]
    pub fn enter() -> State {
        let (control, status): (u64, u64);
        // SAFETY: both registers are open to any program.
        unsafe {
            asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) status, options(nostack));
            if control != 0 {
                asm!("msr fpcr, xzr", options(nostack));
            }
        }
        [control, status]
    }

    #[inline(always)]
    pub fn leave([control, status]: State) {
        // SAFETY: the values are those that the processor held before.
        unsafe {
            asm!("msr fpsr, {}", in(reg) status, options(nostack));
            if control != 0 {
                asm!("msr fpcr, {}", in(reg) control, options(nostack));
            }
        }
    }
}

#[cfg(all(target_arch = "arm", target_abi = "eabihf"))]
mod registers {
    use core::arch::asm;

    /// FPSCR.
    pub type State = u32;
    /// Default NaN (bit 25), flush to zero (24), the rounding mode (23, 22) and the traps (15, 12 to 8). AAPCS32 has the
    /// rest kept as they are, such as the element size of MVE's loops (18 to 16).
    const MODES: State = 0x03c0_9f00;

    #[inline(always)]
    pub fn enter() -> State {
        let saved: State;
        // SAFETY: this ABI has the register.
        unsafe { asm!("vmrs {}, fpscr", out(reg) saved, options(nostack)) };
        if saved & MODES != 0 {
            leave(saved & !MODES);
        }
        saved
    }

    #[inline(always)]
    pub fn leave(saved: State) {
        // SAFETY: the value is one that the processor held before, perhaps with its modes at their defaults.
        unsafe { asm!("vmsr fpscr, {}", in(reg) saved, options(nostack)) };
    }
}

/// Elsewhere the caller's environment stays in force.
#[cfg(not(any(
    x86_lanes,
    all(target_arch = "aarch64", target_feature = "neon"),
    all(target_arch = "arm", target_abi = "eabihf")
)))]
mod registers {
    #[derive(Clone, Copy)]
    pub struct State;

    pub fn enter() -> State {
        State
    }

    pub fn leave(_: State) {}
}

/// Holds the caller's environment, and puts it back when it is dropped.
pub(super) struct Environment(registers::State);

impl Environment {
    #[inline(always)]
    pub(super) fn enter() -> Self {
        Self(registers::enter())
    }
}

impl Drop for Environment {
    #[inline(always)]
    fn drop(&mut self) {
        registers::leave(self.0);
    }
}
