//! The warning for an object that has more detail than its sampling budget can follow.

use super::context::MAX_DIAGNOSTICS;
use super::source::SceneSource;
use crate::base::error::{Diagnostic, NodeId};

impl SceneSource {
    /// A warning for each of the objects that a picture had to draw coarsely, in source order.
    pub fn undersampling_warnings(
        &self,
        objects: impl IntoIterator<Item = NodeId>,
    ) -> Vec<Diagnostic> {
        let warning = Diagnostic::warning(
            "this has more detail than its sampling budget can follow, so it is drawn coarsely",
        )
        .with_help("narrow its ranges, split it into several objects, or use a smaller canvas");
        let mut objects = Vec::from_iter(objects);
        // An id starts with the address of its document, which differs from run to run.
        objects.sort_by_key(|&id| (self.roots().position(|root| root.with_id(id).is_some()), id));
        let nodes = objects.into_iter().filter_map(|id| self.node_at(id)).take(MAX_DIAGNOSTICS);
        nodes.map(|node| node.locate(warning.clone())).collect()
    }
}
