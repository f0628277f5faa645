//! The keys of a problem file and their types. What depends on other keys is checked when it is read.

use crate::json::{List, Object, Scalar, present};
use moqa_engine::base::limits;
use moqa_engine::base::limits::{COEFFICIENTS, DEGREE, OBJECTIVES, PRODUCTS, VARIABLES};
use moqa_engine::problem::{Core, Domain, Kind, Product, Relation, Sense, TradeOff};
use serde::de::{Error, IgnoredAny, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;
use std::fmt;

pub type Row = List<Scalar<f64>, VARIABLES>;
pub type Entries = List<Entry, COEFFICIENTS>;

#[derive(Deserialize)]
pub struct File<'a> {
    pub version: Option<Scalar<usize>>,
    pub name: Option<Scalar<String>>,
    pub kind: Option<Scalar<Kind>>,
    pub vertices: Option<List<Object<Vertex>, VARIABLES>>,
    pub edges: Option<Entries>,
    pub geometric: Option<Scalar<bool>>,
    pub parts: Option<Scalar<usize>>,
    pub domain: Option<Scalar<Domain>>,
    pub negated: Option<Scalar<bool>>,
    /// A count, or a list of names and whole numbers.
    #[serde(borrow)]
    pub variables: Option<&'a RawValue>,
    pub derived: Option<List<Object<Derived>, VARIABLES>>,
    pub sense: Option<Scalar<Sense>>,
    pub objectives: Option<List<Object<Function>, OBJECTIVES>>,
    pub objective: Option<Object<Function>>,
    pub constraints: Option<List<Object<Constraint>, { limits::CONSTRAINTS }>>,
    pub penalty: Option<Scalar<f64>>,
    pub core: Option<Object<Core>>,
    pub trade_off: Option<Object<TradeOff>>,
}

#[derive(Deserialize)]
pub struct Vertex {
    #[serde(default)]
    pub weight: Scalar<f64>,
    pub label: Option<Scalar<String>>,
    #[serde(default, deserialize_with = "present")]
    pub x: Option<f64>,
    #[serde(default, deserialize_with = "present")]
    pub y: Option<f64>,
}

#[derive(Deserialize)]
pub struct IntegerVariable {
    pub name: Option<Scalar<String>>,
    pub min: Option<Scalar<f64>>,
    pub max: Option<Scalar<f64>>,
}

#[derive(Deserialize)]
pub struct Derived {
    pub name: Option<Scalar<String>>,
    pub function: Option<Object<Function>>,
    #[serde(default)]
    pub worst: Scalar<f64>,
    pub max: Option<Candidates>,
    pub min: Option<Candidates>,
}

pub type Candidates = List<Object<Candidate>, { limits::CANDIDATES }>;

#[derive(Deserialize)]
pub struct Candidate {
    pub function: Option<Object<Function>>,
    pub derived: Option<Row>,
}

#[derive(Deserialize)]
pub struct Function {
    /// Only an objective may have a name, a sense, a weight and a target.
    pub name: Option<Scalar<String>>,
    pub sense: Option<Scalar<Sense>>,
    pub weight: Option<Scalar<f64>>,
    pub target: Option<Scalar<f64>>,
    #[serde(default)]
    pub constant: Scalar<f64>,
    pub linear: Option<Row>,
    pub matrix: Option<List<Row, VARIABLES>>,
    pub pairs: Option<Entries>,
    pub terms: Option<List<Term, PRODUCTS>>,
}

#[derive(Deserialize)]
pub struct Constraint {
    pub name: Option<Scalar<String>>,
    pub function: Option<Object<Function>>,
    pub relation: Option<Scalar<Relation>>,
    pub bound: Option<Scalar<f64>>,
    pub penalty: Option<Scalar<f64>>,
}

/// `[i, j, weight]`.
pub struct Entry {
    pub ends: [u32; 2],
    pub weight: f64,
}

impl<'de> Deserialize<'de> for Entry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(EntryVisitor)
    }
}

struct EntryVisitor;

const AN_ENTRY: &str = "write two indices and a weight here, such as [0, 1, 2.5]";

impl<'de> Visitor<'de> for EntryVisitor {
    type Value = Entry;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "a list; {AN_ENTRY}")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Entry, A::Error> {
        match (items.next_element()?, items.next_element()?, items.next_element()?, items.next_element::<IgnoredAny>()?)
        {
            (Some(Scalar(i)), Some(Scalar(j)), Some(Scalar(weight)), None) => {
                Ok(Entry { ends: [i, j].map(|end: usize| end.try_into().unwrap_or(u32::MAX)), weight })
            }
            _ => Err(Error::custom(format!("this list does not have three entries; {AN_ENTRY}"))),
        }
    }
}

/// `[[i, j, k], weight]`.
pub struct Term(pub Product);

impl<'de> Deserialize<'de> for Term {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(TermVisitor)
    }
}

struct TermVisitor;

const A_TERM: &str = "write a list of indices and a weight here, such as [[0, 2, 5], 1.5]";

impl<'de> Visitor<'de> for TermVisitor {
    type Value = Term;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "a list; {A_TERM}")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Term, A::Error> {
        let indices = items.next_element::<List<Scalar<usize>, DEGREE>>()?;
        let (Some(indices), Some(Scalar(weight)), None) =
            (indices, items.next_element()?, items.next_element::<IgnoredAny>()?)
        else {
            return Err(Error::custom(format!("this list does not have two entries; {A_TERM}")));
        };
        limits::check_degree(indices.length).map_err(Error::custom)?;
        match indices.items.iter().find(|index| index.0 >= VARIABLES) {
            Some(Scalar(index)) => Err(Error::custom(format!("there is no variable {index}; they count from 0"))),
            None => Ok(Term(Product::new(indices.items.into_iter().map(|Scalar(index)| index), weight))),
        }
    }
}
