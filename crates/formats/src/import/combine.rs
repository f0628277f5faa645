//! Joins the QUBOs of several files into the objectives of one problem, matching variables by name.

use super::Context;
use hashbrown::{HashMap, HashSet};
use moqa_engine::base::{Named, Result, error, limits, refuse};
use moqa_engine::problem::{Body, Function, Model, Problem};

#[derive(Default)]
pub struct Combined(Option<Problem>);

impl Combined {
    pub fn add(&mut self, problem: Problem, context: &mut Context) -> Result<()> {
        let Some(all) = &mut self.0 else {
            self.0 = Some(problem);
            return Ok(());
        };
        match (&mut all.body, problem.body) {
            (Body::Model(all), Body::Model(next)) if is_qubo(all) && is_qubo(&next) => {
                join(all, next, context)?;
            }
            _ => refuse!(
                "only QUBOs without constraints or whole numbers can be joined as objectives; open graphs and constrained models alone"
            ),
        }
        all.name = None;
        all.check_limits()
    }

    pub fn finish(self) -> Result<Problem> {
        self.0.ok_or_else(|| error!("there is no file; give one"))
    }
}

fn is_qubo(model: &Model) -> bool {
    model.constraints.is_none() && model.integers.is_empty()
}

fn join(all: &mut Model, next: Model, context: &mut Context) -> Result<()> {
    if all.domain != next.domain {
        let (first, this) = (all.domain.name(), next.domain.name());
        refuse!("its domain is {this}, but that of the first file is {first}; give all files the same domain");
    }
    (0..next.objectives.len()).for_each(|m| all.set_scaling(all.objectives.len() + m, next.scaling(m)));
    // Spins are matched by their values, so the first file says which bit a spin of +1 is.
    let names_of =
        |model: &Model| model.names.clone().unwrap_or_else(|| (0..model.variables).map(|k| k.to_string()).collect());
    let (earlier, added) = (names_of(all), names_of(&next));
    let mut seen = HashSet::new();
    let mut names: Vec<String> = earlier.iter().chain(&added).filter(|name| seen.insert(*name)).cloned().collect();
    let n = names.len();
    limits::check_variables(n)?;
    if n != all.variables || n != next.variables {
        context.note(format!("its variables differ from those before it; matched by name, there are {n} in all"));
    }
    if n != all.variables && names.iter().all(|name| name.parse::<u64>().is_ok()) {
        names.sort_by_cached_key(|name| name.parse::<u64>().ok());
    }
    let index_of: HashMap<&String, usize> = names.iter().zip(0..).collect();
    let renumbered = |objectives: &[Function], old_names: &[String]| -> Vec<Function> {
        let new_index: Vec<usize> = old_names.iter().map(|name| index_of[name]).collect();
        objectives.iter().map(|objective| objective.renumbered(|k| Some(new_index[k]))).collect()
    };
    if n != all.variables {
        all.objectives = renumbered(&all.objectives, &earlier);
    }
    all.derived.clear();
    all.derivation = Default::default();
    all.objective_names.extend(next.objective_names.into_iter().map(|(m, name)| (all.objectives.len() + m, name)));
    all.objectives.extend(renumbered(&next.objectives, &added));
    drop(index_of);
    all.variables = n;
    all.names = (all.names.is_some() || next.names.is_some()).then_some(names);
    Ok(())
}
