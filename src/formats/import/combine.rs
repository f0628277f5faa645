//! Joins the QUBOs of several files into the objectives of one problem, matching variables by name.

use super::Context;
use crate::base::{Named, Result, limits, refusal, refuse};
use crate::problem::{Body, Function, Model, Pair, Problem};
use hashbrown::HashMap;

#[derive(Default)]
pub struct Combined(Option<Problem>);

impl Combined {
    pub fn add(&mut self, problem: Problem, context: &mut Context) -> Result<()> {
        let Some(all) = &mut self.0 else {
            self.0 = Some(problem);
            return Ok(());
        };
        match (&mut all.body, problem.body) {
            (Body::Model(all), Body::Model(next)) if all.constraints.is_none() && next.constraints.is_none() => {
                join(all, next, context)?;
            }
            _ => refuse!(
                "only QUBOs without constraints can be joined as objectives; open graphs and constrained models alone"
            ),
        }
        all.name = None;
        all.check_limits()
    }

    pub fn finish(self) -> Result<Problem> {
        self.0.ok_or_else(|| refusal!("there is no file; give one"))
    }
}

fn join(all: &mut Model, next: Model, context: &mut Context) -> Result<()> {
    for (what, first, this) in
        [("domain", all.domain.name(), next.domain.name()), ("sense", all.sense.name(), next.sense.name())]
    {
        if first != this {
            refuse!("its {what} is {this}, but that of the first file is {first}; give all files the same {what}");
        }
    }
    let names_of =
        |model: &Model| model.names.clone().unwrap_or_else(|| (0..model.variables).map(|k| k.to_string()).collect());
    let mut names = names_of(all);
    let mut known: HashMap<String, usize> = names.iter().cloned().zip(0..).collect();
    let mut place_of = |name: String| {
        *known.entry(name.clone()).or_insert_with(|| {
            names.push(name);
            names.len() - 1
        })
    };
    let places: Vec<usize> = names_of(&next).into_iter().map(&mut place_of).collect();
    let n = names.len();
    limits::check_variables(n)?;
    if n != all.variables || n != next.variables {
        context.note(format!("its variables differ from those before it; matched by name, there are {n} in all"));
    }
    all.objectives.iter_mut().for_each(|objective| objective.linear.resize(n, 0.0));
    for objective in next.objectives {
        let mut linear = vec![0.0; n];
        places.iter().zip(objective.linear).for_each(|(&place, weight)| linear[place] = weight);
        let pairs =
            objective.pairs.iter().map(|pair| Pair::new(places[pair.ends().0], places[pair.ends().1], pair.weight));
        all.objectives.push(Function::new(objective.constant, linear, pairs.collect()));
    }
    (all.variables, all.names) = (n, (all.names.is_some() || next.names.is_some()).then_some(names));
    Ok(())
}
