//! The key `clip`.
