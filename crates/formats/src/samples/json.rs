//! Samples in JSON: an object of counts, a list of states, or a library's result that holds one of those.

use super::named::Columns;
use super::strings::Visit;
use super::{Context, dimod, named, strings, vendors};
use crate::json::{Members, each_item, each_member, plain};
use moqa_engine::base::text::shortened;
use moqa_engine::base::{Result, error, refuse};
use moqa_engine::problem::{BitOrder, Convention, Samples, SamplesBuilder};
use serde_json::value::RawValue;

/// The keys under which results keep their counts.
const WRAPPERS: [&str; 4] = ["counts", "histogram", "probabilities", "samples"];

/// `part` is an object or a list within the file.
pub fn read(part: &str, context: Context) -> Result<Samples> {
    if part.starts_with('[') {
        return read_list(part, context);
    }
    // An object of counts may be huge, and is not held as a whole.
    let mut holds_more = false;
    each_member(context.text, part, |_, value| {
        holds_more |= value.get().starts_with(['{', '[', '"']);
        Ok(())
    })?;
    if !holds_more {
        return if is_named(part, context) {
            read_named(&|visit| visit(part), context)
        } else {
            strings::counts(part, Convention::Usual(BitOrder::Last), context)
        };
    }
    let members: Members = serde_json::from_str(part).unwrap_or_default();
    let wrapped = WRAPPERS
        .iter()
        .find_map(|key| members.get(key))
        .map(RawValue::get)
        .filter(|inner| inner.starts_with(['{', '[']));
    match wrapped {
        _ if members.get("variable_labels").is_some() => dimod::read(&members, context),
        _ if members.get("measuredQubits").is_some() => vendors::braket(&members, context),
        _ if let Some(results) = members.get("results") => vendors::ibm(results, context),
        Some(inner) if inner.starts_with('[') => read_list(inner, context),
        Some(inner) => strings::counts(inner, Convention::Usual(BitOrder::Last), context),
        None => refuse!(
            "this object holds no samples that can be read; save the counts alone, such as json.dump(result.get_counts(), file)"
        ),
    }
}

fn read_list(part: &str, context: Context) -> Result<Samples> {
    let (mut first, mut length) = ("", 0);
    each_item(context.text, part, |item| {
        (first, length) = (if length == 0 { item.get() } else { first }, length + 1);
        Ok(())
    })?;
    let has_bits = || serde_json::from_str::<Members>(first).is_ok_and(|members| members.get("bits").is_some());
    let convention = match first.bytes().next() {
        Some(b'{') if is_named(first, context) => {
            return read_named(&|visit| each_item(context.text, part, |item| visit(item.get())), context);
        }
        Some(b'{') if has_bits() => Convention::Known(BitOrder::First),
        Some(b'{') if length == 1 && !first[1..].contains(['{', '[']) => return read(first, context),
        Some(b'{') => refuse!(
            "this list holds {length} results, and a state in it would need the key \"bits\"; give the counts of one circuit"
        ),
        Some(b'[') => Convention::Known(BitOrder::First),
        _ => Convention::Unknown,
    };
    let each = |visit: Visit| {
        each_item(context.text, part, |item| match item.get().as_bytes() {
            [b'"', ..] => visit(&plain(item), None),
            [b'[', ..] => visit(item.get(), None),
            _ => {
                let members: Members = serde_json::from_str(item.get()).unwrap_or_default();
                let not_a_state =
                    || error!("found {}; write a state as \"0110\" or as [0, 1, 1, 0]", shortened(item.get(), 40));
                visit(&plain(members.get("bits").ok_or_else(not_a_state)?), members.get("count").map(RawValue::get))
            }
        })
    };
    strings::read(&each, convention, context)
}

/// Whether an object gives the values of the problem's variables, and not the counts of states. Variables may be called
/// "0" and "1", so then it must name them all.
fn is_named(object: &str, context: Context) -> bool {
    let (mut labels, mut has_words) = (Vec::new(), false);
    let listed = each_member(object, object, |key, _| {
        has_words |= key.starts_with(char::is_alphabetic) && !matches!(key, "bits" | "count");
        labels.push(key.to_owned());
        strings::check_width(labels.len())
    });
    let problem = &context.session.stated;
    listed.is_ok()
        && (has_words
            || (problem.qubits() > 1 && Columns::new(labels, problem).is_ok_and(|columns| columns.others() == 0)))
}

/// Takes the text of one object.
type VisitObject<'a> = &'a mut dyn FnMut(&str) -> Result<()>;

fn read_named(each: &dyn Fn(VisitObject) -> Result<()>, context: Context) -> Result<Samples> {
    let (mut builder, mut last) = (SamplesBuilder::default(), None::<(Vec<String>, Columns)>);
    each(&mut |object| {
        let Members(members) = serde_json::from_str(object)
            .map_err(|_| error!("found {}; give each sample as an object of values", shortened(object, 40)))?;
        let (labels, values): (Vec<String>, Vec<&RawValue>) = members.into_iter().unzip();
        let columns = match last.take().filter(|(known, _)| *known == labels) {
            Some((_, columns)) => columns,
            None => Columns::new(labels.clone(), &context.session.stated)?,
        };
        let bits = columns.state(false, |column| named::value(values[column].get()))?;
        last = Some((labels, columns));
        builder.push(&bits.0, 1)
    })?;
    builder.finish(None, false)
}
