//! Decides which sheets are polygons and which are an image, and puts the two together.

use glam::Vec3Swizzles;

use super::bsp::{BspCell, partition};
use super::face::{self, BspFace};
use super::raster_fallback::{FallbackRegion, residual_image};
use crate::base::Rect;
use crate::base::color::Color;
use crate::export::vector::boundary::{self, SnappedPoint};
use crate::export::vector::item::VectorItem;
use crate::export::vector::mosaic::{self, MosaicTile};
use crate::render::display_list::{MeshGroup, ProjectedMesh, SurfacePaint};

/// Shaded sheets with more triangles than this are smaller as an image, and quicker to show.
const MAX_FLAT_SHADED_TRIANGLES: usize = 12_000;

/// An image of more triangles than this takes too long to trace for the polygons before it.
const MAX_OCCLUDER_TRIANGLES: usize = 400_000;

/// `backdrop` is the opaque colour beneath the surfaces, if nothing else is there.
pub fn lower(
    surfaces: &MeshGroup,
    clip: Rect,
    dpi: f64,
    backdrop: Option<Color>,
) -> Vec<VectorItem<'static>> {
    let MeshGroup { meshes, lighting } = surfaces;
    if let Some(color) = uniform_color(meshes) {
        return silhouette(meshes, color, backdrop);
    }
    let always_vector: Vec<bool> = meshes.iter().map(is_always_vector).collect();
    let is_flat_shaded = |mesh: &ProjectedMesh| {
        !is_always_vector(mesh)
            && triangle_count([mesh]) <= MAX_FLAT_SHADED_TRIANGLES
            && face::is_flat_shaded(mesh, lighting)
    };
    let flat_shaded: Vec<bool> = meshes.iter().map(is_flat_shaded).collect();
    let flat_shaded_count =
        triangle_count(meshes.iter().zip(&flat_shaded).filter_map(|(mesh, is)| is.then_some(mesh)));
    let both = always_vector
        .iter()
        .zip(&flat_shaded)
        .map(|(always_vector, flat_shaded)| always_vector | flat_shaded)
        .collect();

    // The fewer polygons there are, the less they can be tangled.
    let choices =
        (1..=MAX_FLAT_SHADED_TRIANGLES).contains(&flat_shaded_count).then_some(both).into_iter();
    let mut choices = choices.chain([always_vector, vec![false; meshes.len()]]);
    let items = choices
        .find_map(|is_vector| VectorRasterSplit { surfaces, is_vector, clip }.lower(dpi, backdrop));
    items.expect("an image alone always succeeds")
}

/// Whether a sheet is to be polygons however many triangles it has.
fn is_always_vector(mesh: &ProjectedMesh) -> bool {
    mesh.material.is_flat_fill || unlit_color(mesh).is_some()
}

fn unlit_color(ProjectedMesh { material, .. }: &ProjectedMesh) -> Option<Color> {
    match material.paint {
        SurfacePaint::Solid(color) if !material.lit => {
            Some(Color { alpha: material.opacity, ..color })
        }
        _ => None,
    }
}

/// The one opaque colour of all the sheets, as in a line drawing.
fn uniform_color(meshes: &[ProjectedMesh]) -> Option<Color> {
    let color = unlit_color(meshes.first()?).filter(|color| color.alpha >= 1.0)?;
    meshes.iter().all(|mesh| unlit_color(mesh) == Some(color)).then_some(color)
}

fn triangle_count<'a>(meshes: impl IntoIterator<Item = &'a ProjectedMesh>) -> usize {
    meshes.into_iter().map(|mesh| mesh.mesh.triangles.len()).sum()
}

/// The area that sheets of one colour cover, for which depth does not matter.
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
    vec![VectorItem::fill(mosaic::path_from_loops(&boundary::boundary_loops(edges)), color)]
}

/// Sheets, of which some are to be polygons and the others an image.
struct VectorRasterSplit<'a> {
    surfaces: &'a MeshGroup,
    is_vector: Vec<bool>,
    clip: Rect,
}

impl VectorRasterSplit<'_> {
    /// Nothing if the polygons are too tangled.
    ///
    /// They are painted whole, as if there were no image. So whatever hides them leaves no seam.
    fn lower(&self, dpi: f64, backdrop: Option<Color>) -> Option<Vec<VectorItem<'static>>> {
        let cells = partition(&self.faces(false), self.clip)?;
        let mut items = mosaic::paint(&tiles(cells), backdrop);
        let [vector, shaded] = [true, false].map(|kind| self.meshes_where(kind));
        let Some(region) = FallbackRegion::around(&shaded, self.clip, dpi) else {
            return Some(items);
        };
        let draw = |meshes: &[&ProjectedMesh]| region.rasterize(meshes, &self.surfaces.lighting);
        let image = draw(&shaded);
        if vector.is_empty() {
            items.extend(region.image_item(image));
        } else if let Some(cells) = self.cells_over_image(&shaded, region.bounds().expanded(2.0)) {
            items.extend(region.image_item(image).into_iter().chain(foreground(cells)));
        } else {
            let whole = draw(&self.surfaces.meshes.iter().collect::<Vec<_>>());
            items.extend(region.image_item(residual_image(whole, &draw(&vector), &image)));
        }
        Some(items)
    }

    fn meshes_where(&self, is_vector: bool) -> Vec<&ProjectedMesh> {
        let meshes = self.surfaces.meshes.iter().zip(&self.is_vector);
        meshes.filter_map(|(mesh, &kind)| (kind == is_vector).then_some(mesh)).collect()
    }

    fn faces(&self, with_image: bool) -> Vec<BspFace> {
        let MeshGroup { meshes, lighting } = self.surfaces;
        let meshes = meshes.iter().zip(&self.is_vector).enumerate();
        let meshes = meshes.filter(|(_, (_, is_vector))| with_image || **is_vector);
        let faces = meshes.flat_map(|(mesh_index, (mesh, is_vector))| {
            (0..mesh.mesh.triangles.len()).filter_map(move |triangle| {
                let color = is_vector.then(|| face::centroid_color(mesh, triangle, lighting));
                BspFace::new(mesh.corners(triangle), color, mesh_index)
            })
        });
        faces.filter(|face| face.color.is_none_or(|color| color.alpha > 0.0)).collect()
    }

    /// What the polygons do to the image. Nothing if some may be between its layers.
    fn cells_over_image(&self, shaded: &[&ProjectedMesh], bounds: Rect) -> Option<Vec<BspCell>> {
        let is_opaque = shaded.iter().all(|mesh| mesh.material.is_opaque());
        let can_partition =
            is_opaque && triangle_count(shaded.iter().copied()) <= MAX_OCCLUDER_TRIANGLES;
        can_partition.then(|| partition(&self.faces(true), bounds.intersection(self.clip)))?
    }
}

/// The polygons that are before the image, to be painted again.
///
/// Opaque ones beside it are too, or its outline would show as a seam where it is hidden.
fn foreground(cells: Vec<BspCell>) -> impl Iterator<Item = VectorItem<'static>> {
    let (opaque, mut translucent): (Vec<_>, Vec<_>) =
        cells.into_iter().partition(|cell| cell.appearance.color.alpha >= 1.0);
    translucent.retain(|cell| cell.appearance.tints_image);
    [translucent, opaque].into_iter().flat_map(|cells| mosaic::paint(&tiles(cells), None))
}

fn tiles(cells: Vec<BspCell>) -> Vec<MosaicTile> {
    cells
        .into_iter()
        .map(|BspCell { corners, appearance: look }| MosaicTile { corners, color: look.color })
        .collect()
}
