//! Many random instances → error curves: the paper's Figures 5 to 8, and the reader's own.

mod instance;
mod tally;
#[cfg(test)]
mod tests;

use crate::base::options::option;
pub use tally::{ErrorsAtP, GAP_BINS, Tally};

use crate::base::options::{Configurable, Fields};
use crate::base::text::grouped;
use crate::base::{Named, Result, limits, refuse};
use crate::formulations::moqa::shift::ShiftRule;
use crate::problem::generate::{Family, Generator};
use serde::{Deserialize, Serialize};
use std::ops::{Range, RangeInclusive};
use strum::{IntoStaticStr, VariantArray};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum StudyName {
    #[strum(serialize = "random_m2")]
    RandomM2,
    #[strum(serialize = "random_m8")]
    RandomM8,
    Partition,
    #[strum(serialize = "constrained_k1_g10")]
    K1G10,
    #[strum(serialize = "constrained_k1_g40")]
    K1G40,
    #[strum(serialize = "constrained_k4_g10")]
    K4G10,
    #[strum(serialize = "constrained_k4_g40")]
    K4G40,
    Gap,
    Custom,
}

impl Named for StudyName {
    const WHAT: &str = "study";
}

pub const PAPER_SIZES: [usize; 5] = [4, 8, 12, 16, 20];
pub const PAPER_SAMPLES: u32 = 10_000;

/// Some hundredths of a second.
const BATCH_WORK: f64 = 16_000.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Study {
    pub name: StudyName,
    /// Empty for those of the paper.
    pub sizes: Vec<usize>,
    pub samples: u32,
    pub p_min: u32,
    pub p_max: Option<u32>,
    pub shift: ShiftRule,
    /// Follows the authors' figures where they depart from their text.
    pub as_published: bool,
    /// Its seed counts in every study, its n in none, and the rest in `custom` and `gap`.
    pub generator: Generator,
}

/// Some instances of one size: the unit of work of a thread or a worker.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Batch {
    pub n: usize,
    pub instances: Range<u32>,
}

impl Study {
    pub const fn new(name: StudyName) -> Self {
        let (samples, shift, generator) = (PAPER_SAMPLES, ShiftRule::Spectral, Generator::new(Family::Random, 1));
        Self { name, sizes: Vec::new(), samples, p_min: 1, p_max: None, shift, as_published: false, generator }
    }

    pub fn sizes(&self) -> Vec<usize> {
        match self.name {
            _ if !self.sizes.is_empty() => self.sizes.clone(),
            StudyName::Gap => vec![self.largest_size().min(12)],
            _ => PAPER_SIZES.into_iter().filter(|&n| n <= self.largest_size()).collect(),
        }
    }

    pub fn last_p(&self) -> u32 {
        self.p_max.unwrap_or(if self.name == StudyName::Gap { 10 } else { 20 })
    }

    pub fn powers(&self) -> RangeInclusive<u32> {
        self.p_min..=self.last_p()
    }

    pub fn generator(&self, n: usize) -> Generator {
        let plain = |kind| Generator { seed: self.generator.seed, ..Generator::new(kind, n) };
        let constrained =
            |constraints, penalty| Generator { constraints, penalty: Some(penalty), ..plain(Family::Constrained) };
        match self.name {
            StudyName::RandomM2 => plain(Family::Random),
            StudyName::RandomM8 => Generator { objectives: 8, ..plain(Family::Random) },
            StudyName::Partition => plain(Family::Partition),
            StudyName::K1G10 => constrained(1, 10.0),
            StudyName::K1G40 => constrained(1, 40.0),
            StudyName::K4G10 => constrained(4, 10.0),
            StudyName::K4G40 => constrained(4, 40.0),
            StudyName::Gap | StudyName::Custom => Generator { n, ..self.generator },
        }
    }

    /// Whether some odd p has to take another shift.
    pub fn is_of_even_p(&self) -> bool {
        !self.is_folded() && self.powers().any(|p| self.shift.at(p) != self.shift)
    }

    /// Whether the instances are those of Figure 7, whose loads count by their absolute values.
    pub fn is_folded(&self) -> bool {
        self.as_published && self.generator(1).kind == Family::Partition && !self.generator(1).parts().are_many()
    }

    /// Sizes that no longer fit give way to the largest that does.
    #[must_use]
    pub fn with_parts(mut self, count: usize) -> Self {
        self.generator.parts = Some(count).filter(|&count| count != 2);
        let largest = limits::EXACT_VARIABLES / self.generator.parts().qubits();
        self.sizes.iter_mut().for_each(|n| *n = largest.min(*n));
        self.sizes.sort_unstable();
        self.sizes.dedup();
        self
    }

    /// The largest n of which every instance can be searched exactly.
    fn largest_size(&self) -> usize {
        limits::EXACT_VARIABLES / self.generator(1).qubits()
    }

    pub fn has_constraints(&self) -> bool {
        self.generator(1).kind == Family::Constrained
    }

    /// Theorem 1's line: above this gap ratio, `last_p` is enough.
    pub fn threshold(&self) -> f64 {
        libm::pow(self.generator(1).objective_count() as f64, 1.0 / f64::from(self.last_p())) - 1.0
    }

    /// All batches, each with the index of its size. The sizes advance together, so all curves sharpen at once.
    pub fn batches(&self) -> impl Iterator<Item = (usize, Batch)> + Send + Sync + use<> {
        let (sizes, samples, qubits) = (self.sizes(), self.samples, self.generator(1).qubits());
        let mut started = vec![0; sizes.len()];
        std::iter::from_fn(move || {
            let size = (0..sizes.len()).filter(|&size| started[size] < samples).min_by_key(|&size| started[size])?;
            let length = (BATCH_WORK / work_of(sizes[size] * qubits)).ceil() as u32;
            let instances = started[size]..samples.min(started[size] + length);
            started[size] = instances.end;
            Some((size, Batch { n: sizes[size], instances }))
        })
    }

    /// An estimate of the work behind some tallies, one for each size.
    pub fn work(&self, tallies: &[Tally]) -> f64 {
        self.sizes()
            .into_iter()
            .zip(tallies)
            .map(|(n, tally)| work_of(self.generator(n).qubits()) * f64::from(tally.samples))
            .sum()
    }

    pub fn total_work(&self) -> f64 {
        self.sizes().into_iter().map(|n| work_of(self.generator(n).qubits())).sum::<f64>() * f64::from(self.samples)
    }

    pub fn run(&self, batch: &Batch) -> Result<Tally> {
        let (generator, mut tally) = (self.generator(batch.n), Tally::default());
        for number in batch.instances.clone() {
            let problem = generator.instance((batch.n as u64) << 32 | u64::from(number));
            tally.count(self, &instance::judge(self, &problem.into())?);
        }
        Ok(tally)
    }
}

/// Pruning makes an instance cost about √2 times as much for each qubit more.
fn work_of(n: usize) -> f64 {
    8.0 + libm::exp2(n as f64 / 2.0)
}

impl Configurable for Study {
    fn fields(&mut self) -> Fields<'_> {
        let mut fields = vec![
            option("study", &mut self.name, "NAME", "Which study"),
            option("n", &mut self.sizes, "N,...", "The sizes, in place of the paper's"),
            option("samples", &mut self.samples, "N", "The instances of each size"),
            option("p-min", &mut self.p_min, "P", "The lowest p"),
            option("p-max", &mut self.p_max, "P", "The highest p, in place of the paper's"),
            option("shift", &mut self.shift, "SHIFT", "spectral, tight, centred, exact or a number"),
            option(
                "as-published",
                &mut self.as_published,
                "",
                "Follow the paper's figures where they depart from its text",
            ),
        ];
        fields.extend(self.generator.fields().into_iter().filter(|field| field.name != "n"));
        fields
    }

    fn reads(&self, option: &str) -> bool {
        let is_recipe = ["kind", "objectives", "constraints", "penalty", "density", "parts"].contains(&option);
        !is_recipe || (matches!(self.name, StudyName::Custom | StudyName::Gap) && self.generator.reads(option))
    }

    fn check(&self) -> Result<()> {
        let sizes = self.sizes();
        for (index, &n) in sizes.iter().enumerate() {
            if !(1..=self.largest_size()).contains(&n) {
                refuse!(
                    "n = {n} is out of range; a study searches every instance exactly, so use 1 to {}",
                    self.largest_size()
                );
            }
            if sizes[..index].contains(&n) {
                refuse!("n = {n} is listed twice; keep one");
            }
            self.generator(n).check()?;
        }
        if !(1..=limits::SAMPLES).contains(&self.samples) {
            refuse!(
                "{} samples are out of range; use 1 to {}",
                grouped(self.samples.into()),
                grouped(limits::SAMPLES.into())
            );
        }
        limits::check_p(self.p_min).and(limits::check_p(self.last_p()))?;
        if self.p_min > self.last_p() {
            refuse!("p-min = {} is above p-max = {}; lower it", self.p_min, self.last_p());
        }
        Ok(())
    }
}
