//! Errors and warnings that name the file, the position, the cause and the remedy.

mod diagnostic;
mod excerpt;
mod list;
mod node_id;
mod source_text;
mod wording;

pub use diagnostic::{Diagnostic, Severity};
pub use list::{Error, Result};
pub use node_id::NodeId;
pub use source_text::SourceText;
pub use wording::{abbreviate, closest_match, did_you_mean, suggest_names};
