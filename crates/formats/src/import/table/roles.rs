//! What the columns of a table can stand for, and the headings that say so.

pub struct Role {
    pub name: &'static str,
    /// The headings that name the role, in lower case and with letters and digits only.
    pub headings: &'static [&'static str],
    pub required: bool,
}

impl Role {
    /// Whether a heading names this role. A unit in brackets does not matter: `Weight (kg)`.
    pub fn is_headed(&self, heading: &str) -> bool {
        let words = heading.split(['(', '[']).next().unwrap_or_default();
        self.headings
            .contains(&words.chars().filter(|c| c.is_alphanumeric()).collect::<String>().to_lowercase().as_str())
    }
}

pub const EDGE_ROLES: [Role; 3] = [
    Role {
        name: "from",
        headings: &[
            "source", "from", "u", "i", "src", "start", "origin", "node1", "vertex1", "nodea", "parent", "von",
            "quelle",
        ],
        required: true,
    },
    Role {
        name: "to",
        headings: &[
            "target",
            "to",
            "v",
            "j",
            "dst",
            "end",
            "destination",
            "node2",
            "vertex2",
            "nodeb",
            "child",
            "nach",
            "ziel",
        ],
        required: true,
    },
    Role { name: "weight", headings: &["weight", "weights", "w", "gewicht"], required: false },
];

const NAME: Role = Role { name: "name", headings: &["name", "label", "city", "item", "place"], required: false };
const WEIGHTS: &[&str] =
    &["weight", "weights", "w", "demand", "load", "value", "values", "number", "numbers", "size", "gewicht"];

pub const POINT_ROLES: [Role; 4] = [
    Role { name: "x", headings: &["x", "lon", "lng", "long", "longitude", "easting"], required: true },
    Role { name: "y", headings: &["y", "lat", "latitude", "northing"], required: true },
    Role { name: "weight", headings: WEIGHTS, required: false },
    NAME,
];

pub const NUMBER_ROLES: [Role; 2] = [Role { name: "number", headings: WEIGHTS, required: true }, NAME];

/// Words that head a column far more often than they name a vertex.
pub fn is_usual_heading(cell: &str) -> bool {
    const OTHERS: Role = Role {
        name: "",
        headings: &["cost", "distance", "length", "node", "vertex", "edge", "amount", "count"],
        required: false,
    };
    cell.len() > 2 && EDGE_ROLES.iter().chain(&POINT_ROLES).chain([&OTHERS]).any(|role| role.is_headed(cell))
}
