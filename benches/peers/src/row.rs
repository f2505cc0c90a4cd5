//! The table of results.

use std::fmt;

/// The result of a workload.
pub enum Outcome {
    Measured(Vec<Row>),
    /// A tool is missing. The text says how to install it.
    Skipped(&'static str),
}

/// The bound on a ratio.
#[derive(Clone, Copy)]
pub enum Target {
    AtMost(f64),
    AtLeast(f64),
    /// The ratio is reported, but has no target.
    None,
}

/// One measurement, compared with another.
pub struct Row {
    what: String,
    values: [f64; 2],
    unit: &'static str,
    target: Target,
}

impl Row {
    /// The table's header. A row's `Display` omits the first column.
    pub const HEADER: &str = "| Workload | Comparison | Kampyle | Against | Ratio | Target | Met |\n\
                              |---|---|--:|--:|--:|--:|---|";

    pub fn times(what: impl Into<String>, ours: f64, against: f64, target: Target) -> Self {
        Self { what: what.into(), values: [ours, against], unit: "ms", target }
    }

    pub fn memory(what: &str, peak: f64, budget: f64) -> Self {
        Self { what: what.into(), values: [peak, budget], unit: "MiB", target: Target::AtMost(1.0) }
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { what, values: [ours, against], unit, target } = self;
        let ratio = ours / against;
        write!(f, "| {what} | {ours:.1} {unit} | {against:.1} {unit} | {ratio:.2} |")?;
        let (sign, bound, is_met) = match *target {
            Target::AtMost(bound) => ('≤', bound, ratio <= bound),
            Target::AtLeast(bound) => ('≥', bound, ratio >= bound),
            Target::None => return write!(f, " | |"),
        };
        write!(f, " {sign} {bound} | {} |", if is_met { "yes" } else { "**no**" })
    }
}
