//! OPB, the format of the pseudo-Boolean competitions.

use super::Context;
use super::lines::{self, Line};
use super::names::Names;
use moqa_engine::base::text::{quoted, typed};
use moqa_engine::base::{Result, limits};
use moqa_engine::problem::{Constraint, Domain, Function, Model, Problem, Product, Relation, Sense};
use std::collections::BTreeSet;

const RELATIONS: [(&str, Relation); 5] = [
    (">=", Relation::AtLeast),
    ("≥", Relation::AtLeast),
    ("<=", Relation::AtMost),
    ("≤", Relation::AtMost),
    ("=", Relation::Equal),
];

pub fn read(text: &str, context: &mut Context) -> Result<Problem> {
    let words = || lines::content(text, &['*']).flat_map(|line| split(line.text).map(move |word| (line, word)));
    let mut parser = SumParser::default();
    // The variables x1, x2, … come in the order of their numbers.
    let mut numbered = BTreeSet::new();
    for (line, word) in words() {
        numbered.extend(number_of(word.trim_start_matches('~')));
        line.placed(limits::check_variables(numbered.len().max(1)))?;
    }
    let header = lines::content(text, &[]).next().filter(|line| line.text.starts_with('*'));
    let announced =
        |key: &str| header.and_then(|line| Some((line, line.text.split_once(key)?.1.split_whitespace().next()?)));
    if let Some((line, count)) = announced("#variable=").filter(|_| !numbered.is_empty() && !numbered.contains(&0)) {
        numbered.extend(1..=line.variables(count)?);
    }
    numbered.into_iter().try_for_each(|number| parser.names.intern(&format!("x{number}"), 1).map(drop))?;

    let (mut statement, mut objective, mut rows) = (Vec::new(), None, Vec::new());
    for (line, word) in words() {
        if word != ";" {
            statement.push((line, word));
            continue;
        }
        match statement[..] {
            [(line, "soft:"), ..] => {
                return Err(line.error("soft constraints cannot be read; add their costs to a min: objective"));
            }
            [(line, "min:" | "max:"), ..] if objective.is_some() => {
                return Err(line.error("this is a second objective; keep one"));
            }
            [(_, goal @ ("min:" | "max:")), ref terms @ ..] => {
                objective = Some((if goal == "min:" { Sense::Min } else { Sense::Max }, parser.read(terms)?));
            }
            [ref terms @ .., (_, symbol), (line, bound)] if let Some(relation) = relation(symbol) => {
                let (name, terms) = match terms {
                    [(_, label), rest @ ..] if label.starts_with('@') => (Some(label[1..].to_owned()), rest),
                    _ => (None, terms),
                };
                rows.push((name, parser.read(terms)?, relation, line.number(bound)?));
                line.placed(limits::check_constraints(rows.len()))?;
            }
            _ => return Err(line.expected("terms, then >=, <= or = and a number,")),
        }
        statement.clear();
    }
    if let Some((line, _)) = statement.last() {
        return Err(line.error("this statement does not finish with \";\"; check that the file is whole"));
    }
    if let Some((line, count)) = announced("#constraint=") {
        line.check_count(line.count(count)?, rows.len(), "constraint", "constraints")?;
    }
    if objective.is_none() {
        context.note("there is no objective, so every feasible state is an optimum");
    }
    let n = parser.names.all.len();
    let (sense, objective) = objective.unwrap_or((Sense::Min, Vec::new()));
    let (sense, objective) = unscaled(sense, objective, text, context)?;
    let constraint = |(name, products, relation, bound): (_, Vec<Product>, _, _)| Constraint {
        name,
        function: Function::default().plus(products),
        relation,
        bound,
        penalty: None,
    };
    let constraints = (!rows.is_empty()).then(|| rows.into_iter().map(constraint).collect());
    let model = Model::minmax(Domain::Binary, n, vec![Function::default().plus(objective)]);
    Ok(Model { names: Some(parser.names.all), sense, constraints, ..model }.into())
}

/// The key and the number of a comment in which SCIP says how it made the objective whole.
pub fn scaling(line: &str) -> Option<(&str, &str)> {
    let (key, number) = line.strip_prefix('*')?.split_once(':')?;
    Some((key.trim().strip_prefix("Obj. ").filter(|key| ["scale", "offset"].contains(key))?, number.trim()))
}

/// The model's own objective is `scale × (objective + offset)`.
fn unscaled(
    sense: Sense,
    mut objective: Vec<Product>,
    text: &str,
    context: &mut Context,
) -> Result<(Sense, Vec<Product>)> {
    let (mut scale, mut offset) = (1.0, 0.0);
    for line in lines::all(text) {
        match scaling(line.text) {
            Some(("scale", number)) if line.number(number)? == 0.0 => {
                return Err(line.expected("a scale that is not 0"));
            }
            Some(("scale", number)) => scale = line.number(number)?,
            Some((_, number)) => offset = line.number(number)?,
            None => {}
        }
    }
    if (scale, offset) != (1.0, 0.0) {
        context.note(format!("SCIP's offset {} and scale {} are applied", typed(offset), typed(scale)));
        objective.push(Product::new([], offset));
        // A tenth is not a double, but ten is.
        let divisor = Some(1.0 / scale).filter(|divisor| divisor.fract() == 0.0);
        objective
            .iter_mut()
            .for_each(|term| term.weight = divisor.map_or(term.weight * scale, |divisor| term.weight / divisor));
    }
    Ok((if sense.sign() * scale > 0.0 { Sense::Min } else { Sense::Max }, objective))
}

fn relation(symbol: &str) -> Option<Relation> {
    RELATIONS.iter().find(|(known, _)| *known == symbol).map(|&(_, relation)| relation)
}

fn number_of(name: &str) -> Option<usize> {
    let digits = name.strip_prefix('x')?;
    digits.parse().ok().filter(|number: &usize| number.to_string() == digits)
}

/// A relation, a semicolon and `min:` or `max:` need no space beside them.
fn split(line: &str) -> impl Iterator<Item = &str> {
    let is_relation = |c: char| "<>=≤≥".contains(c);
    let mut rest = line;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let length = match rest.chars().next()? {
            ';' => Some(1),
            first if is_relation(first) => rest.find(|c| !is_relation(c)),
            _ => rest
                .find(|c: char| c.is_whitespace() || is_relation(c) || ";:".contains(c))
                .map(|end| end + usize::from(rest[end..].starts_with(':'))),
        };
        let word;
        (word, rest) = rest.split_at(length.unwrap_or(rest.len()));
        Some(word)
    })
}

#[derive(Default)]
struct SumParser {
    names: Names,
    /// The number of products read so far: from terms of up to two literals, and from longer ones.
    counts: [u64; 2],
}

impl SumParser {
    /// Each term is a weight and then literals, of which `~x` is `1 − x`.
    fn read(&mut self, words: &[(Line, &str)]) -> Result<Vec<Product>> {
        let is_literal = |word: &str| word.starts_with(|c: char| c == '~' || c == '_' || c.is_alphabetic());
        let mut sum = Vec::new();
        for term in words.chunk_by(|_, (_, word)| is_literal(word)) {
            let ((line, weight), literals) = (term[0], &term[1..]);
            if is_literal(weight) {
                return Err(line.error(format!("{} has no weight; write one before it, as in +1 x1", quoted(weight))));
            }
            line.placed(limits::check_degree(literals.len()))?;
            let mut products = vec![Product::new([], line.number(weight)?)];
            for &(line, literal) in literals {
                let (name, is_negated) = literal.strip_prefix('~').map_or((literal, false), |name| (name, true));
                if !is_literal(name) || name.starts_with('~') || name.ends_with(':') {
                    return Err(line.error(format!(
                        "{} is not a variable; write one such as x1, or end the statement before it with \";\"",
                        quoted(literal)
                    )));
                }
                let factor = Product::new([self.names.intern(name, line.number)?], if is_negated { -1.0 } else { 1.0 });
                let times_one = if is_negated { products.clone() } else { Vec::new() };
                products = products.iter().map(|product| product.with(factor)).chain(times_one).collect();
            }
            self.counts[usize::from(literals.len() > 2)] += products.len() as u64;
            line.placed(limits::check_coefficients(self.counts[0]).and(limits::check_products(self.counts[1] as f64)))?;
            sum.extend(products);
        }
        Ok(sum)
    }
}
