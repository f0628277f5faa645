//! Rewrites a model's constraints for a sum of powers or a QUBO, with the same feasible and optimal states.
//!
//! Links hold the strength of a preparation, so what it gives may never change.

use crate::base::text::shortened;
use crate::base::{Result, limits};
use crate::constraints::BoundedSum;
use crate::ising::{Ising, Objectives};
use crate::problem::{Bits, Body, Constraint, Domain, Factors, Function, Model, Pair, Problem, Relation, WHOLE};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

/// The most products that all squared rows together may have.
const SQUARED_PRODUCTS: usize = limits::COEFFICIENTS / 10;
/// Rows are compared in pairs only while they have no more terms than this together.
const COMPARED_TERMS: usize = 1000;

/// What a preparation did to the user's rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RowChanges {
    pub dropped: usize,
    pub tightened: usize,
    pub squared: usize,
    pub weighted: usize,
}

/// A problem that is prepared in all but the strength of its penalties.
pub struct PreparedRows<'a> {
    pub stated: &'a Problem,
    /// Those whose penalty the user gave. They keep their unit, and are broken by as much as before.
    given: Vec<Constraint>,
    /// The constraints that get a penalty of their own, with that penalty at strength 1.
    weighted: Vec<Constraint>,
    pub objective_norm: f64,
    pub changes: RowChanges,
}

impl<'a> PreparedRows<'a> {
    pub fn new(stated: &'a Problem, squares: bool) -> Self {
        let mut prepared = Self {
            stated,
            given: Vec::new(),
            weighted: Vec::new(),
            objective_norm: 1.0,
            changes: RowChanges::default(),
        };
        if let Some(model) = stated.model().filter(|model| model.constraints.is_some()) {
            let objectives = Objectives::in_spins(model);
            let weights = objectives.iter().flat_map(Ising::weights);
            // Flipping a spin moves a term by twice its weight.
            prepared.objective_norm = norm(weights.map(|weight| 2.0 * weight)) / (objectives.len() as f64).sqrt();
            let mut free = prepared.simplify(model);
            prepared.drop_implied(&mut free);
            prepared.add_penalties(model, free, squares);
        }
        prepared
    }

    /// Returns the rows that have no penalty yet, each with its name.
    fn simplify(&mut self, model: &Model) -> Vec<(String, BoundedSum)> {
        let mut free = SimplifiedRows::default();
        for (index, constraint) in model.constraints().iter().enumerate() {
            let (name, row) = (constraint.display_name(index), BoundedSum::of(constraint, model.domain));
            if !row.can_be_broken() {
                self.changes.dropped += 1;
            } else if constraint.penalty.or(model.penalty).is_some() {
                self.add_given(Constraint { name: Some(name), ..constraint.clone() }, model);
            } else if !row.is_precise {
                self.add_weighted(Constraint { name: Some(name), ..constraint.clone() }, &row);
            } else {
                free.add(name, row, &mut self.changes);
            }
        }
        free.rows
    }

    /// Each row is one more objective, and one that is far from its bound needs a large shift.
    fn drop_implied(&mut self, rows: &mut Vec<(String, BoundedSum)>) {
        if rows.iter().map(|(_, row)| row.terms.len()).sum::<usize>() > COMPARED_TERMS {
            return;
        }
        for k in (0..rows.len()).rev() {
            let implies = |other: usize| {
                other != k && rows[k].1.shares_a_term(&rows[other].1) && rows[k].1.follows_from(&rows[other].1)
            };
            if (0..rows.len()).any(implies) {
                rows.remove(k);
                self.changes.dropped += 1;
            }
        }
    }

    fn add_given(&mut self, constraint: Constraint, model: &Model) {
        let tightened = tightened(&constraint, model);
        self.changes.tightened += usize::from(tightened.is_some());
        let new = tightened.unwrap_or(constraint);
        let is_same = |old: &Constraint| {
            (old.relation, old.bound, old.penalty, &old.function)
                == (new.relation, new.bound, new.penalty, &new.function)
        };
        // With more than MOQA takes, the repeats no longer matter.
        if self.given.iter().take(limits::MOQA_OBJECTIVES).any(is_same) {
            self.changes.dropped += 1
        } else {
            self.given.push(new)
        }
    }

    fn add_weighted(&mut self, constraint: Constraint, row: &BoundedSum) {
        self.weighted.push(Constraint { penalty: Some(self.objective_norm / norm(row.weights())), ..constraint });
    }

    fn add_penalties(&mut self, model: &Model, rows: Vec<(String, BoundedSum)>, squares: bool) {
        let mut sum = SquaredRows { linear: vec![0.0; model.variables], ..SquaredRows::default() };
        for (name, row) in rows {
            if squares && sum.has_room_for(&row) {
                sum.add(name, &row, model.domain);
                continue;
            }
            for (relation, bound) in row.relations() {
                let function = row.function(model.domain);
                self.add_weighted(
                    Constraint { name: Some(name.clone()), function, relation, bound, penalty: None },
                    &row,
                );
            }
        }
        (self.changes.weighted, self.changes.squared) = (self.weighted.len(), sum.names.len());
        self.weighted.extend(sum.constraint(self.objective_norm));
    }

    /// Whether the strength has any effect.
    pub fn has_weighted_rows(&self) -> bool {
        !self.weighted.is_empty()
    }

    /// What the weighted rows add to a state's objective at strength 1.
    pub fn violation_cost(&self, bits: &Bits) -> f64 {
        let Some(model) = self.stated.model() else { return 0.0 };
        let violation_cost = |row: &Constraint| Some(row.excess(model.domain, bits)?.value * row.penalty?);
        self.weighted.iter().filter_map(violation_cost).fold(0.0, f64::max)
    }

    pub fn at(&self, strength: f64) -> Result<Problem> {
        let Some(model) = self.stated.model().filter(|model| model.constraints.is_some()) else {
            return Ok(self.stated.clone());
        };
        let weighted = self.weighted.iter().map(|row| {
            let penalty = row.penalty.map(|unit| (strength * unit).clamp(f64::MIN_POSITIVE, limits::MAGNITUDE));
            Constraint { penalty, ..row.clone() }
        });
        let constraints = Some(self.given.iter().cloned().chain(weighted).collect());
        let mut model = Model { constraints, ..model.clone() };
        model.drop_empty_constraints();
        let problem = Problem { name: self.stated.name.clone(), body: Body::Model(model) };
        problem.check_limits().map(|()| problem)
    }
}

/// Rows in their smallest whole numbers, with big Ms cut down. Those on the same sum are merged.
#[derive(Default)]
struct SimplifiedRows {
    rows: Vec<(String, BoundedSum)>,
    places: BTreeMap<Vec<(Factors, u64)>, usize>,
}

impl SimplifiedRows {
    fn add(&mut self, name: String, row: BoundedSum, changes: &mut RowChanges) {
        let plain = row.in_whole_steps();
        // Rounding the bounds can leave more to cut.
        let row = (0..2).fold(plain.clone(), |row, _| row.capped().tightened().in_whole_steps());
        changes.tightened += usize::from(row.terms != plain.terms);
        let row = row.in_own_unit();
        match self.places.entry(row.terms.iter().map(|term| (term.factors, term.weight.to_bits())).collect()) {
            Entry::Vacant(place) => {
                place.insert(self.rows.len());
                self.rows.push((name, row));
            }
            Entry::Occupied(place) => {
                let first = &mut self.rows[*place.get()].1;
                *first = row.within(first);
                changes.dropped += 1;
            }
        }
    }
}

/// Simplifies rows whatever their penalties are.
pub fn simplified(rows: Vec<BoundedSum>, changes: &mut RowChanges) -> Vec<BoundedSum> {
    let (precise, imprecise): (Vec<_>, Vec<_>) = rows.into_iter().partition(|row| row.is_precise);
    let mut simplified = SimplifiedRows::default();
    precise.into_iter().for_each(|row| simplified.add(String::new(), row, changes));
    simplified.rows.into_iter().map(|(_, row)| row).chain(imprecise.into_iter().map(BoundedSum::in_own_unit)).collect()
}

/// 1 for nothing but zeros.
fn norm(weights: impl Iterator<Item = f64>) -> f64 {
    Some(weights.map(|weight| weight * weight).sum::<f64>().sqrt()).filter(|&norm| norm > 0.0).unwrap_or(1.0)
}

/// The same inequality with a big M cut down, if it has one. Every state breaks it by as much as before.
fn tightened(constraint: &Constraint, model: &Model) -> Option<Constraint> {
    let stated = BoundedSum::of(constraint, model.domain);
    let row = Some(stated.clone().tightened()).filter(|row| row.terms != stated.terms)?;
    let (relation, bound) = row.relations().pop()?;
    Some(Constraint { function: row.function(model.domain), relation, bound, ..constraint.clone() })
}

/// A model with the same `h_max` at every state, without the huge numbers that only ever loosen a constraint.
pub fn without_big_m(model: &Model) -> Model {
    let needed =
        model.constraints().iter().filter(|constraint| BoundedSum::of(constraint, model.domain).can_be_broken());
    // A huge bound is known only roughly, and what is left of it after the cut would seem exact.
    let cut = |constraint: &Constraint| tightened(constraint, model).filter(|_| constraint.bound_rounding() == 0.0);
    let needed = needed.map(|constraint| cut(constraint).unwrap_or_else(|| constraint.clone()));
    Model { constraints: model.constraints.as_ref().map(|_| needed.collect()), ..model.clone() }
}

/// A sum that is 0 where some rows are all met, and at least 1 elsewhere.
#[derive(Default)]
struct SquaredRows {
    constant: f64,
    linear: Vec<f64>,
    pairs: Vec<Pair>,
    names: Vec<String>,
}

impl SquaredRows {
    fn has_room_for(&self, row: &BoundedSum) -> bool {
        let [low, high] = row.feasible_range();
        let size = row.weights().map(f64::abs).sum::<f64>() + low.abs() + 1.0;
        let has_two_sums = row.is_whole() && low.fract() == 0.0 && (high == low || high == low + 1.0);
        let products = self.pairs.len() + row.terms.len() * row.terms.len() / 2;
        has_two_sums && row.is_linear() && products <= SQUARED_PRODUCTS && size * size < WHOLE / 1e4
    }

    /// Adds `(sum − low)·(sum − high)`, which is even where the two differ, and is then halved.
    fn add(&mut self, name: String, row: &BoundedSum, domain: Domain) {
        let [low, high] = row.feasible_range();
        let (sum, factor) = (row.function(domain), if low == high { 1.0 } else { 0.5 });
        let (first, second) = (sum.constant - low, sum.constant - high);
        self.constant += factor * first * second;
        for (place, (i, own)) in sum.linear_terms().enumerate() {
            let weight = factor * own;
            self.linear[i] += weight * (first + second);
            match domain {
                Domain::Spin => self.constant += weight * own,
                Domain::Binary => self.linear[i] += weight * own,
            }
            self.pairs.extend(sum.linear_terms().take(place).map(|(j, other)| Pair::new(i, j, 2.0 * weight * other)));
        }
        self.names.push(name);
    }

    fn constraint(self, penalty: f64) -> Option<Constraint> {
        (!self.names.is_empty()).then(|| Constraint {
            name: Some(format!("{} (squared)", shortened(&self.names.join(", "), 60))),
            function: Function::new(self.constant, self.linear, self.pairs),
            relation: Relation::AtMost,
            bound: 0.0,
            penalty: Some(penalty),
        })
    }
}
