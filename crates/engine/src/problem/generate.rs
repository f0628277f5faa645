//! Seeded random problems. The order of the draws is part of the public contract.

use super::random::Random;
use super::{Constraint, Domain, Function, Graph, Model, Pair, PartCount, Problem, Relation, Vertex};
use crate::base::math::sort_by_value;
use crate::base::options::{Configurable, Fields, option};
use crate::base::{Named, Result, limits, refuse};
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Family {
    Partition,
    Numbers,
    Random,
    Constrained,
}

impl Named for Family {
    const WHAT: &str = "kind";
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Generator {
    pub kind: Family,
    pub n: usize,
    pub seed: u32,
    pub objectives: usize,
    pub constraints: usize,
    pub penalty: Option<f64>,
    pub density: f64,
    /// Two, unless given.
    pub parts: Option<usize>,
}

impl Configurable for Generator {
    fn fields(&mut self) -> Fields<'_> {
        vec![
            option("kind", &mut self.kind, "KIND", "The family of random problems"),
            option("n", &mut self.n, "N", "The number of variables or vertices"),
            option("seed", &mut self.seed, "S", "A seed gives the same instances in every release"),
            option("objectives", &mut self.objectives, "M", "For the kind random"),
            option("constraints", &mut self.constraints, "K", "For the kind constrained"),
            option("penalty", &mut self.penalty, "G", "For the kind constrained. It is chosen if it is left out"),
            option("density", &mut self.density, "D", "The share of the pairs that are coupled"),
            option("parts", &mut self.parts, "K", "For the kinds partition and numbers: 3 to 8 parts in place of 2"),
        ]
    }

    fn reads(&self, option: &str) -> bool {
        match option {
            "objectives" => self.kind == Family::Random,
            "constraints" | "penalty" => self.kind == Family::Constrained,
            "parts" => matches!(self.kind, Family::Partition | Family::Numbers),
            "density" => self.kind != Family::Numbers,
            _ => true,
        }
    }

    fn check(&self) -> Result<()> {
        limits::check_variables(self.n)?;
        limits::check_count(self.n, limits::GENERATED_VARIABLES, "variables of a random problem")?;
        if !(0.0..=1.0).contains(&self.density) {
            refuse!("the density {} is out of range; use a share from 0 to 1", self.density);
        }
        self.penalty.map(limits::check_penalty).transpose()?;
        self.parts.map(PartCount::new).transpose()?;
        Graph::check_size(self.n, if self.kind == Family::Partition { self.kept_pairs() } else { 0 }, self.parts())?;
        limits::check_objectives(self.objective_count(), self.n)?;
        limits::check_count(self.objective_count(), limits::MOQA_OBJECTIVES, "objectives of a random problem")?;
        let per_objective = match self.kind {
            Family::Partition | Family::Numbers => 0,
            Family::Random | Family::Constrained => self.kept_pairs() + 2 * self.n,
        };
        limits::check_coefficients(self.objective_count() as u64 * per_objective as u64)
    }
}

impl Generator {
    pub const fn new(kind: Family, n: usize) -> Self {
        Self { kind, n, seed: 1, objectives: 2, constraints: 1, penalty: None, density: 1.0, parts: None }
    }

    /// The number of parts: two, for the kinds that are not partitions.
    pub fn parts(&self) -> PartCount {
        self.parts.filter(|_| self.reads("parts")).and_then(|count| PartCount::new(count).ok()).unwrap_or_default()
    }

    pub fn qubits(&self) -> usize {
        self.n * self.parts().qubits()
    }

    /// M, the number of objectives that MOQA sees.
    pub fn objective_count(&self) -> usize {
        match self.kind {
            Family::Partition | Family::Numbers => self.parts().count(),
            Family::Random => self.objectives,
            Family::Constrained => self.constraints.saturating_add(1),
        }
    }

    pub fn generate(&self) -> Result<Problem> {
        self.check()?;
        Ok(self.instance(0))
    }

    /// One of the many instances of a generator that passed `check`; number 0 is the one that `generate` gives.
    pub fn instance(&self, number: u64) -> Problem {
        let random = &mut Random::new(self.seed, number);
        match self.kind {
            Family::Partition => Graph { parts: self.parts(), ..self.graph(random) }.into(),
            Family::Numbers => {
                let numbers = (0..self.n).map(|_| 1.0 + random.below(100) as f64);
                Graph { parts: self.parts(), ..Graph::of_numbers(numbers) }.into()
            }
            Family::Random => self.minmax(self.objectives, random).into(),
            Family::Constrained => {
                let model = self.minmax(1, random);
                let constraint = |_| Constraint {
                    name: None,
                    function: Function::new(0.0, random.normals(self.n), Vec::new()),
                    relation: Relation::AtLeast,
                    bound: 0.0,
                    penalty: None,
                };
                let constraints = Some((0..self.constraints).map(constraint).collect());
                Model { constraints, penalty: self.penalty, ..model }.into()
            }
        }
    }

    fn kept_pairs(&self) -> usize {
        (self.density * (self.n * (self.n - 1) / 2) as f64).round() as usize
    }

    fn graph(&self, random: &mut Random) -> Graph {
        let vertex =
            |_| Vertex { position: Some([random.normal(), random.normal()]), weight: random.normal(), label: None };
        let mut graph = Graph::of_points((0..self.n).map(vertex).collect());
        self.keep_lightest(&mut graph.edges);
        graph
    }

    fn keep_lightest(&self, pairs: &mut Vec<Pair>) {
        if self.kept_pairs() < pairs.len() {
            sort_by_value(pairs, |pair| pair.weight);
            pairs.truncate(self.kept_pairs());
            pairs.sort_by_key(|pair| (pair.low, pair.high));
        }
    }

    fn minmax(&self, count: usize, random: &mut Random) -> Model {
        let n = self.n;
        let mut sort_key = || if self.density < 1.0 { random.uniform() } else { 0.0 };
        let all_pairs = (0..n).flat_map(|i| (i + 1..n).map(move |j| (i, j)));
        let mut kept: Vec<Pair> = all_pairs.map(|(i, j)| Pair::new(i, j, sort_key())).collect();
        self.keep_lightest(&mut kept);
        let objective = |_| {
            // The mirrored matrix counts each entry off the diagonal twice.
            let mut pairs: Vec<Pair> =
                kept.iter().map(|&pair| Pair { weight: 2.0 * random.normal(), ..pair }).collect();
            pairs.extend((0..n).map(|k| Pair::new(k, k, random.normal())));
            let linear = random.normals(n);
            Function::new(random.normal(), linear, pairs)
        };
        Model::minmax(Domain::Spin, n, (0..count).map(objective).collect())
    }
}
