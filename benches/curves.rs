//! Curve benchmarks.
fn main() {}
