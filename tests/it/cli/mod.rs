//! Tests of the commands, which run the binary.

#[cfg(unix)]
mod depfile;
mod diff;
mod diff_folders;
mod diff_models;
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
