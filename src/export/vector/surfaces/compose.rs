//! Decides which meshes become vector polygons and which are rasterized, and combines the two.

use glam::Vec3Swizzles;

use super::bsp::{BspCell, partition};
use super::face::{self, BspFace};
use super::raster_fallback::{FallbackRegion, residual_image};
use crate::base::Rect;
use crate::base::color::Color;
use crate::base::error::Diagnostic;
use crate::base::memory::Reservation;
use crate::export::vector::boundary::{self, SnappedPoint};
use crate::export::vector::item::{ANTIALIAS_MARGIN, VectorImage, VectorItem};
use crate::export::vector::mosaic::{self, MosaicTile};
use crate::render::display_list::{MeshGroup, ProjectedMesh, SurfacePaint};

/// Flat-shaded meshes are rasterized if they have more triangles than this in total. An image is
/// then smaller, and faster to display.
const MAX_FLAT_SHADED_TRIANGLES: usize = 12_000;

/// The most rasterized triangles to include in a partition. With more, it takes too long to find
/// the polygons in front of the image.
const MAX_OCCLUDER_TRIANGLES: usize = 400_000;

/// Returns the items that draw a group of meshes within `clip`, on a page of resolution `dpi`.
///
/// `backdrop` is as for [`mosaic::paint`].
pub fn lower(
    surfaces: &MeshGroup,
    clip: Rect,
    dpi: f64,
    backdrop: Option<Color>,
    memory: &mut Reservation,
) -> Result<Vec<VectorItem<'static>>, Diagnostic> {
    let MeshGroup { meshes, lighting } = surfaces;
    if let Some(color) = uniform_color(meshes) {
        return Ok(silhouette(meshes, color, backdrop));
    }
    let always_vector: Vec<bool> = meshes.iter().map(is_always_vector).collect();
    let is_flat_shaded = |mesh: &ProjectedMesh| {
        !is_always_vector(mesh)
            && triangle_count([mesh]) <= MAX_FLAT_SHADED_TRIANGLES
            && face::is_flat_shaded(mesh, lighting)
    };
    let mut flat_shaded: Vec<bool> = meshes.iter().map(is_flat_shaded).collect();
    if always_vector.iter().zip(&flat_shaded).any(|(always, flat)| !(always | flat)) {
        for (flat, mesh) in flat_shaded.iter_mut().zip(meshes) {
            *flat &= !mesh.material.is_turned_away;
        }
    }
    let flat_shaded_count = triangle_count(
        meshes.iter().zip(&flat_shaded).filter_map(|(mesh, flat)| flat.then_some(mesh)),
    );
    let either = always_vector.iter().zip(&flat_shaded).map(|(a, b)| a | b).collect();

    // If a partition exceeds its limits, retry with fewer meshes as polygons.
    let choices =
        (1..=MAX_FLAT_SHADED_TRIANGLES).contains(&flat_shaded_count).then_some(either).into_iter();
    let mut choices = choices.chain([always_vector, vec![false; meshes.len()]]);
    let partitioned = choices.find_map(|is_vector| {
        let split = VectorRasterSplit { surfaces, is_vector, clip };
        partition(&split.faces(false), clip).map(|cells| (split, cells))
    });
    let (split, cells) = partitioned.expect("rasterizing every mesh leaves nothing to partition");
    split.lower(cells, dpi, backdrop, memory)
}

/// Whether a mesh should become polygons regardless of its triangle count.
fn is_always_vector(mesh: &ProjectedMesh) -> bool {
    mesh.material.is_flat_fill || unlit_color(mesh).is_some()
}

/// The colour of a mesh, if it is solid and unaffected by lighting.
fn unlit_color(ProjectedMesh { material, .. }: &ProjectedMesh) -> Option<Color> {
    match material.paint {
        SurfacePaint::Solid(color) if !material.lit => {
            Some(Color { alpha: material.opacity, ..color })
        }
        _ => None,
    }
}

/// The colour of the meshes if they are all unlit, opaque and alike, as in a hidden-line drawing.
fn uniform_color(meshes: &[ProjectedMesh]) -> Option<Color> {
    let color = unlit_color(meshes.first()?).filter(|color| color.alpha >= 1.0)?;
    meshes.iter().all(|mesh| unlit_color(mesh) == Some(color)).then_some(color)
}

fn triangle_count<'a>(meshes: impl IntoIterator<Item = &'a ProjectedMesh>) -> usize {
    meshes.into_iter().map(|mesh| mesh.mesh.triangles.len()).sum()
}

/// Fills the union of all triangles with `color`. With one opaque colour, depth does not matter.
fn silhouette(
    meshes: &[ProjectedMesh],
    color: Color,
    backdrop: Option<Color>,
) -> Vec<VectorItem<'static>> {
    if backdrop.map(Color::to_bytes) == Some(color.to_bytes()) {
        return Vec::new();
    }
    let mut edges = Vec::new();
    for mesh in meshes {
        for triangle in 0..mesh.mesh.triangles.len() {
            let corners = face::counter_clockwise(mesh.corners(triangle));
            edges.extend(boundary::edges(&corners.map(|corner| SnappedPoint::new(corner.xy()))));
        }
    }
    vec![VectorItem::fill(mosaic::path_from_loops(&boundary::loops(edges)), color)]
}

/// A division of meshes into those drawn as polygons and those drawn as an image.
struct VectorRasterSplit<'a> {
    surfaces: &'a MeshGroup,
    /// For each mesh, whether it is drawn as polygons.
    is_vector: Vec<bool>,
    clip: Rect,
}

impl VectorRasterSplit<'_> {
    /// Returns the polygons of `cells`, the partition of the vector meshes, with the image over them.
    ///
    /// The polygons are first painted in full, as if there were no image, so that no seam appears
    /// where the image hides them. Those in front of the image are then painted again. If they
    /// cannot be found, they are blended into the image instead.
    fn lower(
        &self,
        cells: Vec<BspCell>,
        dpi: f64,
        backdrop: Option<Color>,
        memory: &mut Reservation,
    ) -> Result<Vec<VectorItem<'static>>, Diagnostic> {
        let mut items = mosaic::paint(&tiles(cells), backdrop);
        let [vector, rasterized] = [true, false].map(|is_vector| self.meshes_where(is_vector));
        let Some(region) = FallbackRegion::around(&rasterized, self.clip, dpi) else {
            return Ok(items);
        };
        memory.grow(VectorImage::BYTES_PER_PIXEL * region.pixel_count())?;
        let rasterize =
            |meshes: &[&ProjectedMesh]| region.rasterize(meshes, &self.surfaces.lighting);
        let image = rasterize(&rasterized);
        if vector.is_empty() {
            items.extend(region.image_item(image));
        } else if let Some(cells) = self.cells_over_image(&rasterized, region.bounds()) {
            items.extend(region.image_item(image).into_iter().chain(foreground(cells)));
        } else {
            memory.grow(4 * region.pixel_count())?;
            let combined = rasterize(&self.surfaces.meshes.iter().collect::<Vec<_>>());
            items.extend(region.image_item(residual_image(combined, &rasterize(&vector), &image)));
        }
        Ok(items)
    }

    fn meshes_where(&self, is_vector: bool) -> Vec<&ProjectedMesh> {
        let meshes = self.surfaces.meshes.iter().zip(&self.is_vector);
        meshes.filter_map(|(mesh, &flag)| (flag == is_vector).then_some(mesh)).collect()
    }

    /// The faces of the vector meshes. If `include_rasterized`, the other meshes are added as
    /// colourless occluders.
    fn faces(&self, include_rasterized: bool) -> Vec<BspFace> {
        let MeshGroup { meshes, lighting } = self.surfaces;
        let meshes = meshes.iter().zip(&self.is_vector).enumerate();
        let meshes = meshes.filter(|(_, (_, is_vector))| include_rasterized || **is_vector);
        let faces = meshes.flat_map(|(mesh_index, (mesh, is_vector))| {
            (0..mesh.mesh.triangles.len()).filter_map(move |triangle| {
                let color = is_vector.then(|| face::centroid_color(mesh, triangle, lighting));
                BspFace::new(mesh.corners(triangle), color, mesh_index)
            })
        });
        faces.filter(|face| face.color.is_none_or(|color| color.alpha > 0.0)).collect()
    }

    /// Partitions the image's area, with the rasterized meshes as occluders.
    ///
    /// Returns `None` if a rasterized mesh is translucent, since polygons could then lie between
    /// its layers, or if the partition would be too costly.
    fn cells_over_image(
        &self,
        rasterized: &[&ProjectedMesh],
        bounds: Rect,
    ) -> Option<Vec<BspCell>> {
        let is_opaque = rasterized.iter().all(|mesh| mesh.material.is_opaque());
        let can_partition =
            is_opaque && triangle_count(rasterized.iter().copied()) <= MAX_OCCLUDER_TRIANGLES;
        let region = bounds.expanded(ANTIALIAS_MARGIN).intersection(self.clip);
        can_partition.then(|| partition(&self.faces(true), region))?
    }
}

/// Repaints the polygons that lie in front of the image.
///
/// Opaque polygons beside the image are repainted too. Otherwise the image's outline would show as
/// a seam where they hide it.
fn foreground(cells: Vec<BspCell>) -> impl Iterator<Item = VectorItem<'static>> {
    let (opaque, mut translucent): (Vec<_>, Vec<_>) =
        cells.into_iter().partition(|cell| cell.appearance.color.alpha >= 1.0);
    translucent.retain(|cell| cell.appearance.tints_image);
    [translucent, opaque].into_iter().flat_map(|cells| mosaic::paint(&tiles(cells), None))
}

fn tiles(cells: Vec<BspCell>) -> Vec<MosaicTile> {
    let tile = |cell: BspCell| MosaicTile { corners: cell.corners, color: cell.appearance.color };
    cells.into_iter().map(tile).collect()
}
