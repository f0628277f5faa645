//! What a student has predicted and answered in the lesson.

use moqa_engine::base::options::Text;
use moqa_engine::base::text::quoted;
use moqa_engine::base::{Result, refuse};
use std::collections::BTreeMap;

const LONGEST_ANSWER: usize = 40;

/// A student's answers, by the name of each input.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Answers(BTreeMap<String, String>);

impl Answers {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    /// A decimal comma becomes a point, since commas part the answers in a link.
    pub fn set(&mut self, name: &str, typed: &str) {
        let answer: String = typed.trim().replace(',', ".").chars().take(LONGEST_ANSWER).collect();
        self.0.remove(name);
        self.0.extend((!answer.is_empty()).then(|| (name.into(), answer)));
    }
}

impl Text for Answers {
    fn read(text: &str) -> Result<Self> {
        let mut answers = Self::default();
        for entry in text.split(',').filter(|entry| !entry.is_empty()) {
            let Some((name, answer)) = entry.split_once(':') else {
                refuse!("{} is not an answer; write one such as exercise-1:8", quoted(entry))
            };
            answers.set(name, answer);
        }
        Ok(answers)
    }

    fn write(&self) -> String {
        self.0.iter().map(|(name, answer)| format!("{name}:{answer}")).collect::<Vec<_>>().join(",")
    }
}
