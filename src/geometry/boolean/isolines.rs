//! The lines of the operands, trimmed to the faces that remain.
