//! The predictions and the exercises in a step's text, and whether an answer to one is right.

use moqa_engine::base::options::parse_number;

#[derive(Clone, Copy)]
pub struct Question {
    /// Of its input. A link stores the answer under this name, so it never changes.
    pub name: &'static str,
    pub is_prediction: bool,
    html: &'static str,
}

pub(super) fn between(text: &'static str, start: &str, end: &str) -> &'static str {
    text.split_once(start).and_then(|split| split.1.split_once(end)).map_or("", |split| split.0)
}

impl Question {
    pub(super) fn all_in(step: &'static str) -> Vec<Self> {
        let each = |start: &'static str, is_prediction| {
            step.split(start).skip(1).map(move |html| Self {
                name: between(html, " name=\"", "\""),
                is_prediction,
                html,
            })
        };
        each("<fieldset", true).chain(each("class=\"exercise\"", false)).collect()
    }

    /// The markup of one of a prediction's options, from the end of its value to the end of its words.
    fn option(self, value: &str) -> Option<(&'static str, &'static str)> {
        between(self.html, &format!("value=\"{value}\""), "</label>").split_once("> ").filter(|_| self.is_prediction)
    }

    /// A stored answer as the student saw it.
    pub fn words(self, answer: &str) -> String {
        self.option(answer).map_or(answer, |(_, words)| words).into()
    }

    /// `None` for an exercise whose answer is no number.
    pub fn is_right(self, answer: &str) -> Option<bool> {
        if self.is_prediction {
            return Some(self.option(answer).is_some_and(|(attributes, _)| attributes.contains("data-right")));
        }
        let [given, right] = [answer, between(self.html, "data-answer=\"", "\"")].map(|text| parse_number(text).ok());
        Some((given? - right?).abs() < 1e-9)
    }

    pub fn hint(self) -> &'static str {
        between(self.html, "data-hint=\"", "\"")
    }
}

#[cfg(test)]
mod tests {
    use crate::state::lesson::Step;
    use std::collections::BTreeSet;
    use strum::VariantArray;

    #[test]
    fn the_answers_of_released_links_keep_their_marks() {
        let all: Vec<_> = Step::VARIANTS.iter().flat_map(|step| step.questions()).collect();
        assert_eq!(all.iter().map(|question| question.name).collect::<BTreeSet<_>>().len(), all.len());
        let predictions =
            "split maximum sum norms shift agreement terms constraints equality cost quantum alternatives anchored";
        let exercises =
            [("exercise-1", "8"), ("exercise-2", "80"), ("exercise-3", "4"), ("exercise-4", "56"), ("exercise-5", "5")];
        for (name, right) in predictions.split(' ').map(|name| (name, "b")).chain(exercises) {
            let question = all.iter().find(|question| question.name == name).unwrap();
            let wrong = if question.is_prediction { "a" } else { "7" };
            assert_eq!([right, wrong].map(|answer| question.is_right(answer)), [Some(true), Some(false)], "{name}");
        }
        assert_eq!(all[0].words("b"), "No");
    }
}
