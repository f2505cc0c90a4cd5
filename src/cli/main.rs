//! The command line. It is thin: whatever it can do, a caller of the library can do.

mod console;
mod diff;
mod test;
mod tolerance;

use std::process::ExitCode;

use clap::Parser;

use console::Exit;

/// A software rasterizer for figures
#[derive(Parser)]
#[command(version)]
enum Command {
    Diff(diff::Arguments),
    Test(test::Arguments),
}

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Diff(arguments) => arguments.run(),
        Command::Test(arguments) => arguments.run(),
    };
    let exit = result.unwrap_or_else(|error| {
        console::note(error);
        Exit::Error
    });
    ExitCode::from(exit as u8)
}
