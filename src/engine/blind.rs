//! Selections that never see an answer. Their open numbers come from bounds and the relaxation.

use super::selection::{Form, of_baseline, of_moqa};
use super::{Construction, Instance, Selection, Warning};
use crate::base::{Monitor, Result};
use crate::construct::{AnchoredForm, QuboForm};
use crate::formulate::relaxation::{Relaxation, RelaxationStatus};
use crate::formulate::shift::ShiftRule;
use crate::formulate::{FormulationKind, MoqaParameters, blind};
use crate::tune::{Options, ParameterSet};

/// The lowest p that bends at all.
const DEFAULT_P: u32 = 2;

impl Instance {
    pub(super) fn select_anchored(&self, stiffness: f64, monitor: Monitor) -> Result<Selection> {
        let relaxation = self.relaxation(monitor.between(0.0, 0.8))?;
        let anchored = self.anchored(&relaxation)?;
        let form = AnchoredForm::new(&anchored, stiffness, monitor.between(0.8, 1.0));
        let construction = Construction::of_anchored(stiffness, &anchored, relaxation.changes, &form);
        let mut selection = Selection::new(construction, Form::Anchored(Box::new(form)));
        if anchored.left_out > 0 {
            selection.warnings.push(Warning::SquaresLeftOut { count: anchored.left_out, kept: anchored.squares.len() });
        }
        Ok(selection.after(&relaxation))
    }

    pub(super) fn select_blind_moqa(&self, options: &Options, monitor: Monitor) -> Result<Selection> {
        let p = options.p.given().unwrap_or(DEFAULT_P);
        let needs_prices = options.prepare.given().is_none() && !self.problem.constraints().is_empty();
        let relaxation = needs_prices.then(|| self.relaxation(monitor.between(0.0, 0.3))).transpose()?;
        let priced = relaxation.as_ref().map(|relaxation| blind::preparation(&self.problem, relaxation, p));
        let parameters = MoqaParameters {
            p,
            shift: options.shift.given().unwrap_or(ShiftRule::Centred.at(p)),
            preparation: options.prepare.given().unwrap_or(priced),
        };
        let form = self.blind_form(parameters.preparation, monitor.between(0.3, 0.5))?;
        let mut selection = of_moqa(parameters, ParameterSet::NONE, form, monitor.between(0.5, 1.0))?;
        selection.construction.is_blind = true;
        Ok(relaxation.into_iter().fold(selection, |selection, relaxation| selection.after(&relaxation)))
    }

    pub(super) fn select_blind_baseline(&self, kind: FormulationKind, monitor: Monitor) -> Result<Selection> {
        let (form, relaxation) = (QuboForm::new(&self.problem, kind)?, self.relaxation(monitor)?);
        let formulation = match kind {
            FormulationKind::Slack => blind::slack(&relaxation),
            _ => blind::unbalanced(&form.model, &relaxation),
        };
        Ok(of_baseline(formulation, false, form)?.after(&relaxation))
    }
}

impl Selection {
    /// With what the relaxation that gave its numbers has found.
    fn after(mut self, relaxation: &Relaxation) -> Self {
        self.construction.is_blind = true;
        self.is_infeasible = relaxation.status == RelaxationStatus::Infeasible;
        self.warnings.extend(match relaxation.status {
            RelaxationStatus::Converged => None,
            RelaxationStatus::NotConverged => Some(Warning::RelaxationNotConverged),
            RelaxationStatus::Infeasible => Some(Warning::RelaxationInfeasible),
        });
        self
    }
}
