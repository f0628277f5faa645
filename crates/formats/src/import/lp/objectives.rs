//! An LP file's objective, or its several objectives.

use super::super::Context;
use super::super::lines::refusal_at;
use super::super::program::{Expression, Program};
use super::sum::Sum;
use super::tokens::{Token, Tokens};
use moqa_engine::base::{Alternative, Result};
use moqa_engine::problem::Relation;

const ATTRIBUTES: [&str; 4] = ["priority", "weight", "abstol", "reltol"];

pub fn read(tokens: &mut Tokens, program: &mut Program, context: &mut Context) -> Result<()> {
    if !tokens.starts_with_word("multi-objectives") {
        tokens.label();
        return sum(tokens, program, context).map(|objective| program.objective = objective);
    }
    // The word is three tokens: `multi`, `-` and `objectives`.
    (0..3).for_each(|_| tokens.advance());
    let mut first_priority = None;
    while tokens.next.is_some() {
        let line = tokens.line;
        let name = tokens.label().ok_or_else(|| tokens.expected("an objective's name and a colon"))?;
        let [priority, weight, ..] = attributes(tokens)?;
        if *first_priority.get_or_insert(priority) != priority {
            let remedy = "give all the same priority, or solve for the first and keep it as a constraint";
            return Err(refusal_at(line, format!("objectives with different priorities cannot be read; {remedy}")));
        }
        let objective = sum(tokens, program, context)?;
        program.objectives.push((Some(name.into()), weight, objective));
    }
    Ok(())
}

/// Reads the values of [`ATTRIBUTES`], with CPLEX's defaults. The tolerances matter only between priorities.
fn attributes(tokens: &mut Tokens) -> Result<[f64; 4]> {
    let mut values = [0.0, 1.0, 0.0, 0.0];
    loop {
        let mut ahead = *tokens;
        let is_named = |name: &str| ATTRIBUTES.iter().position(|known| name.eq_ignore_ascii_case(known));
        let Some(index) =
            ahead.name().and_then(is_named).filter(|_| ahead.next == Some(Token::Relation(Relation::Equal)))
        else {
            return Ok(values);
        };
        ahead.advance();
        values[index] = ahead.sign().unwrap_or(1.0) * ahead.number()?.ok_or_else(|| ahead.expected("a number"))?;
        *tokens = ahead;
    }
}

fn sum(tokens: &mut Tokens, program: &mut Program, context: &mut Context) -> Result<Expression> {
    let mut sum = Sum::read(tokens, program, false)?;
    match (sum.unhalved_bracket, context.reading.halves_brackets) {
        (Some(_), Some(true)) => sum.expression.add_scaled(&sum.unhalved, -1.0, 2.0),
        (Some(line), None) => {
            let alternatives = [(true, "half the bracket, as CPLEX does"), (false, "the whole bracket")];
            let error =
                refusal_at(line, "the objective's bracket has no \"/ 2\", and solvers differ on what that means");
            return Err(
                error.offering(alternatives.map(|(value, title)| Alternative::new("halve-brackets", value, title)))
            );
        }
        _ => {}
    }
    Ok(sum.expression)
}
