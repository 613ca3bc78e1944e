//! Writing the verdicts of a batch, and finding those that are still open.

use crate::Verdict;
use crate::math::{Lanes, Row, Slice, count};
use crate::validity::filters::Proved;
use core::cell::Cell;

/// A lane's verdict, by a low bit that says valid or mirrored and a high one that says tangled or mirrored.
const BY_BITS: [Verdict; 4] = [Verdict::Undecided, Verdict::Valid, Verdict::Tangled, Verdict::Mirrored];

/// The same for four lanes at once, with their low bits in the low nibble.
static BY_NIBBLES: [[Verdict; 4]; 256] = {
    let mut table = [BY_BITS; 256];
    count!(bits in 0, 256 => count!(lane in 0, 4 => table[bits][lane] = BY_BITS[bits >> lane & 1 | bits >> (lane + 3) & 2]));
    table
};

/// The undecided elements and their places, found without a branch for each element.
#[inline]
pub fn undecided(verdicts: &mut [Verdict]) -> impl Iterator<Item = (usize, &Cell<Verdict>)> {
    Cell::from_mut(verdicts).as_slice_of_cells().chunks(64).enumerate().flat_map(|(k, block)| {
        let mut flags = [[0u8; 8]; 8];
        for (flag, verdict) in flags.as_flattened_mut().iter_mut().zip(block) {
            *flag = u8::from(verdict.get() == Verdict::Undecided);
        }
        // The product gathers the lowest bit of each byte into the highest byte.
        let bits = |bytes: &[u8; 8]| u64::from_le_bytes(*bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56;
        let word = flags.iter().rev().fold(0, |word, bytes| word << 8 | bits(bytes));
        let words = core::iter::successors(Some(word), |&word| Some(word & word.wrapping_sub(1)));
        words.map(|word| word.trailing_zeros() as usize).map_while(move |j| Some((64 * k + j, block.get(j)?)))
    })
}

/// Writes the verdicts of one batch, and returns how many are settled.
#[inline(always)]
pub fn mark<V: Lanes>(verdicts: &mut [Verdict], Proved { valid, tangled, mirrored }: Proved) -> usize {
    // In one lane the branch would be a coin toss on a rough mesh.
    if !V::IS_SCALAR
        && valid == V::ALL
        && let Some(whole) = verdicts.get_mut(..V::WIDTH)
    {
        whole.fill(Verdict::Valid);
        return V::WIDTH;
    }
    let (low, high) = (valid | mirrored, tangled | mirrored);
    let len = verdicts.len().min(V::WIDTH);
    match verdicts {
        [only, ..] if V::IS_SCALAR => *only = BY_BITS.at((low & 1 | (high & 1) << 1) as usize),
        _ => mark_each(verdicts.part_mut(0, len), low as usize, high as usize),
    }
    ((low | high) & ((1 << len) - 1)).count_ones() as usize
}

#[inline(never)]
fn mark_each(verdicts: &mut [Verdict], low: usize, high: usize) {
    let (fours, rest) = verdicts.as_chunks_mut();
    for (k, four) in fours.iter_mut().enumerate() {
        *four = BY_NIBBLES.at(low >> (4 * k) & 15 | (high >> (4 * k) & 15) << 4);
    }
    for (lane, verdict) in (4 * fours.len()..).zip(rest) {
        *verdict = BY_BITS.at(low >> lane & 1 | (high >> lane & 1) << 1);
    }
}
