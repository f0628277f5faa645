//! The keys of a term list, read back. Any but `qubits` may be missing, since the first lists had few.

use super::shared::REASONS;
use crate::base::Named;
use crate::base::options::Text;
use crate::expand::{Method, Terms};
use crate::formulations::moqa::{MoqaParameters, Penalty, PenaltyOrigin, Preparation, ShiftRule};
use crate::formulations::{FormulationKind, ParameterSet, Parameters, Provenance, Warning};
use crate::problem::{Bits, Core, Derivation, Domain, Function, Model, TradeOff, VariableEncoding};
use crate::report::verdict;
use crate::session::{Hamiltonian, Metadata};
use crate::verify::{Counterexample, RoundingRisk, Unproven, Verdict};
use serde::Deserialize;
use std::sync::Arc;

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct StoredKeys {
    pub qubits: usize,
    pub scale: Option<f64>,
    pub offset: f64,
    name: Option<String>,
    variables: Option<Vec<String>>,
    encoding: Option<Vec<VariableEncoding>>,
    formulation: Option<String>,
    p: Option<u32>,
    shift: f64,
    shift_rule: String,
    choice: Option<String>,
    parameters: ParameterKeys,
    penalty: Option<f64>,
    penalties: Option<Vec<f64>>,
    used_answer: Option<bool>,
    core: Option<Core>,
    trade_off: Option<TradeOff>,
    matches_optimum: Option<bool>,
    verdict: VerdictKeys,
    dropped: usize,
    dropped_bound: f64,
    rounding_bound: Option<f64>,
    ground_state: String,
    warnings: Vec<String>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct ParameterKeys {
    tuned: Vec<String>,
    strength: Option<f64>,
    squared: bool,
    stiffness: Option<f64>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct VerdictKeys {
    status: String,
    reason: String,
    counterexample: Option<CounterexampleKeys>,
}

#[derive(Deserialize)]
struct CounterexampleKeys {
    bits: String,
    value: f64,
    breaks: Vec<String>,
    best_value: Option<f64>,
    tie: bool,
}

impl StoredKeys {
    /// `terms` are not divided by the scale, and `count` of them are listed. The file does not hold the problem, so one
    /// with no objective stands in for it.
    pub fn hamiltonian(self, terms: Terms, count: usize, header: &str) -> Hamiltonian {
        let (provenance, verdict) = (self.provenance(&terms), self.verdict());
        let mut metadata = Metadata {
            name: self.name,
            variables: self.variables,
            encoding: self.encoding,
            qubits: self.qubits,
            provenance,
            method: Method::Auto,
            count,
            locality: terms.locality(),
            scale: self.scale.unwrap_or(1.0),
            offset: self.offset,
            dropped: self.dropped,
            dropped_bound: self.dropped_bound,
            rounding_bound: self.rounding_bound.unwrap_or(f64::INFINITY),
            rounding: RoundingRisk::from_name(&self.ground_state).unwrap_or(RoundingRisk::Unchecked),
            verdict,
            is_lost_in_the_terms: false,
            best: None,
            warnings: Vec::new(),
        };
        let of_the_verdict = verdict::warnings(&metadata, true);
        metadata
            .warnings
            .extend(self.warnings.into_iter().filter(|text| !of_the_verdict.contains(text)).map(Warning::Stored));
        let stated = Arc::new(Model::minmax(Domain::Binary, self.qubits, vec![Function::default()]).into());
        Hamiltonian {
            metadata,
            terms: Arc::new(terms),
            stated,
            multipliers: Arc::default(),
            stored_header: Some(header.into()),
        }
    }

    fn provenance(&self, terms: &Terms) -> Provenance {
        let ParameterKeys { tuned, strength, squared, stiffness } = &self.parameters;
        let kind = self
            .formulation
            .as_deref()
            .and_then(|name| FormulationKind::from_name(name).ok())
            .unwrap_or(FormulationKind::FIRST);
        let powers = kind.takes("p").then(|| MoqaParameters {
            p: self.p.unwrap_or(1),
            shift: ShiftRule::Number(self.shift),
            preparation: strength.map(|strength| Preparation { strength, squares: *squared }),
        });
        let choice = self.choice.as_deref().unwrap_or_default();
        let is_tuned = |name: &str| tuned.iter().any(|listed| listed == name);
        let tuned = match self.used_answer {
            Some(_) => ParameterSet {
                p: is_tuned("p"),
                shift: is_tuned("shift"),
                prepare: is_tuned("prepare"),
                penalties: is_tuned("penalties"),
                rows: is_tuned("rows"),
            },
            // In a list that lacks this key, every choice used the answer.
            None if self.choice.is_some() => ParameterSet::ALL,
            None => ParameterSet::NONE,
        };
        // A searched penalty is the one use of the answer that no other key shows.
        let origin = if self.used_answer == Some(true) { PenaltyOrigin::Searched } else { PenaltyOrigin::Given };
        let (parameters, description) =
            (Parameters { kind, powers, stiffness: *stiffness }, choice.split(": ").next().unwrap_or_default());
        Provenance {
            tuned,
            is_blind: choice.contains("; without the answer"),
            shift: self.shift,
            shift_rule: ShiftRule::read(&self.shift_rule).unwrap_or(ShiftRule::Number(self.shift)),
            penalty: self.penalty.map(|value| Penalty { value, origin }),
            penalties: self.penalties.clone(),
            derivation: Derivation { core: self.core, trade_off: self.trade_off.clone() },
            ..Provenance::new(
                parameters,
                description.into(),
                &[],
                Default::default(),
                (terms.count() as f64, terms.locality()),
            )
        }
    }

    fn verdict(&self) -> Verdict {
        let VerdictKeys { status, reason, counterexample } = &self.verdict;
        let state = counterexample.as_ref().map(|keys| Counterexample {
            bits: Bits::read(&keys.bits).unwrap_or_default(),
            value: keys.value,
            violated: keys.breaks.clone(),
            best_value: keys.best_value,
            is_best_proven: status == "wrong",
            is_tie: keys.tie,
        });
        match (status.as_str(), state) {
            ("wrong", Some(state)) => Verdict::Wrong(state),
            ("refuted", Some(state)) => Verdict::Refuted(state),
            ("infeasible", _) => Verdict::Infeasible,
            _ if self.matches_optimum == Some(true) => Verdict::Right,
            _ => Verdict::Unproven(
                REASONS.iter().find(|(_, name)| name == reason).map_or(Unproven::NotChecked, |known| known.0),
            ),
        }
    }
}
