//! A problem in which some variables are fixed.

use super::{Derived, Domain, Function, Graph, Model, Product, VariableEncoding, qubit_names};

impl Model {
    /// Each variable that has a value becomes a derived one, so answers still give it. The constraints keep their names.
    #[must_use]
    pub fn restricted(&self, values: &[Option<f64>]) -> Self {
        let (names, kept) =
            (self.display_names(), Vec::from_iter((0..self.variables).filter(|&k| values[k].is_none())));
        let new_index = |k: usize| kept.binary_search(&k).ok();
        let mut model = Self {
            variables: kept.len(),
            names: Some(kept.iter().map(|&k| names[k].clone()).collect()),
            integers: self.integers.iter().filter_map(|(&k, &range)| Some((new_index(k)?, range))).collect(),
            ..self.clone()
        };
        for function in model.functions_mut() {
            *function = function.with_values(|k| values[k]).renumbered(new_index);
        }
        for (index, constraint) in model.constraints.iter_mut().flatten().enumerate() {
            constraint.name = Some(constraint.display_name(index));
        }
        let fixed = names.into_iter().zip(values).filter_map(|(name, &value)| Some((name, value?)));
        model.derived.extend(fixed.map(|(name, value)| Derived::of(name, Function::of([Product::new([], value)]))));
        model
    }
}

impl Derived {
    fn of(name: String, function: Function) -> Self {
        Self { name, function, worst: 0.0, extreme: None }
    }
}

impl Graph {
    /// The same problem as a model of bits, whose objectives are the loads. A vertex of several bits is derived from them.
    pub fn as_model(&self, vertices: &[VariableEncoding]) -> Model {
        let load = |part: usize| {
            let members: Vec<Vec<Product>> = vertices.iter().map(|vertex| self.membership(vertex, part)).collect();
            let mut terms = Vec::new();
            for (vertex, member) in self.vertices.iter().zip(&members) {
                terms.extend(member.iter().map(|term| term.times(vertex.weight)));
            }
            for edge in &self.edges {
                let (low, high) = edge.ends();
                let both = members[low].iter().flat_map(|a| members[high].iter().map(|&b| a.with(b)));
                let reduced = both.map(|term| Product { factors: term.factors.reduced(Domain::Binary), ..term });
                terms.extend(reduced.map(|term| term.times(edge.end_count() * edge.weight)));
            }
            Function::of(terms)
        };
        let part_of = |vertex: &VariableEncoding| {
            let bits = vertex.qubits.iter().zip(&vertex.weights).map(|(&k, &weight)| Product::new([k], weight as f64));
            Derived::of(vertex.name.clone(), Function::of(bits))
        };
        let (parts, names) = (0..self.parts.count(), qubit_names(vertices));
        let model = Model::minmax(Domain::Binary, names.len(), parts.clone().map(load).collect());
        Model {
            names: Some(names),
            objective_names: parts.map(|part| (part, format!("load of part {part}"))).collect(),
            derived: vertices.iter().filter(|_| self.parts.are_many()).map(part_of).collect(),
            ..model
        }
    }

    /// The polynomial in a vertex's bits that is 1 if the vertex is in a part, and 0 if not.
    fn membership(&self, vertex: &VariableEncoding, part: usize) -> Vec<Product> {
        let patterns = 0..1_usize << vertex.qubits.len();
        let mut terms = Vec::new();
        for pattern in patterns.clone().filter(|&pattern| self.parts.of_pattern(pattern) == part) {
            // Each 0 of the pattern is a factor 1 − x, and multiplying those out gives the supersets with alternating signs.
            for superset in patterns.clone().filter(|superset| superset & pattern == pattern) {
                let qubits = (0..).zip(&vertex.qubits).filter(|(bit, _)| superset >> bit & 1 == 1);
                let sign = if (superset ^ pattern).count_ones() % 2 == 1 { -1.0 } else { 1.0 };
                terms.push(Product::new(qubits.map(|(_, &qubit)| qubit), sign));
            }
        }
        Product::merge(&mut terms);
        terms
    }
}
