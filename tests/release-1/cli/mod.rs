//! Every command, flag, exit status and machine-readable output, each checked by its effect.

mod diff;
mod queries;
mod render;
mod run;
mod test;
