//! Each warning with its remedy.

use crate::base::Named;
use crate::base::text::{counted, listed, quoted, rounded, typed};
use crate::formulations::{ParameterSet, Warning};
use crate::ising::ShiftTooLow;
use std::fmt;
use std::fmt::Display;

impl Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::CentredShiftAtOddP { p } => {
                write!(out, "the centred shift is for even p, so p = {p} takes the shift tight")
            }
            Self::SpectralShiftAtHigherDegree { degree } => {
                write!(out, "the spectral shift is for quadratics, so degree {degree} takes the shift tight")
            }
            Self::MethodNeedsQuadratics { wanted, used, degree } => {
                write!(
                    out,
                    "the method {} is for quadratics, so degree {degree} takes the method {}",
                    wanted.name(),
                    used.name()
                )
            }
            Self::ShiftTooSmall { shift, shortfall, suits_even_p } => {
                out.write_str(&small_shift(shift, shortfall, suits_even_p))
            }
            Self::EstimatedPenalty { penalty } => write!(
                out,
                "the penalty {} is an estimate that does not guarantee a feasible minimum; check the answer, or give a penalty",
                rounded(penalty, 4)
            ),
            Self::WeakPenalty { penalty } => {
                let penalty =
                    penalty.map_or("a penalty".into(), |penalty| format!("the penalty {}", rounded(penalty, 4)));
                write!(out, "{penalty} is so small that breaking a constraint pays; raise it")
            }
            Self::MergedValues { tolerance } => write!(
                out,
                "some numbers are so much larger than others that MOQA takes values within {} as equal, and its minimum may be \
                 wrong; prepare the model, or make the largest bounds, weights, penalty or shift smaller",
                rounded(tolerance, 2)
            ),
            Self::Rounding { p, bound, margin, safe_p } => {
                let (bound, margin) = (rounded(bound, 2), rounded(margin, 2));
                write!(
                    out,
                    "at p = {p} doubles may not hold the ground state: rounding can move an energy by {bound}, and half the gap is {margin}; "
                )?;
                match safe_p {
                    Some(p) => write!(out, "p = {p} is the largest at which rounding cannot move it"),
                    None => write!(
                        out,
                        "no lower p was found to escape that, so prepare the model, or use a smaller shift or penalty"
                    ),
                }
            }
            Self::SmallTerms { count, largest, is_normalized } => {
                let remedy =
                    if is_normalized { "multiply all terms by a large factor first" } else { "switch on normalize" };
                let (small, largest) = (counted(count, "term is", "terms are"), rounded(largest, 2));
                write!(
                    out,
                    "{small} below 1e-8 (the largest of all is {largest}), and Qiskit, PennyLane and OpenFermion drop those; {remedy}"
                )
            }
            Self::SquaresLeftOut { count, kept } => write!(
                out,
                "{} left out, since {} would pass two million terms; only a price stands for {} constraint or objective, so check each sample",
                if kept == 0 && count > 1 {
                    format!("all {count} squares are")
                } else {
                    counted(count, "square is", "squares are")
                },
                if count == 1 { "it" } else { "they" },
                if count == 1 { "its" } else { "each such" },
            ),
            Self::NothingFeasible { ref constraints } => write!(
                out,
                "expect no feasible sample: short classical anneals found none, even after calibration, and most often broke {}; \
                 try a larger budget, or loosen those constraints",
                listed(&constraints.iter().map(|name| quoted(name)).collect::<Vec<_>>(), "and")
            ),
            Self::AlwaysWorst { ref objective } => write!(
                out,
                "{} is the worst objective at every state that a search met, so the others have no effect; if their units \
                 differ, give weights, such as 1 for each",
                quoted(objective)
            ),
            Self::Stored(ref text) => out.write_str(text),
            Self::Unused { ref option, ref subject } => {
                write!(out, "{option} has no effect on {subject}; leave it out")
            }
            Self::RelaxationNotConverged => write!(
                out,
                "the continuous relaxation did not converge, so the penalties are rough; check that the constraints can be met together"
            ),
            Self::RelaxationInfeasible => {
                write!(
                    out,
                    "not even the continuous relaxation meets all constraints, which proves that the model is infeasible"
                )
            }
            Self::ChoiceFailed { open, has_given_penalty, is_out_of_budget } => {
                let limit = if is_out_of_budget { "budget" } else { "limits" };
                let remedy = after_failed_choice(open, has_given_penalty, is_out_of_budget);
                write!(out, "no right Hamiltonian was found within the {limit}; {remedy}")
            }
        }
    }
}

fn small_shift(shift: f64, ShiftTooLow { lowest, enough }: ShiftTooLow, suits_even_p: bool) -> String {
    let effect = match lowest {
        Some(lowest) => format!("leaves an objective negative (down to {})", rounded(lowest, 4)),
        None => "may leave an objective negative".into(),
    };
    let (shift, enough) = (rounded(shift, 6), typed((100.0 * enough).ceil() / 100.0));
    match suits_even_p {
        true => {
            format!("the shift {shift} {effect}, which suits only an even p; take an even p, or use at least {enough}")
        }
        false => format!(
            "the shift {shift} {effect}, so MOQA's minimum need not approach the true one; use at least {enough}"
        ),
    }
}

fn after_failed_choice(open: ParameterSet, has_given_penalty: bool, is_out_of_budget: bool) -> String {
    let all = [(open.p, "p"), (open.shift, "the shift"), (open.prepare, "the preparation")];
    let given: Vec<&str> = all.into_iter().filter(|(is_open, _)| !is_open).map(|(_, name)| name).collect();
    if !given.is_empty() {
        return format!("leave {} to the automatic choice too", listed(&given, "and"));
    }
    let more = if is_out_of_budget { "raise the budget" } else { "allow more terms" };
    let remedies = [
        has_given_penalty.then_some("leave out any penalty"),
        Some(more),
        Some("take the ground state as an approximation"),
    ];
    listed(&remedies.into_iter().flatten().collect::<Vec<_>>(), "or")
}
