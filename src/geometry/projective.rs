//! Projective maps of surfaces.
