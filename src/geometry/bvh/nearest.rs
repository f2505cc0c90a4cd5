//! Nearest-point queries.
