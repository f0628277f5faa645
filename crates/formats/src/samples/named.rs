//! States whose columns have names. A value is that of the variable, so a spin of +1 is +1 whichever bit that is.

use super::strings::{bit, check_width};
use hashbrown::HashMap;
use moqa_engine::base::options::parse_number;
use moqa_engine::base::text::{few, quoted, typed};
use moqa_engine::base::{Result, refuse};
use moqa_engine::problem::{Bits, Problem, VariableEncoding, qubit_names};

#[derive(Clone, Copy, PartialEq)]
enum Column {
    /// The label names one bit of a whole number.
    Qubit(usize),
    /// The label names a variable, which is given by its place in the encoding.
    Variable(usize),
    /// A variable that has no qubit, and follows from the others.
    Derived,
    /// What the problem does not have, such as a slack.
    Other,
}

pub struct Columns {
    labels: Vec<String>,
    columns: Vec<Column>,
    codes: Vec<VariableEncoding>,
    qubits: usize,
}

impl Columns {
    /// Numbers stand for qubits only where that explains more of them than the variables' names do.
    pub fn new(labels: Vec<String>, problem: &Problem) -> Result<Self> {
        check_width(labels.len())?;
        let (codes, qubits) = (problem.encoding(), problem.qubits());
        let of_qubits: Vec<Column> = codes
            .iter()
            .enumerate()
            .flat_map(|(place, code)| {
                code.qubits.iter().map(move |&qubit| {
                    if code.is_single_qubit() { Column::Variable(place) } else { Column::Qubit(qubit) }
                })
            })
            .collect();
        let names = qubit_names(&codes);
        let derived =
            problem.model().into_iter().flat_map(|model| &model.derived).map(|one| (one.name.clone(), Column::Derived));
        let variables = codes.iter().enumerate().map(|(place, code)| (code.name.clone(), Column::Variable(place)));
        let by_name: HashMap<String, Column> =
            derived.chain(names.iter().cloned().zip(of_qubits.iter().copied())).chain(variables).collect();
        let by_tuple: HashMap<String, Column> =
            by_name.iter().filter_map(|(name, &column)| Some((tuple(name)?, column))).collect();
        let named = |label: &String| by_name.get(label).or_else(|| by_tuple.get(&tuple(label)?)).copied();
        let numbered = |label: &String| of_qubits.get(label.parse::<usize>().ok()?).copied();

        let matched = |find: &dyn Fn(&String) -> Option<Column>| {
            labels.iter().map(|label| find(label).unwrap_or(Column::Other)).collect::<Vec<_>>()
        };
        let uses = |columns: &[Column]| {
            let mut uses = vec![0; qubits];
            for column in columns {
                match *column {
                    Column::Qubit(qubit) => uses[qubit] += 1,
                    Column::Variable(place) => codes[place].qubits.iter().for_each(|&qubit| uses[qubit] += 1),
                    Column::Derived | Column::Other => {}
                }
            }
            uses
        };
        let (by_name, by_number) = (matched(&named), matched(&numbered));
        // The vertices of a graph in four parts may be called 0 to 3, and its qubits are 0 to 7.
        let misfit = |columns: &[Column]| {
            (uses(columns).contains(&0), columns.iter().filter(|&&column| column == Column::Other).count())
        };
        let columns = if !misfit(&by_number).0 && misfit(&by_number) < misfit(&by_name) { by_number } else { by_name };
        let uses = uses(&columns);
        let names_where = |is_wanted: fn(usize) -> bool| {
            few(names.iter().zip(&uses).filter(|(_, uses)| is_wanted(**uses)).map(|(name, _)| quoted(name)))
        };
        if uses.contains(&0) {
            let (found, missing) = (few(labels.iter().map(|label| quoted(label))), names_where(|uses| uses == 0));
            refuse!(
                "the samples have {found} and lack {missing}; label them by the problem’s names, or by its qubits from 0 to {}",
                qubits - 1
            );
        }
        if uses.iter().any(|&uses| uses > 1) {
            refuse!("more than one column gives {}; keep one for each variable", names_where(|uses| uses > 1));
        }
        Ok(Self { labels, columns, codes, qubits })
    }

    pub fn is_other(&self, column: usize) -> bool {
        self.columns[column] == Column::Other
    }

    /// The columns that the problem does not have.
    pub fn others(&self) -> usize {
        self.columns.iter().filter(|&&column| column == Column::Other).count()
    }

    /// The problem's qubits, from the `value` in each column that it has. Where they `are_bits`, as after dimod's
    /// `change_vartype`, a spin of −1 is written as 0.
    pub fn state(&self, are_bits: bool, value: impl Fn(usize) -> Result<f64>) -> Result<Bits> {
        let mut bits = Bits(vec![false; self.qubits]);
        for (index, column) in self
            .columns
            .iter()
            .enumerate()
            .filter(|(_, column)| matches!(column, Column::Qubit(_) | Column::Variable(_)))
        {
            let value = value(index)?;
            let is_two_valued = [-1.0, 0.0, 1.0].contains(&value);
            match *column {
                Column::Qubit(qubit) if is_two_valued => bits.0[qubit] = value > 0.0,
                Column::Variable(place) => match &self.codes[place] {
                    code if code.is_single_qubit()
                        && is_two_valued
                        && (code.offset == 0 || value != 0.0 || are_bits) =>
                    {
                        bits.0[code.qubits[0]] = (value > 0.0) != (code.offset == 1)
                    }
                    code if !code.is_single_qubit() && value.fract() == 0.0 && code.holds(value as i64) => {
                        code.write(value as i64, &mut bits)
                    }
                    _ => return self.refuse(index, value),
                },
                _ => return self.refuse(index, value),
            }
        }
        Ok(bits)
    }

    fn refuse(&self, index: usize, value: f64) -> Result<Bits> {
        refuse!(
            "{} has the value {}, which it cannot take; check that the samples are of this problem",
            quoted(&self.labels[index]),
            typed(value)
        )
    }
}

/// A number, or true or false.
pub fn value(text: &str) -> Result<f64> {
    bit(text).map(f64::from).or_else(|_| parse_number(text))
}

/// The same text for a tuple as Python prints it, `('a', 1)`, and as JSON has it, `["a",1]`.
fn tuple(label: &str) -> Option<String> {
    let bare =
        label.starts_with(['(', '[']).then(|| label.replace(['\'', '"', ' '], "").replace('[', "(").replace(']', ")"));
    Some(bare?.replace(",)", ")"))
}
