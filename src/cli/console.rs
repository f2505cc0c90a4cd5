//! Terminal output: results go to standard output, and everything else to standard error.
//!
//! `println!` panics when a reader such as `head` closes the pipe. Here a closed pipe only ends the
//! output, and the exit status is unaffected. Colour is used only on a terminal, and `NO_COLOR`
//! turns it off.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::str::FromStr;
use std::time::Duration;

use clap::builder::styling::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use kampyle::suite::{Outcome, Status};
use kampyle::{Diagnostic, Error, Result};

const ERROR_STYLE: Style = AnsiColor::Red.on_default().bold();
const WARNING_STYLE: Style = AnsiColor::Yellow.on_default().bold();
const SUCCESS_STYLE: Style = AnsiColor::Green.on_default().bold();

/// The exit status, following the convention of `diff(1)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Exit {
    Success = 0,
    Difference = 1,
    Error = 2,
}

impl Exit {
    pub fn from_match(is_match: bool) -> Self {
        if is_match { Self::Success } else { Self::Difference }
    }

    pub fn from_outcome(outcome: &Outcome) -> Self {
        let has_error = outcome.cases().iter().any(|case| matches!(case.status, Status::Error(_)));
        if has_error { Self::Error } else { Self::from_match(outcome.is_success()) }
    }
}

/// An error with a `help` line.
pub fn error_with_help(message: impl Into<String>, help: impl Into<String>) -> Error {
    Diagnostic::error(message).with_help(help).into()
}

/// Parses a flag's value. The error is only the help text, because clap already quotes the value.
pub fn parse_flag<T: FromStr<Err = Diagnostic>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|diagnostic: Diagnostic| {
        diagnostic.help().unwrap_or(diagnostic.message()).to_owned()
    })
}

/// Writes a line to standard output.
pub fn print(line: impl Display) -> Result<()> {
    ignore_broken_pipe(writeln!(io::stdout().lock(), "{line}")).map(drop)
}

/// Converts the result of a write to standard output. A closed pipe gives `Ok(None)`.
pub fn ignore_broken_pipe<T>(written: io::Result<T>) -> Result<Option<T>> {
    match written {
        Ok(value) => Ok(Some(value)),
        Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Ok(None),
        // An export wraps the errors of its scene.
        Err(cause) => Err(cause.downcast().unwrap_or_else(|cause| {
            Diagnostic::error(format!("cannot write to standard output: {cause}")).into()
        })),
    }
}

/// Writes a message to standard error, colouring an `error` or `warning` that starts a line.
pub fn eprint(message: impl Display) {
    let mut text = String::new();
    for line in message.to_string().lines() {
        let (level, rest) = line.split_at(line.find(':').unwrap_or(0));
        text += &match level {
            "error" => styled(level, ERROR_STYLE, &io::stderr()),
            "warning" => styled(level, WARNING_STYLE, &io::stderr()),
            _ => level.to_owned(),
        };
        text += rest;
        text.push('\n');
    }
    // A failure to write to standard error cannot be reported anywhere.
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Like [`eprint()`], followed by an empty line.
pub fn eprint_paragraph(message: impl Display) {
    eprint(format_args!("{message}\n\n"));
}

/// Writes the errors and warnings of a run's cases.
pub fn eprint_diagnostics(outcome: &Outcome) {
    for case in outcome.cases() {
        case.warnings.iter().for_each(eprint_paragraph);
        if let Status::Error(error) = &case.status {
            eprint_paragraph(error);
        }
    }
}

/// Writes a line for each case whose status is not `Passed`, then the summary.
pub fn print_outcome(outcome: &Outcome) -> Result<()> {
    for case in outcome.cases().iter().filter(|case| case.status != Status::Passed) {
        let style = if case.status.is_failure() { ERROR_STYLE } else { WARNING_STYLE };
        let label = styled(&format!("{:8}", case.status.label()), style, &io::stdout());
        print(format_args!("{label} {case}"))?;
    }
    let style = if outcome.is_success() { SUCCESS_STYLE } else { ERROR_STYLE };
    print(styled(&outcome.summary(), style, &io::stdout()))
}

fn styled(text: &str, style: Style, stream: &impl IsTerminal) -> String {
    let is_color_disabled = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    if stream.is_terminal() && !is_color_disabled {
        format!("{style}{text}{style:#}")
    } else {
        text.into()
    }
}

/// A progress bar that appears on a terminal only after [`Self::DELAY`], and is cleared when
/// dropped.
pub struct DelayedProgressBar(ProgressBar);

impl DelayedProgressBar {
    const DELAY: Duration = Duration::from_millis(500);

    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{bar:40} {percent}% in {elapsed}");
        Self(ProgressBar::hidden().with_style(style.expect("the template is valid")))
    }

    pub fn set(&self, done: usize, total: usize) {
        if self.0.is_hidden() && self.0.elapsed() > Self::DELAY {
            self.0.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.0.set_length(total as u64);
        self.0.set_position(done as u64);
    }
}

impl Drop for DelayedProgressBar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
