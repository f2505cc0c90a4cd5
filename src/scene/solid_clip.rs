//! Clips a solid, and applies a projective map to it.
