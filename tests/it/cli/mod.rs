//! Tests of the commands, which run the binary.

#[cfg(unix)]
mod depfile;
mod diff;
#[cfg(target_os = "linux")]
mod memory;
mod queries;
mod render;
#[cfg(unix)]
mod root;
mod run;
#[cfg(unix)]
mod signals;
mod suite;
mod watch;
