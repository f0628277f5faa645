//! One objective as an Ising Hamiltonian.

use crate::base::math::{CompensatedSum, ROUNDOFF};
use crate::problem::{Bits, Domain, Function, Pair, Product, WHOLE};

/// `h(s) = sᵀAs + aᵀs + α` and any longer products, held as its Pauli terms.
#[derive(Clone, Debug, PartialEq)]
pub struct Ising {
    /// `α + Tr A`, the coefficient of the identity.
    pub constant: f64,
    /// `a`, one for each variable.
    pub linear: Vec<f64>,
    /// `2·A_ij` with `low < high`: sorted, distinct and not zero.
    pub couplings: Vec<Pair>,
    /// `A_ii`. Already counted in `constant`; only the spectral shift reads it.
    pub diagonal: Vec<f64>,
    /// The terms on three or more qubits: sorted, distinct and not zero. Without any, the fast paths apply.
    pub higher: Vec<Product>,
}

pub struct Builder {
    constant: CompensatedSum,
    linear: Vec<CompensatedSum>,
    couplings: Vec<Pair>,
    diagonal: Vec<f64>,
    products: Vec<Product>,
}

impl Builder {
    pub fn constant(&mut self, weight: f64) {
        self.constant.add(weight);
    }

    pub fn linear(&mut self, variable: usize, weight: f64) {
        self.linear[variable].add(weight);
    }

    pub fn product(&mut self, pair: Pair, factor: f64) {
        let weight = factor * pair.weight;
        if pair.low == pair.high {
            self.diagonal[usize::from(pair.low)] += weight;
            self.constant.add(weight);
        } else {
            self.couplings.push(Pair { weight, ..pair });
        }
    }

    /// Adds a product of distinct spins.
    pub fn term(&mut self, product: Product) {
        match *product.factors {
            [] => self.constant(product.weight),
            [k] => self.linear(k.into(), product.weight),
            _ => self.products.push(product),
        }
    }

    /// Adds `factor · weight` on the states in which both variables have the spin `spin`.
    pub fn indicator_product(&mut self, pair: Pair, factor: f64, spin: f64) {
        let quarter = factor * pair.weight / 4.0;
        self.product(pair, factor / 4.0);
        self.constant(quarter);
        self.linear(pair.low.into(), spin * quarter);
        self.linear(pair.high.into(), spin * quarter);
    }

    /// Adds `factor · function`.
    pub fn function(&mut self, function: &Function, domain: Domain, factor: f64) {
        self.constant(factor * function.constant);
        for (k, weight) in function.linear_terms() {
            match domain {
                Domain::Spin => self.linear(k, factor * weight),
                Domain::Binary => self.indicator_product(Pair::new(k, k, weight), factor, -1.0),
            }
        }
        for &pair in &function.pairs {
            match domain {
                Domain::Spin => self.product(pair, factor),
                Domain::Binary => self.indicator_product(pair, factor, -1.0),
            }
        }
        function
            .higher
            .iter()
            .flat_map(|product| product.times(factor).in_spins(domain))
            .for_each(|term| self.term(term));
    }

    /// Adds `factor · other`, without its diagonal.
    pub fn ising(&mut self, other: &Ising, factor: f64) {
        self.constant(factor * other.constant);
        other.linear.iter().enumerate().for_each(|(k, weight)| self.linear(k, factor * weight));
        other.couplings.iter().for_each(|&pair| self.product(pair, factor));
        self.products.extend(other.higher.iter().map(|product| product.times(factor)));
    }

    pub fn finish(mut self) -> Ising {
        Product::merge(&mut self.products);
        let pairs = self.products.extract_if(.., |product| product.factors.len() == 2);
        self.couplings.extend(pairs.map(|Product { factors, weight }| Pair {
            low: factors[0],
            high: factors[1],
            weight,
        }));
        Pair::merge(&mut self.couplings);
        let linear = self.linear.into_iter().map(CompensatedSum::value).collect();
        Ising {
            constant: self.constant.value(),
            linear,
            couplings: self.couplings,
            diagonal: self.diagonal,
            higher: self.products,
        }
    }
}

impl Ising {
    pub fn builder(variables: usize) -> Builder {
        Builder {
            constant: CompensatedSum::default(),
            linear: vec![CompensatedSum::default(); variables],
            couplings: Vec::new(),
            diagonal: vec![0.0; variables],
            products: Vec::new(),
        }
    }

    /// `function` is of spins.
    pub fn of(function: &Function, variables: usize) -> Self {
        let mut ising = Self::builder(variables);
        ising.function(function, Domain::Spin, 1.0);
        ising.finish()
    }

    /// The same polynomial as a sparse function, without its zeros and without the diagonal.
    pub fn function(&self) -> Function {
        Function {
            higher: self.higher.clone(),
            ..Function::new(self.constant, self.linear.clone(), self.couplings.clone())
        }
    }

    /// A weighted sum, without its diagonal.
    pub fn weighted_sum<'a>(parts: impl IntoIterator<Item = (&'a Self, f64)>) -> Self {
        let mut parts = parts.into_iter().peekable();
        let mut sum = Self::builder(parts.peek().map_or(0, |(h, _)| h.variables()));
        parts.for_each(|(h, weight)| sum.ising(h, weight));
        sum.finish()
    }

    pub fn variables(&self) -> usize {
        self.linear.len()
    }

    pub fn value(&self, bits: &Bits) -> f64 {
        let linear: f64 = self.linear.iter().enumerate().map(|(k, weight)| weight * bits.spin(k)).sum();
        let product = |pair: &Pair| pair.weight * bits.spin(pair.low.into()) * bits.spin(pair.high.into());
        let higher: f64 = self.higher.iter().map(|product| product.at(|k| bits.spin(k))).sum();
        self.constant + linear + self.couplings.iter().map(product).sum::<f64>() + higher
    }

    /// The most qubits in one term.
    pub fn degree(&self) -> usize {
        let quadratic = if self.couplings.is_empty() { usize::from(self.fields() > 0) } else { 2 };
        self.higher.iter().map(|product| product.factors.len()).max().unwrap_or(quadratic)
    }

    /// All terms besides the identity: linear, then quadratic, then higher.
    pub fn terms(&self) -> impl Iterator<Item = Product> {
        let fields = self.linear.iter().enumerate().filter(|(_, weight)| **weight != 0.0);
        let couplings = self.couplings.iter().copied().map(Product::from);
        fields.map(|(k, &weight)| Product::new([k], weight)).chain(couplings).chain(self.higher.iter().copied())
    }

    pub fn term_count(&self) -> usize {
        self.fields() + self.couplings.len() + self.higher.len()
    }

    /// The coefficients besides the identity's, and some zeros.
    pub fn weights(&self) -> impl Iterator<Item = f64> {
        let couplings = self.couplings.iter().map(|pair| pair.weight);
        self.linear.iter().copied().chain(couplings).chain(self.higher.iter().map(|product| product.weight))
    }

    /// The sum of the |coefficients| besides the identity's: no value is further from `constant`.
    pub fn l1_norm(&self) -> f64 {
        self.weights().map(f64::abs).sum()
    }

    pub fn size(&self) -> f64 {
        self.constant.abs() + self.l1_norm()
    }

    /// A bound on the rounding error of a value that is added up a variable at a time. Whole coefficients of bits
    /// become multiples of 2^−degree in spins, and those add up exactly while they fit a double.
    pub fn rounding(&self) -> f64 {
        let scale = f64::from(1 << self.degree().max(2));
        let is_exact = self.size() < WHOLE / (2.0 * scale)
            && self.weights().chain([self.constant]).all(|weight| (scale * weight).fract() == 0.0);
        if is_exact { 0.0 } else { (2 * self.variables() + 8) as f64 * ROUNDOFF * self.size() }
    }

    /// The number of terms on one qubit.
    pub fn fields(&self) -> usize {
        self.linear.iter().filter(|&&weight| weight != 0.0).count()
    }

    /// The same function with every spin flipped.
    pub fn mirror(&self) -> Self {
        let linear = self.linear.iter().map(|weight| -weight).collect();
        Self { linear, higher: self.mirrored_higher().collect(), ..self.clone() }
    }

    fn mirrored_higher(&self) -> impl Iterator<Item = Product> {
        self.higher.iter().map(|product| Product { weight: product.at(|_| -1.0), ..*product })
    }

    pub fn is_mirror_of(&self, other: &Self) -> bool {
        self.constant == other.constant
            && self.linear.iter().zip(&other.linear).all(|(a, b)| *a == -b)
            && self.couplings == other.couplings
            && self.diagonal == other.diagonal
            && self.mirrored_higher().eq(other.higher.iter().copied())
    }

    /// The couplings as a symmetric matrix by rows, with a zero diagonal.
    pub fn coupling_matrix(&self) -> Vec<f64> {
        let n = self.variables();
        let mut matrix = vec![0.0; n * n];
        for pair in &self.couplings {
            let (i, j) = pair.ends();
            matrix[i * n + j] = pair.weight;
            matrix[j * n + i] = pair.weight;
        }
        matrix
    }

    /// For each variable, the others that it is coupled to, in rising order.
    pub fn neighbours(&self) -> Vec<Vec<(u16, f64)>> {
        let mut neighbours = vec![Vec::new(); self.variables()];
        for pair in &self.couplings {
            neighbours[usize::from(pair.low)].push((pair.high, pair.weight));
            neighbours[usize::from(pair.high)].push((pair.low, pair.weight));
        }
        neighbours
    }
}
