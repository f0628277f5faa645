//! The dots around the place where the minima lie.

use super::{Axes, Dot, Host, Job, Request, Session, shown};
use crate::base::text::shortened;
use crate::base::{Monitor, Result};
use crate::construct::MinMaxForm;
use crate::formulate::Formulation;
use crate::problem::{Bits, Kind, Sense};
use crate::search::{SORTED_STATES, StateOrder, lowest_states};
use serde::{Deserialize, Serialize};
use std::collections::HashSet;
use std::rc::Rc;

/// The frame holds the lowest states up to this many dots, and fewer of a small problem.
const FRAMED_PLACES: usize = 48;
const FITTED_DOTS: usize = 64;
const MOST_DOTS: usize = 400;
/// Along each side of the density's grid.
pub const DENSITY_CELLS: usize = 36;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct DrawPlane {
    pub of: Request,
    /// States from the user's file of counts.
    pub measured: Vec<Bits>,
}

impl DrawPlane {
    pub fn of(of: Request) -> Self {
        Self { of, measured: Vec::new() }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plane {
    pub axes: Axes,
    pub kind: Kind,
    pub sense: Sense,
    /// Of the first two objectives.
    pub names: [String; 2],
    pub formulation: Formulation,
    pub shift: f64,
    /// Of the anchored formulation, where the two coordinates settle its energy.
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
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));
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

impl Job for DrawPlane {
    const NAME: &'static str = "scatter";
    type Reply = Plane;

    fn run(&self, session: &Session, host: Host) -> Result<Plane> {
        let (selection, minima) = session.minima(self.of.of_the_plane(), host.monitor.between(0.0, 0.3))?;
        let (formulation, instance) = (selection.construction.formulation, session.instance(&self.of.source)?);
        // The anchored formulation is drawn in the plane of the problem as it is stated.
        let stated = formulation.moqa().is_none().then(|| instance.form(None, host.monitor.silent())).transpose()?;
        let form = if let Some(form) = &stated { form } else { selection.moqa()?.1 };
        // With many constraints, the worst objective of a large problem is mostly its estimated penalty.
        let by_energy = stated.is_some() || (!minima.is_exact && !form.problem.constraints().is_empty());
        let axes = match Axes::of(form) {
            Axes::WorstAndRest if by_energy => Axes::Energy,
            axes => axes,
        };
        let energy = |bits: &Bits| selection.level_at(bits);
        let dots =
            |states: Vec<Bits>| -> Vec<Dot> { states.into_iter().map(|bits| axes.dot(form, &energy, bits)).collect() };
        let key = (self.of.source.clone(), formulation.preparation(), form.shared_penalty());
        let lowest = || {
            let lowest = shown::lowest(session, &key, form, &minima, host.monitor.between(0.3, 0.65))?;
            Ok(Rc::new(dots(with_low_means(form, axes, lowest.to_vec(), host.monitor.between(0.65, 1.0)))))
        };
        let cloud = match minima.is_exact {
            true if axes == Axes::Energy => lowest()?,
            true => session.dots.get(&key, lowest)?,
            false => {
                let annealed = shown::annealed(&selection, form, &minima, host.monitor.between(0.3, 1.0));
                Rc::new(dots(annealed.iter().flat_map(|bits| with_image(form, bits)).collect()))
            }
        };
        let fitting = self.measured.iter().filter(|bits| bits.0.len() == form.problem.variables());
        let measured = dots(fitting.cloned().collect());
        let [best, moqa] = [&minima.of_maximum, &minima.of_powers].map(|bits| dots(with_image(form, bits)));

        let mut framed: Vec<[f64; 2]> = best.iter().chain(&moqa).map(|dot| dot.at).collect();
        let places = if minima.is_exact { (cloud.len() / 3).clamp(12, FRAMED_PLACES) } else { 3 * cloud.len() / 4 };
        for dot in cloud.iter() {
            if framed.len() < places && !framed.contains(&dot.at) {
                framed.push(dot.at);
            }
        }
        framed.extend(measured.iter().map(|dot| dot.at));
        let [x, y] = frame(axes, form.problem.sense(), &framed, best[0].at);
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
            kind: form.problem.kind(),
            sense: form.problem.sense(),
            names: [0, 1].map(|m| {
                let given = form.problem.model().and_then(|model| model.objective_names.get(&m));
                given.map_or_else(|| format!("Objective {m}"), |name| shortened(name, 24))
            }),
            formulation,
            shift: selection.shift.value,
            parabola: stated
                .is_some()
                .then(|| Parabola::through(&cloud, axes, form.problem.sense(), &energy))
                .flatten(),
            exact: minima.is_exact,
            is_complete: minima.is_exact
                && (cloud.len() < SORTED_STATES || cloud.len() >= 1 << form.problem.variables()),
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

fn with_image(form: &MinMaxForm, bits: &Bits) -> Vec<Bits> {
    let objectives = &form.objectives;
    let image = (objectives.is_mirrored() && objectives.loads().is_none()).then(|| bits.flipped());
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
