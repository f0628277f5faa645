//! CPLEX LP files whose variables are all binary.

mod sum;
mod tokens;

pub use tokens::{Heading, heading};

use super::Context;
use super::entries::Names;
use super::lines::refusal_at;
use crate::base::text::{counted, listed, quoted, typed};
use crate::base::{Result, limits, refusal, refuse};
use crate::problem::{Constraint, Domain, Function, Model, Pair, Problem, Relation, Sense};
use sum::{Sum, Term};
use tokens::{Token, Tokens};

struct Row {
    name: Option<String>,
    sum: Sum,
    relation: Relation,
    bound: f64,
}

#[derive(Clone, Copy)]
struct Variable {
    range: [f64; 2],
    declared: Option<Heading>,
}

#[derive(Default)]
struct File {
    names: Names,
    variables: Vec<Variable>,
    objective: Option<(Sense, Sum)>,
    rows: Vec<Row>,
    /// The constraints whose bound stands for infinity.
    unlimited: usize,
}

pub fn read(text: &str, context: &mut Context) -> Result<Problem> {
    let sections = tokens::sections(text)?;
    if sections.last().is_none_or(|section| section.0 != Heading::End) {
        refuse!("line {}: the file does not finish with End; check that it is whole", text.lines().count());
    }
    let mut file = File::default();
    for (heading, mut tokens) in sections {
        let tokens = &mut tokens;
        if let (Heading::Objective(sense), None) = (heading, &file.objective) {
            tokens.label();
            file.objective = Some((sense, Sum::read(tokens, &mut file.names, false)?));
        }
        while tokens.next.is_some() {
            match heading {
                Heading::Constraints => file.constraint(tokens)?,
                Heading::Bounds => file.bound(tokens)?,
                Heading::Binary | Heading::Integer => {
                    let variable = file.variable(tokens)?;
                    variable.declared = variable.declared.filter(|&kind| kind == Heading::Binary).or(Some(heading));
                }
                Heading::Objective(_) => return Err(tokens.expected("+ or - and another term of the one objective")),
                Heading::End => return Err(tokens.expected("nothing, after End,")),
                Heading::Unsupported => {
                    return Err(refusal_at(
                        tokens.line,
                        "this section cannot be read; state it as linear or quadratic constraints",
                    ));
                }
            }
        }
    }
    let name = text
        .lines()
        .find_map(|line| line.strip_prefix("\\Problem name:"))
        .map(str::trim)
        .filter(|name| !name.is_empty());
    Ok(Problem { name: name.map(String::from), ..file.model(context)?.into() })
}

impl File {
    fn constraint(&mut self, tokens: &mut Tokens) -> Result<()> {
        let name = tokens.label().map(String::from);
        let left = Sum::read(tokens, &mut self.names, false)?;
        let relation = tokens.relation().ok_or_else(|| tokens.expected("+, -, <=, >= or ="))?;
        if matches!(tokens.next, None | Some(Token::Relation(_))) {
            return Err(tokens.expected("a number"));
        }
        let mut ahead = *tokens;
        if limit(&mut ahead).is_ok_and(|value| value.is_some_and(|value| is_no_limit(relation, value))) {
            *tokens = ahead;
            self.unlimited += 1;
            return Ok(());
        }
        // Only a named constraint that starts with its number, such as a range, may wrap after its relation.
        let may_wrap = name.is_some() && left.is_constant() && !left.0.is_empty();
        let right = Sum::read(tokens, &mut self.names, !may_wrap)?;
        let mut add = |left: &Sum, relation: Relation, right: &Sum| {
            let flip = left.is_constant() && !right.is_constant();
            let (sum, bound) = if flip { right.against(left) } else { left.against(right) };
            self.rows.push(Row {
                name: name.clone(),
                sum,
                relation: if flip { relation.reversed() } else { relation },
                bound,
            });
        };
        add(&left, relation, &right);
        if let Some(Token::Relation(second)) = tokens.next {
            let before = *tokens;
            tokens.advance();
            let last = Sum::read(tokens, &mut self.names, true)?;
            if second != relation || !left.is_constant() || last.0.is_empty() || !last.is_constant() {
                return Err(before.expected("a new constraint with a name, or a range such as 1 <= x + y <= 2,"));
            }
            add(&right, relation, &last);
        }
        limits::check_objectives(1 + self.rows.len()).map_err(|refusal| refusal_at(tokens.line, refusal))
    }

    fn bound(&mut self, tokens: &mut Tokens) -> Result<()> {
        let before = match limit(tokens)? {
            Some(value) => Some((tokens.relation().ok_or_else(|| tokens.expected("<=, >= or ="))?.reversed(), value)),
            None => None,
        };
        let variable = self.variable(tokens)?;
        let after = match tokens.relation() {
            Some(relation) => Some((relation, limit(tokens)?.ok_or_else(|| tokens.expected("a number"))?)),
            None if before.is_some() => None,
            None => {
                let free = tokens.take(|token| {
                    matches!(token, Token::Name(word) if word.eq_ignore_ascii_case("free")).then_some(())
                });
                free.ok_or_else(|| tokens.expected("<=, >=, = or free"))?;
                Some((Relation::AtLeast, f64::NEG_INFINITY))
            }
        };
        for (relation, value) in before.into_iter().chain(after) {
            match relation {
                Relation::AtLeast => variable.range[0] = value,
                Relation::AtMost => variable.range[1] = value,
                Relation::Equal => variable.range = [value; 2],
            }
        }
        Ok(())
    }

    fn variable(&mut self, tokens: &mut Tokens) -> Result<&mut Variable> {
        let line = tokens.line;
        let place = self.names.place(tokens.name().ok_or_else(|| tokens.expected("a variable"))?, line)?;
        self.know_all_variables();
        Ok(&mut self.variables[place])
    }

    fn know_all_variables(&mut self) {
        self.variables.resize(self.names.all.len(), Variable { range: [0.0, f64::INFINITY], declared: None });
    }

    /// CPLEX and Gurobi write a range as an equality with a slack called `Rg…`. This makes it two
    /// inequalities again, and says whether the variable was such a slack.
    fn unfold_range(&mut self, place: usize) -> bool {
        let Variable { range, declared } = self.variables[place];
        if !self.names.all[place].starts_with("Rg") || declared.is_some() || !(range[1] - range[0]).is_finite() {
            return false;
        }
        let own = Some(place as u16);
        let sums = self.rows.iter().map(|row| &row.sum).chain(self.objective.iter().map(|objective| &objective.1));
        let terms = sums.enumerate().flat_map(|(index, sum)| sum.0.iter().map(move |&term| (index, term)));
        let [(index, Term { weight, variables: [_, None] })] =
            terms.filter(|found| found.1.variables.contains(&own)).collect::<Vec<_>>()[..]
        else {
            return false;
        };
        let Some(row) = self.rows.get_mut(index).filter(|row| row.relation == Relation::Equal) else { return false };
        let [a, b] = range.map(|end| row.bound - weight * end);
        (row.relation, row.bound) = (Relation::AtLeast, a.min(b));
        let upper = Row { name: row.name.clone(), sum: row.sum.clone(), relation: Relation::AtMost, bound: a.max(b) };
        self.rows.insert(index + 1, upper);
        true
    }

    fn model(mut self, context: &mut Context) -> Result<Model> {
        self.know_all_variables();
        if self.unlimited > 0 {
            context.note(format!(
                "{} an infinite bound, and left out",
                counted(self.unlimited, "constraint has", "constraints have")
            ));
        }
        let slacks: Vec<bool> = (0..self.variables.len()).map(|place| self.unfold_range(place)).collect();
        let (sense, objective) =
            self.objective.ok_or_else(|| refusal!("line 1: there is no objective; start with Minimize or Maximize"))?;
        let (mut names, mut meanings, mut refused) = (Vec::new(), Vec::new(), Vec::new());
        for (place, (name, &Variable { range: [low, high], declared })) in
            self.names.all.into_iter().zip(&self.variables).enumerate()
        {
            if slacks[place] {
                meanings.push(Meaning::Fixed(0.0));
                continue;
            }
            if declared != Some(Heading::Binary)
                && low == high
                && low.is_finite()
                && (declared.is_none() || !(low == 0.0 || low == 1.0))
            {
                context.note(format!("{} is fixed at {}, so it is read as that number", quoted(&name), typed(low)));
                meanings.push(Meaning::Fixed(low));
                continue;
            }
            if declared != Some(Heading::Binary) && (declared.is_none() || low <= -1.0 || high >= 2.0) {
                refused.push(quoted(&name));
            }
            for (binds, relation, bound) in
                [(low > 0.0, Relation::AtLeast, low.min(2.0)), (high < 1.0, Relation::AtMost, high.max(-1.0))]
            {
                let sum = Sum(vec![Term { weight: 1.0, variables: [Some(place as u16), None] }]);
                self.rows.extend(binds.then(|| Row { name: Some(format!("bound on {name}")), sum, relation, bound }));
            }
            meanings.push(Meaning::Variable(names.len()));
            names.push(name);
        }
        if !refused.is_empty() {
            let more = (refused.len() > 6).then(|| format!("{} more", refused.split_off(5).len()));
            let (verb, names) = (
                if refused.len() == 1 { "is" } else { "are" },
                listed(&[refused, Vec::from_iter(more)].concat(), "and"),
            );
            refuse!(
                "{names} {verb} not binary; list every variable under Binaries, or under Generals with the bounds 0 and 1"
            );
        }
        let function = |sum: &Sum| function(sum, &meanings, names.len());
        let constraint = |row: Row| Constraint {
            function: function(&row.sum),
            name: row.name,
            relation: row.relation,
            bound: row.bound,
            penalty: None,
        };
        let constraints = (!self.rows.is_empty()).then(|| self.rows.into_iter().map(constraint).collect());
        let model = Model::minmax(Domain::Binary, names.len(), vec![function(&objective)]);
        Ok(Model { names: Some(names), sense, constraints, ..model })
    }
}

/// Writers carry a constant as a variable whose bounds meet.
enum Meaning {
    Variable(usize),
    Fixed(f64),
}

fn function(sum: &Sum, meanings: &[Meaning], n: usize) -> Function {
    let (mut constant, mut linear, mut pairs) = (0.0, vec![0.0; n], Vec::new());
    for term in &sum.0 {
        let mut weight = term.weight;
        let mut resolve = |place: u16| match meanings[usize::from(place)] {
            Meaning::Variable(k) => Some(k),
            Meaning::Fixed(value) => {
                weight *= value;
                None
            }
        };
        match term.variables.map(|place| place.and_then(&mut resolve)) {
            [Some(i), Some(j)] => pairs.push(Pair::new(i, j, weight)),
            [Some(k), None] | [None, Some(k)] => linear[k] += weight,
            [None, None] => constant += weight,
        }
    }
    Function::new(constant, linear, pairs)
}

/// Solvers write 1e20 or more for infinity.
fn is_no_limit(relation: Relation, bound: f64) -> bool {
    matches!(relation.excess_signs(), [sign] if sign * bound >= 1e20)
}

/// A bound's number, which may be infinite.
fn limit(tokens: &mut Tokens) -> Result<Option<f64>> {
    let sign = tokens.sign();
    let is_infinite = |token| matches!(token, Token::Name(word) if ["inf", "infinity"].iter().any(|name| word.eq_ignore_ascii_case(name)));
    let value = tokens.number()?.or_else(|| tokens.take(|token| is_infinite(token).then_some(f64::INFINITY)));
    if sign.is_some() && value.is_none() {
        return Err(tokens.expected("a number"));
    }
    Ok(value.map(|value| value * sign.unwrap_or(1.0)))
}
