//! Samples as devices and their libraries save them, and as we do. Each reader says what its source is, and leaves the
//! meaning to [`named`] where the columns have names, and to [`strings`] elsewhere.

mod detect;
mod dimod;
mod json;
mod named;
mod strings;
mod table;
#[cfg(test)]
mod tests;
mod vendors;
mod weights;

pub use detect::are_samples;

use crate::import::{Input, SizeLimit, decode};
use moqa_engine::Session;
use moqa_engine::base::options::{Configurable, Fields, option};
use moqa_engine::base::text::shortened;
use moqa_engine::base::{Result, limits, refuse};
use moqa_engine::problem::{BitOrder, Samples};
use serde::{Deserialize, Serialize};

pub const SIZE_LIMIT: SizeLimit = |_| limits::SAMPLE_FILE_BYTES;

/// What the user says about how to read samples.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SampleReading {
    pub bit_order: Option<BitOrder>,
    /// Which register to read, counted from 1 in the order in which they are written.
    pub register: Option<usize>,
}

impl Configurable for SampleReading {
    fn fields(&mut self) -> Fields<'_> {
        vec![
            option("bit-order", &mut self.bit_order, "ORDER", "Where qubit 0 stands [default: as the source has it]"),
            option(
                "register",
                &mut self.register,
                "K",
                "Which of several classical registers to score, from 1 on the left",
            ),
        ]
    }

    fn check(&self) -> Result<()> {
        Ok(())
    }
}

/// What every reader is given.
#[derive(Clone, Copy)]
struct Context<'a> {
    /// The whole file, from which errors take their lines.
    text: &'a str,
    session: &'a Session,
    reading: SampleReading,
}

pub fn read(input: &Input, session: &Session, reading: SampleReading) -> Result<Samples> {
    let samples = read_bytes(&input.bytes, session, reading);
    samples.map_err(|error| if input.name.is_empty() { error } else { error.at(shortened(&input.name, 200)) })
}

fn read_bytes(bytes: &[u8], session: &Session, reading: SampleReading) -> Result<Samples> {
    let bytes = decode::unpacked(bytes, SIZE_LIMIT)?;
    let text = &decode::text(&bytes, &mut drop)?;
    let context = Context { text, session, reading };
    match text.trim_start().as_bytes() {
        [] => refuse!("the file is empty; give it a bit string on each line, or a JSON object of counts"),
        [b'{' | b'[', ..] => json::read(text.trim_start(), context),
        _ => table::read(context),
    }
}
