//! The loops over a state vector. An amplitude is one SIMD value, with its real part first.
//!
//! The vector is kept in a basis in which a rotation about X is a real matrix: the amplitude of each state is multiplied
//! by i for each of its bits that is 1. That changes no probability, and lets both parts take the same arithmetic.

use crate::base::math::dot;
use std::f64::consts::TAU;
use std::sync::LazyLock;
use wide::f64x2;

pub type Amplitude = f64x2;

/// So many amplitudes stay in the processor's fastest cache.
const CACHED_AMPLITUDES: usize = 1 << 9;
const TABLE_ANGLES: usize = 1024;
/// Adding this rounds a double to a whole number, which its lowest bits then hold.
const ROUNDER: f64 = (3_u64 << 51) as f64;
/// A rotation's cosine counts as at least this, so that its tangent stays finite.
const LEAST_COSINE: f64 = 1e-11;

/// The cosine and the sine of evenly spaced angles.
static TABLE: LazyLock<[[f64; 2]; TABLE_ANGLES]> = LazyLock::new(|| {
    std::array::from_fn(|k| {
        let (sin, cos) = libm::sincos(TAU * k as f64 / TABLE_ANGLES as f64);
        [cos, sin]
    })
});

/// A sum with one number for each qubit, times that qubit's spin. It has a table for each half of a state's index.
pub struct SpinSum {
    low: Vec<f64>,
    high: Vec<f64>,
}

impl SpinSum {
    pub fn new(weights: &[f64]) -> Self {
        let table = |weights: &[f64]| {
            let doubled = |sums: Vec<f64>, weight: &f64| {
                [*weight, -weight].iter().flat_map(|term| sums.iter().map(move |sum| sum + term)).collect()
            };
            weights.iter().fold(vec![0.0], doubled)
        };
        let (low, high) = weights.split_at(weights.len().div_ceil(2));
        Self { low: table(low), high: table(high) }
    }
}

/// Multiplies each amplitude by `scale · exp(−i·(γ·energy + offset))`.
pub fn turn_phases(vector: &mut [Amplitude], energies: &[f64], gamma: f64, offsets: &SpinSum, scale: f64) {
    let (table, step) = (&*TABLE, TAU / TABLE_ANGLES as f64);
    let rows = vector.chunks_exact_mut(offsets.low.len()).zip(energies.chunks_exact(offsets.low.len()));
    for ((row, energies), &high) in rows.zip(&offsets.high) {
        let pairs = row.as_chunks_mut::<2>().0.iter_mut().zip(energies.as_chunks::<2>().0);
        for ((pair, &energies), &low) in pairs.zip(offsets.low.as_chunks::<2>().0) {
            // The table has the nearest angle, and a short series the rest.
            let angle = f64x2::from_array(energies) * gamma + f64x2::from_array(low) + high;
            let rounded = angle * (1.0 / step) + ROUNDER;
            let rest = angle - (rounded - ROUNDER) * step;
            let square = rest * rest;
            let rest_sin = rest * (scale - square * (scale / 6.0));
            let rest_cos = scale - square * (scale / 2.0 - square * (scale / 24.0));
            let [first, second] = rounded.to_array().map(|number| table[number.to_bits() as usize % TABLE_ANGLES]);
            let [near_cos, near_sin] = transposed([first, second].map(f64x2::from_array));
            let (cos, sin) = (near_cos * rest_cos - near_sin * rest_sin, near_sin * rest_cos + near_cos * rest_sin);
            let [real, imaginary] = transposed(*pair);
            *pair = transposed([cos * real + sin * imaginary, cos * imaginary - sin * real]);
        }
    }
}

#[inline(always)]
fn transposed(rows: [f64x2; 2]) -> [f64x2; 2] {
    let [first, second] = rows.map(f64x2::to_array);
    [f64x2::from_array([first[0], second[0]]), f64x2::from_array([first[1], second[1]])]
}

/// A rotation of each qubit, as its tangent. That takes half the multiplications of a sine and a cosine.
pub struct Rotations {
    tangents: Vec<f64>,
    /// The product of the cosines, which the caller has to multiply the vector by.
    pub scale: f64,
}

impl Rotations {
    /// Each qubit's cosine and sine.
    pub fn new(turns: impl Iterator<Item = [f64; 2]>) -> Self {
        let (cosines, sines): (Vec<f64>, Vec<f64>) =
            turns.map(|[cos, sin]| (cos.abs().max(LEAST_COSINE).copysign(cos), sin)).unzip();
        Self {
            tangents: sines.iter().zip(&cosines).map(|(sin, cos)| sin / cos).collect(),
            scale: cosines.iter().product(),
        }
    }

    pub fn apply(&self, vector: &mut [Amplitude]) {
        sweep(&mut Rotating(vector), 0, &self.tangents);
    }
}

/// Work on every qubit of a vector, in which the qubits may be taken in any order.
trait Sweep {
    /// Takes as many qubits at once as there are weights. The lowest of them has this stride, and `N` is 2 to their number.
    fn qubits<const N: usize>(&mut self, block: std::ops::Range<usize>, stride: usize, weights: &[f64]);
}

/// Finishes each eighth of a block before the three qubits that join them, so that most passes stay in a cache.
fn sweep(work: &mut impl Sweep, start: usize, weights: &[f64]) {
    let (block, mut done) = (start..start + (1 << weights.len()), 0);
    if block.len() > CACHED_AMPLITUDES {
        done = (weights.len() - 1) / 3 * 3;
        block.clone().step_by(1 << done).for_each(|start| sweep(work, start, &weights[..done]));
    }
    for (weights, lowest) in weights[done..].chunks(3).zip((done..).step_by(3)) {
        match weights.len() {
            3 => work.qubits::<8>(block.clone(), 1 << lowest, weights),
            2 => work.qubits::<4>(block.clone(), 1 << lowest, weights),
            _ => work.qubits::<2>(block.clone(), 1 << lowest, weights),
        }
    }
}

/// Calls `visit` with each qubit among `N` states, and each pair of those states that differ in it.
#[inline(always)]
fn for_each_pair<const N: usize>(mut visit: impl FnMut(usize, usize, usize)) {
    for qubit in 0..N.ilog2() as usize {
        for pair in 0..N / 2 {
            let zero = (pair >> qubit << (qubit + 1)) | (pair & ((1 << qubit) - 1));
            visit(qubit, zero, zero | 1 << qubit);
        }
    }
}

fn splat(weights: &[f64]) -> [f64x2; 3] {
    std::array::from_fn(|qubit| f64x2::splat(weights.get(qubit).copied().unwrap_or_default()))
}

struct Rotating<'a>(&'a mut [Amplitude]);

impl Sweep for Rotating<'_> {
    fn qubits<const N: usize>(&mut self, block: std::ops::Range<usize>, stride: usize, tangents: &[f64]) {
        let tangents = splat(tangents);
        let rotate = |group: &mut [Amplitude; N]| {
            for_each_pair::<N>(|qubit, zero, one| {
                let (a, b) = (group[zero], group[one]);
                (group[zero], group[one]) = (a - tangents[qubit] * b, b + tangents[qubit] * a);
            });
        };
        if stride == 1 {
            return self.0[block].as_chunks_mut::<N>().0.iter_mut().for_each(rotate);
        }
        for chunk in self.0[block].chunks_exact_mut(N * stride) {
            let mut parts = chunk.chunks_exact_mut(stride);
            let parts: [&mut [Amplitude]; N] = std::array::from_fn(|_| &mut parts.next().unwrap_or_default()[..stride]);
            #[expect(clippy::needless_range_loop, reason = "`place` indexes each part, and not the list of them")]
            for place in 0..stride {
                let mut group = std::array::from_fn(|part| parts[part][place]);
                rotate(&mut group);
                (0..N).for_each(|part| parts[part][place] = group[part]);
            }
        }
    }
}

/// `Im⟨left|Σ weight·X|right⟩`, with a weight for each qubit.
pub fn flip_overlap(left: &[Amplitude], right: &[Amplitude], weights: &[f64]) -> f64 {
    let mut work = Overlapping { left, right, total: 0.0 };
    sweep(&mut work, 0, weights);
    work.total
}

struct Overlapping<'a> {
    left: &'a [Amplitude],
    right: &'a [Amplitude],
    total: f64,
}

impl Sweep for Overlapping<'_> {
    fn qubits<const N: usize>(&mut self, block: std::ops::Range<usize>, stride: usize, weights: &[f64]) {
        let mut sums = [f64x2::ZERO; 3];
        let mut add = |left: &[Amplitude; N], right: &[Amplitude; N]| {
            let mut own = [f64x2::ZERO; 3];
            for_each_pair::<N>(|qubit, zero, one| own[qubit] += left[one] * right[zero] - left[zero] * right[one]);
            sums = std::array::from_fn(|qubit| sums[qubit] + own[qubit]);
        };
        let [left, right] = [self.left, self.right].map(|vector| &vector[block.clone()]);
        if stride == 1 {
            left.as_chunks().0.iter().zip(right.as_chunks().0).for_each(|(left, right)| add(left, right));
        } else {
            for chunks in left.chunks_exact(N * stride).zip(right.chunks_exact(N * stride)) {
                let [left, right]: [[&[Amplitude]; N]; 2] =
                    [chunks.0, chunks.1].map(|chunk| std::array::from_fn(|part| &chunk[part * stride..][..stride]));
                (0..stride).for_each(|place| add(&left.map(|part| part[place]), &right.map(|part| part[place])));
            }
        }
        self.total += sums.iter().zip(weights).map(|(sum, weight)| sum.reduce_add() * weight).sum::<f64>();
    }
}

/// `Im⟨left|D|right⟩` for the energies as D, and then for each of two sums of spins.
pub fn diagonal_overlaps(left: &[Amplitude], right: &[Amplitude], energies: &[f64], sums: [&SpinSum; 2]) -> [f64; 3] {
    let length = sums[0].low.len();
    let (mut by_column, mut by_row, mut of_energies) = (vec![0.0; length], Vec::new(), f64x2::ZERO);
    for ((left, right), energies) in
        left.chunks_exact(length).zip(right.chunks_exact(length)).zip(energies.chunks_exact(length))
    {
        let mut row = f64x2::ZERO;
        let pairs = left.as_chunks::<2>().0.iter().zip(right.as_chunks::<2>().0).zip(energies.as_chunks::<2>().0);
        for (((&left, &right), &energies), column) in pairs.zip(by_column.as_chunks_mut::<2>().0) {
            let [left, right] = [left, right].map(transposed);
            let overlaps = left[0] * right[1] - left[1] * right[0];
            (row, of_energies) = (row + overlaps, of_energies + overlaps * f64x2::from_array(energies));
            *column = (f64x2::from_array(*column) + overlaps).to_array();
        }
        by_row.push(row.reduce_add());
    }
    let [first, second] = sums.map(|sum| dot(&sum.low, &by_column) + dot(&sum.high, &by_row));
    [of_energies.reduce_add(), first, second]
}
