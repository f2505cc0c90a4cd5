use super::shape::Surface;
use crate::geometry::camera::Projector;
use crate::geometry::mesh::{EdgeChain, EdgeSelection, Mesh, find_edges};

impl Surface {
    /// Finds the selected edges. `tessellation` must come from [`Self::tessellate`] with the same
    /// `projector`.
    pub fn edges(
        &self,
        tessellation: &Mesh,
        projector: &Projector,
        selection: EdgeSelection,
    ) -> Vec<EdgeChain> {
        if !self.is_adaptive() {
            return find_edges(tessellation, projector, selection, false);
        }
        let mut chains = find_edges(tessellation, projector, EdgeSelection::Feature, true);
        if selection == EdgeSelection::All {
            chains.extend(self.parameter_lines(projector, None, &chains).chains);
        }
        chains
    }
}
