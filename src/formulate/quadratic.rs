//! One objective as an Ising Hamiltonian.

use crate::base::math::{CarefulSum, ROUNDOFF};
use crate::problem::{Bits, Domain, Function, Pair, WHOLE};

/// `h(s) = sᵀAs + aᵀs + α`, held as its Pauli terms.
#[derive(Clone, Debug, PartialEq)]
pub struct Quadratic {
    /// `α + Tr A`, the coefficient of the identity.
    pub constant: f64,
    /// `a`, one for each variable.
    pub linear: Vec<f64>,
    /// `2·A_ij` with `low < high`: sorted, distinct and not zero.
    pub couplings: Vec<Pair>,
    /// `A_ii`. Already counted in `constant`; only the spectral shift reads it.
    pub diagonal: Vec<f64>,
}

pub struct Builder {
    constant: CarefulSum,
    linear: Vec<CarefulSum>,
    couplings: Vec<Pair>,
    diagonal: Vec<f64>,
}

impl Builder {
    pub fn constant(&mut self, weight: f64) {
        self.constant.add(weight);
    }

    pub fn linear(&mut self, variable: usize, weight: f64) {
        self.linear[variable].add(weight);
    }

    fn product(&mut self, pair: Pair, factor: f64) {
        let weight = factor * pair.weight;
        if pair.low == pair.high {
            self.diagonal[usize::from(pair.low)] += weight;
            self.constant.add(weight);
        } else {
            self.couplings.push(Pair { weight, ..pair });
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
        for (k, &weight) in function.linear.iter().enumerate() {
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
    }

    /// Adds `factor · other`, without its diagonal.
    pub fn quadratic(&mut self, other: &Quadratic, factor: f64) {
        self.constant(factor * other.constant);
        other.linear.iter().enumerate().for_each(|(k, weight)| self.linear(k, factor * weight));
        other.couplings.iter().for_each(|&pair| self.product(pair, factor));
    }

    pub fn finish(mut self) -> Quadratic {
        Pair::merge(&mut self.couplings);
        let linear = self.linear.into_iter().map(CarefulSum::value).collect();
        Quadratic { constant: self.constant.value(), linear, couplings: self.couplings, diagonal: self.diagonal }
    }
}

impl Quadratic {
    pub fn builder(variables: usize) -> Builder {
        Builder {
            constant: CarefulSum::default(),
            linear: vec![CarefulSum::default(); variables],
            couplings: Vec::new(),
            diagonal: vec![0.0; variables],
        }
    }

    pub fn variables(&self) -> usize {
        self.linear.len()
    }

    pub fn value(&self, bits: &Bits) -> f64 {
        let linear: f64 = self.linear.iter().enumerate().map(|(k, weight)| weight * bits.spin(k)).sum();
        let product = |pair: &Pair| pair.weight * bits.spin(pair.low.into()) * bits.spin(pair.high.into());
        self.constant + linear + self.couplings.iter().map(product).sum::<f64>()
    }

    /// The sum of the |coefficients| besides the identity's: no value is further from `constant`.
    pub fn reach(&self) -> f64 {
        self.linear.iter().chain(self.couplings.iter().map(|pair| &pair.weight)).map(|weight| weight.abs()).sum()
    }

    pub fn size(&self) -> f64 {
        self.constant.abs() + self.reach()
    }

    /// A bound on the rounding of a value that is added up a variable at a time. In spins a whole function of bits has
    /// quarters, and those add up exactly while they fit a double.
    pub fn rounding(&self) -> f64 {
        let weights = self.linear.iter().chain(self.couplings.iter().map(|pair| &pair.weight));
        let is_exact = self.size() < WHOLE / 8.0 && weights.chain([&self.constant]).all(|w| (4.0 * w).fract() == 0.0);
        if is_exact { 0.0 } else { (2 * self.variables() + 8) as f64 * ROUNDOFF * self.size() }
    }

    /// The number of terms on one qubit.
    pub fn fields(&self) -> usize {
        self.linear.iter().filter(|&&weight| weight != 0.0).count()
    }

    /// The same function with every spin flipped.
    pub fn mirror(&self) -> Self {
        Self { linear: self.linear.iter().map(|weight| -weight).collect(), ..self.clone() }
    }

    pub fn is_mirror_of(&self, other: &Self) -> bool {
        self.constant == other.constant
            && self.linear.iter().zip(&other.linear).all(|(a, b)| *a == -b)
            && self.couplings == other.couplings
            && self.diagonal == other.diagonal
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

    /// The variables that occur in any term, and the same function of those alone.
    pub fn on_own_variables(&self) -> (Vec<u16>, Self) {
        let mut used: Vec<bool> = self.linear.iter().map(|&weight| weight != 0.0).collect();
        for pair in &self.couplings {
            used[usize::from(pair.low)] = true;
            used[usize::from(pair.high)] = true;
        }
        let own: Vec<u16> = (0..self.variables() as u16).filter(|&k| used[usize::from(k)]).collect();
        let renumber = |k: u16| own.partition_point(|&other| other < k);
        let pick = |values: &[f64]| own.iter().map(|&k| values[usize::from(k)]).collect();
        let restricted = Self {
            constant: self.constant,
            linear: pick(&self.linear),
            couplings: self.couplings.iter().map(|c| Pair::new(renumber(c.low), renumber(c.high), c.weight)).collect(),
            diagonal: pick(&self.diagonal),
        };
        (own, restricted)
    }
}
