use glam::DVec2;

/// Closed polygons that together bound an area. All their points share one buffer.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PolygonSet {
    points: Vec<DVec2>,
    /// For each polygon, the index just past its last point.
    ends: Vec<usize>,
}

impl PolygonSet {
    /// Adds a point to the current polygon.
    pub fn push(&mut self, point: DVec2) {
        self.points.push(point);
    }

    /// Ends the current polygon, unless it has no points.
    pub fn close(&mut self) {
        if self.points.len() > self.ends.last().copied().unwrap_or(0) {
            self.ends.push(self.points.len());
        }
    }

    /// Adds a whole polygon.
    pub fn add(&mut self, polygon: impl IntoIterator<Item = DVec2>) {
        self.points.extend(polygon);
        self.close();
    }

    pub fn points(&self) -> &[DVec2] {
        &self.points
    }

    /// Returns the polygon at `index`.
    pub fn polygon(&self, index: usize) -> &[DVec2] {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.points[start..self.ends[index]]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[DVec2]> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.points[start..end])
    }
}
