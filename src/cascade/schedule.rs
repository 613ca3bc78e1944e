//! Running filters in turn, each on what those before it left open, packed together so as to fill the lanes.

use crate::Verdict;
use crate::math::{Lanes, Row, Slice};
use crate::mesh::groups::CHUNK;
use crate::validity::filters::Proved;

/// The filters, in the order in which they run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Dominance,
    Rounded,
    /// It serves every kind, and never sits out.
    Coefficients,
}

pub const STAGES: [Stage; 3] = [Stage::Dominance, Stage::Rounded, Stage::Coefficients];

/// A filter that suits the mesh poorly only wastes time, so after a poor yield it sits out this many groups.
const RESTS: u8 = 31;

/// Runs a stage on the elements at some starts, whose verdicts are `Undecided`, and says how many it settled.
type Passes<'a> = &'a dyn Fn(Stage, &[usize], &mut [Verdict]) -> usize;

/// How many more groups each stage will sit out.
#[derive(Default)]
pub struct Schedule([u8; STAGES.len()]);

impl Schedule {
    /// Runs the stages that are `suited` to the kind, and says whether any element is left.
    #[inline(never)]
    pub fn run(
        &mut self,
        suited: [bool; STAGES.len()],
        starts: &[usize],
        verdicts: &mut [Verdict],
        pass: Passes,
    ) -> bool {
        let first = self.next_awake(suited, 0);
        let settled = pass(first, starts, verdicts);
        self.rate(first, starts.len(), settled);
        settled != starts.len()
            && (first == Stage::Coefficients || self.run_on_rest(suited, first, starts, verdicts, pass))
    }

    fn next_awake(&mut self, suited: [bool; STAGES.len()], from: usize) -> Stage {
        for stage in STAGES.into_iter().skip(from).filter(|&stage| suited.at(stage as usize)) {
            let rests = self.0.at_mut(stage as usize);
            match rests.checked_sub(1) {
                Some(fewer) => *rests = fewer,
                None => return stage,
            }
        }
        Stage::Coefficients
    }

    fn rate(&mut self, stage: Stage, given: usize, settled: usize) {
        *self.0.at_mut(stage as usize) = if 2 * settled < given { RESTS } else { 0 };
    }

    #[inline(never)]
    fn run_on_rest(
        &mut self,
        suited: [bool; STAGES.len()],
        mut last: Stage,
        starts: &[usize],
        verdicts: &mut [Verdict],
        pass: Passes,
    ) -> bool {
        let (mut rest, mut slots) = ([0; CHUNK], [0; CHUNK]);
        for _ in 1..STAGES.len() {
            let mut count = 0;
            for slot in undecided(verdicts) {
                *rest.at_mut(count) = starts.read(slot);
                *slots.at_mut(count) = slot as u8;
                count += 1;
            }
            let count = count.min(CHUNK);
            let mut found = [Verdict::Undecided; CHUNK];
            last = self.next_awake(suited, last as usize + 1);
            let settled = pass(last, &rest[..count], &mut found[..count]);
            self.rate(last, count, settled);
            slots[..count].iter().zip(found).for_each(|(&slot, verdict)| verdicts.write(slot.into(), verdict));
            if settled == count || last == Stage::Coefficients {
                return settled != count;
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
