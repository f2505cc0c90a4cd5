//! `kampyle render`.
//!
//! The arguments are turned into a list of jobs before anything is drawn, so that two scenes never
//! write to the same file. The jobs run in parallel, and a failed job does not stop the others.

mod arguments;
mod batch;
mod depfile;
mod jobs;
mod make_syntax;
mod output;
mod snapshot;
mod watch;

pub use arguments::RenderArguments;
