//! JSON that is read an entry at a time: an object of counts, or a list of states.

use super::state::{StateReader, count, significant_bits};
use crate::json::{Members, each_item, each_member, plain};
use moqa_engine::base::text::{quoted, shortened};
use moqa_engine::base::{Result, error, refuse};
use moqa_engine::problem::Samples;
use serde_json::value::RawValue;

pub fn read_object(text: &str, mut reader: StateReader) -> Result<Samples> {
    if text.contains("0x") {
        each_member(text, text, |key, _| {
            let width = key.strip_prefix("0x").map_or(0, significant_bits);
            reader.hexadecimal_width = reader.hexadecimal_width.max(width);
            Ok(())
        })?;
    }
    each_member(text, text, |key, value| {
        if value.get().starts_with(['{', '[', '"']) {
            refuse!(
                "{} holds no count; save the counts alone, such as json.dump(result.get_counts(), file)",
                quoted(key)
            );
        }
        reader.push(key, count(value.get()).map_err(|error| error.at(quoted(key)))?)
    })?;
    reader.finish()
}

/// Each is a bit string, a list of bits, or an object with `bits` and `count`.
pub fn read_list(text: &str, mut reader: StateReader) -> Result<Samples> {
    each_item(text, text, |item| match item.get().as_bytes() {
        [b'"', ..] => reader.push(&plain(item), 1),
        [b'[', ..] => reader.push(&bits_of_list(item)?, 1),
        _ => {
            let members: Members = serde_json::from_str(item.get()).unwrap_or_default();
            let not_a_state =
                || error!("found {}; write a state as \"0110\" or as [0, 1, 1, 0]", shortened(item.get(), 40));
            let bits = plain(members.get("bits").ok_or_else(not_a_state)?);
            reader.push(&bits, members.get("count").map_or(Ok(1), |times| count(times.get()))?)
        }
    })?;
    reader.finish()
}

fn bits_of_list(list: &RawValue) -> Result<String> {
    let inside = list.get().strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or_default();
    let bit = |item: &str| match item {
        "0" | "0.0" | "false" => Ok('0'),
        "1" | "1.0" | "true" => Ok('1'),
        _ => Err(error!("{} is not a bit; write 0 or 1, where spin +1 is bit 0", quoted(item))),
    };
    inside.split(',').map(str::trim).map(bit).collect()
}
