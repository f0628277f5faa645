//! Tells samples from a problem by the start of a file, for a page that takes both in one place.

use super::lines::{fields, filled, is_heading};

const INSPECTED_BYTES: usize = 1 << 16;
const INSPECTED_LINES: usize = 20;
/// Numbers of so many digits are seldom all 0 and 1.
const LONG: usize = 6;

/// Flawed samples count too, so that they are refused and do not replace the problem, which has so many `qubits`.
pub fn are_samples(bytes: &[u8], qubits: usize) -> bool {
    // This also leaves the text of UTF-16, and drops a byte order mark.
    let start = bytes.iter().take(INSPECTED_BYTES).filter(|&&byte| byte != 0 && byte.is_ascii());
    let start: String = start.map(|&byte| if byte == b'\r' { '\n' } else { byte.into() }).collect();
    let packed: String = start.split_whitespace().flat_map(str::chars).take(4 * qubits + 200).collect();
    match packed.as_bytes() {
        [b'{', ..] if start.contains("\"SampleSet\"") => true,
        [b'{', b'"', b'0' | b'1', ..] => {
            start.split_once(':').is_some_and(|(_, value)| !value.trim_start().starts_with(['[', '{', '"']))
        }
        [b'[', b'"', b'0' | b'1', ..] => true,
        [b'[', b'[', ..] => {
            is_row_of_bits(packed[2..].split(']').next().unwrap_or_default(), qubits) && !is_square(bytes, qubits)
        }
        [b'[', ..] => packed.starts_with("[{\"bits\""),
        _ => {
            let lines: Vec<&str> = filled(&start).map(|(_, line)| line).take(INSPECTED_LINES).collect();
            let is_table = lines.iter().all(|line| is_row_of_bits(line, qubits)) && filled(&start).count() != qubits;
            lines.first().is_some_and(|first| is_heading(first) || is_table || are_bit_strings(&lines, qubits))
        }
    }
}

/// A short row may be an edge.
fn is_row_of_bits(row: &str, qubits: usize) -> bool {
    qubits > 3 && fields(row).count() == qubits && fields(row).all(|field| matches!(field, "0" | "1"))
}

/// Whether a list of lists may be a matrix.
fn is_square(bytes: &[u8], qubits: usize) -> bool {
    bytes.iter().filter(|&&byte| byte == b'[').count() == qubits + 1
}

fn are_bit_strings(lines: &[&str], qubits: usize) -> bool {
    let state = |line: &&'_ str| {
        let (mut fields, is_bit) = (fields(line), |byte: u8| matches!(byte, b'0' | b'1'));
        let first = fields.next().filter(|first| first.bytes().all(is_bit))?;
        // The edges of a cube join two bit strings.
        let is_edge = fields.next().is_some_and(|second| second.len() == first.len() && second.starts_with('0'));
        (!is_edge && fields.next().is_none()).then(|| (first.len(), first.starts_with('0')))
    };
    let states: Vec<(usize, bool)> = lines.iter().filter_map(state).collect();
    let Some(&(width, _)) = states.first().filter(|(width, _)| *width > 1) else { return false };
    let has_leading_zero = states.iter().any(|&(length, is_padded)| length > 1 && is_padded);
    let alike = states.iter().filter(|(length, _)| *length == width).count();
    2 * states.len() >= lines.len()
        && (has_leading_zero || (2 * alike > lines.len() && (width >= LONG || width == qubits)))
}
