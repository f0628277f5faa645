//! Numbers as Python prints them: a list, a list of lists, or a NumPy array.

/// Rewrites nested lists of numbers as a table, with a line for each inner list. Any other text gives `None`.
pub fn rows(text: &str) -> Option<String> {
    let text = text.trim();
    let call =
        ["np.array(", "numpy.array(", "array("].iter().find_map(|call| text.strip_prefix(call)?.strip_suffix(')'));
    let inner = call.unwrap_or(text).trim().strip_prefix('[')?.strip_suffix(']')?.trim();
    if !inner.contains(|c: char| c.is_ascii_digit()) || inner.contains(['{', '"', '\'', '(']) {
        return None;
    }
    let is_gap = |c: char| c == ',' || c.is_whitespace();
    let lists: Option<Vec<&str>> = match inner.strip_prefix('[') {
        Some(_) => inner
            .trim_end_matches(is_gap)
            .strip_suffix(']')?
            .split(']')
            .map(|list| list.trim_start_matches(is_gap).strip_prefix('['))
            .collect(),
        None => Some(vec![inner]),
    };
    let row = |list: &str| {
        let cells: Vec<&str> = list.split(is_gap).filter(|cell| !cell.is_empty()).collect();
        (!list.contains(['[', ']'])).then(|| cells.join("\t") + "\n")
    };
    lists?.into_iter().map(row).collect()
}
