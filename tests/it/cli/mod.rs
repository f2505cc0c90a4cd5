//! Tests of the commands, which run the binary.

mod diff;
mod queries;
mod render;
mod run;
mod suite;
mod watch;
