//! Decides which sheets are polygons and which are an image, and puts the two together.

use glam::Vec3Swizzles;

use super::face::{self, Face};
use super::partition::{Cell, partition};
use super::picture::{Frame, remainder};
use crate::color::Color;
use crate::drawing::{Paint, Sheet, Surfaces};
use crate::geometry::Rect;
use crate::vector::item::Item;
use crate::vector::mosaic::{self, Tile};
use crate::vector::outline::{self, Vertex};

/// Shaded sheets with more triangles than this are smaller as an image, and quicker to show.
const MOST_FACETS: usize = 12_000;

/// An image of more triangles than this takes too long to trace for the polygons before it.
const MOST_TRACED: usize = 400_000;

/// `backdrop` is the opaque colour beneath the surfaces, if nothing else is there.
pub fn lower(
    surfaces: &Surfaces,
    clip: Rect,
    dpi: f64,
    backdrop: Option<Color>,
) -> Vec<Item<'static>> {
    let Surfaces { sheets, lighting } = surfaces;
    if let Some(color) = only_color(sheets) {
        return silhouette(sheets, color, backdrop);
    }
    let plain: Vec<bool> = sheets.iter().map(is_plain).collect();
    let is_faceted = |sheet: &Sheet| {
        !is_plain(sheet) && count([sheet]) <= MOST_FACETS && face::is_faceted(sheet, lighting)
    };
    let faceted: Vec<bool> = sheets.iter().map(is_faceted).collect();
    let facets = count(sheets.iter().zip(&faceted).filter_map(|(sheet, is)| is.then_some(sheet)));
    let both = plain.iter().zip(&faceted).map(|(plain, faceted)| plain | faceted).collect();

    // The fewer polygons there are, the less they can be tangled.
    let choices = (1..=MOST_FACETS).contains(&facets).then_some(both).into_iter();
    let mut choices = choices.chain([plain, vec![false; sheets.len()]]);
    let items =
        choices.find_map(|is_vector| Split { surfaces, is_vector, clip }.lower(dpi, backdrop));
    items.expect("an image alone always succeeds")
}

/// Whether a sheet is to be polygons however many triangles it has.
fn is_plain(sheet: &Sheet) -> bool {
    sheet.material.is_flat_fill || unlit_color(sheet).is_some()
}

fn unlit_color(Sheet { material, .. }: &Sheet) -> Option<Color> {
    match material.paint {
        Paint::Solid(color) if !material.lit => Some(Color { alpha: material.opacity, ..color }),
        _ => None,
    }
}

/// The one opaque colour of all the sheets, as in a line drawing.
fn only_color(sheets: &[Sheet]) -> Option<Color> {
    let color = unlit_color(sheets.first()?).filter(|color| color.alpha >= 1.0)?;
    sheets.iter().all(|sheet| unlit_color(sheet) == Some(color)).then_some(color)
}

fn count<'a>(sheets: impl IntoIterator<Item = &'a Sheet>) -> usize {
    sheets.into_iter().map(|sheet| sheet.mesh.triangles.len()).sum()
}

/// The area that sheets of one colour cover, for which depth does not matter.
fn silhouette(sheets: &[Sheet], color: Color, backdrop: Option<Color>) -> Vec<Item<'static>> {
    if backdrop.map(Color::to_bytes) == Some(color.to_bytes()) {
        return Vec::new();
    }
    let mut edges = Vec::new();
    for sheet in sheets {
        for triangle in 0..sheet.mesh.triangles.len() {
            let corners = face::counter_clockwise(sheet.corners(triangle));
            edges.extend(outline::edges(&corners.map(|corner| Vertex::new(corner.xy()))));
        }
    }
    vec![Item::fill(mosaic::area(&outline::loops(edges)), color)]
}

/// Sheets, of which some are to be polygons and the others an image.
struct Split<'a> {
    surfaces: &'a Surfaces,
    is_vector: Vec<bool>,
    clip: Rect,
}

impl Split<'_> {
    /// Nothing if the polygons are too tangled.
    ///
    /// They are painted whole, as if there were no image. So whatever hides them leaves no seam.
    fn lower(&self, dpi: f64, backdrop: Option<Color>) -> Option<Vec<Item<'static>>> {
        let cells = partition(&self.faces(false), self.clip)?;
        let mut items = mosaic::paint(&tiles(cells), backdrop);
        let [vector, shaded] = [true, false].map(|kind| self.sheets(kind));
        let Some(frame) = Frame::around(&shaded, self.clip, dpi) else { return Some(items) };
        let draw = |sheets: &[&Sheet]| frame.draw(sheets, &self.surfaces.lighting);
        let picture = draw(&shaded);
        if vector.is_empty() {
            items.extend(frame.place(picture));
        } else if let Some(cells) = self.trace(&shaded, frame.bounds().expanded(2.0)) {
            items.extend(frame.place(picture).into_iter().chain(foreground(cells)));
        } else {
            let whole = draw(&self.surfaces.sheets.iter().collect::<Vec<_>>());
            items.extend(frame.place(remainder(whole, &draw(&vector), &picture)));
        }
        Some(items)
    }

    fn sheets(&self, is_vector: bool) -> Vec<&Sheet> {
        let sheets = self.surfaces.sheets.iter().zip(&self.is_vector);
        sheets.filter_map(|(sheet, &kind)| (kind == is_vector).then_some(sheet)).collect()
    }

    fn faces(&self, with_image: bool) -> Vec<Face> {
        let Surfaces { sheets, lighting } = self.surfaces;
        let sheets = sheets.iter().zip(&self.is_vector).enumerate();
        let sheets = sheets.filter(|(_, (_, is_vector))| with_image || **is_vector);
        let faces = sheets.flat_map(|(rank, (sheet, is_vector))| {
            (0..sheet.mesh.triangles.len()).filter_map(move |triangle| {
                let color = is_vector.then(|| face::color_of(sheet, triangle, lighting));
                Face::new(sheet.corners(triangle), color, rank)
            })
        });
        faces.filter(|face| face.color.is_none_or(|color| color.alpha > 0.0)).collect()
    }

    /// What the polygons do to the image. Nothing if some may be between its layers.
    fn trace(&self, shaded: &[&Sheet], bounds: Rect) -> Option<Vec<Cell>> {
        let is_opaque = shaded.iter().all(|sheet| sheet.material.is_opaque());
        let is_traceable = is_opaque && count(shaded.iter().copied()) <= MOST_TRACED;
        is_traceable.then(|| partition(&self.faces(true), bounds.intersection(self.clip)))?
    }
}

/// The polygons that are before the image, to be painted again.
///
/// Opaque ones beside it are too, or its outline would show as a seam where it is hidden.
fn foreground(cells: Vec<Cell>) -> impl Iterator<Item = Item<'static>> {
    let (hiding, mut tinting): (Vec<_>, Vec<_>) =
        cells.into_iter().partition(|cell| cell.look.color.alpha >= 1.0);
    tinting.retain(|cell| cell.look.tints_image);
    [tinting, hiding].into_iter().flat_map(|cells| mosaic::paint(&tiles(cells), None))
}

fn tiles(cells: Vec<Cell>) -> Vec<Tile> {
    cells.into_iter().map(|Cell { corners, look }| Tile { corners, color: look.color }).collect()
}
