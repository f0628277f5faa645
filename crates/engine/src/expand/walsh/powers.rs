//! One block of the table of `h_(p)`, summed over the objectives in registers.

use super::transform;
use crate::ising::SumOfPowers;
use crate::ising::table::{Block, SimdValues};
use std::array::from_fn;
use wide::f64x2;

/// [`transform::append`] for one block of each objective. The usual powers have loops of their own, which give
/// the same bits.
pub fn append(spectrum: &mut Vec<SimdValues>, factor: f64, blocks: &[Block], powers: SumOfPowers) -> f64 {
    match powers.p {
        2 => append_unrolled::<2>(spectrum, factor, blocks, powers),
        3 => append_unrolled::<3>(spectrum, factor, blocks, powers),
        4 => append_unrolled::<4>(spectrum, factor, blocks, powers),
        5 => append_unrolled::<5>(spectrum, factor, blocks, powers),
        p => transform::append(spectrum, factor, |index| {
            blocks.iter().fold(SimdValues::default(), |sums, block| {
                let powers: SimdValues = raised(from_fn(block.group(index)), p);
                from_fn(|pair| sums[pair] + powers[pair])
            })
        }),
    }
}

fn append_unrolled<const P: u32>(
    spectrum: &mut Vec<SimdValues>,
    factor: f64,
    blocks: &[Block],
    powers: SumOfPowers,
) -> f64 {
    let raise = |values: f64x2| raised([values], P)[0];
    if let [side, image] = blocks
        && powers.objectives.is_one_mirror_pair()
    {
        return transform::append(spectrum, factor, |index| {
            let (direct, mirrored) = (side.group(index), image.group_with(index, side));
            from_fn(|pair| raise(direct(pair)) + raise(mirrored(pair)))
        });
    }
    transform::append(spectrum, factor, |index| {
        let first = blocks[0].group(index);
        blocks[1..].iter().fold(from_fn(|pair| raise(first(pair))), |sums: SimdValues, block| {
            let values = block.group(index);
            from_fn(|pair| sums[pair] + raise(values(pair)))
        })
    })
}

#[inline(always)]
fn raised<const PAIRS: usize>(values: [f64x2; PAIRS], p: u32) -> [f64x2; PAIRS] {
    (0..p.ilog2()).rev().fold(values, |powers, bit| {
        let squares = powers.map(|power| power * power);
        if p >> bit & 1 == 1 { from_fn(|k| squares[k] * values[k]) } else { squares }
    })
}
