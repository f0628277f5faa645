//! A binary quadratic model as dimod's `to_serializable` writes it.

use super::Context;
use super::entries::{Entries, qubo};
use super::names::Names;
use super::qubo::in_dimods_domain;
use crate::json::{self, List, Members, Place, Scalar, plain};
use moqa_engine::base::Result;
use moqa_engine::base::limits::{self, COEFFICIENTS, VARIABLES};
use moqa_engine::base::text::{counted, quoted};
use moqa_engine::problem::{Domain, Model, Problem};
use serde::Deserialize;
use serde_json::value::RawValue;

pub fn read(text: &str, context: &mut Context) -> Result<Problem> {
    let file = File { root: Place::Document(text), members: json::parse(text)? };
    let Scalar::<String>(kind) = file.get("type")?;
    if kind != "BinaryQuadraticModel" {
        let remedy = "save a BinaryQuadraticModel, or write a constrained model with dimod.lp.dump";
        return Err(file.root.key("type").error(format!("{} is not read; {remedy}", quoted(&kind))));
    }
    if file.members.get("use_bytes").is_some_and(|flag| flag.get() == "true") {
        return Err(file.root.key("use_bytes").error("the biases are bytes; save the model with use_bytes=False"));
    }
    let domain = match file.get::<Scalar<String>>("variable_type")?.0.as_str() {
        "BINARY" => Domain::Binary,
        "SPIN" => Domain::Spin,
        other => {
            return Err(file.root.key("variable_type").error(format!("found {}; write BINARY or SPIN", quoted(other))));
        }
    };
    let names = file.names()?;
    let mut entries = file.entries(names.all.len())?;
    let names = names.sorted(&mut entries);
    let mut model = qubo(names.len(), entries.pairs(), 1.0);
    model.objectives[0].constant = file.get::<Scalar<f64>>("offset")?.0;
    if file.members.get("info").is_some_and(|info| info.get() != "{}") {
        context.note("\"info\" is not used");
    }
    let has_names = names.iter().enumerate().any(|(k, name)| *name != k.to_string());
    Ok(Model { names: has_names.then_some(names), ..in_dimods_domain(model, domain, context) }.into())
}

struct File<'a> {
    root: Place<'a>,
    members: Members<'a>,
}

impl<'a> File<'a> {
    fn get<T: Deserialize<'a>>(&self, key: &str) -> Result<T> {
        let missing =
            || self.root.error(format!("the key \"{key}\" is missing; save the model with to_serializable()"));
        self.root.key(key).parse(self.members.get(key).ok_or_else(missing)?.get())
    }

    fn list<T: Deserialize<'a>>(&self, key: &str, length: usize) -> Result<Vec<T>> {
        let list: List<T, COEFFICIENTS> = self.get(key)?;
        if list.length != length {
            let found = counted(list.length, "entry", "entries");
            return Err(self.root.key(key).error(format!("this list has {found}; give it {length}")));
        }
        Ok(list.items)
    }

    fn names(&self) -> Result<Names> {
        let labels: List<&RawValue, VARIABLES> = self.get("variable_labels")?;
        let place = self.root.key("variable_labels");
        place.placed(limits::check_variables(labels.length))?;
        let mut names = Names::default();
        for (k, name) in labels.items.into_iter().map(plain).enumerate() {
            if names.intern(&name, 1)? < k {
                return Err(place
                    .index(k)
                    .error(format!("another variable is already called {}; rename one", quoted(&name))));
            }
        }
        Ok(names)
    }

    fn entries(&self, n: usize) -> Result<Entries> {
        let mut entries = Entries::default();
        self.list("linear_biases", n)?.into_iter().enumerate().for_each(|(k, Scalar(bias))| entries.add(k, k, bias, 1));
        let biases: List<Scalar<f64>, COEFFICIENTS> = self.get("quadratic_biases")?;
        self.root.key("quadratic_biases").placed(limits::check_coefficients(biases.length as u64))?;
        let heads: Vec<Scalar<usize>> = self.list("quadratic_head", biases.length)?;
        let tails: Vec<Scalar<usize>> = self.list("quadratic_tail", biases.length)?;
        for (index, ((Scalar(i), Scalar(j)), Scalar(bias))) in
            heads.into_iter().zip(tails).zip(biases.items).enumerate()
        {
            if i.max(j) >= n || i == j {
                let message = format!("this bias joins {i} and {j}; give it two different indices below {n}");
                return Err(self.root.key("quadratic_biases").index(index).error(message));
            }
            entries.add(i, j, bias, 1);
        }
        Ok(entries)
    }
}
