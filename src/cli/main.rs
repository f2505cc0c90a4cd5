//! The command line: a thin layer that uses only the library's public API.

mod console;
mod diff;
mod info;
mod new;
mod numbers;
mod query;
mod render;
mod scene_flags;
mod signals;
mod test;
mod threads;
mod tolerance;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use clap_complete::Shell;
use console::Exit;
use kampyle::Result;

const EXAMPLES: &str = "\
Examples:
  kampyle new plot.toml                  start a scene
  kampyle render plot.toml --watch       draw plot.png whenever it is saved
  kampyle render plot.toml -o plot.pdf   the same figure for a paper
  kampyle render part.stl                a picture of a model
  kampyle test                           compare scenes/ with the pictures in output/

Exits with 0 on success, 1 if images or models differ or a test failed, and 2 on any error.";

/// A software rasterizer for figures: correct occlusion, TeX labels, the same bytes everywhere
#[derive(Parser)]
#[command(name = "kampyle", version, after_help = EXAMPLES)]
enum Command {
    Render(render::RenderArguments),
    Info(info::Arguments),
    Eval(query::EvalArguments),
    Continuity(query::ContinuityArguments),
    Diff(diff::DiffArguments),
    Test(test::TestArguments),
    New(new::NewArguments),
    /// Print the JSON Schema of scene files, for editors
    #[command(after_help = "Example:\n  kampyle schema > .kampyle.schema.json")]
    Schema,
    /// Print a script that completes commands and flags
    #[command(after_help = "Example:\n  source <(kampyle completions bash)")]
    Completions {
        /// The shell to write it for
        shell: Shell,
    },
}

impl Command {
    fn run(self) -> Result<Exit> {
        let text = match self {
            Self::Render(arguments) => return arguments.run(),
            Self::Diff(arguments) => return arguments.run(),
            Self::Test(arguments) => return arguments.run(),
            Self::Info(arguments) => arguments.run()?,
            Self::Eval(arguments) => arguments.run()?,
            Self::Continuity(arguments) => arguments.run()?,
            Self::New(arguments) => arguments.run()?,
            Self::Schema => kampyle::schema(),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Self::command(), "kampyle", &mut script);
                String::from_utf8_lossy(&script).into_owned()
            }
        };
        console::print(text).map(|()| Exit::Success)
    }
}

fn main() -> ExitCode {
    let command = Command::parse();
    signals::install_handlers();
    let result = command.run();
    signals::wait_if_interrupted();
    let exit = result.unwrap_or_else(|error| {
        console::eprint(error);
        Exit::Error
    });
    ExitCode::from(exit as u8)
}
