//! What parsers cost when they run.

pub mod costs;
pub mod http;
pub mod json;
pub mod languages;
pub mod recovery;
pub mod scaling;
pub mod scans;
pub mod toml;
pub mod validation;
