//! The user's columns that have no qubit, in terms of those that have.

use super::expression::Expression;
use super::minmax::MinMax;
use super::stated::Program;
use moqa_engine::base::{Result, limits};
use moqa_engine::problem::{Candidate, Derived, Function, Sense};
use std::collections::BTreeMap;

impl Program {
    /// `function` takes an expression of kept columns. Each variable comes after those that it needs.
    pub(super) fn derived(
        &mut self,
        min_max: &MinMax,
        function: &dyn Fn(&Expression) -> Function,
    ) -> Result<Vec<Derived>> {
        let mut definitions = self.definitions()?;
        definitions.extend(min_max.epigraph.map(|column| (column, Expression::column(column))));
        let extremes: Vec<_> =
            min_max.eliminated.iter().rev().filter(|one| Some(one.column) != min_max.epigraph).collect();
        limits::check_variables((definitions.len() + extremes.len()).max(1))?;
        limits::check_candidates(definitions.len() + extremes.iter().map(|one| one.loads.len()).sum::<usize>())?;
        let places: BTreeMap<usize, usize> =
            extremes.iter().enumerate().map(|(place, one)| (one.column, place)).collect();
        let candidate = |mut value: Expression| {
            let mut derived = Vec::new();
            for (column, weight) in value.linear.extract_if(.., |column, _| places.contains_key(column)) {
                derived.resize(derived.len().max(places[&column] + 1), 0.0);
                derived[places[&column]] = weight;
            }
            Candidate { function: function(&value), derived }
        };
        let (name, zero) = (|column: usize| self.names.all[column].clone(), function(&Expression::default()));
        let of_extremes = extremes.iter().map(|one| {
            let sense = if one.sign > 0.0 { Sense::Max } else { Sense::Min };
            let extreme = Some((sense, one.loads.iter().cloned().map(candidate).collect()));
            Derived { name: name(one.column), function: zero.clone(), worst: 0.0, extreme }
        });
        let of_definitions = definitions.into_iter().map(|(column, mut definition)| {
            let share = |epigraph| Some(definition.linear.remove(&epigraph)? / self.objective.linear[&epigraph]);
            let worst = min_max.epigraph.and_then(share).unwrap_or(0.0);
            definition.constant -= worst * self.objective.constant;
            let Candidate { function, derived } = candidate(definition);
            let extreme =
                (!derived.is_empty()).then(|| (Sense::Max, vec![Candidate { function: zero.clone(), derived }]));
            Derived { name: name(column), function, worst, extreme }
        });
        Ok(of_extremes.chain(of_definitions).collect())
    }

    /// Of the user's columns that were solved for, each without the others.
    fn definitions(&mut self) -> Result<BTreeMap<usize, Expression>> {
        let mut definitions: BTreeMap<usize, Expression> = BTreeMap::new();
        for (column, mut definition) in std::mem::take(&mut self.solved).into_iter().rev() {
            for (other, weight) in definition.linear.clone() {
                if let Some(later) = definitions.get(&other) {
                    self.budget.spend(later.size())?;
                    definition.linear.remove(&other);
                    definition.add_scaled(later, weight, 1.0);
                }
            }
            definitions.insert(column, definition);
        }
        definitions.retain(|&column, _| !self.is_auxiliary(column));
        Ok(definitions)
    }
}
