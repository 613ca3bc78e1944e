//! Gathering points into lanes without a bounds check each. All is checked once for several batches, so that the loop for
//! one batch has nothing else to do: it takes as long as its instructions, and most of the time of a mesh check.
#![allow(unsafe_code)]

use super::dispatch::prefetch_at;
use super::indices::{Indices, LONG, Positions, SHORT, listing_len};
use super::{Loadable, Routine, widened};
use crate::math::vector::Vector;
use crate::math::{Float, Row};
use core::convert::identity;
use core::marker::PhantomData;
use core::mem::MaybeUninit;

/// Which of each 16 hints are taken, the last only for displaced points. Neighbours share so many nodes and cache lines that
/// more gain nothing. The low half of a number of 64 bits is an even word.
const SAMPLES: [usize; 4] = [6, 0, 10, 12];

/// Points whose components lie `stride` values apart.
#[derive(Clone, Copy)]
pub struct Strided<'a, T> {
    pub axes: [&'a [T]; 3],
    pub stride: usize,
    /// Whether the first array holds all three side by side.
    pub is_interleaved: bool,
}

/// Which points will soon be wanted. A wrong hint costs only time.
#[derive(Clone, Copy)]
pub struct Hints<'a> {
    /// For each node of each batch, `step` words. A word times `scale`, plus `offset`, is an index.
    pub words: &'a [u32],
    pub step: usize,
    pub scale: usize,
    pub offset: usize,
    /// How far beyond those that are read the words themselves are asked for.
    pub ahead: usize,
    /// A sweep through the points: where it starts, and how far it goes with each node, as indices.
    pub swept: usize,
    pub pace: usize,
}

/// What reads some batches. Invariant: `read` is an instance of [`Way`] for which `axes` and `strides` reach
/// values that can be read at every index.
pub struct Gather<'a, V> {
    /// Of the points, and of any shifts to add to them times the factor.
    axes: [[*const (); 3]; 2],
    strides: [usize; 2],
    factor: f64,
    indices: &'a [u32],
    /// How many lanes the indices have, over all the batches.
    count: usize,
    /// Where each node is listed. Each is under their number.
    positions: &'a [u16],
    hints: Hints<'a>,
    /// Writes each node of a batch. It is safe for a batch that there is, with room for its nodes.
    read: unsafe fn(&Self, usize, *mut Vector<V>),
}

/// Values of type `T`, which `U` holds exactly once any shifts are added.
struct Way<T, U, const IN_FOURS: bool, const SHIFTED: bool, const SLAB: usize>(PhantomData<(T, U)>);

impl<T: Float> Strided<'_, T> {
    /// Whether the points up to an offset can be read, four values at a time or else one.
    #[inline(never)]
    fn covers(&self, offset: Option<usize>, in_fours: bool) -> bool {
        let [x, y, z] = self.axes;
        let readable = if in_fours { x.len().saturating_sub(3) } else { x.len().min(y.len()).min(z.len()) };
        (self.is_interleaved || !in_fours) && offset.is_some_and(|offset| offset < readable)
    }
}

/// The arrays of a [`Gather`], with their type and the way to read them.
#[derive(Clone, Copy)]
struct Source<T, const IN_FOURS: bool, const SHIFTED: bool> {
    axes: [[*const T; 3]; 2],
    strides: [usize; 2],
    factor: f64,
}

impl<T: Float, const IN_FOURS: bool, const SHIFTED: bool> Source<T, IN_FOURS, SHIFTED> {
    #[inline(always)]
    fn address(self, field: usize, axis: usize, index: usize) -> *const T {
        self.axes.at(field).at(axis).wrapping_add(if SHIFTED {
            index.wrapping_mul(self.strides.at(field))
        } else {
            index
        })
    }

    /// # Safety
    /// The values at the index can be read.
    #[inline(always)]
    unsafe fn values(self, field: usize, index: usize) -> [f64; 4] {
        let [x, y, z] = each!(axis => self.address(field, axis, index));
        widened(unsafe { if IN_FOURS { *x.cast() } else { [*x, *y, *z, T::ZERO] } })
    }

    /// A point in a type that holds it exactly, and a fourth value that means nothing. Its safety is that of `values`.
    #[inline(always)]
    unsafe fn point<U: Float>(self, index: usize) -> [U; 4] {
        let [mut x, mut y, mut z, mut w] = unsafe { self.values(0, index) };
        if SHIFTED {
            // Rounded as one element's are.
            let ([dx, dy, dz, dw], factor) = (unsafe { self.values(1, index) }, self.factor);
            [x, y, z, w] = [x + dx * factor, y + dy * factor, z + dz * factor, w + dw * factor];
        }
        [U::narrow(x), U::narrow(y), U::narrow(z), U::narrow(w)]
    }

    #[inline(always)]
    fn ask(self, index: usize, is_near: bool) {
        for field in 0..1 + usize::from(SHIFTED) {
            for axis in 0..if IN_FOURS { 1 } else { 3 } {
                prefetch_at(self.address(field, axis, index), is_near);
            }
        }
    }

    /// Takes one node's share of the hints.
    ///
    /// # Safety
    /// `words` holds one for each lane.
    #[inline(always)]
    unsafe fn look_ahead<const SLAB: usize>(self, hints: &mut Hints, words: &mut *const u32, lanes: usize) {
        // Numbers of 64 bits take a cache line for every eight lanes.
        for line in 0..lanes.div_ceil(8) {
            prefetch_at(words.wrapping_add(hints.ahead + 16 * line), true);
        }
        let count = 3 + usize::from(SHIFTED);
        for &k in SAMPLES.iter().take(count).filter(|&&k| k < lanes) {
            let word = unsafe { *words.add(k) } as usize;
            self.ask(if SHIFTED { word } else { word.wrapping_mul(hints.scale) }.wrapping_add(hints.offset), true);
        }
        if IN_FOURS || SLAB == LONG {
            self.ask(hints.swept, false);
        }
        (*words, hints.swept) = (words.wrapping_add(hints.step), hints.swept.wrapping_add(hints.pace));
    }
}

impl<'a, V: Loadable> Gather<'a, V> {
    /// It has no batches.
    pub const EMPTY: Self = Self {
        axes: [[core::ptr::null(); 3]; 2],
        strides: [0; 2],
        factor: 0.0,
        indices: &[],
        count: 0,
        positions: &[],
        hints: Hints { words: &[], step: 0, scale: 0, offset: 0, ahead: 0, swept: 0, pace: 0 },
        read: |_, _, _| {},
    };

    /// `None` if a point lies beyond its arrays. Without shifts the indices must have been multiplied by the stride, which
    /// with them may differ.
    #[inline(always)]
    pub fn new<T: Float>(
        points: Strided<'a, T>,
        shifts: Option<(Strided<'a, T>, f64)>,
        (indices, count): (Indices<'a>, usize),
        positions: Positions<'a>,
        hints: Hints<'a>,
    ) -> Option<Self> {
        let positions = positions.values();
        let (other, factor) = shifts.unwrap_or((points, 0.0));
        let strides = if shifts.is_some() { [points.stride, other.stride] } else { [1; 2] };
        let [last, other_last] = strides.map(|stride| (indices.greatest() as usize).checked_mul(stride));
        let covers = |in_fours| points.covers(last, in_fours) && other.covers(other_last, in_fours);
        macro_rules! way {
            ($exact:ty, $in_fours:literal, $shifted:literal) => {
                match positions.len() {
                    ..=SHORT => V::compiled::<_, _, Way<T, $exact, $in_fours, $shifted, SHORT>>(),
                    _ => V::compiled::<_, _, Way<T, $exact, $in_fours, $shifted, LONG>>(),
                }
            };
        }
        let read = match shifts {
            None if covers(true) => way!(T, true, false),
            // A small processor would rather have the flash.
            _ if usize::BITS < 64 => return None,
            Some(_) if covers(true) => way!(f64, true, true),
            None if covers(false) => way!(T, false, false),
            Some(_) if const { size_of::<T>() == 8 } && covers(false) => way!(f64, false, true),
            _ => return None,
        };
        let axes = [each!(c => points.axes[c].as_ptr().cast()), each!(c => other.axes[c].as_ptr().cast())];
        let is_whole = indices.values().len() >= listing_len(positions.len(), count);
        let hinted = (count / V::WIDTH * positions.len()).checked_mul(hints.step)?;
        let has_hints = hints.step >= V::WIDTH && hints.words.len() >= hinted;
        (is_whole && has_hints && !positions.is_empty()).then_some(Self {
            axes,
            strides,
            factor,
            indices: indices.values(),
            count,
            positions,
            hints,
            read,
        })
    }

    /// Writes each node of a batch. Rough lanes get each less the first, which they leave as it is.
    #[inline(always)]
    pub fn read(&self, batch: usize, out: &mut [Vector<V>]) -> bool {
        let exists = batch < self.count / V::WIDTH && out.len() == self.positions.len();
        if exists {
            // SAFETY: just checked.
            unsafe { (self.read)(self, batch, out.as_mut_ptr()) };
        }
        exists
    }
}

impl<V: Loadable, T: Float, U: Float, const IN_FOURS: bool, const SHIFTED: bool, const SLAB: usize>
    Routine<Gather<'_, V>, Vector<V>> for Way<T, U, IN_FOURS, SHIFTED, SLAB>
{
    #[inline(always)]
    unsafe fn call(gather: &Gather<V>, batch: usize, out: *mut Vector<V>) {
        let Gather { axes: [points, shifts], strides, factor, indices, count, positions, mut hints, .. } = *gather;
        let axes = [each!(c => points[c].cast()), each!(c => shifts[c].cast())];
        let source = Source::<T, IN_FOURS, SHIFTED> { axes, strides, factor };
        let first_node = batch * positions.len();
        let mut words = hints.words.as_ptr().wrapping_add(first_node * hints.step);
        hints.swept = hints.swept.wrapping_add(hints.pace.wrapping_mul(first_node));
        let lanes = indices.as_ptr().wrapping_add(batch * V::WIDTH * SLAB);
        // SAFETY: `new` found the slabs and the hints of every batch to be there, and at least one node.
        unsafe {
            let column = identity(
                #[inline(always)]
                |node: usize| {
                    let position = usize::from(*positions.get_unchecked(node));
                    let indices = lanes.add(if SLAB == SHORT {
                        position
                    } else {
                        position / SLAB * SLAB * (count - 1) + position
                    });
                    let point = identity(
                        #[inline(always)]
                        move |lane: usize| source.point::<U>(*indices.add(SLAB * (lane % V::WIDTH)) as usize),
                    );
                    // Six loads for each lane would take much code for a rare layout, so that goes through memory.
                    let mut staged = [MaybeUninit::uninit(); 16];
                    if SHIFTED && !IN_FOURS {
                        for (lane, staged) in staged.iter_mut().enumerate().take(core::hint::black_box(V::WIDTH)) {
                            staged.write(point(lane));
                        }
                    }
                    identity(
                        #[inline(always)]
                        move |lane: usize| {
                            if SHIFTED && !IN_FOURS { staged[lane % V::WIDTH].assume_init() } else { point(lane) }
                        },
                    )
                },
            );
            let origins = V::origins(column(0));
            if V::IS_ROUGH {
                source.look_ahead::<SLAB>(&mut hints, &mut words, V::WIDTH);
            }
            for node in usize::from(V::IS_ROUGH)..positions.len() {
                // One lane spends so long on its arithmetic that the processor looks far enough ahead by itself.
                if !V::IS_SCALAR {
                    source.look_ahead::<SLAB>(&mut hints, &mut words, V::WIDTH);
                }
                *out.add(node) = V::transpose(column(node), &origins);
            }
        }
    }
}
