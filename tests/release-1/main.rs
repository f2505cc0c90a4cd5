//! The promises of release 1, which is commit 4ade6d6c060468099a1b26ff2603b479ca4dcad1.
//!
//! These tests pass on that commit and must pass on every later one. If one fails or does not
//! compile, fix the product and leave the test. They accept additions and reworded messages, as
//! `docs/compatibility.md` does, and share no code with other tests, which are free to change.

#![allow(deprecated, reason = "an item may be deprecated, as long as it keeps working")]

mod api;
mod checksums;
#[cfg(feature = "cli")]
mod cli;
mod expressions;
mod keys;
mod manifest;
mod programs;
mod spelling;
mod support;
