//! Holding a folder of scenes, or of images, to the pictures that were accepted before.
//!
//! A baseline is an ordinary render, kept at its scene's place in a mirror of the scene folder, so
//! one folder is both a gallery and a test. A run that asks for no change makes none, and one bad
//! scene does not stop the others.
//!
//! ```no_run
//! let outcome = kampyle::suite::Suite::default().run()?;
//! assert!(outcome.is_success(), "{outcome}");
//! # Ok::<(), kampyle::Error>(())
//! ```

mod baselines;
mod case;
mod discover;
mod folders;
mod junit;
mod outcome;
mod render;
mod report;
mod run;
mod shard;
mod shell;
#[cfg(test)]
mod tests;

pub use case::{Case, Status};
pub use discover::{Found, find_scenes};
pub use folders::compare_folders;
pub use outcome::Outcome;
pub use run::Suite;
pub use shard::Shard;
