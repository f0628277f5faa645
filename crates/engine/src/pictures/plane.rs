//! The dots around the place where the minima lie.

use super::{Axes, Dot, shown};
use crate::base::math::sort_by_value;
use crate::base::text::shortened;
use crate::base::{Monitor, Result, limits};
use crate::formulations::{Options, Parameters, moqa};
use crate::pictures::plane::moqa::MinMaxForm;
use crate::problem::{Bits, Kind, Sense};
use crate::search::{SORTED_STATES, StateOrder, lowest_states};
use crate::session::Session;
use crate::verify::{Counterexample, Verdict};
use serde::{Deserialize, Serialize};
use std::collections::HashSet;
use std::rc::Rc;

/// The frame holds the lowest states up to this many dots, and fewer of a small problem.
const FRAMED_PLACES: usize = 48;
const FITTED_DOTS: usize = 64;
const MOST_DOTS: usize = 400;
/// Along each side of the density's grid.
pub const DENSITY_CELLS: usize = 36;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plane {
    pub axes: Axes,
    pub kind: Kind,
    pub sense: Sense,
    /// The names of the first two objectives.
    pub names: [String; 2],
    pub parameters: Parameters,
    pub shift: f64,
    /// The anchored formulation has a parabola where the two coordinates settle its energy.
    pub parabola: Option<Parabola>,
    pub exact: bool,
    /// Whether every state within the frame is a dot or in the density.
    pub is_complete: bool,
    pub x: [f64; 2],
    pub y: [f64; 2],
    pub dots: Vec<Dot>,
    pub measured: Vec<Dot>,
    /// The number of further states in each cell, by rows from the bottom.
    pub density: Vec<u32>,
    /// Each is followed by its mirror image, where that ties with it.
    pub best: Vec<Dot>,
    pub moqa: Vec<Dot>,
}

/// The energy is the first objective as it is minimised, plus `slope·z + curvature·z²` and a constant, where z is the
/// [coordinate that is squared](Axes::squared).
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Parabola {
    pub slope: f64,
    pub curvature: f64,
}

impl Parabola {
    pub fn at(self, z: f64) -> f64 {
        (self.slope + self.curvature * z) * z
    }

    /// Three dots fix it. There is none if others disagree, as they do where a big M was cut out of the row.
    fn through(dots: &[Dot], axes: Axes, sense: Sense, energy: &dyn Fn(&Bits) -> f64) -> Option<Self> {
        let point = |dot: &Dot| Some([axes.squared(dot.at)?, energy(&dot.bits) - sense.sign() * dot.at[0]]);
        let mut points: Vec<[f64; 2]> = dots.iter().take(FITTED_DOTS).map(point).collect::<Option<_>>()?;
        sort_by_value(&mut points, |point| point[0]);
        let (&low, &high) = (points.first()?, points.last()?);
        let inwards = |point: &&[f64; 2]| (point[0] - low[0]).min(high[0] - point[0]);
        let &middle = points.iter().max_by(|a, b| inwards(a).total_cmp(&inwards(b)))?;
        let rise = |a: [f64; 2], b: [f64; 2]| (b[1] - a[1]) / (b[0] - a[0]);
        let curvature = (rise(middle, high) - rise(low, middle)) / (high[0] - low[0]);
        let parabola = Self { slope: rise(low, high) - curvature * (low[0] + high[0]), curvature };
        let size = points.iter().map(|point| point[1].abs()).fold(0.0, f64::max);
        let fits = |&[z, rest]: &[f64; 2]| (rest - low[1] - parabola.at(z) + parabola.at(low[0])).abs() <= 1e-6 * size;
        points.iter().all(fits).then_some(parabola)
    }
}

impl Session {
    /// `measured` has states from the user's samples.
    pub fn plane(&self, options: &Options, measured: &[Bits], monitor: Monitor) -> Result<Plane> {
        let (selection, minima) = self.minima(options, monitor.between(0.0, 0.3))?;
        let (parameters, powers) = (selection.provenance.parameters, selection.powers());
        // Any other Hamiltonian is drawn in the plane of the stated problem. Its `h_max` finds the lowest states, and gives
        // the coordinates where there is one constraint.
        let needs_form = self.problem.objective_count() <= if minima.is_exact { limits::MOQA_OBJECTIVES } else { 3 };
        let form = match powers {
            Some(powers) => Some(powers.form.clone()),
            None => needs_form.then(|| moqa::form(&self.solver.instance, None, monitor.silent())).transpose()?,
        };
        let form = form.as_deref();
        let problem = form.map_or(&self.problem, |form| &form.problem);
        // With many constraints, the worst objective of a large problem is mostly its estimated penalty.
        let by_energy = powers.is_none() || (!minima.is_exact && !problem.constraints().is_empty());
        let axes = form.map(Axes::of).filter(|&axes| axes != Axes::WorstAndRest || !by_energy).unwrap_or(Axes::Energy);
        let energy = |bits: &Bits| selection.level_at(bits);
        let dots = |states: Vec<Bits>| axes.dots(problem, form, &energy, states);
        let searched = form.filter(|_| minima.is_exact);
        let cloud = match searched {
            Some(form) => {
                let key = (parameters.preparation(), form.shared_penalty());
                let lowest = || {
                    let lowest = shown::lowest(self, &key, form, &minima, monitor.between(0.3, 0.65))?;
                    Ok(Rc::new(dots(with_low_means(form, axes, lowest.to_vec(), monitor.between(0.65, 1.0)))))
                };
                if axes == Axes::Energy { lowest()? } else { shown::Kept::of(self).dots.get(&key, lowest)? }
            }
            None => {
                let annealed = shown::annealed(&selection, form, &minima, monitor.between(0.3, 1.0));
                Rc::new(dots(annealed.iter().flat_map(|bits| with_image(form, bits)).collect()))
            }
        };
        let measured = dots(measured.iter().filter(|bits| bits.0.len() == problem.variables()).cloned().collect());
        let [best, mut moqa] = [&minima.of_maximum, &minima.of_powers].map(|bits| dots(with_image(form, bits)));
        // Of several ground states, the verdict may speak of another one.
        if let Verdict::Wrong(Counterexample { bits, .. }) = &minima.verdict
            && moqa.iter().all(|dot| dot.bits != *bits)
        {
            moqa.splice(0..0, dots(with_image(form, bits)));
        }

        let mut framed: Vec<[f64; 2]> = best.iter().chain(&moqa).map(|dot| dot.at).collect();
        let places = if searched.is_some() { (cloud.len() / 3).clamp(12, FRAMED_PLACES) } else { 3 * cloud.len() / 4 };
        for dot in cloud.iter() {
            if framed.len() < places && !framed.contains(&dot.at) {
                framed.push(dot.at);
            }
        }
        framed.extend(measured.iter().map(|dot| dot.at));
        let [x, y] = frame(axes, problem.sense(), &framed, best[0].at);
        let cell = |value: f64, [low, high]: [f64; 2]| {
            (low..high)
                .contains(&value)
                .then(|| (((value - low) / (high - low) * DENSITY_CELLS as f64) as usize).min(DENSITY_CELLS - 1))
        };
        let mut inside =
            cloud.iter().filter_map(|dot| Some((dot, cell(dot.at[1], y)? * DENSITY_CELLS + cell(dot.at[0], x)?)));
        let dots = inside.by_ref().take(MOST_DOTS).map(|(dot, _)| dot.clone()).collect();
        let mut density = vec![0; DENSITY_CELLS * DENSITY_CELLS];
        inside.for_each(|(_, cell)| density[cell] += 1);
        Ok(Plane {
            axes,
            kind: problem.kind(),
            sense: problem.sense(),
            names: [0, 1].map(|m| {
                let given = problem.model().and_then(|model| model.objective_names.get(&m));
                given.map_or_else(|| format!("Objective {m}"), |name| shortened(name, 24))
            }),
            parameters,
            shift: selection.provenance.shift,
            parabola: powers.is_none().then(|| Parabola::through(&cloud, axes, problem.sense(), &energy)).flatten(),
            exact: minima.is_exact,
            is_complete: searched.is_some() && (cloud.len() < SORTED_STATES || cloud.len() >= 1 << problem.variables()),
            x,
            y,
            dots,
            measured,
            density,
            best,
            moqa,
        })
    }
}

fn with_image(form: Option<&MinMaxForm>, bits: &Bits) -> Vec<Bits> {
    let image =
        form.filter(|form| form.objectives.is_mirrored() && form.objectives.loads().is_none()).map(|_| bits.flipped());
    std::iter::once(bits.clone()).chain(image).collect()
}

/// With two objectives, the lowest states by their mean fill the strip along MOQA's curve.
fn with_low_means(form: &MinMaxForm, axes: Axes, mut states: Vec<Bits>, monitor: Monitor) -> Vec<Bits> {
    if axes == Axes::TwoObjectives && states.len() < 1 << form.problem.variables() {
        let known: HashSet<Option<u32>> = states.iter().map(Bits::index).collect();
        let by_mean = lowest_states(&form.objectives, StateOrder::ByMean, monitor);
        states.extend(by_mean.into_iter().filter(|bits| !known.contains(&bits.index())));
    }
    states
}

/// The ranges across and up: the points with a margin, and more of it where the level sets run.
fn frame(axes: Axes, sense: Sense, points: &[[f64; 2]], best: [f64; 2]) -> [[f64; 2]; 2] {
    [0, 1].map(|axis| {
        let is_slack = axis == 1 && matches!(axes, Axes::Slack { .. });
        let values = points.iter().map(|point| point[axis]).chain(is_slack.then_some(0.0));
        let (low, high) = values.fold((best[axis], best[axis]), |(low, high), value| (low.min(value), high.max(value)));
        let width = if high - low > 1e-9 * high.abs().max(low.abs()) { high - low } else { 1.0 + 0.1 * high.abs() };
        let (better, worse) = (0.14 * width, 0.07 * width);
        if is_slack || sense == Sense::Min || (axis == 1 && axes == Axes::Energy) {
            [low - better, high + worse]
        } else {
            [low - worse, high + better]
        }
    })
}
