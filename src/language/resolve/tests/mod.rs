//! Scenes as users write them, right and wrong.

mod errors;
mod examples;
mod files;
mod keys;
mod limits;
mod random;
mod references;
mod structure;
mod support;
mod values;
