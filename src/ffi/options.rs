//! The options, in both precisions.

use super::call::{call, output, outputs};
use super::constants::simd_of;
use crate::math::Real;
use crate::{Error, Options};
use core::ffi::c_void;

/// Hears how far untangling has got: when the mesh has been checked, and then about every millisecond of work. `bad` is
/// how many elements are bad at present. Return 0 to go on, or anything else to stop and keep what is mended so far. It
/// runs with the traps off, and must leave them so.
pub type isopar_progress = Option<unsafe extern "C" fn(context: *mut c_void, evaluations: i64, bad: i64) -> i32>;

/// Tolerances and limits. Zero in a field means its default. Tolerances are relative, and at most 0.5.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct isopar_options {
    /// Widens the zero band by this fraction of the product of the element's extents.
    pub zero_band: f64,
    /// The width of enclosures of det J, relative to the greatest |det J|, and of closest distances, relative to the
    /// element's size. Default 1e-6.
    pub tolerance: f64,
    /// How far beyond the reference element a point still counts as inside. Default 1e-10.
    pub inside_tolerance: f64,
    /// The fraction by which a safe step may fall short of the first failure. Default 0.01.
    pub step_tolerance: f64,
    /// How many boxes one search in one element, or for one closest point, may split. Default 100000.
    pub budget: i32,
    /// An ISOPAR_SIMD_ constant. One that the processor lacks is an error.
    pub simd: i32,
    /// Scratch for kinds above order 2, with any alignment and contents. Each thread needs its own.
    pub workspace: *mut c_void,
    /// Its size: at least what isopar_workspace_size gives.
    pub workspace_bytes: usize,
    /// How many times untangling may evaluate an element's energy, which is where its time goes. Default: no limit.
    pub max_evaluations: i64,
    /// Called as untangling goes on, or null.
    pub progress: isopar_progress,
    /// What `progress` is given.
    pub progress_context: *mut c_void,
    /// Leave zero.
    pub reserved: [i64; 2],
}

/// The options of the single-precision calls. Zero in a field means its default.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct isopar_options_f32 {
    /// Widens the zero band by this fraction of the product of the element's extents.
    pub zero_band: f32,
    /// How far beyond the reference element a point still counts as inside. Default 1e-5.
    pub inside_tolerance: f32,
    /// How many boxes one search may split. Default 100000.
    pub budget: i32,
    /// Leave zero.
    pub reserved: [i32; 5],
}

fn common<T: Real>(zero_band: T, inside_tolerance: T, budget: i32) -> Result<Options<T>, Error> {
    let mut options = Options::default().with_zero_band(zero_band)?;
    if inside_tolerance != T::ZERO {
        options = options.with_inside_tolerance(inside_tolerance)?;
    }
    if budget != 0 {
        options = options.with_budget(budget.try_into().map_err(|_| Error::BadArgument)?);
    }
    Ok(options)
}

/// # Safety
/// The pointer is null or holds options.
#[inline(never)]
pub(super) unsafe fn options_of(given: *const isopar_options) -> Result<Options, Error> {
    unsafe { options_in_line(given) }
}

/// The same for a call so short that a copy of the options would show.
///
/// # Safety
/// The pointer is null or holds options.
#[inline(always)]
pub(super) unsafe fn options_in_line(given: *const isopar_options) -> Result<Options, Error> {
    if let Some(given) = unsafe { given.as_ref() } { given.read() } else { Ok(Options::default()) }
}

/// # Safety
/// The pointer is null, or holds options whose workspace is null or has the size given.
#[inline(always)]
pub(super) unsafe fn workspace_of<'a>(given: *const isopar_options) -> &'a mut [u8] {
    unsafe { given.as_ref().and_then(|given| outputs(given.workspace.cast(), given.workspace_bytes).ok()) }
        .unwrap_or_default()
}

impl isopar_options {
    #[inline(always)]
    fn read(&self) -> Result<Options, Error> {
        let mut options = common(self.zero_band, self.inside_tolerance, self.budget)?.with_simd(simd_of(self.simd)?)?;
        if self.tolerance != 0.0 {
            options = options.with_tolerance(self.tolerance)?;
        }
        if self.step_tolerance != 0.0 {
            options = options.with_step_tolerance(self.step_tolerance)?;
        }
        Ok(options)
    }
}

/// # Safety
/// The pointer is null or holds options.
pub(super) unsafe fn options_of_f32(given: *const isopar_options_f32) -> Result<Options<f32>, Error> {
    unsafe { given.as_ref() }
        .map_or(Ok(Options::default()), |given| common(given.zero_band, given.inside_tolerance, given.budget))
}

/// Sets `answer` to 1 if this processor can run an ISOPAR_SIMD_ instruction set, and to 0 if not.
///
/// # Safety
/// `answer` has room for one value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_simd_is_available(simd: i32, answer: *mut i32) -> i32 {
    call(|| unsafe {
        *output(answer)? = simd_of(simd)?.is_available().into();
        Ok(())
    })
}
