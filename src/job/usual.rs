//! The term list of a usual formulation.

use super::fault::fault;
use super::hamiltonian::TermOptions;
use super::instance::Instance;
use crate::base::{Monitor, Named, Result};
use crate::choose::rival::Lead;
use crate::expand::{self, Method, Plan, SumOfPowers};
use crate::formats::export::{Header, TermList};
use crate::formulate::Objectives;
use crate::problem::{Bits, Score};
use crate::search::ground::{Ground, by_table};
use crate::search::trust::{GroundState, TABULATED_VARIABLES};
use std::rc::Rc;

impl Instance {
    pub(super) fn expand_usual(&self, options: &TermOptions, monitor: Monitor) -> Result<(TermList, Method)> {
        let rival = self
            .rival(options.formulation, monitor)
            .map_err(|error| error.at(format_args!("the formulation {} does not apply", options.formulation.name())))?;
        let objectives = &Objectives::new(vec![rival.qubo.clone()]);
        let plan = Plan::new(objectives, 1, options.method, options.max_terms)?;
        let expansion =
            expand::expand(SumOfPowers { objectives, shift: 0.0, non_negative: false, p: 1 }, &plan, Monitor::NONE)?;
        let mut header = Header::new(&self.problem, options.formulation, expansion.rounding_bound + rival.rounding);
        header.variables.iter_mut().for_each(|names| names.extend_from_slice(&rival.extra_names));
        header.encoding = (self.stated.is_encoded() || !rival.extra_names.is_empty()).then(|| self.stated.encoding());
        (header.qubits, header.prepared) = (objectives.variables(), true);
        (header.choice, header.penalties) = (Some(rival.choice.clone()), Some(rival.penalties.clone()));
        if rival.lead.as_ref().is_some_and(|lead| lead.gap.abs() > 2.0 * header.rounding_bound) {
            header.ground_state = GroundState::Safe;
        }
        Ok((TermList::new(header, Rc::new(expansion.terms), self.stated.clone()), expansion.method))
    }

    /// A ground state is judged on the user's qubits alone.
    pub(super) fn check_usual(&self, list: &mut TermList, best: Score) -> Result<()> {
        let (rival, header) = (self.rival(list.header.formulation, Monitor::NONE)?, &mut list.header);
        let users = |bits: &Bits| Bits(bits.0[..self.problem.variables()].to_vec());
        let is_optimum = |bits: &Bits| self.problem.score(&users(bits)).is_some_and(|score| !best.beats(score));
        let error = 2.0 * (header.rounding_bound + header.dropped_bound);
        let ground = match rival.lead.clone() {
            Some(Lead { gap, .. }) if gap > error => Some(Ground::Optimal),
            Some(Lead { gap, wrong: Some(bits) }) if gap < -error => Some(Ground::Wrong { bits, is_tie: false }),
            _ if header.qubits <= TABULATED_VARIABLES => by_table(&list.terms, is_optimum),
            _ => None,
        };
        header.matches_optimum = ground.as_ref().map(|ground| *ground == Ground::Optimal);
        if let Some(Ground::Wrong { bits, is_tie }) = ground {
            let remedy = if header.dropped > 0 { "lower the threshold" } else { "use another formulation" };
            header.mismatch = Some(format!("{}; {remedy}", fault(&self.problem, &users(&bits), best, is_tie)));
        }
        Ok(())
    }
}
