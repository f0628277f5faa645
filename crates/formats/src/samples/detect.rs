//! Tells samples from a problem by the start of a file, for a page that takes both in one place.

pub const STATE_HEADINGS: [&str; 6] = ["bits", "bitstring", "state", "outcome", "measurement outcome", "measurement"];
pub const COUNT_HEADINGS: [&str; 6] = ["count", "counts", "shots", "frequency", "num_occurrences", "probability"];
/// Keys that the results of dimod, Braket, IBM and others have, and no problem does.
const RESULT_KEYS: [&str; 6] =
    ["\"SampleSet\"", "\"braketSchemaHeader\"", "\"results\":", "\"counts\":", "\"histogram\":", "\"probabilities\":"];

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
        [b'{', ..]
            if !start.contains("\"kind\"")
                && !start.contains("\"nodes\"")
                && RESULT_KEYS.iter().any(|key| start.contains(key)) =>
        {
            true
        }
        [b'{', b'"', b'0'..=b'9' | b'(' | b'[', ..] | [b'[', b'{', b'"', b'0' | b'1', ..] => {
            start.split_once(':').is_some_and(|(_, value)| !value.trim_start().starts_with(['[', '{', '"']))
        }
        [b'[', b'"', b'0' | b'1', ..] => true,
        [b'[', b'[', ..] => {
            is_row_of_bits(packed[2..].split(']').next().unwrap_or_default(), qubits) && !is_square(bytes, qubits)
        }
        [b'[', ..] => packed.starts_with("[{\"bits\""),
        _ => {
            let lines: Vec<&str> = filled(&start).take(INSPECTED_LINES).collect();
            let is_table = lines.iter().all(|line| is_row_of_bits(line, qubits)) && filled(&start).count() != qubits;
            lines.first().is_some_and(|first| {
                is_heading(first)
                    || lines.iter().all(|line| line.starts_with("0x") && fields(line).count() == 1)
                    || is_table
                    || are_bit_strings(&lines, qubits)
            })
        }
    }
}

fn filled(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.starts_with('#') && fields(line).next().is_some())
}

/// Only the engine's module has the reader of tables, and this runs before that has arrived.
fn fields(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c: char| ",;\"'=".contains(c) || c.is_whitespace()).filter(|field| !field.is_empty())
}

fn is_heading(line: &str) -> bool {
    let has = |headings: &[&str]| {
        fields(line).any(|field| headings.iter().any(|heading| field.eq_ignore_ascii_case(heading)))
    };
    has(&["num_occurrences"])
        || (has(&STATE_HEADINGS) && has(&COUNT_HEADINGS))
        || (has(&STATE_HEADINGS[..2]) && fields(line).count() == 1)
}

/// A short row may be an edge.
fn is_row_of_bits(row: &str, qubits: usize) -> bool {
    qubits > 3
        && fields(row).count() == qubits
        && fields(row).all(|field| matches!(field.parse(), Ok(0.0 | 1.0)) && (field.len() == 1 || field.contains('.')))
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
