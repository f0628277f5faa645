//! The page's figures as SVG, through the page's own jobs.

use crate::StudyTable;
use crate::figures::draw::Figure;
use crate::figures::standalone::{svg, text_width};
use crate::figures::trade_off::Pick;
use crate::figures::{landscape, plane, problem, samples, study, trade_off};
use crate::job::describe::{Describe, InspectState};
use crate::job::pictures::{DrawFront, DrawLandscape, DrawPlane, SampleShown, ScoreFile};
use crate::job::solve::Solve;
use crate::job::{Host, Job, Memory, PublishedPoints, Request, Source};
use crate::state::{State, equal_weights};
use moqa_engine::base::{Monitor, Named, Result, error, refuse};
use moqa_engine::pictures::{LandscapeView, Order};
use moqa_engine::problem::Problem;
use moqa_engine::{Options, Provenance, SamplerOptions};
use moqa_formats::import::Input;
use moqa_formats::packed::Packed;
use moqa_formats::samples::SampleReading;
use strum::{IntoStaticStr, VariantArray};

#[derive(Clone, Copy, PartialEq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Name {
    Problem,
    Plane,
    Landscape,
    Samples,
    Front,
}

impl Named for Name {
    const WHAT: &str = "figure";
}

fn host(monitor: Monitor) -> Host {
    Host { monitor, chunk: &|_| {}, clock: &|| 0.0 }
}

/// `hamiltonian` has the options that were asked for, and the numbers that they came to. Only the front needs none.
pub fn draw(
    name: Name,
    stated: &Problem,
    hamiltonian: Option<(&Options, &Provenance)>,
    shots: Option<(Input, SampleReading)>,
    monitor: Monitor,
) -> Result<String> {
    let (memory, host, state) =
        (&Memory::default(), host(monitor), State { problem: Some(Packed::new(stated)?), ..State::default() });
    let (source, request) =
        (state.source(), hamiltonian.map(|(options, built)| state.with_hamiltonian(options, built).request()));
    let score = |(file, reading)| ScoreFile { source: source.clone(), file, reading }.run(memory, host);
    let file = shots.map(score).transpose()?;
    let needed = || request.clone().ok_or_else(|| error!("this figure is of a Hamiltonian; expand the problem first"));
    let figure = match name {
        Name::Front => front(stated, source, request, &file.map(|file| file.front).unwrap_or_default(), memory, host)?,
        Name::Problem => {
            let solution = Solve(needed()?).run(memory, host)?;
            let bits = file.and_then(|file| file.score.best).map_or(solution.optimum.bits.clone(), |best| best.bits);
            let (described, shown) =
                (Describe(source.clone()).run(memory, host)?, InspectState(source, bits, None).run(memory, host)?);
            problem::figure(&described, &shown, Some(&solution), true, text_width)
        }
        Name::Plane => {
            let of = needed()?;
            if !of.options.has_powers() && !of.options.has_stiffness() {
                refuse!("the plane draws MOQA or the anchored formulation; expand with one of them");
            }
            let found =
                DrawPlane { of, measured: file.map(|file| file.states).unwrap_or_default() }.run(memory, host)?;
            Some(plane::figure(&found).under(&found.settings))
        }
        Name::Landscape => {
            let (of, view) = (needed()?, LandscapeView { all_powers: false, order: Order::Lowest, window: None });
            if !of.options.has_powers() {
                refuse!("the landscape draws MOQA's sum of powers, and this is another formulation; expand with a p");
            }
            let found = DrawLandscape(of, view).run(memory, host)?;
            Some(landscape::figure(&found, None).under(&found.settings))
        }
        Name::Samples => {
            let shown = SampleShown(needed()?, SamplerOptions::default()).run(memory, host)?;
            Some(samples::figure(&shown, &samples::arranged(&shown, &[], file.as_ref())).under(&shown.settings))
        }
    };
    svg(&figure
        .ok_or_else(|| error!("no feasible state is known, so there is nothing to draw; check the constraints"))?)
}

/// A problem without weights is drawn under equal ones, and with no Hamiltonian's curve, since that would not be theirs.
fn front(
    stated: &Problem,
    source: Source,
    request: Option<Request>,
    samples: &[Vec<f64>],
    memory: &Memory,
    host: Host,
) -> Result<Option<Figure>> {
    let given = stated.derivation().trade_off;
    let found =
        DrawFront { source, is_blind: given.as_ref().is_some_and(|given| !given.used_answer) }.run(memory, host)?;
    let solution = request.filter(|_| given.is_some()).map(|request| Solve(request).run(memory, host)).transpose()?;
    let pick = Pick {
        weights: given.map_or_else(|| equal_weights(found.front.objectives.len()), |given| given.weights),
        axes: [0, 1],
        p: solution.as_ref().and_then(|solution| Some(solution.provenance.parameters.powers?.p)),
        ground_state: solution.map(|solution| (solution.provenance.shift, solution.moqa.objectives)),
    };
    Ok(trade_off::figure(&found, &pick, samples).map(|figure| figure.under(&found.settings.clone().with("p", &pick.p))))
}

pub fn of_study(table: &StudyTable) -> Result<String> {
    let published = PublishedPoints.run(&Memory::default(), host(Monitor::NONE))?;
    svg(&study::figure(&table.study, &table.tallies, &published, study::Measures::All))
}
