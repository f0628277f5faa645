//! A sample set as dimod's `to_serializable` writes it.

use super::Context;
use super::named::Columns;
use super::strings::check_width;
use super::weights::weight;
use crate::json::{List, Members, Place, each_item, plain};
use moqa_engine::base::limits::SAMPLE_BITS;
use moqa_engine::base::text::counted;
use moqa_engine::base::{Result, error, refuse};
use moqa_engine::problem::{Samples, SamplesBuilder};
use serde_json::value::RawValue;

pub fn read(file: &Members, Context { text, session, .. }: Context) -> Result<Samples> {
    let root = Place::Document(text);
    let labels: List<&RawValue, SAMPLE_BITS> =
        root.key("variable_labels").parse(member(file, "variable_labels")?.get())?;
    check_width(labels.length)?;
    let columns = root
        .key("variable_labels")
        .placed(Columns::new(labels.items.into_iter().map(plain).collect(), &session.stated))?;
    let is_packed = file.get("sample_packed").is_none_or(|flag| flag.get() == "true");
    let are_bits = is_packed || plain(member(file, "variable_type")?) == "BINARY";

    let vectors: Members = root.key("vectors").parse(member(file, "vectors")?.get())?;
    let mut counts = Vec::new();
    each_item(text, array(member(&vectors, "num_occurrences")?)?.get(), |times| match weight(Some(times.get()))? {
        count if count.fract() > 0.0 => refuse!("the count {count} is not whole; {SAVE}"),
        count => {
            counts.push(count as u32);
            Ok(())
        }
    })?;
    let (mut builder, mut counts) = (SamplesBuilder::default(), counts.into_iter());
    let width = session.problem.variables() + columns.others();
    each_item(text, array(member(file, "sample_data")?)?.get(), |row| {
        let values = values(row, is_packed, labels.length)?;
        let mut bits = columns.state(are_bits, |column| Ok(values[column]))?;
        // Only the number of the slacks matters.
        bits.0.resize(width, false);
        builder.push(&bits.0, counts.next().ok_or_else(|| error!("this sample has no count; {SAVE}"))?)
    })?;
    if counts.len() > 0 {
        refuse!("there are {} more than samples; {SAVE}", counted(counts.len(), "count", "counts"));
    }
    builder.finish(None, false)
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
