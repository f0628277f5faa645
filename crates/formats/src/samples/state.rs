//! One state and its count, as any format spells them.

use moqa_engine::base::text::{counted, quoted};
use moqa_engine::base::{Result, limits, refuse};
use moqa_engine::problem::{BitOrder, Samples, SamplesBuilder};

pub struct StateReader {
    /// The problem's.
    pub qubits: usize,
    /// Of a key such as `0x1f`, which does not show its leading zeros.
    pub hexadecimal_width: usize,
    order: BitOrder,
    builder: SamplesBuilder,
    bits: Vec<bool>,
}

impl StateReader {
    pub fn new(qubits: usize, order: BitOrder) -> Self {
        Self { qubits, hexadecimal_width: qubits, order, builder: SamplesBuilder::default(), bits: Vec::new() }
    }

    /// Spaces, which Qiskit puts between registers, are passed over.
    pub fn push(&mut self, state: &str, count: u32) -> Result<()> {
        self.bits.clear();
        match state.strip_prefix("0x") {
            Some(digits) => self.read_hexadecimal(digits)?,
            None => self.read_binary(state)?,
        }
        if self.bits.len() < self.qubits {
            let (found, wanted) = (counted(self.bits.len(), "bit", "bits"), counted(self.qubits, "qubit", "qubits"));
            refuse!(
                "{} has {found}, and the problem has {wanted}; measure every qubit, and keep leading zeros",
                quoted(state)
            );
        }
        if self.order == BitOrder::Last {
            self.bits.reverse();
        }
        self.builder.push(&self.bits, count)
    }

    fn read_binary(&mut self, state: &str) -> Result<()> {
        for character in state.chars().filter(|&character| character != ' ') {
            if !matches!(character, '0' | '1') {
                let remedy = match state.bytes().all(|byte| byte.is_ascii_digit()) && state.len() < self.qubits {
                    true => "write each state as its bits, which Cirq’s histogram does with a fold_func",
                    false => "write each state with 0 and 1 alone",
                };
                refuse!("{} has the character {}; {remedy}", quoted(state), quoted(&character.to_string()));
            }
            check_width(self.bits.len() + 1)?;
            self.bits.push(character == '1');
        }
        Ok(())
    }

    fn read_hexadecimal(&mut self, digits: &str) -> Result<()> {
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            refuse!("{} is not a hexadecimal number; write one such as 0x1f", quoted(&format!("0x{digits}")));
        }
        let width = self.hexadecimal_width.max(significant_bits(digits));
        check_width(width)?;
        let nibbles = digits.chars().rev().filter_map(|digit| digit.to_digit(16));
        let bits = nibbles.flat_map(|nibble| (0..4).map(move |bit| nibble >> bit & 1 == 1));
        self.bits.extend(bits.chain(std::iter::repeat(false)).take(width));
        self.bits.reverse();
        Ok(())
    }

    pub fn finish(self) -> Result<Samples> {
        self.builder.finish(Some(self.order))
    }
}

/// Of a hexadecimal number.
pub fn significant_bits(digits: &str) -> usize {
    let digits = digits.trim_start_matches('0');
    let first = digits.chars().next().and_then(|digit| digit.to_digit(16));
    first.map_or(0, |first| 4 * (digits.len() - 1) + first.ilog2() as usize + 1)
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

/// `12.0` is accepted too.
pub fn count(text: &str) -> Result<u32> {
    match text.parse::<f64>() {
        Ok(count) if count < 0.0 => {
            refuse!("the count {} is negative; give how often the state was measured", quoted(text))
        }
        Ok(_) if text.ends_with(".000") => {
            refuse!("the count {} may have a separator of thousands; write it with digits alone", quoted(text))
        }
        Ok(count) if count.fract() == 0.0 => limits::check_shots(count).map(|()| count as u32),
        Ok(count) if count.is_finite() => {
            refuse!(
                "the count {} is not whole; multiply probabilities by the number of shots, and round them",
                quoted(text)
            )
        }
        _ => refuse!("{} is not a count; give a whole number such as 12", quoted(text)),
    }
}
