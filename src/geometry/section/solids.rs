//! Finds the solids that the closed shells of a mesh bound, however they are wound.

use std::cell::OnceCell;
use std::sync::Arc;

use glam::DVec3;

use crate::base::Bounds;
use crate::geometry::bvh::{Bvh, Ray};
use crate::geometry::mesh::{Mesh, Shells, Sidedness};

/// How many points of a shell are tested to see whether it is inside another.
const PROBE_COUNT: usize = 64;

/// How far a cavity may reach beyond the bounds of its solid, as a fraction of their size. Out of
/// view, a curved wall is tessellated so coarsely that the cavity can cross it.
const CAVITY_MARGIN: f64 = 0.2;

/// A direction that no face is likely to be parallel to.
const PROBE_DIRECTION: DVec3 = DVec3::new(0.539_344, 0.314_159, 0.781_296);

/// A mesh whose closed shells all face away from their material.
pub struct Solids {
    pub mesh: Arc<Mesh>,
    /// The solid that each triangle bounds, if any. A cavity has the label of the solid around it.
    pub labels: Vec<Option<u32>>,
}

impl Solids {
    /// `is_surface_inside_out` is asked only if the mesh is too coarse to show that.
    pub fn find(mut mesh: Arc<Mesh>, is_surface_inside_out: &dyn Fn() -> bool) -> Self {
        let Shells { labels, mut is_reversed, is_closed } = mesh.find_shells();
        let mut shells = Vec::from_iter(is_closed.iter().map(|_| Shell::new(&mesh, &is_reversed)));
        for (triangle, &label) in labels.iter().enumerate() {
            // The inverted hull that outlines a cartoon is closed, but is not a solid.
            let is_hull = mesh.sidedness.get(triangle) == Some(&Sidedness::InsideOut);
            if is_closed[label as usize] && !is_hull {
                shells[label as usize].add(triangle);
            }
        }
        let owners = find_owners(&shells);
        // A solid's own shell should have a positive volume, and a cavity a negative one.
        let is_inside_out = |index: usize| match (owners[index], &shells[index]) {
            (_, shell) if shell.volume.abs() < shell.volume_error => is_surface_inside_out(),
            (owner, shell) => (shell.volume < 0.0) == (owner == Some(index as u32)),
        };
        let is_inside_out = Vec::from_iter((0..shells.len()).map(is_inside_out));
        for (is_reversed, &label) in is_reversed.iter_mut().zip(&labels) {
            let label = label as usize;
            *is_reversed = owners[label].is_some() && *is_reversed != is_inside_out[label];
        }
        if is_reversed.contains(&true) {
            Arc::make_mut(&mut mesh).turn_over(&is_reversed);
        }
        Self { mesh, labels: labels.iter().map(|&label| owners[label as usize]).collect() }
    }
}

/// Returns for each shell the outer shell of its solid: itself, unless it is a cavity.
fn find_owners(shells: &[Shell]) -> Vec<Option<u32>> {
    let mut order = Vec::from_iter((0..shells.len()).filter(|&it| !shells[it].bounds.is_empty()));
    order.sort_by(|&a, &b| shells[b].volume.abs().total_cmp(&shells[a].volume.abs()));
    let tree = Bvh::new(order.iter().map(|&index| shells[index].bounds), 1);
    let mut owners = vec![None; shells.len()];
    for (rank, &index) in order.iter().enumerate() {
        // A ray of no length visits the boxes that contain its origin.
        let mut larger = Vec::new();
        if let Some(ray) = Ray::new(shells[index].bounds.center(), PROBE_DIRECTION) {
            tree.nearest_hit::<()>(&ray, 0.0, |other, _| {
                larger.extend((other < rank).then_some(other));
                None
            });
        }
        larger.sort_unstable();
        let mut smallest_first = larger.iter().rev().map(|&rank| order[rank]);
        let parent = smallest_first.find(|&other| shells[other].encloses(&shells[index]));
        let solid = parent.filter(|&parent| owners[parent] == Some(parent as u32));
        owners[index] = Some(solid.unwrap_or(index) as u32);
    }
    owners
}

/// A closed shell.
struct Shell<'a> {
    mesh: &'a Mesh,
    is_reversed: &'a [bool],
    triangles: Vec<usize>,
    bounds: Bounds,
    /// Six times the signed volume.
    volume: f64,
    /// How far that may be from the curved surface's. A coarse, thin wall can even change its sign.
    volume_error: f64,
    tree: OnceCell<Bvh>,
}

impl<'a> Shell<'a> {
    fn new(mesh: &'a Mesh, is_reversed: &'a [bool]) -> Self {
        let (triangles, tree) = (Vec::new(), OnceCell::new());
        Self {
            mesh,
            is_reversed,
            triangles,
            bounds: Bounds::EMPTY,
            volume: 0.0,
            volume_error: 0.0,
            tree,
        }
    }

    fn add(&mut self, triangle: usize) {
        self.triangles.push(triangle);
        let [a, b, c] = self.mesh.corners(triangle);
        self.bounds = self.bounds.including(a).including(b).including(c);
        self.volume += self.normal(triangle).dot(a - self.mesh.corners(self.triangles[0])[0]);
        if let Some(&deviation) = self.mesh.deviation.get(triangle) {
            self.volume_error += 3.0 * self.normal(triangle).length() * f64::from(deviation);
        }
    }

    /// Returns a triangle's normal by the winding of the shell. Its length is twice the area.
    fn normal(&self, triangle: usize) -> DVec3 {
        let [a, b, c] = self.mesh.corners(triangle);
        (b - a).cross(c - a) * if self.is_reversed[triangle] { -1.0 } else { 1.0 }
    }

    /// Whether `inner` is nested in this shell, as a cavity is in a solid or an island in a cavity.
    ///
    /// A shell that winds the opposite way says so itself. One that winds the same way is more
    /// often another part of the model, so it must be wholly inside, and of the same colour.
    fn encloses(&self, inner: &Self) -> bool {
        let is_within = |margin: f64| {
            inner.bounds.intersection(self.bounds.expanded(margin * self.bounds.size()))
                == inner.bounds
        };
        let probes = inner.triangles.iter().step_by(inner.triangles.len().div_ceil(PROBE_COUNT));
        let mut probes = probes.map(|&it| self.mesh.corners(it).into_iter().sum::<DVec3>() / 3.0);
        if (self.volume < 0.0) != (inner.volume < 0.0) {
            return is_within(CAVITY_MARGIN) && probes.any(|probe| self.contains(probe));
        }
        let color = |shell: &Self| self.mesh.colors.get(shell.triangles[0]).map(|it| it[0]);
        is_within(0.0) && color(self) == color(inner) && probes.all(|probe| self.contains(probe))
    }

    /// A point is inside if a ray from it first meets the inner side of a face.
    fn contains(&self, point: DVec3) -> bool {
        let corners = |index: usize| self.mesh.corners(self.triangles[index]);
        let bounds = (0..self.triangles.len()).map(|index| Bounds::from_iter(corners(index)));
        let tree = self.tree.get_or_init(|| Bvh::new(bounds, 4));
        let hit = Ray::new(point, PROBE_DIRECTION).and_then(|ray| {
            tree.nearest_hit(&ray, f64::INFINITY, |index, _| {
                Some((ray.intersect_triangle(corners(index))?.0, self.triangles[index]))
            })
        });
        hit.is_some_and(|(_, it)| self.normal(it).dot(PROBE_DIRECTION) * self.volume > 0.0)
    }
}
