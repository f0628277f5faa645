//! Numbers and names as text, for files and for people.

/// The shortest text that reads back as exactly this number, always with a point or an exponent.
pub fn exact(value: f64) -> String {
    zmij::Buffer::new().format(value + 0.0).to_owned()
}

/// As [`exact`], but whole numbers have no point: what a person would type.
pub fn typed(value: f64) -> String {
    let text = exact(value);
    text.strip_suffix(".0").unwrap_or(&text).to_owned()
}

/// The number as [`typed`] writes it, to so many significant digits.
pub fn typed_to(value: f64, digits: usize) -> String {
    typed(significant(value, digits))
}

pub fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// A count with thousands separators, or as a power of ten where its digits mean nothing.
pub fn grouped(count: f64) -> String {
    if count.is_infinite() {
        return "over 10³⁰⁸".into();
    }
    if count.abs() >= 1e15 {
        return scientific(count, 2);
    }
    let digits = (count.abs().round() as u64).to_string();
    let mut text = String::from(if count < 0.0 { "−" } else { "" });
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// "1 term", "2,510 terms".
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{} {}", grouped(count as f64), if count == 1 { one } else { many })
}

/// A number for reading, to about `digits` significant digits.
pub fn rounded(value: f64, digits: usize) -> String {
    if value == 0.0 {
        return "0".into();
    }
    if !value.is_finite() {
        return "∞".into();
    }
    let exponent = libm::log10(value.abs()).floor() as i32;
    if !(-4..7).contains(&exponent) {
        return scientific(value, digits);
    }
    let decimals = (digits as i32 - 1 - exponent).max(0) as usize;
    if decimals == 0 { grouped(value) } else { tidy(&format!("{value:.decimals$}")) }
}

pub fn percent(share: f64) -> String {
    format!("{}%", rounded(100.0 * share, 2))
}

fn scientific(value: f64, digits: usize) -> String {
    let text = format!("{value:.*e}", digits - 1);
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let ten = power_of_ten(exponent.parse().unwrap_or(0));
    match tidy(mantissa).as_str() {
        "1" => ten,
        mantissa => format!("{mantissa} × {ten}"),
    }
}

pub fn power_of_ten(exponent: i32) -> String {
    const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let digits = exponent.to_string();
    "10".chars().chain(digits.chars().map(|c| c.to_digit(10).map_or('⁻', |d| SUPERSCRIPTS[d as usize]))).collect()
}

fn tidy(decimal: &str) -> String {
    let short = if decimal.contains('.') { decimal.trim_end_matches('0').trim_end_matches('.') } else { decimal };
    short.replace('-', "−")
}

pub fn duration(seconds: f64) -> String {
    let (amount, unit) = match seconds {
        s if s < 1.0 => (s * 1e3, "ms"),
        s if s < 120.0 => (s, "s"),
        s if s < 7200.0 => (s / 60.0, "minutes"),
        s if s < 172_800.0 => (s / 3600.0, "hours"),
        s if s < 6.3e7 => (s / 86_400.0, "days"),
        s => (s / 3.156e7, "years"),
    };
    format!("{} {unit}", rounded(amount, 2))
}

/// A user's text on one line, with nothing that could steer a terminal or end a comment.
pub fn one_line(text: &str) -> String {
    text.chars().map(|c| if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') { ' ' } else { c }).collect()
}

pub fn shortened(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((cut, _)) => one_line(&text[..cut]) + "…",
        None => one_line(text),
    }
}

/// An error or a warning, which is written to follow a colon, as a sentence.
pub fn sentence(message: &str) -> String {
    let starts_with_word = message
        .split(' ')
        .next()
        .is_some_and(|word| (word.len() > 1 || word == "a") && word.bytes().all(|byte| byte.is_ascii_lowercase()));
    let mut characters = message.chars();
    let first = characters.next().map(|first| if starts_with_word { first.to_ascii_uppercase() } else { first });
    first.into_iter().chain(characters).chain(['.']).collect()
}

/// A user's text inside a message.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text, 40))
}

/// The known word that a mistyped one is closest to.
pub fn nearest<'a>(word: &str, known: &[&'a str]) -> &'a str {
    let word = shortened(word, 40).to_ascii_lowercase();
    known.iter().copied().min_by_key(|known| strsim::osa_distance(&word, known)).unwrap_or_default()
}

/// "a, b or c".
pub fn listed(items: &[impl AsRef<str>], conjunction: &str) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// "a, b and c", or "a, b, c, d and 9 more".
pub fn few(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    let more = (items.len() > 5).then(|| format!("{} more", grouped(items.split_off(4).len() as f64)));
    items.extend(more);
    listed(&items, "and")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_well() {
        assert_eq!(grouped(679_121.0), "679,121");
        assert_eq!(rounded(-12.3456, 3), "−12.3");
        assert_eq!(rounded(1e60, 3), "10⁶⁰");
        assert_eq!(rounded(2.5e-7, 3), "2.5 × 10⁻⁷");
        assert_eq!(rounded(1_000_000.0, 3), "1,000,000");
        assert_eq!((exact(158.0), exact(-0.0), typed(3.0)), ("158.0".into(), "0.0".into(), "3".into()));
    }
}
