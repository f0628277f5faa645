//! Reads a term list back. `export/data.rs` writes it.

use crate::json;
use crate::json::{Members, Place};
use moqa_engine::base::{Result, limits, refuse};
use moqa_engine::report::keys::StoredKeys;
use moqa_engine::{Hamiltonian, Terms};

/// The key under which a saved Hamiltonian has its problem.
const SOURCE: &str = "source";

/// Also returns the JSON of its source, if it has one.
pub fn read(text: &str) -> Result<(Hamiltonian, Option<&str>)> {
    let (root, members) = (Place::Document(text), json::parse::<Members>(text)?);
    let member = |key: &str| members.get(key).map(|value| value.get());
    let (Some("\"moqa-terms\""), Some(listed)) = (member("format"), member("terms")) else {
        refuse!("this is no term list; give a file that was saved from a Hamiltonian, or exported as json")
    };
    if let Some(version) = member("version").filter(|&version| version != "1") {
        return Err(root
            .key("version")
            .error(format!("version {version} is not read here; open it with a newer release of moqa")));
    }
    let own = members.0.iter().filter(|(key, _)| key != "terms" && key != SOURCE);
    let own: Vec<String> = own.map(|(key, value)| format!("{}: {}", json::line(key), value.get())).collect();
    let (header, keys) = (format!("{{{}}}", own.join(", ")), json::parse::<StoredKeys>(text)?);
    root.key("qubits").placed(limits::check_count(keys.qubits, limits::SAMPLE_BITS, "qubits"))?;
    let scale = keys.scale.unwrap_or(1.0);
    if keys.qubits == 0 || scale <= 0.0 {
        refuse!("a term list has at least 1 under \"qubits\", and a \"scale\" above 0; correct them");
    }

    let (mut by_weight, mut last, mut count) = (vec![(Vec::new(), Vec::new())], None::<Vec<u16>>, 0);
    json::each_item(text, listed, |item| {
        let Ok((qubits, coefficient)) = serde_json::from_str::<(Vec<u16>, &serde_json::value::RawValue)>(item.get())
        else {
            refuse!("this is no term; write its qubits and its coefficient, such as [[0, 2], 1.5]")
        };
        // Rust's own parser is exact to the last digit.
        let Some(coefficient) = coefficient.get().parse::<f64>().ok().filter(|value| (value * scale).is_finite())
        else {
            refuse!("{} is no coefficient; write a finite number", coefficient.get())
        };
        if !qubits.is_sorted_by(|a, b| a < b) || qubits.last().is_some_and(|&qubit| usize::from(qubit) >= keys.qubits) {
            refuse!("{qubits:?} are no qubits of a term; list each once, in rising order, and below {}", keys.qubits);
        }
        if last
            .as_ref()
            .is_some_and(|last| last.len().cmp(&qubits.len()).then(last.iter().rev().cmp(qubits.iter().rev())).is_ge())
        {
            refuse!(
                "the term on {qubits:?} is out of order; list each once, by its number of qubits and then by its last qubits"
            );
        }
        by_weight.resize_with(qubits.len() + 1, Default::default);
        by_weight[qubits.len()].0.extend_from_slice(&qubits);
        by_weight[qubits.len()].1.push(undivided(coefficient, scale));
        (last, count) = (Some(qubits), count + 1);
        Ok(())
    })?;
    // A normalised list has its identity as the offset.
    if by_weight[0].1.is_empty() && keys.offset != 0.0 {
        by_weight[0].1.push(keys.offset);
    }
    let terms = Terms::listed(keys.qubits, by_weight);
    Ok((keys.hamiltonian(terms, count, &header), member(SOURCE)))
}

/// The number that gives just this coefficient when it is divided by the scale.
fn undivided(coefficient: f64, scale: f64) -> f64 {
    let product = coefficient * scale;
    [product, product.next_up(), product.next_down()]
        .into_iter()
        .find(|number| number / scale == coefficient)
        .unwrap_or(product)
}
