//! Everything that a scene reads from disk: its own text, models, Bezier patches and tables.
//!
//! These files come from other programs and other people, so the readers take the forms that are
//! met in practice and trust no count or index. [`Files`] is the one door to them all.

mod disk;
mod files;
mod impostor;
mod model;
mod patches;
mod seams;
mod source;
mod table;
#[cfg(test)]
pub mod testing;
mod text;
mod weld;

pub use files::{Files, Selection};
pub use model::{Model, ModelFormat, Up, refuse_unread_format};
pub use table::{Column, Extract, Heights, TableOptions};
pub use text::decode_strictly;
pub use weld::weld;
