//! What the user says about how to read the files.

use super::Format;
use moqa_engine::Deriving;
use moqa_engine::base::options::{Configurable, Fields, option};
use moqa_engine::base::{Named, Result, limits, refuse};
use moqa_engine::problem::{Domain, PartCount, Sense};
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    pub from: Option<Format>,
    pub maximize: bool,
    pub minimize: bool,
    pub penalty: Option<f64>,
    pub parts: Option<usize>,
    /// Each role of a table has a heading, or a number from 1, or an empty text for no column.
    pub columns: Vec<String>,
    /// Which of a file's several problems, from 1.
    pub pick: Option<usize>,
    /// Whether the weights of a graph's edges in opposite directions add up.
    pub sum_arcs: bool,
    pub decimal: Option<DecimalMark>,
    /// Whether a table's first row is its header, and whether a list's last number is its total.
    pub header: Option<bool>,
    pub total: Option<bool>,
    /// The attribute of an edge that is its weight, or `none`.
    pub weight: Option<String>,
    pub vartype: Option<Domain>,
    pub offset: Option<f64>,
    pub halves_brackets: Option<bool>,
    pub deriving: Deriving,
}

impl Reading {
    pub(super) fn sense(&self) -> Option<Sense> {
        self.minimize.then_some(Sense::Min).or(self.maximize.then_some(Sense::Max))
    }
}

impl Configurable for Reading {
    fn fields(&mut self) -> Fields<'_> {
        let own: Fields = vec![
            option("from", &mut self.from, "FORMAT", "How to read the files [default: detected]"),
            option("maximize", &mut self.maximize, "", "Maximise the objective, or the smallest of several"),
            option("minimize", &mut self.minimize, "", "Minimise, although the file says otherwise"),
            option(
                "penalty",
                &mut self.penalty,
                "G",
                "The weight of broken constraints [default: the file's, or chosen]",
            ),
            option(
                "parts",
                &mut self.parts,
                "K",
                "Split a graph or numbers into 2 to 8 parts [default: the file's, or 2]",
            ),
            option(
                "columns",
                &mut self.columns,
                "A,B,...",
                "A table's columns, by heading or from 1: from,to,weight or x,y,weight,name",
            ),
            option("pick", &mut self.pick, "K", "Which of a file's several problems, from 1"),
            option("sum-arcs", &mut self.sum_arcs, "", "Add up the weights of edges that run in opposite directions"),
            option("decimal", &mut self.decimal, "MARK", "The decimal mark of a table whose numbers do not show it"),
            option("header", &mut self.header, "BOOL", "Whether a table's first row is its header: true or false"),
            option("total", &mut self.total, "BOOL", "Whether the last of some numbers is their total: true or false"),
            option(
                "weight",
                &mut self.weight,
                "NAME",
                "The attribute of an edge that is its weight, or none for a weight of 1",
            ),
            option("vartype", &mut self.vartype, "TYPE", "The variables of a COO file that does not say"),
            option("offset", &mut self.offset, "NUMBER", "Adds a constant to the objective"),
            option(
                "halve-brackets",
                &mut self.halves_brackets,
                "BOOL",
                "Whether to halve an LP objective's bracket that has no / 2: true or false",
            ),
        ];
        own.into_iter().chain(self.deriving.fields()).collect()
    }

    fn check(&self) -> Result<()> {
        if self.maximize && self.minimize {
            refuse!(InvalidOption, "\"maximize\" and \"minimize\" contradict each other; give one");
        }
        self.deriving.check()?;
        self.parts.map(PartCount::new).transpose()?;
        self.penalty.map(limits::check_penalty).transpose().map(drop)
    }
}

/// The options that answer a question about a file, and mean nothing for a file that raises none.
pub(super) const ANSWERS: [&str; 7] = ["decimal", "header", "total", "weight", "vartype", "offset", "halve-brackets"];

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum DecimalMark {
    Point,
    Comma,
}

impl Named for DecimalMark {
    const WHAT: &str = "decimal mark";
}
