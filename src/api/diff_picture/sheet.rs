//! The layout of the picture: three equal columns, each with a title and a legend, and one or two
//! rows of views.

use glam::{DVec2, DVec3, dvec2};

use super::objects::{Paint, edges, painted};
use super::view::View;
use crate::compare::{Changes, Viewpoint};
use crate::geometry::distance::{Simplex, SimplexSet};
use crate::language::syntax::Table;

/// The size of a panel in pixels, and the bands above and below its view.
const CELL: DVec2 = dvec2(520.0, 480.0);
const BAND: f64 = 36.0;
const GUTTER: f64 = 8.0;

/// The space around the models, which leaves room for a ring.
const MARGIN: f64 = 20.0;
const MIN_RING_SIZE: f64 = 26.0;

/// Orange and blue stay distinct in every common form of colour blindness.
const REMOVED: Paint = Paint { name: "removed surface", faces: "#ff8214", lines: "#ff8214" };
const ADDED: Paint = Paint { name: "added surface", faces: "#1e78f0", lines: "#1e78f0" };
const UNCHANGED: Paint = Paint { name: "unchanged", faces: "#d4d4d4", lines: "#909090" };
const CHANGED: [Paint; 2] = [REMOVED, ADDED];

/// The opacity of unchanged faces that must not hide a change, and of their edges.
const GHOST_OPACITY: f64 = 0.16;
const GHOST_EDGE_OPACITY: f64 = 0.45;

/// The opacity of changed faces where both models are shown, since one may enclose the other.
const OVERLAY_OPACITY: f64 = 0.8;

/// A column's title, and the models that it shows: 0 is the old one and 1 the new.
const COLUMNS: [(&str, &[usize]); 3] = [("Old", &[0]), ("New", &[1]), ("Difference", &[0, 1])];

pub struct Sheet<'a> {
    changes: &'a Changes<'a>,
    viewpoint: &'a Viewpoint,
    distance: String,
    /// The whole of the models, and then perhaps a detail.
    rows: Vec<View>,
}

impl<'a> Sheet<'a> {
    pub fn new(changes: &'a Changes<'a>, viewpoint: &'a Viewpoint, distance: String) -> Self {
        let (rotation, size) = (viewpoint.rotation, CELL - 2.0 * dvec2(GUTTER, BAND));
        let simplices = changes.sets.iter().flat_map(SimplexSet::simplices);
        let whole =
            View::fitted(simplices.flat_map(Simplex::corners).copied(), rotation, size, MARGIN);
        let detail = changes.detail.map(|cube| {
            let mut view = View::fitted([cube.center()].into_iter(), rotation, size, 0.0);
            view.scale = (size.y / cube.size().y / whole.scale).round().max(2.0) * whole.scale;
            view
        });
        let rows = [whole].into_iter().chain(detail).collect();
        Self { changes, viewpoint, distance, rows }
    }

    pub fn to_table(&self) -> Table {
        let size = CELL * dvec2(COLUMNS.len() as f64, self.rows.len() as f64);
        let canvas = Table::new().set("size", size.to_array()).set("columns", COLUMNS.len());
        let cells = (0..self.rows.len()).flat_map(|row| [0, 1, 2].map(|column| (row, column)));
        let panels = Vec::from_iter(cells.map(|(row, column)| self.panel(row, column)));
        Table::new()
            .set("title", "The difference between two models")
            .set("canvas", canvas)
            .set("light", lights())
            .set("panel", panels)
    }

    fn panel(&self, row: usize, column: usize) -> Table {
        let (view, (name, sides)) = (&self.rows[row], COLUMNS[column]);
        let corner = CELL * dvec2(column as f64, (self.rows.len() - 1 - row) as f64);
        let title = match (row, sides) {
            (0, [_]) => format!("{name}{}", self.direction()),
            (0, _) => format!("{name}: up to {} apart", self.distance),
            _ => format!("{name}, detail ×{:.0}", view.scale / self.rows[0].scale),
        };
        let mut objects = self.models(view, sides);
        objects.push(text(title, corner + dvec2(CELL.x / 2.0, CELL.y - BAND / 2.0), "center"));
        if row == 0 {
            objects.extend(self.rings(view));
            objects.extend(legend(sides, corner + dvec2(CELL.x / 2.0, BAND / 2.0)));
        }
        let rectangle =
            |min: DVec2, max: DVec2| Table::new().set("x", [min.x, max.x]).set("y", [min.y, max.y]);
        let inset = dvec2(GUTTER, BAND) / CELL;
        let camera = Table::new()
            .set("window", rectangle(-view.size / 2.0, view.size / 2.0))
            .set("viewport", rectangle(inset, 1.0 - inset));
        Table::new().set("camera", camera).set("object", objects)
    }

    /// The words that warn of an unusual view.
    fn direction(&self) -> &'static str {
        match (self.viewpoint.is_from_behind, self.viewpoint.is_from_below) {
            (false, false) => "",
            (true, false) => ", from behind",
            (false, true) => ", from below",
            (true, true) => ", from behind and below",
        }
    }

    fn models(&self, view: &View, sides: &[usize]) -> Vec<Table> {
        let Changes { sets, parts, .. } = self.changes;
        let is_overlay = sides.len() > 1;
        let (opacity, edge_opacity) = match is_overlay || self.viewpoint.is_hidden {
            true => (GHOST_OPACITY, GHOST_EDGE_OPACITY),
            false => (1.0, 1.0),
        };
        let changed_opacity = if is_overlay { OVERLAY_OPACITY } else { 1.0 };
        // The unchanged surface is the same in both.
        let mut objects = painted(&parts[sides[0]].near, view, UNCHANGED, opacity);
        for &side in sides {
            objects.extend(painted(&parts[side].far, view, CHANGED[side], changed_opacity));
        }
        let edge_opacity = edge_opacity / sides.len() as f64;
        objects
            .extend(sides.iter().filter_map(|&it| edges(sets[it].simplices(), view, edge_opacity)));
        objects
    }

    fn rings(&self, view: &View) -> impl Iterator<Item = Table> {
        self.changes.small.iter().map(|change| {
            let ring = Table::object("points").set("points", [view.apply(change.center())]);
            let ring = ring.set("size", MIN_RING_SIZE + change.size().length() * view.scale);
            ring.set("fill", "none").set("stroke", "black").set("width", 1.2).set("hidden", "show")
        })
    }
}

/// Softer than the default lights, in whose shade orange would be brown.
fn lights() -> [Table; 2] {
    let light = |intensity: f64| Table::new().set("intensity", intensity);
    [light(0.5), light(0.5).set("direction", [-0.3, 0.5, 0.8])]
}

/// A row of swatches with their names, around `center`.
fn legend(sides: &[usize], center: DVec2) -> Vec<Table> {
    const ENTRY_WIDTH: f64 = 148.0;
    let paints = Vec::from_iter(sides.iter().map(|&side| CHANGED[side]).chain([UNCHANGED]));
    let left = center - DVec2::X * ENTRY_WIDTH * paints.len() as f64 / 2.0;
    let entry = |(index, Paint { name, faces, .. }): (usize, Paint)| {
        let at = left + DVec2::X * (ENTRY_WIDTH * index as f64 + 12.0);
        let swatch = Table::object("points").set("points", [on_page(at)]).set("space", "pixel");
        let swatch = swatch.set("marker", "square").set("size", 13).set("fill", faces);
        [swatch, text(name.into(), at + DVec2::X * 12.0, "left").set("size", 13)]
    };
    paints.into_iter().enumerate().flat_map(entry).collect()
}

fn text(text: String, at: DVec2, anchor: &str) -> Table {
    let label = Table::object("text").set("text", text).set("anchor", anchor);
    label.set("at", on_page(at)).set("space", "pixel")
}

fn on_page(at: DVec2) -> DVec3 {
    at.extend(0.0)
}
