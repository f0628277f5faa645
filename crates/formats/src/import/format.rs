//! The formats that can be read.

use moqa_engine::base::Named;
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Format {
    #[strum(serialize = "json")]
    Problem,
    Edges,
    Adjacency,
    Matrix,
    Points,
    Numbers,
    Rudy,
    Dimacs,
    Metis,
    Mtx,
    #[strum(serialize = "mtx-qubo")]
    MtxQubo,
    GraphMl,
    Gml,
    #[strum(serialize = "node-link")]
    NodeLink,
    Gexf,
    Dot,
    Pajek,
    AdjList,
    Tsplib,
    Qbsolv,
    Coo,
    Dimod,
    Qs,
    OrLib,
    Lp,
    Mps,
    Opb,
}

impl Named for Format {
    const WHAT: &str = "input format";
}

impl Format {
    pub fn title(self) -> &'static str {
        match self {
            Self::Problem => "problem file",
            Self::Edges => "edge list",
            Self::Adjacency => "adjacency matrix of a graph",
            Self::Matrix => "QUBO matrix",
            Self::Points => "table of points",
            Self::Numbers => "list of numbers",
            Self::Rudy => "rudy graph",
            Self::Dimacs => "DIMACS graph",
            Self::Metis => "METIS graph",
            Self::Mtx => "Matrix Market graph",
            Self::MtxQubo => "Matrix Market QUBO",
            Self::GraphMl => "GraphML graph",
            Self::Gml => "GML graph",
            Self::NodeLink => "node-link graph",
            Self::Gexf => "GEXF graph",
            Self::Dot => "DOT graph",
            Self::Pajek => "Pajek graph",
            Self::AdjList => "adjacency list",
            Self::Tsplib => "TSPLIB distances",
            Self::Qbsolv => "qbsolv QUBO",
            Self::Coo => "dimod COO model",
            Self::Dimod => "dimod JSON model",
            Self::Qs => "QS QUBO",
            Self::OrLib => "OR-Library QUBO",
            Self::Lp => "LP model",
            Self::Mps => "MPS model",
            Self::Opb => "OPB model",
        }
    }
}
