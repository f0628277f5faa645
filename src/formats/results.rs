//! The engine's results under the keys that JSON files and JavaScript have.

use super::json;
use crate::base::Named;
use crate::engine::{
    ComparedFormulation, Comparison, ComparisonRow, Construction, Metadata, Point, Simulation, Solution,
};
use crate::formulate::prepare::RowChanges;
use crate::formulate::shift::ShiftRule;
use crate::formulate::{Formulation, FormulationKind};
use crate::problem::{VariableEncoding, WHOLE};
use crate::verify::{Unproven, Verdict};
use crate::words::{comparison, construction, verdict};
use serde::{Serialize, Serializer};

/// What `choice` says in words. A key that does not apply is left out.
#[derive(Serialize)]
struct ParameterKeys {
    tuned: Vec<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    strength: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    squared: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lambda: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scaled: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    margin: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stiffness: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rows: Option<RowChanges>,
}

fn parameters(construction: &Construction) -> ParameterKeys {
    let rows = construction.is_prepared().then_some(construction.changes);
    let keys = ParameterKeys {
        tuned: construction.tuned.names(),
        strength: None,
        squared: None,
        lambda: None,
        scaled: None,
        margin: None,
        stiffness: None,
        rows,
    };
    match construction.formulation {
        Formulation::Moqa(moqa) => {
            let preparation = moqa.preparation;
            ParameterKeys {
                strength: preparation.map(|how| how.strength),
                squared: preparation.map(|how| how.squares),
                ..keys
            }
        }
        Formulation::Slack { lambda, is_scaled } => {
            ParameterKeys { lambda: Some(lambda), scaled: Some(is_scaled), ..keys }
        }
        Formulation::Unbalanced { strength, margin } => {
            ParameterKeys { strength: Some(strength), margin: Some(margin), ..keys }
        }
        Formulation::Anchored { stiffness } => ParameterKeys { stiffness: Some(stiffness), ..keys },
    }
}

/// MOQA goes without saying.
fn formulation(construction: &Construction) -> Option<&'static str> {
    Some(construction.formulation.kind()).filter(|&kind| kind != FormulationKind::Moqa).map(Named::name)
}

fn shift_rule(construction: &Construction) -> &'static str {
    if construction.tuned.shift && matches!(construction.shift_rule, ShiftRule::Number(_)) {
        "auto"
    } else {
        construction.shift_rule.name()
    }
}

#[derive(Serialize)]
struct VerdictKeys<'a> {
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<CounterexampleKeys<'a>>,
}

#[derive(Serialize)]
struct CounterexampleKeys<'a> {
    bits: String,
    value: f64,
    breaks: &'a [String],
    best_value: Option<f64>,
    tie: bool,
}

fn verdict_keys(verdict: &Verdict) -> VerdictKeys<'_> {
    let (status, reason) = match verdict {
        Verdict::Right => ("right", None),
        Verdict::Wrong(_) => ("wrong", None),
        Verdict::Refuted(_) => ("refuted", None),
        Verdict::Infeasible => ("infeasible", None),
        Verdict::Unproven(reason) => ("unproven", Some(reason)),
    };
    let reason = reason.map(|reason| match reason {
        Unproven::NotChecked => "not_checked",
        Unproven::TooLarge => "too_large",
        Unproven::OutOfBudget => "out_of_budget",
        Unproven::NoFeasibleState => "no_feasible_state",
        Unproven::Precision => "precision",
        Unproven::NoTerms => "no_terms",
    });
    let counterexample = verdict.counterexample().map(|state| CounterexampleKeys {
        bits: state.bits.to_string(),
        value: state.value,
        breaks: &state.violated,
        best_value: state.best_value,
        tie: state.is_tie,
    });
    VerdictKeys { status, reason, counterexample }
}

#[derive(Serialize)]
struct HeaderKeys<'a> {
    format: &'a str,
    version: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    qubits: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    variables: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    encoding: Option<&'a [VariableEncoding]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    formulation: Option<&'a str>,
    p: u32,
    shift: f64,
    shift_rule: &'a str,
    prepared: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    choice: Option<String>,
    parameters: ParameterKeys,
    #[serde(skip_serializing_if = "Option::is_none")]
    penalty: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    penalties: Option<&'a [f64]>,
    used_answer: bool,
    matches_optimum: Option<bool>,
    verdict: VerdictKeys<'a>,
    scale: f64,
    offset: f64,
    dropped: usize,
    dropped_bound: f64,
    rounding_bound: Option<f64>,
    ground_state: &'a str,
    warnings: Vec<String>,
}

/// A term list without its terms.
pub fn header(metadata: &Metadata) -> impl Serialize {
    let built = &metadata.construction;
    HeaderKeys {
        format: "moqa-terms",
        version: 1,
        name: metadata.name.as_deref(),
        qubits: metadata.qubits,
        variables: metadata.variables.as_deref(),
        encoding: metadata.encoding.as_deref(),
        formulation: formulation(built),
        p: built.formulation.p(),
        shift: built.shift + 0.0,
        shift_rule: shift_rule(built),
        prepared: built.is_prepared(),
        choice: construction::choice(metadata),
        parameters: parameters(built),
        penalty: built.penalty.map(|penalty| penalty.value),
        penalties: built.penalties.as_deref(),
        used_answer: built.used_answer(),
        matches_optimum: metadata.verdict.matches_optimum(),
        verdict: verdict_keys(&metadata.verdict),
        scale: metadata.scale,
        offset: metadata.offset + 0.0,
        dropped: metadata.dropped,
        dropped_bound: metadata.dropped_bound + 0.0,
        rounding_bound: json::number(metadata.rounding_bound),
        ground_state: metadata.rounding.name(),
        warnings: verdict::warnings(metadata, true),
    }
}

#[derive(Serialize)]
struct SolutionKeys<'a> {
    variables: usize,
    objectives: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    formulation: Option<&'a str>,
    p: u32,
    shift: f64,
    shift_rule: &'a str,
    prepared: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    choice: Option<String>,
    parameters: ParameterKeys,
    #[serde(skip_serializing_if = "Option::is_none")]
    penalty: Option<f64>,
    used_answer: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    feasible: Option<Option<bool>>,
    exact: bool,
    optimum: PointKeys<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    penalised_minimum: Option<PointKeys<'a>>,
    moqa: PointKeys<'a>,
    agrees: bool,
    all_agree: Option<bool>,
    verdict: VerdictKeys<'a>,
    relative_error: Option<f64>,
    gap_ratio: Option<f64>,
    p_guaranteed: Option<Number>,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct PointKeys<'a> {
    bits: String,
    value: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    violated: Option<&'a [usize]>,
    /// Only where `value` holds a penalty, as is `objective`.
    #[serde(skip_serializing_if = "Option::is_none")]
    penalised: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    objective: Option<f64>,
    #[serde(skip_serializing_if = "<[_]>::is_empty", serialize_with = "by_name")]
    values: &'a [(String, f64)],
}

fn by_name<S: Serializer>(values: &[(String, f64)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(values.iter().map(|(name, value)| (name, Number::of(*value))))
}

/// JavaScript's numbers are whole only up to 2^53.
#[derive(Serialize)]
#[serde(untagged)]
enum Number {
    Whole(i64),
    Other(f64),
}

impl Number {
    fn of(value: f64) -> Self {
        if value.fract() == 0.0 && value.abs() < WHOLE { Self::Whole(value as i64) } else { Self::Other(value) }
    }
}

pub fn solution<'a>(solution: &'a Solution) -> impl Serialize {
    let is_penalised = |point: &Point| !point.violated.is_empty() && solution.construction.formulation.moqa().is_some();
    let point = |point: &'a Point| PointKeys {
        bits: point.bits.to_string(),
        value: point.value,
        violated: solution.has_constraints.then_some(&point.violated),
        penalised: is_penalised(point).then_some(true),
        objective: is_penalised(point).then_some(point.objective),
        values: &point.values,
    };
    let built = &solution.construction;
    SolutionKeys {
        variables: solution.optimum.bits.0.len(),
        objectives: solution.objectives,
        formulation: formulation(built),
        p: built.formulation.p(),
        shift: built.shift + 0.0,
        shift_rule: shift_rule(built),
        prepared: built.is_prepared(),
        choice: construction::unexpanded_choice(built, &solution.verdict),
        parameters: parameters(built),
        penalty: built.penalty.map(|penalty| penalty.value),
        used_answer: built.used_answer(),
        feasible: solution.has_constraints.then_some(solution.feasible),
        exact: solution.exact,
        optimum: point(&solution.optimum),
        penalised_minimum: solution.penalised_minimum.as_ref().map(point),
        moqa: point(&solution.moqa),
        agrees: solution.agrees,
        all_agree: solution.all_agree(),
        verdict: verdict_keys(&solution.verdict),
        relative_error: solution.relative_error.and_then(json::number),
        gap_ratio: solution.gap_ratio.and_then(json::number),
        p_guaranteed: solution.p_guaranteed.map(|p| Number::of(p as f64)),
        warnings: verdict::solution_warnings(solution),
    }
}

#[derive(Serialize)]
struct SimulationKeys<'a> {
    success_probability: f64,
    expectation: f64,
    random_guess: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    time: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    gammas: Option<&'a [f64]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    betas: Option<&'a [f64]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    choice: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    formulation: Option<&'a str>,
    p: u32,
    parameters: ParameterKeys,
    used_answer: bool,
    verdict: VerdictKeys<'a>,
    warnings: Vec<String>,
}

pub fn simulation(Simulation { outcome, metadata }: &Simulation) -> impl Serialize {
    let angles = outcome.time.is_none().then_some(&outcome.angles);
    SimulationKeys {
        success_probability: outcome.success,
        expectation: outcome.expectation + 0.0,
        random_guess: outcome.baseline,
        time: outcome.time,
        gammas: angles.map(|angles| angles.gammas.as_slice()),
        betas: angles.map(|angles| angles.betas.as_slice()),
        choice: construction::choice(metadata),
        formulation: formulation(&metadata.construction),
        p: metadata.construction.formulation.p(),
        parameters: parameters(&metadata.construction),
        used_answer: metadata.construction.used_answer(),
        verdict: verdict_keys(&metadata.verdict),
        warnings: verdict::warnings(metadata, false),
    }
}

#[derive(Serialize)]
struct ComparisonKeys<'a> {
    rows: Vec<RowKeys<'a>>,
    effort: String,
    random_guess: Option<f64>,
    recommended: Option<&'a str>,
    recommendation: String,
}

#[derive(Serialize)]
struct RowKeys<'a> {
    formulation: &'a str,
    p: Option<u32>,
    qubits: Option<usize>,
    terms: Option<usize>,
    locality: Option<usize>,
    two_qubit_gates: Option<usize>,
    used_answer: Option<bool>,
    matches_optimum: Option<bool>,
    verdict: Option<VerdictKeys<'a>>,
    success_probability: Option<f64>,
    choice: Option<String>,
    parameters: Option<ParameterKeys>,
    note: Option<String>,
}

pub fn comparison<'a>(compared: &'a Comparison) -> impl Serialize {
    let row = |row: &'a ComparisonRow| {
        let (metrics, metadata) = (row.metrics.as_ref(), row.metrics.as_ref().map(|metrics| &metrics.metadata));
        RowKeys {
            formulation: row.formulation.name(),
            p: metadata.and_then(|metadata| Some(metadata.construction.formulation.moqa()?.p)),
            qubits: metadata.map(|metadata| metadata.qubits),
            terms: metadata.map(|metadata| metadata.count),
            locality: metadata.map(|metadata| metadata.locality),
            two_qubit_gates: metrics.map(|metrics| metrics.gates),
            used_answer: metadata.map(|metadata| metadata.construction.used_answer()),
            matches_optimum: metadata.and_then(|metadata| metadata.verdict.matches_optimum()),
            verdict: metadata.map(|metadata| verdict_keys(&metadata.verdict)),
            success_probability: metrics.and_then(|metrics| metrics.chance),
            choice: metadata.and_then(construction::choice),
            parameters: metadata.map(|metadata| parameters(&metadata.construction)),
            note: comparison::note(row),
        }
    };
    ComparisonKeys {
        rows: compared.rows.iter().map(row).collect(),
        effort: comparison::effort(compared),
        random_guess: compared.guessing,
        recommended: compared.recommended().map(ComparedFormulation::name),
        recommendation: comparison::recommendation(compared),
    }
}
