//! States that have no names: bit strings, rows of bits, and numbers in hexadecimal or decimal.

use super::Context;
use super::weights::{Weights, weight};
use crate::json::each_member;
use moqa_engine::base::text::{counted, quoted};
use moqa_engine::base::{Alternative, Result, error, limits, refuse};
use moqa_engine::problem::{BitOrder, Convention, Samples, SamplesBuilder};

/// Takes a state and its count or probability, as they are written.
pub type Visit<'a> = &'a mut dyn FnMut(&str, Option<&str>) -> Result<()>;

/// `each` goes through the file, and is called twice. `convention` is that of the source's bit strings.
pub fn read(each: &dyn Fn(Visit) -> Result<()>, convention: Convention, context: Context) -> Result<Samples> {
    let mut survey = Survey { qubits: context.session.problem.variables(), ..Survey::default() };
    each(&mut |state, times| survey.add(state, weight(times)?))?;
    survey.weights.check()?;
    let register =
        context.reading.register.map_or_else(|| survey.only_register(), |number| survey.register(number).map(Some))?;
    let convention = match (context.reading.bit_order, convention) {
        (Some(order), _) => Convention::Known(order),
        _ if survey.is_hexadecimal => Convention::Known(BitOrder::Last),
        // Cirq's integers have qubit 0 as their highest bit, and IonQ's and Qiskit's as their lowest.
        _ if survey.is_decimal => Convention::Unknown,
        // Azure's lists are in the order of the program's output, which a program from Qiskit reverses.
        (_, Convention::Usual(_) | Convention::Unknown) if survey.brackets == Some('[') => {
            Convention::Usual(BitOrder::First)
        }
        _ if survey.brackets.is_some() => Convention::Known(BitOrder::First),
        (_, convention) => convention,
    };
    let (mut builder, mut bits) = (SamplesBuilder::default(), Vec::new());
    each(&mut |state, times| {
        let state = register.and_then(|index| state.split(' ').nth(index)).unwrap_or(state);
        survey.read(state, &mut bits)?;
        if convention.order() == BitOrder::Last {
            bits.reverse();
        }
        builder.push(&bits, survey.weights.count(weight(times)?))
    })?;
    context.session.in_order(builder.finish(Some(convention.order()), survey.weights.are_probabilities)?, convention)
}

/// `part` is a JSON object of states and their counts.
pub fn counts(part: &str, convention: Convention, context: Context) -> Result<Samples> {
    let each = |visit: Visit| {
        each_member(context.text, part, |key, times| {
            visit(key, Some(times.get())).map_err(|error| error.at(quoted(key)))
        })
    };
    read(&each, convention, context)
}

/// What the states of a file show only together.
#[derive(Default)]
struct Survey {
    /// The problem's.
    qubits: usize,
    weights: Weights,
    is_hexadecimal: bool,
    is_decimal: bool,
    /// The most bits of a number, which does not show its leading zeros.
    width: usize,
    /// What a row of bits starts with.
    brackets: Option<char>,
    /// Qiskit puts a space between registers.
    registers: Vec<Register>,
}

#[derive(Default)]
struct Register {
    first: String,
    is_ever_set: bool,
    /// Whether it ever differs from the register before it.
    is_new: bool,
}

impl Survey {
    fn add(&mut self, state: &str, weight: f64) -> Result<()> {
        self.weights.add(weight);
        if let Some(digits) = state.strip_prefix("0x") {
            let digits = digits.trim_start_matches('0');
            let first = digits.chars().next().and_then(|digit| digit.to_digit(16));
            self.width = self.width.max(first.map_or(0, |first| 4 * (digits.len() - 1) + first.ilog2() as usize + 1));
            self.is_hexadecimal = true;
        } else if state.starts_with(['(', '[']) {
            self.brackets = state.chars().next();
        } else if state.contains(' ') {
            let mut before = "";
            for (index, bits) in state.split(' ').take(limits::SAMPLE_BITS).enumerate() {
                self.registers.extend(
                    (index == self.registers.len()).then(|| Register { first: bits.into(), ..Register::default() }),
                );
                self.registers[index].is_ever_set |= bits.contains('1');
                self.registers[index].is_new |= std::mem::replace(&mut before, bits) != bits;
            }
        } else if let Some(number) = decimal(state).filter(|_| state.len() < self.qubits || self.qubits < 3) {
            self.is_decimal |= state.contains(|digit| digit > '1');
            self.width = self.width.max((u128::BITS - number.leading_zeros()) as usize);
        }
        check_width(self.width)
    }

    /// The register that holds the problem's qubits, where one is wide enough; `None` where they are spread over all.
    fn only_register(&self) -> Result<Option<usize>> {
        let wide = || (0..self.registers.len()).filter(|&index| self.registers[index].first.len() >= self.qubits);
        let used: Vec<usize> =
            wide().filter(|&index| self.registers[index].is_ever_set && self.registers[index].is_new).collect();
        match used[..] {
            [] => Ok(wide().next_back()),
            [only] => Ok(Some(only)),
            _ => {
                let alternative = |index: usize| Alternative {
                    preview: format!("it starts with {}", quoted(&self.registers[index].first)),
                    ..Alternative::new("register", index + 1, format_args!("register {} from the left", index + 1))
                };
                Err(error!("more than one register could hold the problem’s qubits")
                    .offering(used.into_iter().take(8).map(alternative)))
            }
        }
    }

    fn register(&self, number: usize) -> Result<usize> {
        let count = self.registers.len().max(1);
        if !(1..=count).contains(&number) {
            refuse!("there is no register {number}, since the samples have {count}; count from 1 on the left");
        }
        Ok(number - 1)
    }

    /// The bits from left to right.
    fn read(&self, state: &str, bits: &mut Vec<bool>) -> Result<()> {
        bits.clear();
        let width = self.width.max(self.qubits);
        if let Some(digits) = state.strip_prefix("0x") {
            let nibbles = digits.chars().rev().map(|digit| digit.to_digit(16)).collect::<Option<Vec<_>>>();
            let Some(nibbles) = nibbles.filter(|nibbles| !nibbles.is_empty()) else {
                refuse!("{} is not a hexadecimal number; write one such as 0x1f", quoted(state))
            };
            bits.extend((0..width).rev().map(|k| nibbles.get(k / 4).is_some_and(|nibble| nibble >> (k % 4) & 1 == 1)));
        } else if self.is_decimal {
            let Some(number) = decimal(state) else {
                refuse!("{} is no decimal number, as other states are; write them all as bits", quoted(state))
            };
            bits.extend((0..width as u32).rev().map(|k| number.checked_shr(k).is_some_and(|rest| rest & 1 == 1)));
        } else if let Some(row) = state.strip_prefix(['(', '[']) {
            for item in row.trim_end_matches([')', ']']).split(',').map(str::trim).filter(|item| !item.is_empty()) {
                bits.push(bit(item)?);
                check_width(bits.len())?;
            }
        } else {
            for character in state.strip_prefix("0b").unwrap_or(state).chars().filter(|&character| character != ' ') {
                if !matches!(character, '0' | '1') {
                    refuse!(
                        "{} has the character {}; write each state with 0 and 1 alone",
                        quoted(state),
                        quoted(&character.to_string())
                    );
                }
                bits.push(character == '1');
                check_width(bits.len())?;
            }
        }
        if bits.len() < self.qubits {
            let (found, wanted) = (counted(bits.len(), "bit", "bits"), counted(self.qubits, "qubit", "qubits"));
            refuse!(
                "{} has {found}, and the problem has {wanted}; measure every qubit, and write each state as its bits with their leading zeros",
                quoted(state)
            );
        }
        Ok(())
    }
}

fn decimal(state: &str) -> Option<u128> {
    state.parse().ok().filter(|_| state == "0" || !state.starts_with(['0', '+']))
}

/// One entry of a row.
pub fn bit(item: &str) -> Result<bool> {
    match (item, item.parse::<f64>()) {
        ("false" | "False", _) | (_, Ok(0.0)) => Ok(false),
        ("true" | "True", _) | (_, Ok(1.0)) => Ok(true),
        (_, Ok(-1.0)) => refuse!(
            "{} is a spin, and libraries differ in which bit that is; give dimod’s sample set itself, whose columns have labels, or write 1 where Z is −1 and 0 elsewhere",
            quoted(item)
        ),
        _ => refuse!("{} is not a bit; write 0 or 1", quoted(item)),
    }
}

pub fn check_width(bits: usize) -> Result<()> {
    if bits > limits::SAMPLE_BITS {
        refuse!(
            LimitExceeded,
            "a state has more than {}; leave out all but the problem’s qubits",
            counted(limits::SAMPLE_BITS, "bit", "bits")
        );
    }
    Ok(())
}
