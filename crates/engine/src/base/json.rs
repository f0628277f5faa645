//! The two layouts of our JSON. Both put a space after commas and colons.

use crate::base::text::exact;
use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};
use std::io::{Result, Write};

/// The value as JSON on one line.
pub fn line(value: &impl Serialize) -> String {
    written(value, Layout { is_multiline: false, depth: 0 })
}

/// An object with a line for each key, and for each item of its own lists.
pub fn lines(value: &impl Serialize) -> String {
    written(value, Layout { is_multiline: true, depth: 0 }) + "\n"
}

/// `None` unless finite, and 0 for −0, so that JavaScript gets the same from an object as from the JSON text.
pub fn number(value: f64) -> Option<f64> {
    value.is_finite().then_some(value + 0.0)
}

fn written(value: &impl Serialize, layout: Layout) -> String {
    let mut bytes = Vec::new();
    value.serialize(&mut Serializer::with_formatter(&mut bytes, layout)).expect("all our keys are text");
    String::from_utf8(bytes).expect("serde_json writes UTF-8")
}

struct Layout {
    is_multiline: bool,
    /// The number of brackets that are open.
    depth: usize,
}

impl Layout {
    fn before_entry<W: ?Sized + Write>(&self, writer: &mut W, first: bool, line_break_depth: usize) -> Result<()> {
        let comma = if first { "" } else { "," };
        if self.is_multiline && self.depth == line_break_depth {
            return write!(writer, "{comma}\n{:line_break_depth$}", "");
        }
        writer.write_all(if first { b"" } else { b", " })
    }

    fn close<W: ?Sized + Write>(&mut self, writer: &mut W, bracket: &[u8], line_break_depth: usize) -> Result<()> {
        if self.is_multiline && self.depth == line_break_depth {
            write!(writer, "\n{:1$}", "", line_break_depth - 1)?;
        }
        self.depth -= 1;
        writer.write_all(bracket)
    }
}

impl Formatter for Layout {
    fn write_f64<W: ?Sized + Write>(&mut self, writer: &mut W, value: f64) -> Result<()> {
        writer.write_all(exact(value).as_bytes())
    }

    fn begin_object<W: ?Sized + Write>(&mut self, writer: &mut W) -> Result<()> {
        self.depth += 1;
        writer.write_all(b"{")
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, writer: &mut W, first: bool) -> Result<()> {
        self.before_entry(writer, first, 1)
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, writer: &mut W) -> Result<()> {
        writer.write_all(b": ")
    }

    fn end_object<W: ?Sized + Write>(&mut self, writer: &mut W) -> Result<()> {
        self.close(writer, b"}", 1)
    }

    fn begin_array<W: ?Sized + Write>(&mut self, writer: &mut W) -> Result<()> {
        self.depth += 1;
        writer.write_all(b"[")
    }

    fn begin_array_value<W: ?Sized + Write>(&mut self, writer: &mut W, first: bool) -> Result<()> {
        self.before_entry(writer, first, 2)
    }

    fn end_array<W: ?Sized + Write>(&mut self, writer: &mut W) -> Result<()> {
        self.close(writer, b"]", 2)
    }
}
