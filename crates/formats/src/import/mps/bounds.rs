//! The sections RHS, RANGES and BOUNDS.

use super::super::lines::Line;
use super::super::program::{ColumnType, finite_limit, parse_bound};
use super::File;
use super::layout::{Section, plain_number};
use moqa_engine::base::Result;

impl<'a> File<'a> {
    /// Whether a set is the first of its section.
    fn is_first_set(&mut self, slot: usize, set: &'a str) -> bool {
        let is_first_set = *self.sets[slot].get_or_insert(set) == set;
        self.notes.extend(
            (!is_first_set).then(|| format!("only the first set of {} is used", ["RHS", "RANGES", "BOUNDS"][slot])),
        );
        is_first_set
    }

    pub(super) fn rhs_or_ranges(&mut self, section: Section, fields: &[&'a str], line: Line) -> Result<()> {
        let (set, entries) = fields.split_at(fields.len() % 2);
        if set.first().is_some_and(|set| !self.is_first_set(usize::from(section == Section::Ranges), set)) {
            return Ok(());
        }
        for &[row, text] in entries.as_chunks().0 {
            let (row, bound) = (self.row(row, line)?, line.placed(parse_bound(&plain_number(text)))?);
            match (section, self.relations[row]) {
                (Section::Ranges, _) => _ = self.ranges.insert(row, bound),
                (_, Some(relation)) if finite_limit(relation, bound).is_none() => {
                    self.program.rows[row].limits = [bound; 2]
                }
                _ => self.program.rows[row].limits = [line.number(&plain_number(text))?; 2],
            }
        }
        Ok(())
    }

    pub(super) fn bound(&mut self, kind: &str, fields: &[&'a str], line: Line) -> Result<()> {
        let is_column = |name| self.program.names.find(name).is_some();
        let needs_value = !matches!(kind, "FR" | "MI" | "PL" | "BV" | "SC" | "SI");
        let (set, name, value) = match *fields {
            [set, name, value] => (Some(set), name, Some(value)),
            [set, name] if !needs_value && (is_column(name) || !is_column(set)) => (Some(set), name, None),
            [name, value] => (None, name, Some(value)),
            [name] if !needs_value => (None, name, None),
            _ => return Err(line.expected("a type of bound, a set, a column and a number")),
        };
        if set.is_some_and(|set| !self.is_first_set(2, set)) {
            return Ok(());
        }
        let index = self.column(name, line)?;
        let value = line.placed(value.map_or(Ok(f64::INFINITY), |text| parse_bound(&plain_number(text))))?;
        let column = &mut self.program.columns[index];
        let [low, high] = column.range;
        column.range = match kind {
            "UP" | "UI" if value < 0.0 && !self.with_lower_bound.contains(&index) => {
                self.notes.insert("a column with a negative upper bound and no lower one is unbounded below".into());
                [f64::NEG_INFINITY, value]
            }
            "UP" | "UI" | "SC" | "SI" => [low, value],
            "LO" | "LI" => [value, high],
            "FX" => [value; 2],
            "FR" => [f64::NEG_INFINITY, f64::INFINITY],
            "MI" => [f64::NEG_INFINITY, high],
            "PL" => [low, f64::INFINITY],
            "BV" => [low.max(0.0), high.min(1.0)],
            _ => return Err(line.expected("one of UP, LO, FX, FR, MI, PL, BV, LI, UI, SC and SI")),
        };
        column.is_semi |= matches!(kind, "SC" | "SI");
        column.kind = if matches!(kind, "BV" | "LI" | "UI" | "SI") { ColumnType::Whole } else { column.kind };
        self.with_lower_bound.extend(matches!(kind, "LO" | "LI" | "FX" | "MI" | "FR").then_some(index));
        self.default_binaries.remove(&index);
        Ok(())
    }
}
