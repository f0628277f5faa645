//! How often a state was measured, or how likely it is.

use moqa_engine::base::text::{quoted, rounded};
use moqa_engine::base::{Result, limits, refuse};

/// Probabilities become counts out of this many.
const RESOLUTION: f64 = 1e8;

/// A state without a count was measured once.
pub fn weight(text: Option<&str>) -> Result<f64> {
    let Some(text) = text else { return Ok(1.0) };
    match text.parse::<f64>() {
        Ok(weight) if weight < 0.0 => {
            refuse!("the count {} is negative; give how often the state was measured", quoted(text))
        }
        Ok(weight) if weight > 1.0 && text.ends_with(".000") => {
            refuse!("the count {} may have a separator of thousands; write it with digits alone", quoted(text))
        }
        Ok(weight) if weight > 1.0 && weight.fract() > 0.0 => refuse!(
            "{} is neither a whole number nor a probability; give how often the state was measured",
            quoted(text)
        ),
        Ok(weight) if weight.is_finite() => limits::check_shots(weight).map(|()| weight),
        _ => refuse!("{} is not a count; give a whole number such as 12", quoted(text)),
    }
}

/// What a first pass over the weights finds.
#[derive(Default)]
pub struct Weights {
    total: f64,
    pub are_probabilities: bool,
}

impl Weights {
    pub fn add(&mut self, weight: f64) {
        self.total += weight;
        self.are_probabilities |= weight.fract() > 0.0;
    }

    /// A device may leave out its rarest states, and round the others.
    pub fn check(&self) -> Result<()> {
        if self.are_probabilities && !(0.9..=1.01).contains(&self.total) {
            refuse!(
                "the probabilities add up to {}; give all of them, or counts that are whole numbers",
                rounded(self.total, 4)
            );
        }
        Ok(())
    }

    pub fn count(&self, weight: f64) -> u32 {
        if self.are_probabilities && weight > 0.0 {
            (weight * RESOLUTION).round().max(1.0) as u32
        } else {
            weight as u32
        }
    }
}
