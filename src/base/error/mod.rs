//! Errors and warnings that name the file, the position, the cause and the remedy.

mod diagnostic;
mod excerpt;
mod list;
mod source_text;
mod wording;

pub use diagnostic::{Diagnostic, Severity};
pub use list::{Error, Result};
pub use source_text::SourceText;
pub use wording::{abbreviate, closest_match, did_you_mean, suggest_names};
