use super::schema::{Entries, File, Row};
use super::{VERSION, schema};
use crate::json;
use crate::json::{List, Members, Object, Place, Scalar};
use moqa_engine::base::text::{counted, quoted, typed};
use moqa_engine::base::{Named, Result, limits, refuse};
use moqa_engine::problem::{
    Body, Candidate, Constraint, Derivation, Derived, Domain, Function, Graph, Kind, Model, Pair, PartCount, Problem,
    Range, Scaling, Sense, Vertex,
};
use serde_json::value::RawValue;
use std::collections::HashSet;

pub fn read(text: &str) -> Result<Problem> {
    let root = Place::Document(text);
    let Object(mut file): Object<File> = json::parse(text).or_else(|error| check_is_ours(text).and(Err(error)))?;
    check_version(file.version, root)?;
    let Scalar(kind) = root.required(file.kind, "kind", "\"partition\", \"minmax\" or \"constrained\"")?;
    check_keys(&file, kind, root)?;
    let name = file.name.take().map(|Scalar(name)| name);
    let body = match kind {
        Kind::Partition => Body::Partition(graph(file, root)?),
        Kind::MinMax | Kind::Constrained => Body::Model(model(file, kind, root)?),
    };
    let problem = Problem { name, body };
    problem.check_limits()?;
    Ok(problem)
}

/// Keys that are not known here may be right in a later version, or in a term list.
fn check_is_ours(text: &str) -> Result<()> {
    let root = Place::Document(text);
    let members = json::parse::<Members>(text).unwrap_or_default();
    let version = members.get("version").map(|version| root.key("version").parse(version.get())).transpose()?;
    check_version(version, root)?;
    if members.get("format").is_some_and(|format| format.get() == "\"moqa-terms\"") {
        refuse!("this is a term list, not a problem; open the problem file that it was made from");
    }
    Ok(())
}

fn check_version(version: Option<Scalar<usize>>, root: Place) -> Result<()> {
    let message = match version {
        None | Some(Scalar(VERSION)) => return Ok(()),
        Some(Scalar(0)) => "found 0; write 1 here".into(),
        Some(Scalar(newer)) => {
            format!(
                "version {newer} is newer than the version {VERSION} read here; open it with a newer release of moqa"
            )
        }
    };
    Err(root.key("version").error(message))
}

fn check_keys(file: &File, kind: Kind, root: Place) -> Result<()> {
    let (graph, minmax, constrained) = (kind == Kind::Partition, kind == Kind::MinMax, kind == Kind::Constrained);
    for (key, is_given, belongs) in [
        ("vertices", file.vertices.is_some(), graph),
        ("edges", file.edges.is_some(), graph),
        ("geometric", file.geometric.is_some(), graph),
        ("parts", file.parts.is_some(), graph),
        ("domain", file.domain.is_some(), !graph),
        ("negated", file.negated.is_some(), !graph),
        ("variables", file.variables.is_some(), !graph),
        ("sense", file.sense.is_some(), !graph),
        ("objectives", file.objectives.is_some(), minmax),
        ("objective", file.objective.is_some(), constrained),
        ("derived", file.derived.is_some(), !graph),
        ("constraints", file.constraints.is_some(), !graph),
        ("core", file.core.is_some(), !graph),
        ("trade_off", file.trade_off.is_some(), !graph),
        ("penalty", file.penalty.is_some(), constrained || (minmax && file.constraints.is_some())),
    ] {
        if is_given && !belongs {
            let remedy = match (key, kind) {
                ("objective", Kind::MinMax) => "list it under \"objectives\"",
                ("objectives", Kind::Constrained) => "give the one \"objective\", or make the kind \"minmax\"",
                ("penalty", Kind::MinMax) => "remove it, or add \"constraints\"",
                _ => "remove it, or change the kind",
            };
            let message = format!("\"{key}\" is not a known key of the kind \"{}\"; {remedy}", kind.name());
            return Err(root.key(key).error(message));
        }
    }
    Ok(())
}

fn graph(file: File, root: Place) -> Result<Graph> {
    let listed = root.required(file.vertices, "vertices", "[{\"weight\": 1}, {\"weight\": 2}]")?;
    let (n, place) = (listed.length, root.key("edges"));
    root.key("vertices").placed(limits::check_variables(n))?;
    let edges = pairs(file.edges, n, place)?;
    let mut order = Vec::from_iter(0..edges.len());
    order.sort_by_key(|&index| edges[index].ends());
    let repeats = order.array_windows().filter(|&&[a, b]| edges[a].ends() == edges[b].ends());
    if let Some(index) = repeats.map(|&[_, later]| later).min() {
        let (i, j) = edges[index].ends();
        return Err(place
            .index(index)
            .error(format!("the edge between {i} and {j} is listed twice; list each edge once")));
    }
    let vertices = listed.items.into_iter().map(vertex).collect();
    let parts =
        root.key("parts").placed(file.parts.map_or(Ok(PartCount::default()), |Scalar(count)| PartCount::new(count)))?;
    Ok(Graph { vertices, edges, geometric: file.geometric.is_some_and(|Scalar(geometric)| geometric), parts })
}

fn vertex(Object(schema::Vertex { weight, label, x, y }): Object<schema::Vertex>) -> Vertex {
    let position = x.or(y).map(|_| [x.unwrap_or(0.0), y.unwrap_or(0.0)]);
    Vertex { weight: weight.0, label: label.map(|Scalar(label)| label), position }
}

fn pairs(entries: Option<Entries>, n: usize, place: Place) -> Result<Vec<Pair>> {
    let pair = |(index, schema::Entry { ends, weight })| match ends.iter().position(|&end| end as usize >= n) {
        None => Ok(Pair::new(ends[0] as usize, ends[1] as usize, weight)),
        Some(side) => Err(place.index(index).index(side).error(no_variable(ends[side] as usize, n))),
    };
    let entries = entries.unwrap_or_default();
    place.placed(limits::check_coefficients(entries.length as u64))?;
    entries.items.into_iter().enumerate().map(pair).collect()
}

fn no_variable(index: usize, n: usize) -> String {
    format!("there is no variable {index}; use an index from 0 to {}", n - 1)
}

fn model(file: File, kind: Kind, root: Place) -> Result<Model> {
    let Scalar(domain) = root.required(file.domain, "domain", "\"spin\" or \"binary\"")?;
    let variables = root.required(file.variables, "variables", "a count, or a list of names")?.get();
    let mut model = model_of_variables(variables, domain, root.key("variables"))?;
    model.sense = file.sense.map_or(Sense::Min, |Scalar(sense)| sense);
    let n = model.variables;
    let mut add_objective = |Object(mut stated): Object<schema::Function>, place: Place| {
        model.objective_names.extend(stated.name.take().map(|Scalar(name)| (model.objectives.len(), name)));
        model.set_scaling(model.objectives.len(), take_scaling(&mut stated, model.sense, place)?);
        function(Object(stated), n, place).map(|objective| model.objectives.push(objective))
    };
    let constraints = if kind == Kind::MinMax {
        let listed = root.required(file.objectives, "objectives", "[{\"linear\": [1, -1]}]")?;
        let place = root.key("objectives");
        place.placed(limits::check_objectives(listed.length, n))?;
        listed.items.into_iter().enumerate().try_for_each(|(m, stated)| add_objective(stated, place.index(m)))?;
        file.constraints
    } else {
        add_objective(root.required(file.objective, "objective", "{\"linear\": [1, -1]}")?, root.key("objective"))?;
        Some(root.required(file.constraints, "constraints", "[]")?)
    };
    if let Some(listed) = constraints {
        let place = root.key("constraints");
        place.placed(limits::check_constraints(listed.length))?;
        let constraints = listed.items.into_iter().enumerate().map(|(k, stated)| constraint(stated, n, place.index(k)));
        model.constraints = Some(constraints.collect::<Result<_>>()?);
    }
    model.penalty = penalty(file.penalty, root)?;
    model.derived = derived(file.derived.unwrap_or_default(), &model, root.key("derived"))?;
    model.derivation =
        Derivation { core: file.core.map(|core| core.0), trade_off: file.trade_off.map(|numbers| numbers.0) };
    model.drop_empty_constraints();
    let is_negated = file.negated.is_some_and(|Scalar(is_negated)| is_negated);
    if is_negated && domain != Domain::Spin {
        return Err(root.key("negated").error("only spins can be negated; remove it, or make the domain \"spin\""));
    }
    Ok(model.with_dimod_spin(is_negated))
}

fn take_scaling(objective: &mut schema::Function, sense: Sense, place: Place) -> Result<Scaling> {
    let weight = objective.weight.take().map_or(1.0, |Scalar(weight)| weight);
    if weight < 0.0 {
        return Err(place
            .key("weight")
            .error(format!("{} is negative; use 0 or more, and give the objective its own \"sense\"", typed(weight))));
    }
    let target = objective.target.take().map_or(0.0, |Scalar(target)| target);
    Ok(Scaling { sense: objective.sense.take().map_or(sense, |Scalar(own)| own), weight, target })
}

/// A model that has its variables, and no functions yet.
fn model_of_variables(text: &str, domain: Domain, place: Place) -> Result<Model> {
    if !text.starts_with('[') {
        let Scalar(n) = place.parse(text)?;
        return place.placed(limits::check_variables(n)).map(|()| Model::minmax(domain, n, Vec::new()));
    }
    let listed: List<&RawValue, { limits::VARIABLES }> = place.parse(text)?;
    place.placed(limits::check_variables(listed.length))?;
    let (mut model, mut names) = (Model::minmax(domain, listed.length, Vec::new()), Vec::new());
    let mut taken = HashSet::new();
    for (k, item) in listed.items.into_iter().enumerate() {
        let place = place.index(k);
        let Scalar(name) = if item.get().starts_with('{') {
            let Object(schema::IntegerVariable { name, min, max }) = place.parse(item.get())?;
            if domain == Domain::Spin {
                return Err(place.error("a spin has no range; give its name alone, or make the domain \"binary\""));
            }
            let (Scalar(min), Scalar(max)) = (min.unwrap_or_default(), place.required(max, "max", "5")?);
            model.set_range(k, place.placed(Range::new(min, max))?);
            place.required(name, "name", "\"crates\"")?
        } else {
            place.parse(item.get())?
        };
        take_name(&mut taken, &name, place)?;
        names.push(name);
    }
    Ok(Model { names: Some(names), ..model })
}

fn take_name(taken: &mut HashSet<String>, name: &str, place: Place) -> Result<()> {
    if !taken.insert(name.into()) {
        return Err(place.error(format!("another variable is already called {}; rename one", quoted(name))));
    }
    Ok(())
}

fn derived(
    listed: List<Object<schema::Derived>, { limits::VARIABLES }>,
    model: &Model,
    place: Place,
) -> Result<Vec<Derived>> {
    if listed.length == 0 {
        return Ok(Vec::new());
    }
    place.placed(limits::check_variables(listed.length))?;
    let Some(mut taken) = model.names.clone().map(HashSet::from_iter) else {
        return Err(place.error("the other variables have no names; list them by name"));
    };
    let mut candidate_count = 0;
    let variable = |(k, Object(stated)): (usize, Object<schema::Derived>)| {
        let (n, place) = (model.variables, place.index(k));
        let Scalar(name) = place.required(stated.name, "name", "\"T\"")?;
        take_name(&mut taken, &name, place)?;
        let listed = match (stated.max, stated.min) {
            (Some(_), Some(_)) => return Err(place.error("there are both \"max\" and \"min\"; keep one")),
            (max, min) => max.map(|all| (Sense::Max, all)).or(min.map(|all| (Sense::Min, all))),
        };
        candidate_count += listed.as_ref().map_or(0, |(_, all)| all.length);
        place.placed(limits::check_candidates(candidate_count))?;
        let extreme = listed.map(|(sense, all)| candidates(all, n, k, place.key(sense.name())).map(|all| (sense, all)));
        let function = function_or_zero(stated.function, n, place)?;
        Ok(Derived { name, function, worst: stated.worst.0, extreme: extreme.transpose()? })
    };
    listed.items.into_iter().enumerate().map(variable).collect()
}

/// Of the derived variable that has `earlier` others before it.
fn candidates(listed: schema::Candidates, n: usize, earlier: usize, place: Place) -> Result<Vec<Candidate>> {
    if listed.length == 0 {
        return Err(place.error("this list is empty; give it an entry such as {\"function\": {\"linear\": [1, 1]}}"));
    }
    let candidate = |(index, Object(stated)): (usize, Object<schema::Candidate>)| {
        let (place, weights) = (place.index(index), stated.derived.unwrap_or_default());
        if weights.length > earlier {
            let found = counted(weights.length, "entry", "entries");
            let remedy = format!("give it at most {earlier}, one for each earlier derived variable");
            return Err(place.key("derived").error(format!("this list has {found}; {remedy}")));
        }
        let derived = weights.items.into_iter().map(|Scalar(weight)| weight).collect();
        Ok(Candidate { function: function_or_zero(stated.function, n, place)?, derived })
    };
    listed.items.into_iter().enumerate().map(candidate).collect()
}

fn function_or_zero(stated: Option<Object<schema::Function>>, n: usize, parent: Place) -> Result<Function> {
    stated.map_or_else(|| Ok(Function::default()), |stated| function(stated, n, parent.key("function")))
}

fn function(Object(stated): Object<schema::Function>, n: usize, place: Place) -> Result<Function> {
    if stated.name.is_some() {
        return Err(place.key("name").error("only an objective holds its own name; put it beside \"function\""));
    }
    let scaling =
        [("sense", stated.sense.is_some()), ("weight", stated.weight.is_some()), ("target", stated.target.is_some())];
    if let Some((key, _)) = scaling.into_iter().find(|(_, is_given)| *is_given) {
        return Err(place.key(key).error(format!("only an objective has a {key}; remove it")));
    }
    let numbers = |row: Row, place: Place| {
        Ok(one_per_variable(row, n, place)?.into_iter().map(|Scalar(number)| number).collect())
    };
    let linear: Vec<f64> = stated.linear.map_or_else(|| Ok(Vec::new()), |row| numbers(row, place.key("linear")))?;
    let matrix = place.key("matrix");
    let mut quadratic = Vec::new();
    for (i, row) in
        stated.matrix.map(|rows| one_per_variable(rows, n, matrix)).transpose()?.into_iter().flatten().enumerate()
    {
        let entries = numbers(row, matrix.index(i))?.into_iter().enumerate();
        quadratic.extend(entries.filter(|&(_, weight)| weight != 0.0).map(|(j, weight)| Pair::new(i, j, weight)));
    }
    quadratic.append(&mut pairs(stated.pairs, n, place.key("pairs"))?);
    let (terms, place) = (stated.terms.unwrap_or_default(), place.key("terms"));
    place.placed(limits::check_products(terms.length as f64))?;
    for (index, schema::Term(product)) in terms.items.iter().enumerate() {
        if let Some(unknown) = product.factors.each().find(|&k| k >= n) {
            return Err(place.index(index).index(0).error(no_variable(unknown, n)));
        }
    }
    Ok(Function::new(stated.constant.0, linear, quadratic).plus(terms.items.into_iter().map(|term| term.0)))
}

fn one_per_variable<T>(list: List<T, { limits::VARIABLES }>, n: usize, place: Place) -> Result<Vec<T>> {
    if list.length != n {
        let found = counted(list.length, "entry", "entries");
        return Err(place.error(format!("this list has {found}; give it {n}, one for each variable")));
    }
    Ok(list.items)
}

fn constraint(Object(stated): Object<schema::Constraint>, n: usize, place: Place) -> Result<Constraint> {
    Ok(Constraint {
        name: stated.name.map(|Scalar(name)| name),
        function: function(
            place.required(stated.function, "function", "{\"linear\": [1, 1]}")?,
            n,
            place.key("function"),
        )?,
        relation: place.required(stated.relation, "relation", "\">=\", \"<=\" or \"=\"")?.0,
        bound: place.required(stated.bound, "bound", "0")?.0,
        penalty: penalty(stated.penalty, place)?,
    })
}

fn penalty(stated: Option<Scalar<f64>>, place: Place) -> Result<Option<f64>> {
    place.key("penalty").placed(stated.map(|Scalar(value)| limits::check_penalty(value)).transpose())
}
