//! A study's results as rows.

use super::sheet::{Cell, Sheet};
use moqa_engine::ShiftRule;
use moqa_engine::base::Named;
use moqa_engine::base::options::{Configurable, Text};
use moqa_engine::study::{GAP_BINS, Study, StudyName, Tally};

/// `tallies` has one for each size of the study.
pub fn table(study: &Study, tallies: &[Tally]) -> Sheet {
    let header: &[&str] = if study.name == StudyName::Gap {
        &["study", "n", "p", "gap_from", "gap_to", "samples", "wrong", "epsilon", "threshold", "shift"]
    } else {
        &["study", "n", "p", "epsilon", "delta", "nu", "delta_sd", "infeasible", "samples", "breaches", "shift"]
    };
    let shift = match study.shift {
        ShiftRule::Number(value) => Cell::Number(value),
        rule => Cell::Text(rule.write()),
    };
    let (settings, mut rows) = (settings(study), Vec::new());
    for (n, tally) in study.sizes().into_iter().zip(tallies) {
        let row = |p: u32, numbers: &[f64]| -> Vec<Cell> {
            let numbers = [n as f64, p.into()].into_iter().chain(numbers.iter().copied());
            let cells =
                std::iter::once(study.name.name().into()).chain(numbers.map(Cell::Number)).chain([shift.clone()]);
            cells.chain(settings.iter().map(|(_, cell)| cell.clone())).collect()
        };
        let edge = |bin: usize| {
            if bin == GAP_BINS { f64::INFINITY } else { study.threshold() * (bin as f64 / (GAP_BINS / 2) as f64) }
        };
        for (bin, [samples, wrong]) in tally.bins.iter().map(|bin| bin.map(f64::from)).enumerate() {
            rows.push(row(
                study.last_p(),
                &[edge(bin), edge(bin + 1), samples, wrong, wrong / samples, study.threshold()],
            ));
        }
        let constrained = |share: f64| if study.has_constraints() { share } else { f64::NAN };
        let (samples, infeasible) = (f64::from(tally.samples), f64::from(tally.infeasible));
        for point in tally.points(study).into_iter().filter(|_| study.name != StudyName::Gap) {
            let (nu, infeasible) = (constrained(point.nu), constrained(infeasible / samples));
            rows.push(row(
                point.p,
                &[point.epsilon, point.delta, nu, point.delta_sd, infeasible, samples, tally.breaches.into()],
            ));
        }
    }
    Sheet::new(&[header, &settings.map(|(name, _)| name)].concat(), rows)
}

/// What else it takes to run the study again. A setting that its family lacks is empty.
fn settings(study: &Study) -> [(&'static str, Cell); 8] {
    let generator = study.generator(1);
    let read =
        |name: &'static str, value: f64| (name, Cell::Number(if generator.reads(name) { value } else { f64::NAN }));
    [
        ("kind", generator.kind.name().into()),
        ("seed", f64::from(generator.seed).into()),
        ("objectives", (generator.objective_count() as f64).into()),
        read("constraints", generator.constraints as f64),
        read("penalty", generator.penalty.unwrap_or(f64::NAN)),
        read("density", generator.density),
        read("parts", generator.parts().count() as f64),
        ("as_published", f64::from(u8::from(study.as_published)).into()),
    ]
}
