//! The commands, through the binary.

mod diff;
mod queries;
mod render;
mod run;
mod suite;
mod watch;
