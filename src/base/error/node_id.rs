//! The place in a scene's source that a value came from.

use std::num::NonZeroUsize;

/// Identifies a value of a parsed document for as long as the document lives, without borrowing it.
///
/// A stage that knows nothing of source text can carry one, so that a warning about its work can
/// point at the source later.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NodeId {
    /// The address of the document.
    pub document: NonZeroUsize,
    pub index: u32,
    pub flat_index: u32,
}
