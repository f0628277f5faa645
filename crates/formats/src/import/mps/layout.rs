//! The sections of an MPS file, and the fields of its lines.

use std::borrow::Cow;

/// Where the fixed layout has its fields, counted from 0.
const FIELDS: [(usize, usize); 6] = [(1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)];

#[derive(Clone, Copy, PartialEq)]
pub enum Section {
    Name,
    Sense,
    ObjectiveName,
    Rows,
    Columns,
    Rhs,
    Ranges,
    Bounds,
    /// `½ xᵀQx` by one triangle.
    Triangle,
    /// `xᵀQx` entry by entry, which is halved in the objective.
    Matrix,
    Indicators,
    General,
    OrderedSets,
    Scenarios,
    Unsupported,
    End,
}

pub fn section(word: &str) -> Option<Section> {
    Some(match word.to_ascii_uppercase().as_str() {
        "NAME" => Section::Name,
        "OBJSENSE" | "OBJSENCE" => Section::Sense,
        "OBJNAME" => Section::ObjectiveName,
        "ROWS" | "LAZYCONS" | "USERCUTS" => Section::Rows,
        "COLUMNS" => Section::Columns,
        "RHS" => Section::Rhs,
        "RANGES" => Section::Ranges,
        "BOUNDS" => Section::Bounds,
        "QUADOBJ" | "QSECTION" => Section::Triangle,
        "QMATRIX" | "QCMATRIX" => Section::Matrix,
        "INDICATORS" => Section::Indicators,
        "SCENARIOS" => Section::Scenarios,
        "GENCONS" => Section::General,
        "SOS" => Section::OrderedSets,
        "SETS" | "PWLOBJ" | "CSECTION" | "BRANCH" => Section::Unsupported,
        "ENDATA" => Section::End,
        _ => return None,
    })
}

/// The fields of a line in the fixed layout. There are none if it does not fit that.
pub fn fixed_fields(untrimmed: &str) -> Vec<&str> {
    let offset = |column: usize| untrimmed.char_indices().nth(column).map_or(untrimmed.len(), |(offset, _)| offset);
    let is_blank = |from: usize, to: usize| untrimmed[offset(from)..offset(to)].trim().is_empty();
    let fits = is_blank(0, 1) && FIELDS.windows(2).all(|pair| is_blank(pair[0].1, pair[1].0)) && is_blank(61, 72);
    let fields = FIELDS.iter().map(|&(from, to)| untrimmed[offset(from)..offset(to)].trim());
    fields.filter(|field| fits && !field.is_empty()).collect()
}

/// Fortran writes `1.5D+02`.
pub fn plain_number(field: &str) -> Cow<'_, str> {
    let plain = field.contains(['d', 'D']).then(|| field.replacen(['d', 'D'], "e", 1));
    plain.filter(|plain| plain.parse::<f64>().is_ok()).map_or(field.into(), Cow::from)
}
