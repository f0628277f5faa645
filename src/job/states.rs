//! Every state of a small example as a dot, for the lesson.

use super::{Example, Host, Job, Memory, Overrides, Source};
use moqa_engine::base::Result;
use moqa_engine::problem::{Bits, Body};
use serde::{Deserialize, Serialize};

/// A graph's states lie at their first two loads, and a model's at its last function and its first.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ListStates(pub Example);

impl Job for ListStates {
    const NAME: &'static str = "tour";
    type Reply = Vec<[f64; 2]>;

    fn run(&self, memory: &Memory, _: Host) -> Result<Self::Reply> {
        let problem = &memory.session(&Source::Example(self.0, Overrides::default()))?.problem;
        let dot = |bits: Bits| match &problem.body {
            Body::Partition(graph) => [0, 1].map(|part| graph.loads(&bits)[part].value),
            Body::Model(model) => [model.functions().last(), model.functions().next()]
                .map(|function| function.map_or(0.0, |function| function.value(model.domain, &bits))),
        };
        Ok((0..1 << problem.variables()).map(|index| dot(Bits::from_index(index, problem.variables()))).collect())
    }
}
