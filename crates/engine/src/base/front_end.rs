//! How each front end writes an option, so that a message can name it as its reader would type it.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FrontEnd {
    /// The command line. The Rust API takes its options as text by the same names.
    Command,
    JavaScript,
    Python,
}

impl FrontEnd {
    /// `option` is the name of the command's flag, without its dashes.
    pub fn name(self, option: &str) -> String {
        match self {
            Self::Command => format!("--{option}"),
            Self::Python if option == "from" => "from_".into(),
            Self::Python => option.replace('-', "_"),
            Self::JavaScript => {
                let mut words = option.split('-');
                let first = words.next().unwrap_or_default().to_owned();
                words.fold(first, |name, word| name + &capitalised(word))
            }
        }
    }

    /// An option with its value.
    pub fn setting(self, option: &str, value: &str) -> String {
        let (name, is_number) = (self.name(option), value.parse::<f64>().is_ok());
        match (self, value) {
            (Self::Command, _) => format!("{name} {value}"),
            (Self::Python, "true" | "false" | "none") => format!("{name}={}", capitalised(value)),
            (Self::Python, _) if is_number => format!("{name}={value}"),
            (Self::Python, _) => format!("{name}={value:?}"),
            (Self::JavaScript, _) if is_number || matches!(value, "true" | "false") => format!("{name}: {value}"),
            (Self::JavaScript, _) => format!("{name}: {value:?}"),
        }
    }
}

fn capitalised(ascii: &str) -> String {
    ascii[..1].to_uppercase() + &ascii[1..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_front_end_has_its_own_spelling() {
        let all = |option, value| {
            [FrontEnd::Command, FrontEnd::JavaScript, FrontEnd::Python].map(|reader| reader.setting(option, value))
        };
        assert_eq!(all("bit-order", "last"), ["--bit-order last", "bitOrder: \"last\"", "bit_order=\"last\""]);
        assert_eq!(all("total", "true"), ["--total true", "total: true", "total=True"]);
    }
}
