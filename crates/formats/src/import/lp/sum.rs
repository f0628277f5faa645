//! The sums in an LP file's objective and constraints.

use super::super::program::{Expression, Program};
use super::tokens::{Token, Tokens};
use moqa_engine::base::Result;

#[derive(Default)]
pub struct Sum {
    pub expression: Expression,
    /// Whether nothing was written, not even a number.
    pub is_empty: bool,
    /// The line of a bracket that is not halved.
    pub unhalved_bracket: Option<u32>,
    /// What such brackets hold.
    pub unhalved: Expression,
}

type Term = (f64, [Option<usize>; 2]);

impl Sum {
    pub fn number(value: f64) -> Self {
        Self { expression: Expression::number(value), ..Self::default() }
    }

    /// With `one_line` the sum ends with its line, because an unnamed constraint may start on the next.
    pub fn read(tokens: &mut Tokens, program: &mut Program, one_line: bool) -> Result<Self> {
        let mut sum = Self::default();
        let mut sign = tokens.sign();
        if sign.is_none() && matches!(tokens.next, None | Some(Token::Relation(_))) {
            return Ok(Self { is_empty: true, ..sum });
        }
        loop {
            if tokens.next == Some(Token::Symbol('[')) {
                sum.bracket(tokens, program, sign.unwrap_or(1.0))?;
            } else {
                let (weight, columns) = term(tokens, program, sign.unwrap_or(1.0), one_line)?;
                sum.expression.add(weight, columns);
            }
            sign = if one_line && tokens.starts_line { None } else { tokens.sign() };
            if sign.is_none() {
                return Ok(sum);
            }
        }
    }

    fn bracket(&mut self, tokens: &mut Tokens, program: &mut Program, sign: f64) -> Result<()> {
        let (line, mut terms) = (tokens.line, Vec::new());
        tokens.advance();
        while !tokens.skip(']') {
            let term_sign =
                tokens.sign().or(terms.is_empty().then_some(1.0)).ok_or_else(|| tokens.expected("+, - or ]"))?;
            terms.push(term(tokens, program, sign * term_sign, false)?);
        }
        let mut divisor = 1.0;
        if tokens.skip('/') {
            let before = *tokens;
            divisor = tokens.number()?.filter(|&divisor| divisor == 2.0).ok_or_else(|| before.expected("2"))?;
        } else {
            self.unhalved_bracket = Some(line);
            terms.iter().for_each(|&(weight, columns)| self.unhalved.add(weight, columns));
        }
        terms.into_iter().for_each(|(weight, columns)| self.expression.add(weight / divisor, columns));
        Ok(())
    }

    pub fn is_constant(&self) -> bool {
        self.expression.size() == 0
    }

    /// Rewrites `self ≤ other` as `expression ≤ constant`, and likewise for any other relation.
    pub fn rearranged(&self, other: &Self) -> (Expression, f64) {
        let mut sum = Expression { constant: 0.0, ..self.expression.clone() };
        other.expression.terms().for_each(|(weight, columns)| sum.add(-weight, columns));
        (sum, 0.0 - self.expression.constant + other.expression.constant)
    }
}

fn term(tokens: &mut Tokens, program: &mut Program, sign: f64, one_line: bool) -> Result<Term> {
    let factor = tokens.number()?;
    let weight = sign * factor.unwrap_or(1.0);
    let name_follows = matches!(tokens.next, Some(Token::Name(_))) && !(one_line && tokens.starts_line);
    if factor.is_some() && !name_follows && !tokens.skip('*') {
        return Ok((weight, [None; 2]));
    }
    let (first, mut second) = (Some(tokens.column(program)?), None);
    if tokens.skip('*') {
        second = Some(tokens.column(program)?);
    } else if tokens.skip('^') {
        let before = *tokens;
        tokens.number()?.filter(|&exponent| exponent == 2.0).ok_or_else(|| before.expected("2, the only exponent,"))?;
        second = first;
    }
    Ok((weight, [first, second]))
}
