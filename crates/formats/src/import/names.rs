//! The names of vertices and variables.

use super::Context;
use super::entries::Entries;
use super::lines::refusal_at;
use moqa_engine::base::text::quoted;
use moqa_engine::base::{Result, limits};
use moqa_engine::problem::{Pair, Vertex};
use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

/// A symbol table: names, numbered in the order in which they first occur.
#[derive(Clone, Default)]
pub struct Names {
    pub all: Vec<String>,
    indices: hashbrown::HashMap<String, usize>,
    /// How many names are allowed beyond the limit on variables.
    spare: usize,
    /// A name that came in two Unicode forms.
    respelled: Option<usize>,
}

impl Names {
    /// Allows `spare` more names, for those that will not become variables.
    pub fn with_spare(spare: usize) -> Self {
        Self { spare, ..Self::default() }
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.indices.get(composed(name).as_ref()).copied()
    }

    /// The index of a name, which is added if it is new.
    pub fn intern(&mut self, name: &str, line: u32) -> Result<usize> {
        if let Some(index) = self.find(name) {
            self.respelled = self.respelled.or((self.all[index] != name).then_some(index));
            return Ok(index);
        }
        if self.all.len() >= limits::VARIABLES + self.spare {
            limits::check_variables(self.all.len() + 1).map_err(|error| refusal_at(line, error))?;
        }
        self.indices.insert(composed(name).into(), self.all.len());
        self.all.push(name.into());
        Ok(self.all.len() - 1)
    }

    /// Says where names that look alike were taken as one, or as two.
    pub fn note_lookalikes(&self, context: &mut Context) {
        if let Some(index) = self.respelled {
            context.note(format!("{} is written in two Unicode forms, and is one vertex", quoted(&self.all[index])));
        }
        let mut spellings = hashbrown::HashMap::new();
        let same_but_for_case =
            self.all.iter().find_map(|name| Some([spellings.insert(name.to_lowercase(), name)?, name]));
        if let Some([first, second]) = same_but_for_case.map(|pair| pair.map(|name| quoted(name))) {
            context.note(format!("{first} and {second} differ only in letter case, and are two vertices"));
        }
    }

    /// If all names are whole numbers, sorts them by value and renumbers the entries to match.
    pub fn sorted(self, entries: &mut Entries) -> Vec<String> {
        let Some(numbers) = self.all.iter().map(|name| name.parse::<i64>().ok()).collect::<Option<Vec<_>>>() else {
            return self.all;
        };
        let mut order: Vec<usize> = (0..numbers.len()).collect();
        order.sort_by_key(|&index| numbers[index]);
        let mut new_index = vec![0; order.len()];
        order.iter().enumerate().for_each(|(new, &old)| new_index[old] = new);
        for entry in &mut entries.0 {
            let (i, j) = (new_index[entry.pair.ends().0], new_index[entry.pair.ends().1]);
            entry.pair = Pair::new(i, j, entry.pair.weight);
            entry.is_reversed ^= i > j;
        }
        order.into_iter().map(|index| self.all[index].clone()).collect()
    }
}

pub fn labelled(names: Vec<String>) -> Vec<Vertex> {
    names.into_iter().map(|name| Vertex { label: Some(name), ..Vertex::default() }).collect()
}

/// Unicode writes "é" as one character or as two, and nobody can see which.
pub fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() { name.into() } else { name.nfc().collect() }
}
