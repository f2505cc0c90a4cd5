//! Clips and projective maps.
