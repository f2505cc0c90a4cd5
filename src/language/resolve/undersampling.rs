//! The warning for an object that could not be drawn in full.

use super::context::MAX_DIAGNOSTICS;
use super::source::SceneSource;
use crate::base::error::{Diagnostic, NodeId};
use crate::geometry::surface::Shortfall;

impl SceneSource {
    /// A warning for each of the objects that a picture had to draw coarsely or in part, in source order.
    pub fn undersampling_warnings(
        &self,
        objects: impl IntoIterator<Item = (NodeId, Shortfall)>,
    ) -> Vec<Diagnostic> {
        let mut objects = Vec::from_iter(objects);
        // An id starts with the address of its document, which differs from run to run.
        objects
            .sort_by_key(|&(id, _)| (self.roots().position(|root| root.with_id(id).is_some()), id));
        let locate = |(id, shortfall)| Some(self.node_at(id)?.locate(warning(shortfall)));
        objects.into_iter().filter_map(locate).take(MAX_DIAGNOSTICS).collect()
    }
}

fn warning(shortfall: Shortfall) -> Diagnostic {
    let (message, help) = match shortfall {
        Shortfall::Undersampled => (
            "this has more detail than its sampling budget can follow, so it is drawn coarsely",
            "narrow its ranges, split it into several objects, or use a smaller canvas",
        ),
        Shortfall::IncompleteBoolean => (
            "some solids of this boolean could not be combined, so they are missing from the picture",
            "move one of them very slightly, or repair any model that has overlapping faces",
        ),
    };
    Diagnostic::warning(message).with_help(help)
}
