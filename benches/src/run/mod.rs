//! What parsers cost when they run.

pub mod costs;
pub mod json;
pub mod languages;
pub mod scaling;
pub mod scans;
