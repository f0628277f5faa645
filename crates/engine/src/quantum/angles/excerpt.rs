//! A few qubits of a large Hamiltonian, with all others frozen at their mean spins.
//!
//! Good angles change little with the size of a problem, once γ is scaled by the strength of the fields. So the angles
//! that are best for an excerpt, which fits the simulator, are an estimate for the whole.

use super::super::register::Register;
use super::Cost;

pub const QUBITS: usize = 12;
/// How much a term counts toward taking one of its qubits, for each of its other qubits that is not yet taken.
const OUTSIDE: f64 = 0.1;

pub struct Excerpt {
    pub register: Register,

    /// The most qubits in one of its terms.
    pub locality: usize,
}

impl Excerpt {
    /// Its energies are scaled so that its typical field is that of the whole.
    pub fn of(cost: &Cost, qubits: usize) -> Self {
        let (places, size) = (places(cost, qubits), qubits.min(cost.means.len()));
        let mut energies = vec![0.0; 1 << size];
        cost.visit(|qubits, coefficient| {
            let frozen = |(mask, weight): (usize, f64), &k: &u16| match places[usize::from(k)] {
                Some(place) => (mask | 1 << place, weight),
                None => (mask, weight * cost.means[usize::from(k)]),
            };
            let (mask, weight) = qubits.iter().fold((0, coefficient), frozen);
            energies[mask] += if mask == 0 { 0.0 } else { weight };
        });
        let weights = || energies.iter().zip(0_usize..).map(|(&coefficient, mask)| (coefficient, mask.count_ones()));
        let field = (weights().map(|(c, weight)| f64::from(weight) * c * c).sum::<f64>() / size as f64).sqrt();
        let locality = weights().filter(|&(c, _)| c != 0.0).map(|(_, weight)| weight as usize).max().unwrap_or(0);
        if size < cost.means.len() && field > 0.0 {
            energies.iter_mut().for_each(|coefficient| *coefficient *= cost.field / field);
        }
        // The Walsh transform turns the coefficients into the energy of each state.
        for bit in (0..size).map(|qubit| 1 << qubit) {
            for zero in (0..energies.len()).filter(|state| state & bit == 0) {
                (energies[zero], energies[zero | bit]) =
                    (energies[zero] + energies[zero | bit], energies[zero] - energies[zero | bit]);
            }
        }
        let mut means = vec![0.0; size];
        places.iter().zip(&cost.means).for_each(|(place, &mean)| place.iter().for_each(|&place| means[place] = mean));
        Self { register: Register { energies, means }, locality }
    }
}

/// The place in the excerpt of each qubit that it takes. It grows by the undecided qubit that is most strongly tied to it.
fn places(cost: &Cost, qubits: usize) -> Vec<Option<usize>> {
    let mut places = vec![None; cost.means.len()];
    for place in 0..qubits.min(places.len()) {
        let mut ties = vec![f64::MIN_POSITIVE; places.len()];
        cost.visit(|qubits, coefficient| {
            let outside = qubits.iter().filter(|&&k| places[usize::from(k)].is_none());
            let tie = outside.clone().fold(coefficient * coefficient, |tie, _| tie * OUTSIDE);
            outside.for_each(|&k| ties[usize::from(k)] += tie);
        });
        let merit = |&k: &usize| ties[k] * (1.0 - cost.means[k] * cost.means[k]);
        let next = (0..places.len()).filter(|&k| places[k].is_none()).max_by(|a, b| merit(a).total_cmp(&merit(b)));
        next.into_iter().for_each(|k| places[k] = Some(place));
    }
    places
}
