//! A state's value in the user's own numbers, and when two values tie.

use crate::base::math::{CompensatedSum, ROUNDOFF};

/// A fraction is trusted to this share of its size, so that `0.1 + 0.2` ties with `0.3`.
pub const TIE: f64 = 1e-12;
/// Up to here a double holds every whole number.
pub const WHOLE: f64 = (1_u64 << 53) as f64;

/// A sum, with an allowance on the scale of the numbers that went into it. Whole ones need none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Score {
    pub value: f64,
    pub allowance: f64,
}

impl Score {
    pub fn of(terms: impl IntoIterator<Item = f64>) -> Self {
        let (mut sum, mut allowance) = (CompensatedSum::default(), 0.0);
        for term in terms {
            sum.add(term);
            if term.fract() != 0.0 {
                allowance += TIE * term.abs();
            } else if term.abs() > WHOLE {
                allowance += ROUNDOFF * term.abs();
            }
        }
        Self::rounded(sum.value(), allowance)
    }

    pub fn is_positive(self) -> bool {
        self.value > self.allowance
    }

    /// Lower, and no tie.
    pub fn beats(self, other: Self) -> bool {
        other.value - self.value > self.allowance + other.allowance
    }

    #[must_use]
    pub fn times(self, factor: f64) -> Self {
        Self { value: factor * self.value, allowance: factor.abs() * self.allowance }
    }

    /// The sum so far keeps its own allowance: being huge and not whole does not make it a fraction of the user's.
    #[must_use]
    pub fn plus(self, term: Self) -> Self {
        let (value, allowance) =
            (self.value + term.value, self.allowance + term.allowance + Self::of([term.value]).allowance);
        Self::rounded(value, allowance)
    }

    fn rounded(value: f64, allowance: f64) -> Self {
        let is_rounded = allowance > 0.0 || value.abs() > WHOLE;
        Self { value, allowance: allowance + if is_rounded { 2.0 * ROUNDOFF * value.abs() } else { 0.0 } }
    }

    #[must_use]
    pub fn larger(self, other: Self) -> Self {
        if other.value > self.value { other } else { self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fractions_tie_within_their_rounding_and_whole_numbers_never_do() {
        let ties = |a: &[f64], b: &[f64]| {
            let (a, b) = (Score::of(a.iter().copied()), Score::of(b.iter().copied()));
            !a.beats(b) && !b.beats(a)
        };
        assert!(ties(&[0.1, 0.2], &[0.3]) && ties(&[1e15, 1.0, -1e15], &[1.0]));
        assert!(!ties(&[1e15, 1.0], &[1e15]) && !ties(&[1e15, -1e15, 0.001], &[0.002]));
        let huge = Score::of([-1e13, 0.25]);
        assert!(huge.beats(huge.plus(Score::of([0.5]))));
    }
}
