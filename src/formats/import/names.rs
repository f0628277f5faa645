//! The names of vertices and variables.

use super::Context;
use super::entries::Entries;
use super::lines::refusal_at;
use crate::base::text::quoted;
use crate::base::{Result, limits};
use crate::problem::{Pair, Vertex};
use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

/// Names as they come up in a file.
#[derive(Default)]
pub struct Names {
    pub all: Vec<String>,
    places: hashbrown::HashMap<String, usize>,
    spare: usize,
    /// A name that came in two Unicode forms.
    respelled: Option<usize>,
}

impl Names {
    /// With room for some that will not become variables.
    pub fn with_spare(spare: usize) -> Self {
        Self { spare, ..Self::default() }
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.places.get(composed(name).as_ref()).copied()
    }

    pub fn place(&mut self, name: &str, line: u32) -> Result<usize> {
        if let Some(place) = self.find(name) {
            self.respelled = self.respelled.or((self.all[place] != name).then_some(place));
            return Ok(place);
        }
        if self.all.len() >= limits::VARIABLES + self.spare {
            limits::check_variables(self.all.len() + 1).map_err(|error| refusal_at(line, error))?;
        }
        self.places.insert(composed(name).into(), self.all.len());
        self.all.push(name.into());
        Ok(self.all.len() - 1)
    }

    /// Says where names that look alike were taken as one, or as two.
    pub fn note_lookalikes(&self, context: &mut Context) {
        if let Some(place) = self.respelled {
            context.note(format!("{} is written in two Unicode forms, and is one vertex", quoted(&self.all[place])));
        }
        let mut spellings = hashbrown::HashMap::new();
        let twins = self.all.iter().find_map(|name| Some([spellings.insert(name.to_lowercase(), name)?, name]));
        if let Some([first, second]) = twins.map(|twins| twins.map(|name| quoted(name))) {
            context.note(format!("{first} and {second} differ only in letter case, and are two vertices"));
        }
    }

    /// Names that are all whole numbers are put in their order, and the entries renumbered to match.
    pub fn sorted(self, entries: &mut Entries) -> Vec<String> {
        let Some(numbers) = self.all.iter().map(|name| name.parse::<i64>().ok()).collect::<Option<Vec<_>>>() else {
            return self.all;
        };
        let mut order: Vec<usize> = (0..numbers.len()).collect();
        order.sort_by_key(|&place| numbers[place]);
        let mut new_place = vec![0; order.len()];
        order.iter().enumerate().for_each(|(new, &old)| new_place[old] = new);
        for entry in &mut entries.0 {
            let (i, j) = (new_place[entry.pair.ends().0], new_place[entry.pair.ends().1]);
            (entry.pair, entry.falling) = (Pair::new(i, j, entry.pair.weight), entry.falling != (i > j));
        }
        order.into_iter().map(|place| self.all[place].clone()).collect()
    }
}

pub fn labelled(names: Vec<String>) -> Vec<Vertex> {
    names.into_iter().map(|name| Vertex { label: Some(name), ..Vertex::default() }).collect()
}

/// Unicode writes "é" as one character or as two, and nobody can see which.
pub fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() { name.into() } else { name.nfc().collect() }
}
