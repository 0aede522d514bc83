//! What a template's expressions compute with.

use std::collections::BTreeMap;

pub type Variables = BTreeMap<String, String>;

pub enum Value {
    Number(f64),
    Text(String),
}

impl Value {
    pub fn finite(number: f64) -> Result<Self, &'static str> {
        // Adding zero turns -0 into 0.
        if number.is_finite() {
            Ok(Self::Number(number + 0.0))
        } else {
            Err("the result is not a finite number")
        }
    }

    pub fn of_variable(name: &str, variables: &Variables) -> Result<Self, String> {
        match variables.get(name) {
            Some(text) => Ok(Self::Text(text.clone())),
            None => Err(format!("`{name}` has no value; give it one with --set")),
        }
    }

    /// Text counts as a number if it reads as one, since variables come from the command line.
    pub fn number(&self) -> Result<f64, String> {
        match self {
            Self::Number(number) => Ok(*number),
            Self::Text(text) => text.trim().parse().map_err(|_| format!("{text:?} is not a number")),
        }
    }

    pub fn into_text(self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Text(text) => text,
        }
    }

    pub fn apply(self, function: &str) -> Result<Self, String> {
        match function {
            "upper" => Ok(Self::Text(self.into_text().to_uppercase())),
            "lower" => Ok(Self::Text(self.into_text().to_lowercase())),
            "length" => Ok(Self::Number(self.into_text().chars().count() as f64)),
            _ => Err(format!("`{function}` is not `upper`, `lower` or `length`")),
        }
    }
}
