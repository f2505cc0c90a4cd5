//! Regression testing: comparing a folder of scenes, or of images and models, with accepted ones.
//!
//! An accepted picture is called a baseline. It is an ordinary render, stored in a folder that
//! mirrors the scene folder, so the same files serve as a gallery and as a test. A run changes no
//! file unless asked to, and an error in one scene does not stop the others.
//!
//! ```no_run
//! let outcome = kampyle::suite::Suite::default().run()?;
//! assert!(outcome.is_success(), "{outcome}");
//! # Ok::<(), kampyle::Error>(())
//! ```

mod accept;
mod baselines;
mod case;
mod discover;
mod folders;
mod junit;
mod models;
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
pub use folders::{FolderDiff, compare_folders};
pub use outcome::Outcome;
pub use run::Suite;
pub use shard::Shard;
