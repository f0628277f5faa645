//! An `align*` block for lecture notes.

use super::{Labels, Part, comments};
use moqa_engine::Hamiltonian;
use moqa_engine::base::text::typed;

/// Whole numbers leave room for more, but two coefficients of 17 digits fill a line.
const TERMS_PER_LINE: usize = 2;
/// A longer block would run off its page. A shorter one does without the command for that, which MathJax lacks.
const LINES_PER_PAGE: usize = 30;

pub fn align(terms: &Hamiltonian) -> Vec<Part> {
    let metadata = &terms.metadata;
    let plain = metadata.scale == 1.0 && metadata.offset == 0.0;
    let symbol = if plain { format!("H_{{({})}}", metadata.provenance.parameters.p()) } else { "H_C".into() };
    let is_long = terms.metadata.count > LINES_PER_PAGE * TERMS_PER_LINE;
    let [open, close] = if is_long { ["\\begingroup\\allowdisplaybreaks\n", "\\endgroup\n"] } else { [""; 2] };
    let start = format!(
        "{}{}{open}\\begin{{align*}}\n{symbol} ={{}}& ",
        comments::preamble(terms, "%"),
        comments::qubit_names(terms, "%")
    );
    let labels = Labels::new(metadata.qubits, |qubit| format!("Z_{{{qubit}}}"));
    let sum = Part::Terms(Box::new(move |out, position, qubits, coefficient| {
        let joint = match position {
            0 => "",
            _ if position.is_multiple_of(TERMS_PER_LINE) => " \\\\\n& ",
            _ => " ",
        };
        let sign = match (coefficient < 0.0, position) {
            (true, _) => "- ",
            (false, 0) => "",
            (false, _) => "+ ",
        };
        let space = if qubits.is_empty() { "" } else { "\\," };
        out.extend_from_slice(format!("{joint}{sign}{}{space}", number(coefficient.abs())).as_bytes());
        labels.push(out, qubits, 0);
    }));
    let end = format!("{}\n\\end{{align*}}\n{close}", if terms.metadata.count == 0 { "0" } else { "" });
    vec![Part::Text(start), sum, Part::Text(end)]
}

fn number(value: f64) -> String {
    let text = typed(value);
    match text.split_once('e') {
        Some((mantissa, exponent)) => format!("{mantissa} \\times 10^{{{}}}", exponent.trim_start_matches('+')),
        None => text,
    }
}
