//! What is left of a surface that a plane or a formula clips.
