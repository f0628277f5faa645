//! A problem's term list, with a header that says whether it can be trusted.

use super::fault::fault;
use super::hamiltonian::TermOptions;
use super::instance::{Decision, Effort, Instance};
use crate::base::options::Configurable;
use crate::base::text::rounded;
use crate::base::{Monitor, Named, Result};
use crate::choose::MoqaParameters;
use crate::expand::{self, Method, Plan, SumOfPowers};
use crate::formats::export::{Header, TermList};
use crate::formulate::Objectives;
use crate::formulate::baseline::FormulationKind;
use crate::search::Judge;
use crate::search::ground::{Ground, Listed};
use crate::search::trust::{GroundState, TABULATED_VARIABLES, Trust};
use std::rc::Rc;

/// The remedy that the page has a button for.
pub const AUTOMATIC: &str = "use -p auto (on the page, \"Make it right\")";

/// A term list, and how it was made.
#[derive(Clone)]
pub struct Expanded {
    pub list: TermList,
    pub method: Method,
}

impl Instance {
    pub fn expand(
        &self,
        decision: Decision,
        options: &TermOptions,
        effort: Effort,
        monitor: Monitor,
    ) -> Result<Expanded> {
        let Expanded { list, method } = self.expand_whole(decision, options, monitor.between(0.0, 0.9))?;
        let mut list = options.finish(list);
        self.check_optimum(&mut list, decision, effort, monitor.between(0.9, 1.0))?;
        Ok(Expanded { list, method })
    }

    /// Before any threshold or normalising.
    pub(super) fn expand_whole(&self, decision: Decision, options: &TermOptions, monitor: Monitor) -> Result<Expanded> {
        let (mut expanded, n) = (self.expand_unchecked(decision, options, monitor)?, self.problem.variables());
        let is_cheap =
            Trust::is_cheap(n, decision.parameters.p) || (decision.chosen.is_some() && n <= TABULATED_VARIABLES);
        if is_cheap && options.formulation == FormulationKind::Moqa {
            self.check_rounding(&mut expanded.list.header, decision.parameters, options, monitor.between(1.0, 1.0))?;
        }
        Ok(expanded)
    }

    pub(super) fn expand_unchecked(
        &self,
        decision: Decision,
        options: &TermOptions,
        monitor: Monitor,
    ) -> Result<Expanded> {
        options.check()?;
        if options.formulation != FormulationKind::Moqa {
            return self.expand_usual(options, monitor).map(|(list, method)| Expanded { list, method });
        }
        let MoqaParameters { p, shift: rule, preparation } = decision.parameters;
        let formulation = self.formulation(preparation)?;
        let plan = |objectives: &Objectives| Plan::new(objectives, p, options.method, options.max_terms);
        if formulation.awaits_a_penalty() {
            // Any unremarkable one gives the same count of terms.
            plan(&Objectives::of(&formulation.problem, 0.739))?;
        }
        let objectives = formulation.objectives(monitor.between(0.0, 0.05));
        let plan = plan(objectives)?;
        let shift = formulation.shift(rule, p, monitor.between(0.05, 0.1))?;
        let powers = SumOfPowers { objectives, shift: shift.value, non_negative: shift.is_non_negative(), p };
        let expansion = expand::expand(powers, &plan, monitor.between(0.1, 1.0))?;
        let has_own_penalties = formulation.problem.constraints().iter().any(|constraint| constraint.penalty.is_some());
        let mut warnings = formulation.warnings(rule, p)?;
        if options.method.needs_quadratics() && plan.method != options.method {
            let (wanted, degree, used) = (options.method.name(), objectives.degree(), plan.method.name());
            warnings.push(format!("the method {wanted} is for quadratics, so degree {degree} takes the method {used}"));
        }
        warnings.extend(decision.chosen.and_then(|chosen| chosen.warning()));
        let header = Header {
            encoding: self.stated.is_encoded().then(|| self.stated.encoding()),
            p,
            shift: shift.value,
            shift_rule: decision.shift_rule(objectives),
            prepared: preparation.is_some(),
            choice: decision.chosen.map(|chosen| chosen.explanation()),
            penalty: formulation.penalty().map(|penalty| penalty.value),
            penalties: has_own_penalties.then(|| formulation.penalties().collect()),
            warnings,
            ..Header::new(&self.problem, FormulationKind::Moqa, expansion.rounding_bound)
        };
        Ok(Expanded {
            list: TermList::new(header, Rc::new(expansion.terms), self.stated.clone()),
            method: expansion.method,
        })
    }

    /// Settles `ground_state` wherever the exact search reaches.
    pub(super) fn check_rounding(
        &self,
        header: &mut Header,
        parameters: MoqaParameters,
        options: &TermOptions,
        monitor: Monitor,
    ) -> Result<()> {
        let formulation = self.formulation(parameters.preparation)?;
        let shift = formulation.shift(parameters.shift, parameters.p, Monitor::NONE)?;
        let Some(trust) = Trust::new(formulation.objectives(Monitor::NONE), &shift) else { return Ok(()) };
        let is_blurred = formulation.is_blurred(shift.value);
        let margin = if is_blurred { 0.0 } else { trust.margin(header.p, monitor.between(0.0, 0.5)) };
        if header.rounding_bound < margin {
            header.ground_state = GroundState::Safe;
            return Ok(());
        }
        let remedy = match (!is_blurred)
            .then(|| trust.largest_safe_p(header.p, options.method, options.max_terms, monitor.between(0.5, 1.0)))
            .flatten()
        {
            Some(p) => format!("p = {p} is the largest at which rounding cannot move it"),
            None => "no lower p escapes that, so prepare the model, or use a smaller shift or penalty".into(),
        };
        let (p, bound, margin) = (header.p, rounded(header.rounding_bound, 2), rounded(margin, 2));
        header.ground_state = GroundState::AtRisk;
        header.warnings.push(format!(
            "at p = {p} doubles may not hold the ground state: rounding can move an energy by {bound}, and half the gap is {margin}; {remedy}"
        ));
        Ok(())
    }

    /// Settles `matches_optimum`, if the effort is enough.
    pub(super) fn check_optimum(
        &self,
        list: &mut TermList,
        decision: Decision,
        effort: Effort,
        monitor: Monitor,
    ) -> Result<()> {
        let is_usual = list.header.formulation != FormulationKind::Moqa;
        // Its tuning has already looked for the optimum.
        let effort = if is_usual { Effort::Second } else { decision.effort(effort) };
        let Some(budget) = effort.budget(self.problem.variables()) else { return Ok(()) };
        let Some(optimum) = self.optimum(&budget, monitor.between(0.0, 0.5)) else { return Ok(()) };
        let header = &mut list.header;
        let Some(best) = optimum.best else {
            let warning =
                "no state meets all constraints, so no Hamiltonian of this problem is right; relax a constraint";
            (header.matches_optimum, header.mismatch) = (Some(false), Some(warning.into()));
            return Ok(());
        };
        if is_usual {
            return self.check_usual(list, best);
        }
        let MoqaParameters { p, shift, preparation } = decision.parameters;
        let formulation = self.formulation(preparation)?;
        let (objectives, shift) = (formulation.objectives(monitor), formulation.shift(shift, p, Monitor::NONE)?);
        let terms = Listed {
            powers: SumOfPowers { objectives, shift: shift.value, non_negative: shift.is_non_negative(), p },
            terms: &list.terms,
            error: header.rounding_bound + header.dropped_bound,
            is_thresholded: header.dropped > 0,
        };
        let judge = Judge::new(&self.problem, Some(best), objectives);
        let ground = terms.ground(&judge, &budget, monitor.between(0.5, 1.0));
        header.matches_optimum = ground.as_ref().map(|ground| *ground == Ground::Optimal);
        if let Some(Ground::Wrong { bits, is_tie }) = ground {
            let penalised = formulation.problem.penalised(&bits, header.penalty.unwrap_or(0.0));
            let remedy = match decision.chosen.filter(|chosen| !chosen.is_right()) {
                _ if header.dropped > 0 && decision.chosen.is_some() => "lower the threshold".into(),
                Some(chosen) => chosen.remedy(),
                None => remedy(header.dropped > 0, !best.beats(penalised) && self.problem.score(&bits).is_none()),
            };
            header.mismatch = Some(format!("{}; {remedy}", fault(&self.problem, &bits, best, is_tie)));
        }
        Ok(())
    }
}

fn remedy(is_thresholded: bool, is_penalty_weak: bool) -> String {
    let threshold = if is_thresholded { "lower the threshold, or " } else { "" };
    let penalty = if is_penalty_weak { "raise the penalty or leave it out, and " } else { "" };
    format!("{threshold}{penalty}{AUTOMATIC}")
}
