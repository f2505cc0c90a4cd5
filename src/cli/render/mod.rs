//! `kampyle render`.
//!
//! The arguments become a list of jobs before anything is drawn, so that two scenes never race for
//! one file. A batch draws them in parallel, and one that fails stops no other.

mod arguments;
mod batch;
mod depfile;
mod jobs;
mod output;
mod snapshot;
mod watch;

pub use arguments::RenderArguments;
