//! Arithmetic that gives the same bits natively and in WebAssembly.

use std::ops::{Add, Sub};
use wide::f64x2;

/// The largest relative error of one rounded operation.
pub const ROUNDOFF: f64 = f64::EPSILON / 2.0;

/// `f64::powi` leaves its rounding to the platform.
#[inline(always)]
pub fn power(mut base: f64, mut exponent: u32) -> f64 {
    let mut result = 1.0;
    loop {
        if exponent & 1 == 1 {
            result *= base;
        }
        exponent >>= 1;
        if exponent == 0 {
            return result;
        }
        base *= base;
    }
}

/// Undoes the root of [`p_norm`].
pub fn signed_power(root: f64, p: u32) -> f64 {
    power(root.abs(), p).copysign(root)
}

pub fn signed_root(value: f64, p: u32) -> f64 {
    libm::pow(value.abs(), 1.0 / f64::from(p)).copysign(value)
}

/// The p-th root of `Σ (value + shift)^p`, with the sum's sign. Scaled, so no power overflows.
pub fn p_norm(values: &[f64], shift: f64, p: u32) -> f64 {
    let scale = values.iter().fold(0.0, |largest, value| larger(largest, (value + shift).abs()));
    if scale == 0.0 {
        return 0.0;
    }
    let sum: f64 = values.iter().map(|value| power((value + shift) / scale, p)).sum();
    scale * signed_root(sum, p)
}

/// `C(n, k)`: exact while it fits 53 bits, infinite past the range of a double.
pub fn binomial(n: usize, k: usize) -> f64 {
    if k > n {
        return 0.0;
    }
    (0..k.min(n - k)).fold(1.0, |product, i| (product * (n - i) as f64 / (i + 1) as f64).round())
}

/// Faster than `f64::max`, which handles NaN; that never reaches the hot loops.
#[inline]
pub fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline]
pub fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline]
pub fn largest(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::NEG_INFINITY, larger)
}

pub fn smallest(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::INFINITY, smaller)
}

/// A stable sort from the lowest value up. All callers share one copy of the sorting code, which keeps the page small.
pub fn sort_by_value<T>(items: &mut [T], value: impl Fn(&T) -> f64) {
    for (place, source) in sorting_swaps(items.iter().map(value).collect()).into_iter().enumerate() {
        items.swap(place, source);
    }
}

/// For each place in turn, the one to swap it with.
fn sorting_swaps(values: Vec<f64>) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..values.len()).collect();
    sources.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    for place in 0..sources.len() {
        // An earlier swap has moved that item on.
        while sources[place] < place {
            sources[place] = sources[sources[place]];
        }
    }
    sources
}

/// The mean of some sizes, each counted as at most four times the one at the ninth decile, so that a few huge ones do not
/// set it. It is 0 for none.
pub fn robust_mean(mut sizes: Vec<f64>) -> f64 {
    sizes.sort_by(f64::total_cmp);
    let cap = sizes.get(9 * sizes.len().saturating_sub(1) / 10).map_or(0.0, |decile| 4.0 * decile);
    sizes.iter().map(|size| size.min(cap)).sum::<f64>() / sizes.len().max(1) as f64
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_lanes, a_rest), (b_lanes, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a_lanes.iter().zip(b_lanes) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// `y += factor · x`, over the shorter of the two.
#[inline]
pub fn add_scaled(y: &mut [f64], factor: f64, x: &[f64]) {
    for (y, x) in y.iter_mut().zip(x) {
        *y += factor * x;
    }
}

/// The unnormalised Walsh–Hadamard transform: coefficients by mask become values by state.
pub fn hadamard<T: Copy + Add<Output = T> + Sub<Output = T>>(values: &mut [T]) {
    for bit in 0..values.len().ilog2() {
        for group in values.chunks_exact_mut(2 << bit) {
            let (up, down) = group.split_at_mut(1 << bit);
            up.iter_mut().zip(down).for_each(|(up, down)| (*up, *down) = (*up + *down, *up - *down));
        }
    }
}

/// The smallest absolute value of a list, in half the time of its [`Magnitudes`].
#[inline(never)]
pub fn min_abs(values: &[f64]) -> f64 {
    let (groups, rest) = values.as_chunks::<8>();
    let mut least = [f64x2::splat(f64::INFINITY); 4];
    for pairs in groups.iter().map(|group| group.as_chunks::<2>().0) {
        least = std::array::from_fn(|k| least[k].fast_min(f64x2::from_array(pairs[k]).abs()));
    }
    smaller(smallest(least.map(f64x2::to_array).as_flattened()), Magnitudes::of(rest).least)
}

/// The extremes and the sum of the absolute values of a list.
#[derive(Clone, Copy, Debug)]
pub struct Magnitudes {
    pub least: f64,
    pub most: f64,
    pub total: f64,
}

impl Magnitudes {
    #[inline(never)]
    pub fn of(values: &[f64]) -> Self {
        let (mut least, mut most, mut total) = ([f64x2::splat(f64::INFINITY); 2], [f64x2::ZERO; 2], [f64x2::ZERO; 2]);
        let (quads, rest) = values.as_chunks::<4>();
        for &[a, b, c, d] in quads {
            for (lane, pair) in [[a, b], [c, d]].into_iter().enumerate() {
                let size = f64x2::from_array(pair).abs();
                least[lane] = least[lane].fast_min(size);
                most[lane] = most[lane].fast_max(size);
                total[lane] += size;
            }
        }
        let start = Self {
            least: smallest(&least[0].fast_min(least[1]).to_array()),
            most: largest(&most[0].fast_max(most[1]).to_array()),
            total: (total[0] + total[1]).reduce_add(),
        };
        rest.iter().map(|value| value.abs()).fold(start, |all, size| Self {
            least: smaller(all.least, size),
            most: larger(all.most, size),
            total: all.total + size,
        })
    }
}

/// A compensated (Neumaier) sum, whose error does not grow with the number of summands.
#[derive(Clone, Copy, Default)]
pub struct CompensatedSum {
    sum: f64,
    compensation: f64,
}

impl CompensatedSum {
    pub fn add(&mut self, value: f64) {
        let next = self.sum + value;
        self.compensation +=
            if self.sum.abs() >= value.abs() { (self.sum - next) + value } else { (value - next) + self.sum };
        self.sum = next;
    }

    pub fn value(self) -> f64 {
        self.sum + self.compensation
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sorting_by_value_is_a_stable_sort() {
        for count in 0..60_u32 {
            let mut items: Vec<(u32, u32)> = (0..count).map(|k| ((k * k * 7 + count) % 11, k)).collect();
            let mut plain = items.clone();
            plain.sort_by_key(|item| item.0);
            sort_by_value(&mut items, |item| item.0.into());
            assert_eq!(items, plain);
        }
    }

    #[test]
    fn binomials_are_exact() {
        assert_eq!(binomial(40, 6), 3_838_380.0);
        assert_eq!(binomial(2048, 4), 730_862_190_080.0);
        assert_eq!(binomial(3, 4), 0.0);
        assert_eq!(binomial(2048, 1024), f64::INFINITY);
    }

    #[test]
    fn norms_survive_large_powers_and_keep_their_sign() {
        assert!((p_norm(&[2.0, 3.0], 1.0, 2) - 5.0).abs() < 1e-14);
        assert_eq!(p_norm(&[1e90, 1.0], 0.0, 1000), 1e90);
        assert_eq!(p_norm(&[-2.0, 0.0], 0.0, 3), -2.0);
    }

    #[test]
    fn magnitudes_cover_the_lanes_and_the_rest() {
        let found = Magnitudes::of(&[3.0, -9.0, 2.0, 4.0, -0.5]);
        assert_eq!((found.least, found.most, found.total), (0.5, 9.0, 18.5));
    }

    #[test]
    fn the_least_size_is_found_in_any_place() {
        for place in 0..19 {
            let values: Vec<f64> = (0..19).map(|k| if k == place { -0.5 } else { [-3.0, 2.0][k % 2] }).collect();
            assert_eq!(min_abs(&values), 0.5);
        }
    }
}
