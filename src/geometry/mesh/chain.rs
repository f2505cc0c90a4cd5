//! Joins unordered segments into polylines, so that dashes and joins run along a whole edge.

use glam::DVec3;

use super::buckets::Buckets;

/// The cosine of the sharpest turn, 30 degrees, that a chain takes at a junction of three or more
/// segments.
const MIN_CONTINUATION_COSINE: f64 = 0.866;

/// Every chain ends at a junction of more segments than this, such as a pole.
const MAX_JUNCTION_DEGREE: usize = 8;

/// A polyline on a surface, in object coordinates.
#[derive(Clone, Debug, PartialEq)]
pub struct EdgeChain {
    /// At least two points. A closed chain does not repeat its first point.
    pub points: Vec<DVec3>,
    pub is_closed: bool,
    /// Whether the chain divides front-facing from back-facing parts of the surface.
    pub is_silhouette: bool,
}

impl EdgeChain {
    /// Returns the ends of each segment, including the one that closes the chain.
    pub fn segments(&self) -> impl Iterator<Item = [DVec3; 2]> {
        let count = self.points.len();
        let starts = 0..count - usize::from(!self.is_closed);
        starts.map(move |k| [self.points[k], self.points[(k + 1) % count]])
    }

    /// Returns the start and midpoint of each segment. An isoline that passes through one of these
    /// is taken to be the same line, and is not drawn again.
    pub(in crate::geometry) fn match_points(&self) -> impl Iterator<Item = DVec3> {
        self.segments().flat_map(|[a, b]| [a, a.midpoint(b)])
    }
}

/// Joins `links`, which are pairs of indices of `points`, into chains.
///
/// At a junction, the segments that are most nearly in line are joined first.
pub fn join_segments(points: &[DVec3], links: &[[u32; 2]], is_silhouette: bool) -> Vec<EdgeChain> {
    // The ends of link k are numbered 2k and 2k + 1, so `end ^ 1` is the opposite end.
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

/// For each end of a link, finds the end of the link that continues the chain, if any.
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
