//! Writing the verdicts of a batch, and finding those that are still open.

use crate::Verdict;
use crate::math::{Lanes, Row};
use crate::mesh::groups::CHUNK;
use crate::validity::filters::Proved;

/// The places of the undecided elements, found without a branch for each element.
#[inline]
pub fn undecided(verdicts: &[Verdict]) -> impl Iterator<Item = usize> + Clone + use<> {
    let mut flags = [[0u8; 8]; CHUNK / 8];
    for (flag, &verdict) in flags.as_flattened_mut().iter_mut().zip(verdicts) {
        *flag = u8::from(verdict == Verdict::Undecided);
    }
    let mut words = [0u64; CHUNK.div_ceil(64)];
    for (k, bytes) in flags.into_iter().enumerate() {
        // The product gathers the lowest bit of each byte into the highest byte.
        *words.at_mut(k / 8) |= u64::from_le_bytes(bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56 << (k % 8 * 8);
    }
    words.into_iter().enumerate().flat_map(|(k, word)| {
        let without_lowest = |&bits: &u64| Some(bits & bits.wrapping_sub(1));
        let words = core::iter::successors(Some(word), without_lowest).take_while(|&bits| bits != 0);
        words.map(move |bits| 64 * k + bits.trailing_zeros() as usize)
    })
}

/// Writes the verdicts of one batch, and returns how many are settled.
#[inline(always)]
pub fn mark<V: Lanes>(verdicts: &mut [Verdict], Proved { valid, tangled, mirrored }: Proved) -> usize {
    const BY_CHOICE: &[Verdict; 4] = &[Verdict::Undecided, Verdict::Valid, Verdict::Tangled, Verdict::Mirrored];
    // In one lane the branch would be a coin toss on a rough mesh.
    if !V::IS_SCALAR
        && valid == V::ALL
        && let Some(whole) = verdicts.get_mut(..V::WIDTH)
    {
        whole.fill(Verdict::Valid);
        return V::WIDTH;
    }
    let (low, high) = (valid | mirrored, tangled | mirrored);
    for (shift, verdicts) in (0..V::WIDTH).step_by(8).zip(verdicts.chunks_mut(8)) {
        let choices = spread(low >> shift) + 2 * spread(high >> shift);
        for (verdict, choice) in verdicts.iter_mut().zip(choices.to_le_bytes()) {
            *verdict = BY_CHOICE[usize::from(choice & 3)];
        }
    }
    ((low | high) & ((1 << verdicts.len().min(V::WIDTH)) - 1)).count_ones() as usize
}

/// Moves each of the low eight bits into a byte of its own.
#[inline(always)]
fn spread(lanes: u32) -> u64 {
    let copies = (u64::from(lanes as u8) * 0x0101_0101_0101_0101) & 0x8040_2010_0804_0201;
    (copies + 0x7f7f_7f7f_7f7f_7f7f) >> 7 & 0x0101_0101_0101_0101
}
