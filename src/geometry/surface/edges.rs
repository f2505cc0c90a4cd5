//! The lines of a surface that `edges` selects.

use super::shape::Surface;
use crate::geometry::camera::Projector;
use crate::geometry::mesh::{
    CreaseAngles, EdgeChain, EdgeSelection, Mesh, PartEdges, find_edges, order_chains,
};

impl Surface {
    /// Finds the edges of each of its `parts`, and returns those of each stroke.
    ///
    /// `tessellation` must come from [`Self::tessellate`] with the same `projector`. If it has
    /// normals and any of `angles` is given, it must have passed through [`Mesh::with_creases`].
    pub fn edges_by_stroke(
        &self,
        tessellation: &Mesh,
        projector: &Projector,
        parts: &[Option<PartEdges>],
        angles: &CreaseAngles,
    ) -> Vec<Vec<EdgeChain>> {
        if !self.is_adaptive() {
            return find_edges(tessellation, projector, parts, angles, false);
        }
        // The triangles are not faces, so a grid of isolines stands for their edges.
        let only_features = |part| PartEdges { selection: EdgeSelection::Feature, ..part };
        let features = Vec::from_iter(parts.iter().map(|part| part.map(only_features)));
        let mut chains = find_edges(tessellation, projector, &features, angles, true);
        if self.is_derived() {
            chains.iter_mut().for_each(|chains| order_chains(chains));
        }
        if let Some(part) = parts.iter().flatten().find(|it| it.selection == EdgeSelection::All) {
            let grid = self.parameter_lines(projector, None, &chains.concat());
            chains[part.stroke].extend(grid.chains);
        }
        chains
    }

    /// Finds the same `selection` of edges in all its parts.
    #[cfg(test)]
    pub fn edges(
        &self,
        tessellation: &Mesh,
        projector: &Projector,
        selection: EdgeSelection,
    ) -> Vec<EdgeChain> {
        let parts = vec![Some(PartEdges { selection, stroke: 0 }); self.part_count()];
        self.edges_by_stroke(tessellation, projector, &parts, &CreaseAngles::default()).concat()
    }
}
