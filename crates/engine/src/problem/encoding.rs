//! The user's variables on qubits, and back.

use super::{Bits, Body, Candidate, Domain, Function, Model, Pair, Problem, Product, Range, Sense};
use crate::base::math::binomial;
use crate::base::{Result, limits};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

/// A variable's value is `offset + Σ weight × bit`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct VariableEncoding {
    pub name: String,
    pub qubits: Vec<usize>,
    pub weights: Vec<i64>,
    pub offset: i64,
}

impl VariableEncoding {
    /// Missing bits count as 0.
    pub fn value(&self, bits: &Bits) -> i64 {
        let set = self.weighted_qubits().filter(|&(qubit, _)| bits.0.get(qubit) == Some(&true));
        self.offset + set.map(|(_, weight)| weight).sum::<i64>()
    }

    /// Its value when all its bits are 1.
    pub fn last(&self) -> i64 {
        self.offset + self.weights.iter().sum::<i64>()
    }

    /// Whether a whole number is in its range.
    pub fn holds(&self, value: i64) -> bool {
        (self.offset..=self.last()).contains(&value)
    }

    /// Sets the bits of a whole number to the nearest value that it can have.
    pub fn write(&self, value: i64, bits: &mut Bits) {
        let mut rest = value - self.offset;
        for (qubit, weight) in self.weighted_qubits().rev() {
            bits.0[qubit] = rest >= weight;
            rest -= if rest >= weight { weight } else { 0 };
        }
    }

    /// Whether it is a single bit or spin.
    pub fn is_single_qubit(&self) -> bool {
        matches!((self.offset, &self.weights[..]), (0, [1]) | (1, [-2]) | (-1, [2]))
    }

    fn weighted_qubits(&self) -> impl DoubleEndedIterator<Item = (usize, i64)> {
        self.qubits.iter().copied().zip(self.weights.iter().copied())
    }
}

/// A whole number's bits are called `crates.0`, `crates.1` and so on.
pub fn qubit_names(codes: &[VariableEncoding]) -> Vec<String> {
    let mut taken = codes.iter().map(|code| code.name.clone()).collect();
    let mut names = Vec::new();
    for code in codes {
        let bits = (0..code.qubits.len()).map(|bit| unique_name(format!("{}.{bit}", code.name), &mut taken));
        if code.is_single_qubit() { names.push(code.name.clone()) } else { names.extend(bits) }
    }
    names
}

fn unique_name(name: String, taken: &mut BTreeSet<String>) -> String {
    let (mut candidate, mut copy) = (name.clone(), 1);
    while !taken.insert(candidate.clone()) {
        copy += 1;
        candidate = format!("{name} ({copy})");
    }
    candidate
}

fn codes(names: Vec<String>, range: impl Fn(usize) -> Range, spin_of_bit_0: Option<i64>) -> Vec<VariableEncoding> {
    let mut next = 0;
    let code = |(k, name)| {
        let (first, range) = (next, range(k));
        next += range.qubits();
        let (weights, offset) =
            spin_of_bit_0.map_or_else(|| (range.weights().collect(), range.min), |spin| (vec![-2 * spin], spin));
        VariableEncoding { name, qubits: (first..next).collect(), weights, offset }
    };
    names.into_iter().enumerate().map(code).collect()
}

impl Problem {
    /// The encoding of each variable or vertex. Their names are distinct.
    pub fn encoding(&self) -> Vec<VariableEncoding> {
        match &self.body {
            Body::Model(model) => model.encoding(),
            Body::Partition(graph) => {
                let mut taken = BTreeSet::new();
                let names = graph.display_names().into_iter().map(|name| unique_name(name, &mut taken)).collect();
                codes(names, |_| graph.parts.range(), None)
            }
        }
    }

    /// Whether its variables are spins that are +1 at bit 0. dimod has that spin at bit 1.
    pub fn has_own_spins(&self) -> bool {
        self.model().is_some_and(|model| model.domain == Domain::Spin && !model.is_dimod_spin)
    }

    /// Whether the qubits are not simply the user's variables.
    pub fn is_encoded(&self) -> bool {
        let is_encoded = |model: &Model| !model.integers.is_empty() || !model.derived.is_empty() || model.is_dimod_spin;
        self.many_parts().is_some() || self.model().is_some_and(is_encoded)
    }

    /// A name for each qubit of a problem in bits, if the user named the variables.
    pub fn qubit_names(&self) -> Option<Vec<String>> {
        self.names().map(|names| if self.many_parts().is_some() { qubit_names(&self.encoding()) } else { names })
    }

    /// The same problem with a variable for each qubit and with its objectives scaled, or `None` if it is so already.
    pub fn in_bits(&self) -> Option<Self> {
        if let Some(model) = self.model().filter(|model| !model.scalings.is_empty()) {
            let scaled = Self { name: self.name.clone(), body: Body::Model(model.clone().scaled()) };
            return scaled.in_bits().or(Some(scaled));
        }
        if let Some(model) = self.model().filter(|model| model.is_dimod_spin) {
            return Some(Self { name: self.name.clone(), body: Body::Model(model.clone().with_dimod_spin(false)) });
        }
        let model = self.model().filter(|model| !model.integers.is_empty())?;
        let (codes, variables) = (model.encoding(), model.qubits());
        let mut bits = Model {
            variables,
            names: Some(qubit_names(&codes)),
            integers: BTreeMap::new(),
            derived: Vec::new(),
            ..model.clone()
        };
        bits.functions_mut().for_each(|function| *function = in_bits(function, &codes));
        Some(Self { name: self.name.clone(), body: Body::Model(bits) })
    }

    /// Each load, or each objective in the user's own units and sense, before any scaling.
    pub fn objective_values(&self, bits: &Bits) -> Vec<f64> {
        match &self.body {
            Body::Partition(graph) => graph.loads(bits).iter().map(|load| load.value).collect(),
            Body::Model(model) => {
                let values: Vec<f64> = model.encoding().iter().map(|code| code.value(bits) as f64).collect();
                model.objectives.iter().map(|objective| objective.at(&values) + 0.0).collect()
            }
        }
    }

    /// The user's variables at a state of the qubits, and then the derived ones.
    pub fn values(&self, bits: &Bits) -> Vec<(String, f64)> {
        let codes = self.encoding();
        let values: Vec<f64> = codes.iter().map(|code| code.value(bits) as f64).collect();
        let derived = self.model().map(|model| model.derived_values(&values)).unwrap_or_default();
        codes.into_iter().map(|code| code.name).zip(values).chain(derived).collect()
    }
}

impl Model {
    fn encoding(&self) -> Vec<VariableEncoding> {
        let spin_of_bit_0 = (self.domain == Domain::Spin).then_some(if self.is_dimod_spin { -1 } else { 1 });
        codes(self.display_names(), |k| self.range(k), spin_of_bit_0)
    }

    pub fn qubits(&self) -> usize {
        self.variables - self.integers.len() + self.integers.values().map(|range| range.qubits()).sum::<usize>()
    }

    /// An upper bound on each function's number of coefficients in bits. Refuses if a coefficient could be too large.
    pub fn sizes_in_bits(&self) -> Result<Vec<f64>> {
        if self.integers.is_empty() {
            return Ok(self.functions().map(|function| function.term_count() as f64).collect());
        }
        let ranges: Vec<Range> = (0..self.variables).map(|k| self.range(k)).collect();
        let magnitude = |k: usize| (ranges[k].min.abs() + ranges[k].max.abs()) as f64;
        let size = |function: &Function| {
            let total: f64 = function.products().map(|product| product.at(magnitude).abs()).sum();
            let short = function.products().filter(|product| product.factors.len() <= 2);
            let count = short.map(|product| product.factors.each().map(|k| ranges[k].qubits() as f64).product::<f64>());
            limits::check_number(function.constant.abs() + total).map(|_| count.sum())
        };
        self.functions().map(size).collect()
    }

    /// For each function, how many terms in spins its products of degree 3 or more give, before like terms are merged.
    pub fn products_in_spins(&self) -> Vec<f64> {
        let of_power = |(k, exponent): (usize, usize)| match (self.domain, self.integers.get(&k)) {
            (Domain::Spin, _) => 1.0,
            (Domain::Binary, None) => 2.0,
            (Domain::Binary, Some(range)) => {
                (0..=exponent).map(|bits| binomial(range.qubits(), bits) * f64::from(1 << bits)).sum()
            }
        };
        let count = |product: &Product| product.factors.powers().map(of_power).product::<f64>();
        self.functions().map(|function| function.higher.iter().map(count).sum()).collect()
    }

    fn derived_values(&self, values: &[f64]) -> Vec<(String, f64)> {
        let sign = self.scaling(0).sense.sign();
        let objectives = self.objectives.iter().filter(|_| !self.derived.is_empty());
        let worst = sign * objectives.map(|objective| sign * objective.at(values)).fold(f64::NEG_INFINITY, f64::max);
        let mut found: Vec<(String, f64)> = Vec::new();
        for derived in &self.derived {
            let at = |candidate: &Candidate| {
                let earlier = candidate.derived.iter().zip(&found).map(|(weight, (_, value))| weight * value);
                candidate.function.at(values) + earlier.sum::<f64>()
            };
            let extreme = derived.extreme.as_ref().and_then(|(sense, candidates)| {
                candidates.iter().map(at).reduce(if *sense == Sense::Max { f64::max } else { f64::min })
            });
            let value = derived.function.at(values) + derived.worst * worst + extreme.unwrap_or(0.0);
            found.push((derived.name.clone(), value));
        }
        found
    }
}

fn in_bits(function: &Function, codes: &[VariableEncoding]) -> Function {
    let (mut constant, mut linear, mut pairs) = (function.constant, Vec::new(), Vec::new());
    let mut add_bits = |code: &VariableEncoding, factor: f64| {
        linear.extend(code.weighted_qubits().map(|(qubit, weight)| Product::new([qubit], factor * weight as f64)))
    };
    for (code, weight) in function.linear_terms().map(|(k, weight)| (&codes[k], weight)) {
        constant += weight * code.offset as f64;
        add_bits(code, weight);
    }
    for pair in &function.pairs {
        let (first, second) = (&codes[pair.ends().0], &codes[pair.ends().1]);
        constant += pair.weight * first.offset as f64 * second.offset as f64;
        add_bits(first, pair.weight * second.offset as f64);
        add_bits(second, pair.weight * first.offset as f64);
        for (i, a) in first.weighted_qubits() {
            pairs.extend(second.weighted_qubits().map(|(j, b)| Pair::new(i, j, pair.weight * a as f64 * b as f64)));
        }
    }
    let higher = function.higher.iter().flat_map(|&product| multiplied_out(product, codes));
    Function::new(constant, Vec::new(), pairs).plus(linear.into_iter().chain(higher))
}

fn multiplied_out(product: Product, codes: &[VariableEncoding]) -> Vec<Product> {
    product.factors.each().fold(vec![Product::new([], product.weight)], |so_far, k| {
        let bits = codes[k].weighted_qubits().map(|(qubit, weight)| Product::new([qubit], weight as f64));
        let summands = bits.chain([Product::new([], codes[k].offset as f64)]);
        let mut next: Vec<Product> =
            summands.flat_map(|summand| so_far.iter().map(move |partial| partial.with(summand))).collect();
        next.iter_mut().for_each(|product| product.factors = product.factors.reduced(Domain::Binary));
        Product::merge(&mut next);
        next
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::samples::{seeded, states, with_whole_numbers};
    use proptest::prelude::*;

    #[test]
    fn every_pattern_is_in_range_and_every_value_has_one() {
        assert_eq!(Range { min: 0, max: 5 }.weights().collect::<Vec<_>>(), [1, 2, 2]);
        for max in -3..=30 {
            let range = Range { min: -3, max };
            let code = &codes(vec![String::new()], |_| range, None)[0];
            let values: BTreeSet<i64> = states(range.qubits()).map(|bits| code.value(&bits)).collect();
            assert!(values.into_iter().eq(-3..=max));
            for value in -5..=33 {
                let mut bits = Bits(vec![true; range.qubits()]);
                code.write(value, &mut bits);
                assert_eq!(code.value(&bits), value.clamp(-3, max));
            }
        }
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn functions_keep_their_values_in_bits(problem in with_whole_numbers()) {
            let (stated, encoded) = (problem.model().unwrap(), problem.in_bits().unwrap());
            for bits in states(encoded.variables()) {
                let values: Vec<f64> = problem.values(&bits).into_iter().map(|(_, value)| value).collect();
                for (original, in_bits) in stated.functions().zip(encoded.model().unwrap().functions()) {
                    prop_assert_eq!(original.at(&values), in_bits.value(Domain::Binary, &bits));
                }
            }
        }
    }
}
