//! Numbers that a writer keeps in a comment, where no reader of the format looks.

use super::{Context, Format, lines, opb};
use moqa_engine::base::options::parse_number;
use moqa_engine::base::text::{quoted, typed};
use moqa_engine::base::{Alternative, Result};

/// Asks about an offset, which would change every value of a model. A scale changes no optimum, and is only noted.
pub fn check(text: &str, format: Format, is_model: bool, context: &mut Context) -> Result<()> {
    let is_comment = |line: &str| match format {
        Format::Problem | Format::NodeLink | Format::Dimod => false,
        Format::Dimacs | Format::Qbsolv if line.starts_with(['c', 'C']) => true,
        Format::Opb if opb::scaling(line).is_some() => false,
        Format::Tsplib if line.starts_with("COMMENT") => true,
        _ => line.starts_with(['#', '%', '\\', '*', '/']) || line.starts_with("<!--"),
    };
    let has_amount = |line: &str| {
        let line = line.to_ascii_lowercase();
        let words = ["offset", "scale", "scaling", "constant", "factor", "multiply", "multiplied"];
        words.iter().any(|word| line.contains(word))
            && line.contains(|c: char| c.is_ascii_digit())
            && !(format == Format::Qs && line.contains("objectiveoffset"))
    };
    for line in lines::all(text).filter(|line| is_comment(line.text) && has_amount(line.text)).take(4) {
        match offset(line.text).filter(|_| is_model) {
            Some(offset) if offset == 0.0 || context.reading.offset.is_some() => {}
            Some(offset) => {
                let alternatives = [(typed(offset), "a model with that offset"), ("0".into(), "a model without it")];
                let error = line.error(format!("{} is a comment, but may be part of the objective", quoted(line.text)));
                return Err(error.offering(alternatives.map(|(value, title)| Alternative::new("offset", value, title))));
            }
            None => context.note(format!(
                "line {} ({}) is a comment, so its number is not applied",
                line.number,
                quoted(line.text)
            )),
        }
    }
    Ok(())
}

/// The number right after the word.
fn offset(comment: &str) -> Option<f64> {
    let words: Vec<&str> =
        comment.split(|c: char| c.is_whitespace() || ":=,;".contains(c)).filter(|word| !word.is_empty()).collect();
    let is_offset = |word: &str| ["offset", "constant"].iter().any(|name| word.to_ascii_lowercase().ends_with(name));
    words.windows(2).find_map(|pair| parse_number(pair[1]).ok().filter(|_| is_offset(pair[0])))
}
