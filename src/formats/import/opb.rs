//! OPB, the format of the pseudo-Boolean competitions.

use super::Context;
use super::lines::{self, Line};
use super::program::{Expression, Program, Row, Values};
use crate::base::Result;
use crate::base::text::quoted;
use crate::problem::{Problem, Relation, Sense};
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
    let mut program = Program::new(Sense::Min);
    // The variables x1, x2, … come in the order of their numbers.
    let mut numbered = BTreeSet::new();
    for (line, word) in words() {
        numbered.extend(number_of(word.trim_start_matches('~')));
        line.placed(crate::base::limits::check_variables(numbered.len().max(1)))?;
    }
    let header = lines::content(text, &[]).next().filter(|line| line.text.starts_with('*'));
    let announced =
        |key: &str| header.and_then(|line| Some((line, line.text.split_once(key)?.1.split_whitespace().next()?)));
    if let Some((line, count)) = announced("#variable=").filter(|_| !numbered.is_empty() && !numbered.contains(&0)) {
        numbered.extend(1..=line.variables(count)?);
    }
    numbered.into_iter().try_for_each(|number| program.column(&format!("x{number}"), 1).map(drop))?;

    let (mut statement, mut has_objective) = (Vec::new(), false);
    for (line, word) in words() {
        if word != ";" {
            statement.push((line, word));
            continue;
        }
        match statement[..] {
            [(line, "soft:"), ..] => {
                return Err(line.refusal("soft constraints cannot be read; add their costs to a min: objective"));
            }
            [(line, "min:" | "max:"), ..] if has_objective => {
                return Err(line.refusal("this is a second objective; keep one"));
            }
            [(_, goal @ ("min:" | "max:")), ref terms @ ..] => {
                (program.sense, has_objective) = (if goal == "min:" { Sense::Min } else { Sense::Max }, true);
                program.objective = sum(terms, &mut program)?;
            }
            [ref terms @ .., (_, symbol), (line, bound)] if let Some(relation) = relation(symbol) => {
                let (name, terms) = match terms {
                    [(_, label), rest @ ..] if label.starts_with('@') => (Some(label[1..].to_owned()), rest),
                    _ => (None, terms),
                };
                let row = Row::new(name, sum(terms, &mut program)?, relation, line.number(bound)?);
                program.add_row(row, line.number)?;
            }
            _ => return Err(line.expected("terms, then >=, <= or = and a number,")),
        }
        statement.clear();
    }
    if let Some((line, _)) = statement.last() {
        return Err(line.refusal("this statement does not finish with \";\"; check that the file is whole"));
    }
    if let Some((line, count)) = announced("#constraint=") {
        line.check_count(line.count(count)?, program.rows.len(), "constraint", "constraints")?;
    }
    if !has_objective {
        context.note("there is no objective, so every feasible state is an optimum");
    }
    program.columns.iter_mut().for_each(|column| column.values = Values::Bit);
    Ok(program.into_model(context)?.into())
}

fn relation(symbol: &str) -> Option<Relation> {
    RELATIONS.iter().find(|(known, _)| *known == symbol).map(|&(_, relation)| relation)
}

fn number_of(name: &str) -> Option<usize> {
    let digits = name.strip_prefix('x')?;
    digits.parse().ok().filter(|number: &usize| number.to_string() == digits)
}

/// A relation, a semicolon and a goal need no space beside them.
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

/// Each term is a weight and then literals, of which `~x` is `1 − x`.
fn sum(words: &[(Line, &str)], program: &mut Program) -> Result<Expression> {
    let is_literal = |word: &str| word.starts_with(|c: char| c == '~' || c == '_' || c.is_alphabetic());
    let mut sum = Expression::default();
    for term in words.chunk_by(|_, (_, word)| is_literal(word)) {
        let ((line, weight), literals) = (term[0], &term[1..]);
        if is_literal(weight) {
            return Err(line.refusal(format!("{} has no weight; write one before it, as in +1 x1", quoted(weight))));
        }
        if literals.len() > 2 {
            return Err(
                line.refusal(format!("a product of {} variables cannot be read; use at most two", literals.len()))
            );
        }
        let mut products = vec![(line.number(weight)?, [None; 2])];
        for (slot, &(line, literal)) in literals.iter().enumerate() {
            let (name, is_negated) = literal.strip_prefix('~').map_or((literal, false), |name| (name, true));
            if !is_literal(name) || name.starts_with('~') || name.ends_with(':') {
                return Err(line.refusal(format!(
                    "{} is not a variable; write one such as x1, or end the statement before it with \";\"",
                    quoted(literal)
                )));
            }
            let (column, without) = (program.column(name, line.number)?, products.clone());
            for (weight, columns) in &mut products {
                (*weight, columns[slot]) = (if is_negated { -*weight } else { *weight }, Some(column));
            }
            products.extend(without.into_iter().filter(|_| is_negated));
        }
        products.into_iter().for_each(|(weight, columns)| sum.add(weight, columns));
    }
    Ok(sum)
}
