//! Running filters in turn, each on what those before it left open, packed together so as to fill the lanes.

use crate::Verdict;
use crate::math::{Lanes, Row};
use crate::mesh::groups::CHUNK;
use crate::validity::filters::Proved;

/// Dominance, the rounded coefficients and the coefficients.
pub const FILTERS: usize = 3;

/// A filter that suits the mesh poorly only wastes time, so after a poor yield it sits out this many groups.
const RESTS: u8 = 31;

/// Runs the filter with this number on the elements at some starts, and says how many it left `Undecided`.
type Passes<'a> = &'a dyn Fn(usize, &[usize], &mut [Verdict]) -> usize;

/// How many more groups each filter but the last will sit out.
#[derive(Default)]
pub struct Cascade([u8; FILTERS]);

impl Cascade {
    /// Runs the filters that `suit` the kind, of which the last always does, and says whether any element is left.
    #[inline(never)]
    pub fn run(&mut self, suit: [bool; FILTERS], starts: &[usize], verdicts: &mut [Verdict], pass: Passes) -> bool {
        let first = self.next_awake(suit, 0);
        let left = pass(first, starts, verdicts);
        self.rate(first, starts.len(), left);
        left > 0 && (first + 1 == FILTERS || self.run_on_rest(suit, first, starts, verdicts, pass))
    }

    fn next_awake(&mut self, suit: [bool; FILTERS], from: usize) -> usize {
        for (filter, rests) in self.0.iter_mut().enumerate().take(FILTERS - 1).skip(from).filter(|&(k, _)| suit.at(k)) {
            match rests.checked_sub(1) {
                Some(fewer) => *rests = fewer,
                None => return filter,
            }
        }
        FILTERS - 1
    }

    fn rate(&mut self, filter: usize, given: usize, left: usize) {
        *self.0.at_mut(filter) = if 2 * left > given { RESTS } else { 0 };
    }

    #[inline(never)]
    fn run_on_rest(
        &mut self,
        suit: [bool; FILTERS],
        mut last: usize,
        starts: &[usize],
        verdicts: &mut [Verdict],
        pass: Passes,
    ) -> bool {
        let (mut rest, mut slots, mut found) = ([0; CHUNK], [0; CHUNK], [Verdict::Undecided; CHUNK]);
        for _ in 1..FILTERS {
            let mut count = 0;
            for slot in undecided(verdicts) {
                (*rest.at_mut(count), *slots.at_mut(count)) = (starts.get(slot).copied().unwrap_or(0), slot as u8);
                count += 1;
            }
            let count = count.min(CHUNK);
            last = self.next_awake(suit, last + 1);
            let left = pass(last, &rest[..count], &mut found[..count]);
            self.rate(last, count, left);
            for (&slot, &verdict) in slots[..count].iter().zip(&found) {
                verdicts.get_mut(usize::from(slot)).into_iter().for_each(|out| *out = verdict);
            }
            if left == 0 || last + 1 == FILTERS {
                return left > 0;
            }
        }
        true
    }
}

/// The places of the undecided elements, found without a branch for each element.
#[inline]
pub fn undecided(verdicts: &[Verdict]) -> impl Iterator<Item = usize> + use<> {
    let mut flags = [[0u8; 8]; CHUNK / 8];
    for (flag, &verdict) in flags.as_flattened_mut().iter_mut().zip(verdicts) {
        *flag = u8::from(verdict == Verdict::Undecided);
    }
    let mut words = [0u64; CHUNK.div_ceil(64)];
    for (k, bytes) in flags.into_iter().enumerate() {
        *words.at_mut(k / 8) |= u64::from_le_bytes(bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56 << (k % 8 * 8);
    }
    words.into_iter().enumerate().flat_map(|(k, word)| {
        let without_lowest = |&bits: &u64| Some(bits & bits.wrapping_sub(1));
        let words = core::iter::successors(Some(word), without_lowest).take_while(|&bits| bits != 0);
        words.map(move |bits| 64 * k + bits.trailing_zeros() as usize)
    })
}

/// Writes the verdicts of one batch over `Valid`, and returns how many are undecided.
#[inline(always)]
pub fn mark<V: Lanes>(verdicts: &mut [Verdict], Proved { valid, tangled, mirrored }: Proved) -> usize {
    const BY_CHOICE: &[Verdict; 4] = &[Verdict::Undecided, Verdict::Valid, Verdict::Tangled, Verdict::Mirrored];
    if valid == V::ALL {
        return 0;
    }
    let (low, high) = (valid | mirrored, tangled | mirrored);
    for (shift, verdicts) in (0..V::WIDTH).step_by(8).zip(verdicts.chunks_mut(8)) {
        let choices = spread(low >> shift) + 2 * spread(high >> shift);
        for (verdict, choice) in verdicts.iter_mut().zip(choices.to_le_bytes()) {
            *verdict = BY_CHOICE[usize::from(choice & 3)];
        }
    }
    (!(low | high) & ((1 << verdicts.len().min(V::WIDTH)) - 1)).count_ones() as usize
}

/// Moves each of the low eight bits into a byte of its own.
#[inline(always)]
fn spread(lanes: u32) -> u64 {
    let copies = (u64::from(lanes as u8) * 0x0101_0101_0101_0101) & 0x8040_2010_0804_0201;
    (copies + 0x7f7f_7f7f_7f7f_7f7f) >> 7 & 0x0101_0101_0101_0101
}
