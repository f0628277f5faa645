use super::VERSION;
use crate::base::text::{counted, quoted};
use crate::base::{Result, limits};
use crate::formats::json::{Members, Node};
use crate::problem::{Body, Constraint, Function, Graph, Kind, Model, Pair, Problem, Sense, Vertex};

const COMMON: [&str; 3] = ["version", "name", "kind"];
const MODEL: [&str; 3] = ["domain", "variables", "sense"];

pub fn read(text: &str) -> Result<Problem> {
    let root = Node::parse(text)?.members()?;
    if let Some(node) = root.get("version") {
        match node.count()? {
            0 => return Err(node.expected("1")),
            VERSION => {}
            newer => {
                let remedy = "open it with a newer release of moqa";
                return Err(
                    node.refusal(format!("version {newer} is newer than the version {VERSION} read here; {remedy}"))
                );
            }
        }
    }
    if root.get("format").is_some_and(|format| format.plain() == "moqa-terms") {
        crate::base::refuse!("this is a term list, not a problem; open the problem file that it was made from");
    }
    let kind = root.optional("kind", Node::named::<Kind>)?;
    let own: &[&[&str]] = match kind {
        Some(Kind::Partition) => &[&["vertices", "edges", "geometric"]],
        Some(Kind::MinMax) => &[&MODEL, &["objectives"]],
        Some(Kind::Constrained) => &[&MODEL, &["objective", "constraints", "penalty"]],
        None => &[&MODEL, &["vertices", "edges", "geometric", "objectives", "objective", "constraints", "penalty"]],
    };
    let root = root.only(&[&COMMON[..], &own.concat()].concat())?;
    root.required("kind", "\"partition\", \"minmax\" or \"constrained\"")?;
    let body = match kind {
        Some(Kind::Partition) => Body::Partition(graph(&root)?),
        _ => Body::Model(model(&root, kind == Some(Kind::Constrained))?),
    };
    let problem = Problem { name: root.optional("name", Node::string)?, body };
    problem.check_limits()?;
    Ok(problem)
}

fn graph(root: &Members) -> Result<Graph> {
    let listed = root.required("vertices", "[{\"weight\": 1}, {\"weight\": 2}]")?;
    let n = listed.items()?.count();
    listed.placed(limits::check_variables(n))?;
    let vertices = listed.items()?.map(vertex).collect::<Result<_>>()?;
    let mut edges = Vec::new();
    let mut seen = vec![false; n * n];
    for node in root.optional("edges", Node::items)?.into_iter().flatten() {
        let edge = pair(node, n)?;
        let (i, j) = edge.ends();
        if std::mem::replace(&mut seen[i * n + j], true) {
            return Err(node.refusal(format!("the edge between {i} and {j} is listed twice; list each edge once")));
        }
        edges.push(edge);
    }
    Ok(Graph { vertices, edges, geometric: root.optional("geometric", Node::boolean)?.unwrap_or(false) })
}

fn vertex(node: Node) -> Result<Vertex> {
    let members = node.members()?.only(&["weight", "label", "x", "y"])?;
    let position = match (members.number("x")?, members.number("y")?) {
        (None, None) => None,
        (x, y) => Some([x.unwrap_or(0.0), y.unwrap_or(0.0)]),
    };
    Ok(Vertex {
        weight: members.number("weight")?.unwrap_or(0.0),
        label: members.optional("label", Node::string)?,
        position,
    })
}

fn pair(node: Node, n: usize) -> Result<Pair> {
    let mut items = node.items()?;
    let (Some(i), Some(j), Some(weight), None) = (items.next(), items.next(), items.next(), items.next()) else {
        return Err(node.expected("two indices and a weight, such as [0, 1, 2.5],"));
    };
    let index = |node: Node| match node.count()? {
        k if k < n => Ok(k),
        _ => Err(node.refusal(format!("there is no variable {}; use an index from 0 to {}", node.text, n - 1))),
    };
    Ok(Pair::new(index(i)?, index(j)?, weight.number()?))
}

fn model(root: &Members, constrained: bool) -> Result<Model> {
    let domain = root.required("domain", "\"spin\" or \"binary\"")?.named()?;
    let variables = root.required("variables", "a count, or a list of names")?;
    let n = if variables.is_array() { variables.items()?.count() } else { variables.count()? };
    variables.placed(limits::check_variables(n))?;
    let mut reader = Functions { n, coefficients: 0 };
    let mut model = Model::minmax(domain, n, Vec::new());
    model.names = variables.is_array().then(|| names(variables)).transpose()?;
    model.sense = root.optional("sense", Node::named)?.unwrap_or(Sense::Min);
    if !constrained {
        let listed = root.required("objectives", "[{\"linear\": [1, -1]}]")?;
        listed.placed(limits::check_objectives(listed.items()?.count()))?;
        model.objectives = listed.items()?.map(|node| reader.function(node)).collect::<Result<_>>()?;
        return Ok(model);
    }
    model.objectives.push(reader.function(root.required("objective", "{\"linear\": [1, -1]}")?)?);
    let listed = root.required("constraints", "[]")?;
    listed.placed(limits::check_objectives(1 + listed.items()?.count()))?;
    model.constraints = Some(listed.items()?.map(|node| reader.constraint(node)).collect::<Result<_>>()?);
    model.penalty = root.optional("penalty", |node| node.placed(limits::check_penalty(node.number()?)))?;
    Ok(model)
}

fn names(listed: Node) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for node in listed.items()? {
        let name = node.string()?;
        if names.contains(&name) {
            return Err(node.refusal(format!("another variable is already called {}; rename one", quoted(&name))));
        }
        names.push(name);
    }
    Ok(names)
}

/// Counts coefficients as it goes, so that too many are refused before all are held.
struct Functions {
    n: usize,
    coefficients: u64,
}

impl Functions {
    fn function(&mut self, node: Node) -> Result<Function> {
        let members = node.members()?.only(&["constant", "linear", "matrix", "pairs"])?;
        let linear = members.optional("linear", |node| self.one_each(node)?.map(Node::number).collect())?;
        let mut pairs = Vec::new();
        for (i, row) in members.optional("matrix", |node| self.one_each(node))?.into_iter().flatten().enumerate() {
            for (j, entry) in self.one_each(row)?.enumerate() {
                pairs.extend(Some(Pair::new(i, j, entry.number()?)).filter(|pair| pair.weight != 0.0));
            }
        }
        for node in members.optional("pairs", Node::items)?.into_iter().flatten() {
            pairs.push(pair(node, self.n)?);
        }
        let constant = members.number("constant")?.unwrap_or(0.0);
        let function = Function::new(constant, linear.unwrap_or_else(|| vec![0.0; self.n]), pairs);
        self.coefficients += function.coefficients();
        node.placed(limits::check_coefficients(self.coefficients))?;
        Ok(function)
    }

    fn one_each<'a>(&self, node: Node<'a>) -> Result<impl Iterator<Item = Node<'a>> + use<'a>> {
        let length = node.items()?.count();
        if length != self.n {
            let (found, n) = (counted(length, "entry", "entries"), self.n);
            return Err(node.refusal(format!("this list has {found}; give it {n}, one for each variable")));
        }
        node.items()
    }

    fn constraint(&mut self, node: Node) -> Result<Constraint> {
        let members = node.members()?.only(&["name", "function", "relation", "bound"])?;
        Ok(Constraint {
            name: members.optional("name", Node::string)?,
            function: self.function(members.required("function", "{\"linear\": [1, 1]}")?)?,
            relation: members.required("relation", "\">=\", \"<=\" or \"=\"")?.named()?,
            bound: members.required("bound", "0")?.number()?,
        })
    }
}
