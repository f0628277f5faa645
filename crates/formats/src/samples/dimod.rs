//! A sample set as dimod's `to_serializable` writes it. Its columns are labelled by qubit or by name.

use super::state::{check_width, count};
use crate::json::{self, List, Members, Place, each_item, plain};
use moqa_engine::base::limits::SAMPLE_BITS;
use moqa_engine::base::text::{counted, few, quoted};
use moqa_engine::base::{Result, error, refuse};
use moqa_engine::problem::{Bits, Problem, Samples, SamplesBuilder, VariableEncoding, qubit_names};
use serde_json::value::RawValue;

/// What a column holds.
enum Column<'a> {
    Qubit(usize),
    /// All qubits of a whole number, as samples of a constrained model have it.
    Variable(&'a VariableEncoding),
}

pub fn read(text: &str, problem: &Problem) -> Result<Samples> {
    let (root, file): (_, Members) = (Place::Document(text), json::parse(text)?);
    let labels: List<&RawValue, SAMPLE_BITS> =
        root.key("variable_labels").parse(member(&file, "variable_labels")?.get())?;
    check_width(labels.length)?;
    let are_texts = labels.items.iter().all(|label| label.get().starts_with('"'));
    let (labels, codes): (Vec<String>, _) = (labels.items.into_iter().map(plain).collect(), problem.encoding());
    let (columns, width) = root.key("variable_labels").placed(columns(&labels, are_texts, &codes, problem.qubits()))?;
    let is_packed = file.get("sample_packed").is_none_or(|flag| flag.get() == "true");
    let is_spin = plain(member(&file, "variable_type")?) == "SPIN";

    let vectors: Members = root.key("vectors").parse(member(&file, "vectors")?.get())?;
    let mut counts = Vec::new();
    each_item(text, array(member(&vectors, "num_occurrences")?)?.get(), |times| {
        count(times.get()).map(|times| counts.push(times))
    })?;
    let (mut builder, mut counts) = (SamplesBuilder::default(), counts.into_iter());
    each_item(text, array(member(&file, "sample_data")?)?.get(), |row| {
        let mut bits = Bits(vec![false; width]);
        for ((column, value), label) in columns.iter().zip(values(row, is_packed, columns.len())?).zip(&labels) {
            match column {
                Column::Qubit(qubit) if value == 1.0 => bits.0[*qubit] = true,
                Column::Qubit(_) if value == if is_spin && !is_packed { -1.0 } else { 0.0 } => {}
                Column::Variable(code) if value.fract() == 0.0 && !is_packed && code.holds(value as i64) => {
                    code.write(value as i64, &mut bits)
                }
                _ => refuse!(
                    "{} has the value {value}, which it cannot take; check that the samples are of this problem",
                    quoted(label)
                ),
            }
        }
        builder.push(&bits.0, counts.next().ok_or_else(|| error!("this sample has no count; {SAVE}"))?)
    })?;
    if counts.len() > 0 {
        refuse!("there are {} more than samples; {SAVE}", counted(counts.len(), "count", "counts"));
    }
    builder.finish(None)
}

const SAVE: &str = "save the sample set with json.dump(sampleset.to_serializable(), file)";

fn member<'a>(members: &Members<'a>, key: &str) -> Result<&'a RawValue> {
    members.get(key).ok_or_else(|| error!("the key \"{key}\" is missing; {SAVE}"))
}

/// The list in one of dimod's arrays.
fn array(wrapped: &RawValue) -> Result<&RawValue> {
    let members: Members = serde_json::from_str(wrapped.get()).unwrap_or_default();
    member(&members, "data")
}

/// Packed rows hold 32 columns in a number, the first in its lowest bit.
fn values(row: &RawValue, is_packed: bool, columns: usize) -> Result<Vec<f64>> {
    let wanted = if is_packed { columns.div_ceil(32) } else { columns };
    let numbers = serde_json::from_str::<List<f64, SAMPLE_BITS>>(row.get()).ok().filter(|list| list.length == wanted);
    let is_word = |number: &f64| f64::from(*number as u32) == *number;
    let Some(List { items, .. }) = numbers.filter(|list| !is_packed || list.items.iter().all(is_word)) else {
        refuse!("this sample does not have the {} of its labels; {SAVE}", counted(columns, "value", "values"))
    };
    Ok(if is_packed { (0..columns).map(|k| f64::from(items[k / 32] as u32 >> (k % 32) & 1)).collect() } else { items })
}

/// Also returns the number of qubits. Labels that the problem lacks are slacks, and follow its own qubits.
fn columns<'a>(
    labels: &[String],
    are_texts: bool,
    codes: &'a [VariableEncoding],
    qubits: usize,
) -> Result<(Vec<Column<'a>>, usize)> {
    if let Some(twice) = labels.iter().enumerate().find(|(place, label)| labels[..*place].contains(label)) {
        refuse!("the label {} occurs twice; give each column its own", quoted(twice.1));
    }
    let (numbers, names) = ((0..qubits).map(|qubit| qubit.to_string()).collect::<Vec<_>>(), qubit_names(codes));
    // Variables may be called "0", "1" and so on, in any order.
    let has_all = |known: &[String]| known.iter().all(|label| labels.contains(label));
    let is_by_number = has_all(&numbers) && !(are_texts && has_all(&names));
    let (known, mut is_given, mut width) = (if is_by_number { &numbers } else { &names }, vec![false; qubits], qubits);
    let column = |label: &String| {
        if let Some(qubit) = known.iter().position(|name| name == label) {
            is_given[qubit] = true;
            Column::Qubit(qubit)
        } else if let Some(code) = codes.iter().find(|code| !is_by_number && code.name == *label) {
            code.qubits.iter().for_each(|&qubit| is_given[qubit] = true);
            Column::Variable(code)
        } else {
            width += 1;
            Column::Qubit(width - 1)
        }
    };
    let columns = labels.iter().map(column).collect();
    if is_given.contains(&false) {
        let missing = names.iter().zip(&is_given).filter(|(_, is_given)| !**is_given).map(|(name, _)| quoted(name));
        refuse!(
            "the samples have {} and lack {}; label them by the problem’s names, or by its qubits from 0 to {}",
            few(labels.iter().map(|label| quoted(label))),
            few(missing),
            qubits - 1
        );
    }
    Ok((columns, width))
}
