//! The mean energy after one layer, for terms of any length that each meet few other qubits.
//!
//! A term's mean depends only on the terms that share a qubit with it. So each is simulated on just their qubits.

use super::super::register::Register;
use super::Cost;
use crate::base::Monitor;
use std::collections::BTreeSet;

const MOST_QUBITS: usize = 14;
/// The most amplitudes that all light cones may have together.
const MOST_AMPLITUDES: usize = 1 << 18;

pub struct LightCones(Vec<Cone>);

struct Cone {
    register: Register,
    /// The term's own qubits among those of the cone, and its coefficient.
    mask: usize,
    coefficient: f64,
}

fn sign(state: usize, mask: usize) -> f64 {
    if (state & mask).count_ones().is_multiple_of(2) { 1.0 } else { -1.0 }
}

impl LightCones {
    /// `None` where the cones are too large.
    pub fn of(cost: &Cost) -> Option<Self> {
        (cost.terms.count() < MOST_AMPLITUDES / 4).then_some(())?;
        let (mut terms, mut containing) = (Vec::new(), vec![Vec::new(); cost.means.len()]);
        cost.visit(|qubits, coefficient| {
            qubits.iter().for_each(|&qubit| containing[usize::from(qubit)].push(terms.len()));
            terms.push((qubits.to_vec(), coefficient));
        });
        let mut amplitudes = 0;
        let cone = |(own, coefficient): &(Vec<u16>, f64)| {
            let touching: BTreeSet<usize> =
                own.iter().flat_map(|&qubit| &containing[usize::from(qubit)]).copied().collect();
            let qubits: BTreeSet<u16> = touching.iter().flat_map(|&term| &terms[term].0).copied().collect();
            amplitudes += 1 << Some(qubits.len()).filter(|&count| count <= MOST_QUBITS)?;
            (amplitudes <= MOST_AMPLITUDES).then_some(())?;
            let mask = |term: &[u16]| term.iter().map(|qubit| 1 << qubits.range(..qubit).count()).sum::<usize>();
            let masks: Vec<(usize, f64)> = touching.iter().map(|&term| (mask(&terms[term].0), terms[term].1)).collect();
            let energy = |state| masks.iter().map(|&(mask, coefficient)| coefficient * sign(state, mask)).sum();
            let means = qubits.iter().map(|&qubit| cost.means[usize::from(qubit)]).collect();
            let register = Register { energies: (0..1 << qubits.len()).map(energy).collect(), means };
            Some(Cone { register, mask: mask(own), coefficient: *coefficient })
        };
        terms.iter().map(cone).collect::<Option<_>>().map(Self)
    }

    pub fn energy(&self, layer: [f64; 2]) -> f64 {
        let mean = |cone: &Cone| {
            let state = cone.register.qaoa(&[layer], Monitor::NONE);
            cone.coefficient
                * state.probabilities().enumerate().map(|(state, chance)| chance * sign(state, cone.mask)).sum::<f64>()
        };
        self.0.iter().map(mean).sum()
    }
}
