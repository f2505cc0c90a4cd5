//! Tests of the scene language, which load valid and invalid scenes as a user does.

mod arrays;
mod errors;
mod examples;
mod files;
mod keys;
mod limits;
mod modifiers;
mod panels;
mod random;
mod references;
mod structure;
mod support;
mod values;
