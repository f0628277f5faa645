//! Samples as devices and their libraries save them, and as we do.

mod counts;
mod detect;
mod dimod;
mod lines;
mod state;
#[cfg(test)]
mod tests;

pub use detect::are_samples;

use super::import::{Input, SizeLimit, decode};
use moqa_engine::base::text::shortened;
use moqa_engine::base::{Result, limits, refuse};
use moqa_engine::problem::{BitOrder, Problem, Samples};
use state::StateReader;

pub const SIZE_LIMIT: SizeLimit = |_| limits::SAMPLE_FILE_BYTES;

/// `problem` is as it is stated. Without an `order`, each format has its own.
pub fn read(input: &Input, problem: &Problem, order: Option<BitOrder>) -> Result<Samples> {
    let samples = read_bytes(&input.bytes, problem, order);
    samples.map_err(|error| if input.name.is_empty() { error } else { error.at(shortened(&input.name, 200)) })
}

fn read_bytes(bytes: &[u8], problem: &Problem, order: Option<BitOrder>) -> Result<Samples> {
    let bytes = decode::unpacked(bytes, SIZE_LIMIT)?;
    let text = decode::text(&bytes, &mut drop)?;
    let reader = |usual: BitOrder| StateReader::new(problem.qubits(), order.unwrap_or(usual));
    match text.trim_start().as_bytes() {
        [] => refuse!("the file is empty; give it a bit string on each line, or a JSON object of counts"),
        [b'{', ..] if text.contains("\"SampleSet\"") => dimod::read(&text, problem),
        [b'{', ..] => counts::read_object(&text, reader(BitOrder::Last)),
        [b'[', ..] => counts::read_list(&text, reader(BitOrder::First)),
        _ => lines::read(&text, reader(BitOrder::First)),
    }
}
