//! The mean energy of a QUBO after one layer, in closed form, for any product state as the start.
//!
//! The mixer turns each Z into a sum of Z, X and Y. Before the mixer, the mean of a flip of qubit i is its mean at
//! the start times the mean of the phase `exp(2iγ·field)`, and that factorises over i's neighbours. For the equal
//! superposition this is the formula of Ozaeta, van Dam and McMahon (arXiv:2012.03421).

use super::Cost;
use crate::base::Monitor;
use nalgebra::Complex;

type Phase = Complex<f64>;

const ONE: Phase = Phase::new(1.0, 0.0);
/// A product of phases that has shrunk below this adds nothing, and would go on into slow subnormal numbers.
const NEGLIGIBLE: f64 = 1e-20;

pub struct Qubo {
    means: Vec<f64>,
    fields: Vec<f64>,
    /// For each qubit, its neighbours in rising order, each with its coupling.
    neighbours: Vec<Vec<(u16, f64)>>,
}

/// Before the mixer, the mean of Z, X or Y on one qubit (the row) times Z, X or Y on another (the column).
type Form = [[f64; 3]; 3];

impl Qubo {
    /// No term of the cost has more than two qubits.
    pub fn of(cost: &Cost) -> Self {
        let (mut fields, mut neighbours) = (vec![0.0; cost.means.len()], vec![Vec::new(); cost.means.len()]);
        cost.visit(|qubits, coefficient| match *qubits {
            [i, j] => [(i, j), (j, i)]
                .into_iter()
                .for_each(|(own, other)| neighbours[usize::from(own)].push((other, coefficient))),
            _ => fields[usize::from(qubits[0])] = coefficient,
        });
        neighbours.iter_mut().for_each(|row| row.sort_unstable_by_key(|&(qubit, _)| qubit));
        Self { means: cost.means.clone(), fields, neighbours }
    }

    /// How many factors an exact evaluation multiplies, at most.
    pub fn work(&self) -> usize {
        self.neighbours.iter().map(|row| row.len() * row.len()).fold(0, usize::saturating_add)
    }

    /// The mean energy at one γ and each of some β. With a stride above 1, the costly part in which both qubits of a
    /// coupling flip is estimated from that share of the couplings.
    pub fn energies(&self, gamma: f64, betas: &[f64], stride: usize, monitor: Monitor) -> Vec<f64> {
        let rows: Vec<Row> = (0..self.means.len()).map(|qubit| Row::new(self, qubit, gamma)).collect();
        let mixed: Vec<Vec<[f64; 3]>> =
            betas.iter().map(|&beta| self.means.iter().map(|&mean| mixed_z(mean, beta)).collect()).collect();
        let (mut totals, mut passed) = (vec![0.0; betas.len()], 0);
        for (i, row) in rows.iter().enumerate().take_while(|_| !monitor.is_cancelled()) {
            let flip = row.own * row.all;
            for (total, mixed) in totals.iter_mut().zip(&mixed) {
                *total += self.fields[i] * dot(mixed[i], [self.means[i], flip.re, flip.im]);
            }
            for (&(j, coupling), beside) in self.neighbours[i].iter().zip(&row.beside_spins) {
                let j = usize::from(j);
                // Each end of a coupling adds the part in which it alone flips, and the lower end adds the rest.
                let mut form: Form = [[0.0; 3], [beside.re, 0.0, 0.0], [beside.im, 0.0, 0.0]];
                if i < j {
                    form[0][0] = self.means[i] * self.means[j];
                    passed += 1;
                    if passed % stride == 0 {
                        let [sum, difference] =
                            self.both_flipped([i, j], &rows).map(|mean| mean * (stride as f64 / 2.0));
                        [form[1][1], form[1][2]] = [sum.re + difference.re, sum.im - difference.im];
                        [form[2][1], form[2][2]] = [sum.im + difference.im, difference.re - sum.re];
                    }
                }
                for (total, mixed) in totals.iter_mut().zip(&mixed) {
                    *total += coupling * dot(mixed[i], form.map(|entries| dot(entries, mixed[j])));
                }
            }
        }
        totals
    }

    /// The means of `(X + iY)` on the first qubit times `(X + iY)` on the second, and times `(X − iY)` on it.
    fn both_flipped(&self, [i, j]: [usize; 2], rows: &[Row]) -> [Phase; 2] {
        let (mut sum, mut difference) = (rows[i].own * rows[j].own, rows[i].own * rows[j].own.conj());
        let (mut first, mut second) = (&rows[i].turns[..], &rows[j].turns[..]);
        while let Some(k) = [first, second].into_iter().filter_map(|turns| Some(turns.first()?.0)).min() {
            let take = |turns: &mut &[(usize, Phase)]| match turns.split_first() {
                Some((&(qubit, turn), rest)) if qubit == k => {
                    *turns = rest;
                    turn
                }
                _ => ONE,
            };
            let (a, b) = (take(&mut first), take(&mut second));
            if k != i && k != j {
                (sum, difference) =
                    (sum * averaged(a * b, self.means[k]), difference * averaged(a * b.conj(), self.means[k]));
            }
            if sum.l1_norm() + difference.l1_norm() < NEGLIGIBLE {
                return [Phase::default(); 2];
            }
        }
        [sum, difference]
    }
}

/// What one γ does to one qubit.
struct Row {
    /// The mean of its `X + iY` without the neighbours' phases, and the product of those.
    own: Phase,
    all: Phase,
    /// `exp(2iγ·coupling)` for each neighbour.
    turns: Vec<(usize, Phase)>,
    /// For each neighbour, the mean of this qubit's `X + iY` times that neighbour's Z.
    beside_spins: Vec<Phase>,
}

impl Row {
    fn new(qubo: &Qubo, qubit: usize, gamma: f64) -> Self {
        let turn = |field: f64| {
            let (sin, cos) = libm::sincos(2.0 * gamma * field);
            Phase::new(cos, sin)
        };
        let own = turn(qubo.fields[qubit]) * (1.0 - qubo.means[qubit].powi(2)).sqrt();
        let turns: Vec<(usize, Phase)> =
            qubo.neighbours[qubit].iter().map(|&(k, coupling)| (k.into(), turn(coupling))).collect();
        let times = |product: Phase, &(k, turn): &(usize, Phase)| {
            Some(product * averaged(turn, qubo.means[k]))
                .filter(|product| product.l1_norm() > NEGLIGIBLE)
                .unwrap_or_default()
        };
        // Each product that leaves out one neighbour is that of those before it times that of those after it.
        let (mut all, mut after, mut beside_spins) = (ONE, own, Vec::with_capacity(turns.len()));
        for entry @ &(k, turn) in &turns {
            beside_spins.push(all * Phase::new(qubo.means[k] * turn.re, turn.im));
            all = times(all, entry);
        }
        for (beside, entry) in beside_spins.iter_mut().zip(&turns).rev() {
            (*beside, after) = (*beside * after, times(after, entry));
        }
        Self { own, all, turns, beside_spins }
    }
}

/// The mean of a turn by an angle times a spin.
#[inline]
fn averaged(turn: Phase, mean: f64) -> Phase {
    Phase::new(turn.re, mean * turn.im)
}

/// What the mixer makes of Z, as its parts along Z, X and Y.
fn mixed_z(mean: f64, beta: f64) -> [f64; 3] {
    let ((sin, cos), across) = (libm::sincos(2.0 * beta), (1.0 - mean * mean).sqrt());
    [cos + mean * mean * (1.0 - cos), across * mean * (1.0 - cos), across * sin]
}

#[inline]
fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
