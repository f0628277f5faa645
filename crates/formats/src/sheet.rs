//! A table of results, as CSV or as JSON rows.

use super::json;
use moqa_engine::base::options::Text;
use moqa_engine::base::text::typed;
use moqa_engine::{Front, FrontPoint};
use serde::{Serialize, Serializer};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sheet {
    pub header: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Text(String),
    /// Left empty where it is not finite.
    Number(f64),
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<f64> for Cell {
    fn from(value: f64) -> Self {
        Self::Number(value)
    }
}

impl Sheet {
    pub fn new(header: &[&str], rows: Vec<Vec<Cell>>) -> Self {
        Self { header: header.iter().map(|&name| name.into()).collect(), rows }
    }

    /// The weights of a point are one cell, as the option takes them.
    pub fn of_front(Front { objectives, points, .. }: &Front) -> Self {
        let names = objectives.iter().map(|(name, _)| name.as_str()).chain(["p", "weights", "bits"]);
        let row = |point: &FrontPoint| {
            let numbers =
                point.objectives.iter().copied().chain([point.p.map_or(f64::NAN, f64::from)]).map(Cell::Number);
            numbers.chain([point.weights.write(), point.bits.to_string()].map(Cell::Text)).collect()
        };
        Self::new(&names.collect::<Vec<_>>(), points.iter().map(row).collect())
    }

    /// Appends the rows of another table, under the columns of both.
    #[must_use]
    pub fn above(mut self, other: Self) -> Self {
        let new: Vec<String> = other.header.iter().filter(|name| !self.header.contains(name)).cloned().collect();
        self.header.extend(new);
        self.rows.iter_mut().for_each(|row| row.resize(self.header.len(), f64::NAN.into()));
        let columns: Vec<Option<usize>> =
            self.header.iter().map(|name| other.header.iter().position(|known| known == name)).collect();
        let aligned = |row: &Vec<Cell>| {
            columns.iter().map(|column| column.map_or(f64::NAN.into(), |column| row[column].clone())).collect()
        };
        self.rows.extend(other.rows.iter().map(aligned));
        self
    }

    pub fn csv(&self) -> String {
        let mut text = self.header.iter().map(|name| text_cell(name)).collect::<Vec<_>>().join(",");
        for row in &self.rows {
            for (index, cell) in row.iter().enumerate() {
                text.push(if index == 0 { '\n' } else { ',' });
                match cell {
                    Cell::Text(content) => text += &text_cell(content),
                    Cell::Number(value) if value.is_finite() => text += &typed(*value),
                    Cell::Number(_) => {}
                }
            }
        }
        text + "\n"
    }
}

/// A list with an object for each row.
impl Serialize for Sheet {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.rows.iter().map(|cells| JsonRow { header: &self.header, cells }))
    }
}

struct JsonRow<'a> {
    header: &'a [String],
    cells: &'a [Cell],
}

impl Serialize for JsonRow<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.header.iter().zip(self.cells))
    }
}

impl Serialize for Cell {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Text(text) => serializer.serialize_str(text),
            Self::Number(value) => json::number(*value).serialize(serializer),
        }
    }
}

/// The apostrophe keeps a spreadsheet from running a name as a formula.
fn text_cell(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    if text.contains([',', ';', '"', '\n', '\r', '\t']) {
        return format!("\"{guard}{}\"", text.replace('"', "\"\""));
    }
    format!("{guard}{text}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text_and_numbers_stay_numbers() {
        let rows = vec![vec!["=1+1".into(), (-2.0).into()], vec!["@a,\"b\"".into(), f64::NAN.into()]];
        let sheet = Sheet::new(&["name", "value"], rows);
        assert_eq!(sheet.csv(), "name,value\n'=1+1,-2\n\"'@a,\"\"b\"\"\",\n");
        assert_eq!(json::line(&sheet), r#"[{"name": "=1+1", "value": -2.0}, {"name": "@a,\"b\"", "value": null}]"#);
    }
}
