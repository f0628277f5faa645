//! What the user asks for: numbers that are given, and those that are left to be chosen.

use super::{AutoOr, Calibration, ParameterSet, Prepare};
use crate::base::options::{Configurable, Fields, Text, option};
use crate::base::text::typed;
use crate::base::{Result, limits, refuse};
use crate::expand::Method;
use crate::formulations::FormulationKind;
use crate::formulations::moqa::MoqaParameters;
use crate::formulations::moqa::shift::ShiftRule;
use crate::problem::Bits;
use serde::{Deserialize, Serialize};

/// Which Hamiltonian is wanted, and how much work may go into choosing and checking it.
///
/// Where an exact search finishes, the default chooses MOQA's p, shift and preparation, and uses the answer to do so.
/// Elsewhere, and where none is right, it is [`blind`](Self::blind).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Options {
    /// `--formulation`.
    pub formulation: AutoOr<FormulationKind>,
    /// `--blind`.
    pub is_blind: bool,
    /// `--stiffness`.
    pub stiffness: f64,
    /// `--calibrate`. Without it, only a call that names no formulation and no stiffness calibrates.
    pub calibrate: Option<bool>,
    /// What calibration by the user's own samples has come to.
    #[doc(hidden)]
    pub calibration: Option<Calibration>,
    /// `-p`.
    pub p: AutoOr<u32>,
    /// `--shift`.
    pub shift: AutoOr<ShiftRule>,
    /// `--prepare`.
    pub prepare: Prepare,
    /// `--used-answer`: those of the given numbers that come from an earlier choice.
    pub tuned: ParameterSet,
    /// `--threshold`.
    pub threshold: f64,
    /// `--normalize`.
    pub normalize: bool,
    /// `--method`.
    pub method: Method,
    /// `--max-terms`.
    pub max_terms: u64,
    /// `--budget`.
    pub budget: Option<f64>,
    /// A good state of the problem that is known already. The verdict is measured against it too.
    pub incumbent: Option<Bits>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            formulation: AutoOr::Auto,
            is_blind: false,
            stiffness: 1.0,
            calibrate: None,
            calibration: None,
            p: AutoOr::Auto,
            shift: AutoOr::Auto,
            prepare: Prepare::Auto,
            tuned: ParameterSet::NONE,
            threshold: 0.0,
            normalize: false,
            method: Method::Auto,
            max_terms: limits::TERMS,
            budget: None,
            incumbent: None,
        }
    }
}

impl Options {
    /// MOQA as in the paper: this p, the spectral shift, and the constraints as they are stated.
    pub fn with_p(p: u32) -> Self {
        Self::default().with_parameters(MoqaParameters::plain(p), ParameterSet::NONE)
    }

    /// Another formulation than MOQA chooses its own penalties, and has no use for p, the shift and the preparation.
    #[must_use]
    pub fn formulation(self, formulation: FormulationKind) -> Self {
        Self { formulation: AutoOr::Given(formulation), ..self }
    }

    /// Whether to forbid the answer. Alone that gives the anchored formulation. Beside a p or another formulation, the
    /// numbers that are open come from bounds and the continuous relaxation.
    #[must_use]
    pub fn blind(self, is_blind: bool) -> Self {
        Self { is_blind, ..self }
    }

    /// Scales the squares of the anchored formulation; 1 by default. A stiffer one keeps the constraints more surely, and is
    /// harder to sample.
    #[must_use]
    pub fn stiffness(self, stiffness: f64) -> Self {
        Self { stiffness, ..self }
    }

    /// Whether to check the anchored formulation with short anneals, and adjust it where too few of them are feasible.
    /// `true` asks for that formulation.
    #[must_use]
    pub fn calibrate(self, calibrate: bool) -> Self {
        Self { calibrate: Some(calibrate), ..self }
    }

    /// Fixes the shift.
    #[must_use]
    pub fn shift(self, shift: ShiftRule) -> Self {
        Self { shift: AutoOr::Given(shift), ..self }
    }

    /// Whether to drop redundant constraints, cut big Ms down, and choose a penalty for each constraint.
    #[must_use]
    pub fn prepare(self, prepare: bool) -> Self {
        Self { prepare: if prepare { Prepare::Auto } else { Prepare::Off }, ..self }
    }

    /// Drops the terms below this share of the largest, from 0 to 1.
    #[must_use]
    pub fn threshold(self, threshold: f64) -> Self {
        Self { threshold, ..self }
    }

    /// Whether to move the identity into the offset, and scale the largest term to 1.
    #[must_use]
    pub fn normalize(self, normalize: bool) -> Self {
        Self { normalize, ..self }
    }

    /// The most terms to allow, in place of 20 million.
    #[must_use]
    pub fn max_terms(self, max_terms: u64) -> Self {
        Self { max_terms, ..self }
    }

    /// The work that the choice and its check may take, in place of about 3 seconds. It is counted in steps, so a result
    /// does not depend on the machine.
    #[must_use]
    pub fn budget(self, seconds: f64) -> Self {
        Self { budget: Some(seconds), ..self }
    }
}

#[doc(hidden)]
impl Options {
    /// The defaults that go with the options that are `given` as text. Beside a p they are the paper's, unless it is blind.
    /// Any option of MOQA's alone asks for MOQA, even as `auto`.
    pub fn beside<'a>(given: impl Fn(&str) -> Option<&'a str>) -> Self {
        let p = given("p").and_then(|p| u32::read(p).ok());
        let is_blind = given("blind").is_some_and(|text| bool::read(text) == Ok(true));
        let defaults = p.filter(|_| !is_blind).map_or_else(Self::default, Self::with_p);
        let defaults = Self { calibrate: given("stiffness").map(|_| false), ..defaults };
        let asks = |name: &&str| given(name).is_some() && *name != "used-answer" && !(is_blind && *name == "penalty");
        let first = FormulationKind::FIRST;
        if first.formulation().options().iter().any(asks) { defaults.formulation(first) } else { defaults }
    }

    /// The names of those that differ from their defaults.
    pub fn given(&self) -> Vec<&'static str> {
        let beside_p = Self { p: AutoOr::Auto, ..self.p.given().map_or_else(Self::default, Self::with_p) };
        let defaults = [Self::default().texts(), beside_p.calibrate(false).texts()].concat();
        self.texts().into_iter().filter(|option| !defaults.contains(option)).map(|(name, _)| name).collect()
    }

    /// With the defaults in place of those that the formulation has no use for.
    #[must_use]
    pub fn without_unused(mut self) -> Self {
        let kind = self.kind();
        for (name, default) in Self::default().texts() {
            if kind.is_some_and(|kind| kind.ignores(name)) {
                _ = self.set(name, &default);
            }
        }
        self
    }

    /// Resets the options that change the list of terms or its verdict, but not the Hamiltonian.
    #[must_use]
    pub fn unfinished(&self) -> Self {
        Self { threshold: 0.0, normalize: false, incumbent: None, ..self.clone() }.budget(self.seconds())
    }

    #[must_use]
    pub fn with_parameters(
        self,
        MoqaParameters { p, shift, preparation }: MoqaParameters,
        tuned: ParameterSet,
    ) -> Self {
        let prepare = preparation.map_or(Prepare::Off, Prepare::Given);
        Self { p: AutoOr::Given(p), shift: AutoOr::Given(shift), prepare, tuned, ..self }
    }

    /// The default choice, within the same budget.
    #[must_use]
    pub fn plain(&self) -> Self {
        Self { budget: self.budget, ..Self::default() }
    }

    /// Leaves the formulation and MOQA's numbers to the automatic choice.
    #[must_use]
    pub fn automatic(self) -> Self {
        let Self { formulation, p, shift, prepare, tuned, calibrate, .. } = Self::default();
        Self { formulation, p, shift, prepare, tuned, calibrate, ..self }
    }

    /// `None` where that depends on whether the exact search finds a right MOQA Hamiltonian.
    pub fn kind(&self) -> Option<FormulationKind> {
        match self.formulation {
            AutoOr::Given(kind) => Some(kind),
            AutoOr::Auto if self.open() != ParameterSet::ALL => Some(FormulationKind::FIRST),
            AutoOr::Auto => (self.is_blind || self.calibrate == Some(true)).then_some(FormulationKind::BLIND),
        }
    }

    /// Whether the formulation is a sum of powers. That holds while the choice is open too, since it tries one first.
    pub fn has_powers(&self) -> bool {
        self.kind().is_none_or(|kind| kind.takes("p"))
    }

    pub fn has_stiffness(&self) -> bool {
        self.kind().is_some_and(|kind| kind.takes("stiffness"))
    }

    /// `None` while one of them is left to choose.
    pub fn parameters(&self) -> Option<MoqaParameters> {
        Some(MoqaParameters { p: self.p.given()?, shift: self.shift.given()?, preparation: self.prepare.given()? })
    }

    /// Those of MOQA's numbers that are left to choose.
    pub fn open(&self) -> ParameterSet {
        let (p, shift) = (self.p == AutoOr::Auto, self.shift == AutoOr::Auto);
        ParameterSet { p, shift, prepare: self.prepare == Prepare::Auto, ..ParameterSet::NONE }
    }

    pub fn needs_tuning(&self) -> bool {
        self.kind() != Some(FormulationKind::FIRST) || self.parameters().is_none()
    }

    pub fn seconds(&self) -> f64 {
        self.budget.unwrap_or(limits::BUDGET_SECONDS)
    }
}

impl Configurable for Options {
    fn fields(&mut self) -> Fields<'_> {
        vec![
            option("p", &mut self.p, "P", "The power, from 1 to 1000. Auto takes the cheapest that is right"),
            option(
                "shift",
                &mut self.shift,
                "SHIFT",
                "spectral, tight, centred, exact or a number. A given p makes spectral the default",
            ),
            option(
                "prepare",
                &mut self.prepare,
                "=HOW",
                "Drop redundant constraints, cut big Ms down, and give each constraint its own penalty. \
                HOW is false, or a strength. A given p makes false the default",
            ),
            option(
                "used-answer",
                &mut self.tuned,
                "WHICH",
                "Marks given numbers as those of an earlier choice: true, or some of p,shift,prepare",
            ),
            option(
                "formulation",
                &mut self.formulation,
                "NAME",
                "Auto is moqa where an exact search proves that right, and elsewhere anchored",
            ),
            option("blind", &mut self.is_blind, "", "Never use the answer. Alone it gives the anchored formulation"),
            option("stiffness", &mut self.stiffness, "K", "Scales the squares of the anchored formulation"),
            option(
                "calibrate",
                &mut self.calibrate,
                "=BOOL",
                "Adjust the anchored formulation where too few classical samples of it are feasible [default: only where no formulation and no stiffness is given]",
            ),
            option("threshold", &mut self.threshold, "T", "Drop terms below this share of the largest"),
            option(
                "normalize",
                &mut self.normalize,
                "",
                "Move the identity into the offset, and scale the largest term to 1",
            ),
            option("method", &mut self.method, "METHOD", "How to expand"),
            option("max-terms", &mut self.max_terms, "COUNT", "The most terms to allow"),
            option(
                "budget",
                &mut self.budget,
                "SECONDS",
                format_args!(
                    "About how long to search. Past it a result is unproven [default: {}]",
                    limits::BUDGET_SECONDS
                ),
            ),
        ]
    }

    fn check(&self) -> Result<()> {
        self.p.given().map_or(Ok(()), limits::check_p)?;
        if let AutoOr::Given(ShiftRule::Number(shift)) = self.shift {
            limits::check_number(shift).map_err(|error| error.at("shift"))?;
        }
        if self.is_blind && self.shift == AutoOr::Given(ShiftRule::Exact) {
            refuse!("the exact shift searches the states, which blind forbids; use the shift centred or tight");
        }
        if self.is_blind && self.tuned != ParameterSet::NONE {
            refuse!("numbers that used the answer cannot be blind; leave out blind, or those numbers");
        }
        if self.is_blind && self.calibrate == Some(true) {
            refuse!(InvalidOption, "calibration searches the states, which blind forbids; leave out one of them");
        }
        let [softest, stiffest] = limits::STIFFNESS;
        if !(softest..=stiffest).contains(&self.stiffness) {
            let [given, softest, stiffest] = [self.stiffness, softest, stiffest].map(typed);
            refuse!("the stiffness {given} is out of range; use {softest} to {stiffest}, where 1 is the default");
        }
        if !(0.0..=1.0).contains(&self.threshold) {
            let threshold = typed(self.threshold);
            refuse!("the threshold {threshold} is out of range; use a share of the largest coefficient, from 0 to 1");
        }
        if !(0.0..=limits::MAGNITUDE).contains(&self.seconds()) {
            refuse!("the budget {} is out of range; use a number of seconds, 0 or more", typed(self.seconds()));
        }
        Ok(())
    }
}
