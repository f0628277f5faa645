//! The results that Amazon Braket and IBM's services save.

use super::strings::Visit;
use super::{Context, strings};
use crate::json::{Members, each_item, each_member, plain};
use moqa_engine::base::text::{counted, few, quoted};
use moqa_engine::base::{Alternative, Result, error, refuse};
use moqa_engine::problem::{BitOrder, Convention, Samples};
use serde_json::value::RawValue;

/// Rows and bit strings are both in the order of `measuredQubits`, which is that of the circuit's measurements.
pub fn braket(result: &Members, context: Context) -> Result<Samples> {
    let present = |key: &str| result.get(key).map(RawValue::get).filter(|value| *value != "null");
    let measured: Vec<usize> =
        present("measuredQubits").and_then(|list| serde_json::from_str(list).ok()).unwrap_or_default();
    if !measured.is_sorted() {
        refuse!(
            "the qubits were measured in the order {}; measure them from the lowest up, or sort the columns",
            few(measured.iter().map(usize::to_string))
        );
    }
    match (present("measurements"), present("measurementProbabilities")) {
        (Some(rows), _) if rows.starts_with('[') => {
            let each = |visit: Visit| each_item(context.text, rows, |row| visit(row.get(), None));
            strings::read(&each, Convention::Known(BitOrder::First), context)
        }
        (_, Some(probabilities)) => strings::counts(probabilities, Convention::Known(BitOrder::First), context),
        _ => refuse!("this result has no measurements; run the task with more than 0 shots"),
    }
}

/// `results` has one entry for each circuit, whose `data` holds Qiskit's counts or the samples of each register.
pub fn ibm(results: &RawValue, context: Context) -> Result<Samples> {
    let circuits: Vec<Members> = serde_json::from_str(results.get()).unwrap_or_default();
    let [circuit] = &circuits[..] else {
        refuse!("this file holds {}; give that of one circuit", counted(circuits.len(), "result", "results"))
    };
    let Members(data) = members(circuit.get("data"));
    let last = Convention::Known(BitOrder::Last);
    if let Some((_, counts)) = data.iter().find(|(key, value)| key == "counts" && !value.get().contains("samples")) {
        // The keys are numbers over all registers, of which the first that was declared has the lowest bits.
        let sizes = members(circuit.get("header"))
            .get("creg_sizes")
            .and_then(|sizes| serde_json::from_str::<Vec<(String, usize)>>(sizes.get()).ok());
        let sizes: Vec<usize> = sizes.unwrap_or_default().into_iter().rev().map(|(_, size)| size).collect();
        let each = |visit: Visit| {
            each_member(context.text, counts.get(), |key, times| visit(&in_registers(key, &sizes)?, Some(times.get())))
        };
        return strings::read(&each, last, context);
    }
    let registers: Vec<(&String, &RawValue)> =
        data.iter().filter_map(|(name, register)| Some((name, members(Some(register)).get("samples")?))).collect();
    let is_ever_set =
        |samples: &RawValue| samples.get().contains(|digit: char| digit.is_ascii_hexdigit() && digit != '0');
    let used: Vec<usize> = (0..registers.len()).filter(|&index| is_ever_set(registers[index].1)).collect();
    let index = match (context.reading.register, &used[..]) {
        (Some(number), _) => number.wrapping_sub(1),
        (None, []) => 0,
        (None, &[only]) => only,
        (None, _) => {
            let alternative = |index: usize| Alternative {
                preview: format!("it is called {}", quoted(registers[index].0)),
                ..Alternative::new("register", index + 1, format_args!("register {}", index + 1))
            };
            return Err(error!("more than one register could hold the problem’s qubits")
                .offering(used.into_iter().take(8).map(alternative)));
        }
    };
    let Some((_, samples)) = registers.get(index) else {
        refuse!(
            "this result has {} of samples; choose one of them, or save the counts alone",
            counted(registers.len(), "register", "registers")
        )
    };
    let reading = super::SampleReading { register: None, ..context.reading };
    strings::read(
        &|visit| each_item(context.text, samples.get(), |state| visit(&plain(state), None)),
        last,
        Context { reading, ..context },
    )
}

fn members(object: Option<&RawValue>) -> Members<'_> {
    object.and_then(|object| serde_json::from_str(object.get()).ok()).unwrap_or_default()
}

/// A hexadecimal key as `get_counts` writes it, with a space between registers of these `sizes`.
fn in_registers(key: &str, sizes: &[usize]) -> Result<String> {
    let nibbles: Option<Vec<u32>> =
        key.strip_prefix("0x").and_then(|digits| digits.chars().rev().map(|digit| digit.to_digit(16)).collect());
    let Some(nibbles) = nibbles.filter(|_| !sizes.is_empty()) else { return Ok(key.into()) };
    let width = sizes.iter().fold(0, |width: usize, &size| width.saturating_add(size));
    strings::check_width(width)?;
    let mut bits = (0..width)
        .rev()
        .map(|k| if nibbles.get(k / 4).is_some_and(|nibble| nibble >> (k % 4) & 1 == 1) { '1' } else { '0' });
    Ok(sizes.iter().map(|&size| bits.by_ref().take(size).collect::<String>()).collect::<Vec<_>>().join(" "))
}
