//! Eight boxes against one, with their ends as numbers of 15 bits.

/// For each axis, one end of each of eight boxes, low byte first.
pub type Ends = [[u8; 16]; 3];

/// A bit for each box that meets the one from `least` to `most`.
#[cfg(x86_lanes)]
#[allow(unsafe_code)]
#[inline(always)]
pub fn boxes_that_meet([lows, highs]: &[Ends; 2], [least, most]: [[u16; 3]; 2]) -> u32 {
    use core::arch::x86_64::*;
    // SAFETY: every x86-64 has SSE2.
    unsafe {
        let mut apart = _mm_setzero_si128();
        for axis in 0..3 {
            let (lows, highs) =
                (_mm_loadu_si128(lows[axis].as_ptr().cast()), _mm_loadu_si128(highs[axis].as_ptr().cast()));
            apart = _mm_or_si128(apart, _mm_cmpgt_epi16(lows, _mm_set1_epi16(most[axis] as i16)));
            apart = _mm_or_si128(apart, _mm_cmpgt_epi16(_mm_set1_epi16(least[axis] as i16), highs));
        }
        u32::from(!_mm_movemask_epi8(_mm_packs_epi16(apart, apart)) as u8)
    }
}

#[cfg(not(x86_lanes))]
pub use in_words as boxes_that_meet;

/// The same with four boxes to a word. A top bit survives a subtraction if the rest need not borrow it.
#[cfg(any(test, not(x86_lanes)))]
#[inline(always)]
pub fn in_words([lows, highs]: &[Ends; 2], [least, most]: [[u16; 3]; 2]) -> u32 {
    const ONES: u64 = 0x0001_0001_0001_0001;
    const TOPS: u64 = ONES << 15;
    let mut meet = [TOPS; 2];
    for axis in 0..3 {
        let (least, most) = (u64::from(least[axis]) * ONES, u64::from(most[axis]) * ONES);
        for ((meet, &lows), &highs) in meet.iter_mut().zip(lows[axis].as_chunks().0).zip(highs[axis].as_chunks().0) {
            *meet &= (most | TOPS).wrapping_sub(u64::from_le_bytes(lows));
            *meet &= (u64::from_le_bytes(highs) | TOPS).wrapping_sub(least);
        }
    }
    // The product gathers the eight bits into one byte.
    ((meet[0] >> 15 | meet[1] >> 11).wrapping_mul(0x0001_0002_0004_0008) >> 48) as u32
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::Random;

    #[test]
    fn both_ways_compare_the_ends() {
        let mut random = Random(170);
        for _ in 0..2000 {
            let mut end = |high: usize| [0, 1, 2, 0x4000, 0x7ffe, 0x7fff][random.below(4) + 2 * high];
            let own = [0, 1].map(|high| [0; 3].map(|_| end(high)));
            let boxes: [[[u16; 8]; 3]; 2] = [0, 1].map(|high| [0; 3].map(|_| [0; 8].map(|_| end(high))));
            let meets = |k: usize| (0..3).all(|a| boxes[0][a][k] <= own[1][a] && own[0][a] <= boxes[1][a][k]);
            let expected = (0..8).map(|k| u32::from(meets(k)) << k).sum();
            let bytes = boxes.map(|side| side.map(|ends| bytemuck::cast(ends.map(u16::to_le_bytes))));
            assert_eq!([boxes_that_meet(&bytes, own), in_words(&bytes, own)], [expected; 2]);
        }
    }
}
