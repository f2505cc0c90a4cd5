//! Joins loose segments into whole polylines.

use glam::DVec3;

use super::buckets::Buckets;

/// The cosine of the sharpest turn that a chain takes where it has a choice: 30 degrees.
const MIN_CONTINUATION_COSINE: f64 = 0.866;

/// Where more segments meet, as at a pole, every chain ends.
const MAX_JUNCTION_DEGREE: usize = 8;

/// A polyline on a surface, in the object's coordinates.
#[derive(Clone, Debug, PartialEq)]
pub struct EdgeChain {
    /// At least two. A closed chain does not repeat its first.
    pub points: Vec<DVec3>,
    pub is_closed: bool,
    /// Whether the surface turns away from the eye here, so that it is seen edge on.
    pub is_silhouette: bool,
}

impl EdgeChain {
    /// The ends of each segment, the closing one included.
    pub fn segments(&self) -> impl Iterator<Item = [DVec3; 2]> {
        let count = self.points.len();
        let starts = 0..count - usize::from(!self.is_closed);
        starts.map(move |k| [self.points[k], self.points[(k + 1) % count]])
    }

    /// The start and the middle of each segment, by which another line can tell that it is the same.
    pub fn match_points(&self) -> impl Iterator<Item = DVec3> {
        self.segments().flat_map(|[a, b]| [a, a.midpoint(b)])
    }
}

/// Makes chains of `links` between `points`. At a junction the straightest pairs carry on.
pub fn join_segments(points: &[DVec3], links: &[[u32; 2]], is_silhouette: bool) -> Vec<EdgeChain> {
    // An end is 2 * link + 0 or 1, so `end ^ 1` is the other end of the same link.
    let nodes = links.as_flattened();
    let partners = partners(points, nodes);
    let mut is_used = vec![false; links.len()];
    let mut chains = Vec::new();
    let free_ends = (0..nodes.len()).filter(|&end| partners[end].is_none());
    for first in free_ends.chain((0..nodes.len()).step_by(2)) {
        if is_used[first / 2] {
            continue;
        }
        let mut path = vec![points[nodes[first] as usize]];
        let mut next = Some(first);
        while let Some(end) = next.filter(|end| !is_used[end / 2]) {
            is_used[end / 2] = true;
            path.push(points[nodes[end ^ 1] as usize]);
            next = partners[end ^ 1].map(|end| end as usize);
        }
        path.dedup();
        let is_closed = path.len() > 3 && path.first() == path.last();
        path.truncate(path.len() - usize::from(is_closed));
        if path.len() > 1 {
            chains.push(EdgeChain { points: path, is_closed, is_silhouette });
        }
    }
    chains
}

/// For each end of a link, the end of another by which the chain goes on.
fn partners(points: &[DVec3], nodes: &[u32]) -> Vec<Option<u32>> {
    let ends = Buckets::new(points.len(), nodes.iter().copied());
    let direction = |end: u32| {
        let [from, to] = [end, end ^ 1].map(|end| points[nodes[end as usize] as usize]);
        (to - from).normalize_or_zero()
    };
    let mut partners = vec![None; nodes.len()];
    let (mut pairs, mut directions) = (Vec::new(), Vec::new());
    for node in 0..points.len() {
        match ends.get(node) {
            &[a, b] => pairs.push((1.0, a, b)),
            ends if ends.len() <= MAX_JUNCTION_DEGREE => {
                for &end in ends {
                    let out = direction(end);
                    pairs.extend(directions.iter().map(|&(a, back)| (-out.dot(back), a, end)));
                    directions.push((end, out));
                }
                directions.clear();
                pairs.retain(|pair| pair.0 > MIN_CONTINUATION_COSINE);
                pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
            }
            _ => {}
        }
        for (_, a, b) in pairs.drain(..) {
            if partners[a as usize].is_none() && partners[b as usize].is_none() {
                (partners[a as usize], partners[b as usize]) = (Some(b), Some(a));
            }
        }
    }
    partners
}
