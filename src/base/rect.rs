use glam::DVec2;

/// An axis-aligned rectangle. Collect points to get the smallest one that contains them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub min: DVec2,
    pub max: DVec2,
}

impl Rect {
    /// The rectangle that contains nothing: the identity of [`Self::union`].
    pub const EMPTY: Self = Self { min: DVec2::INFINITY, max: DVec2::NEG_INFINITY };

    pub const fn new(min: DVec2, max: DVec2) -> Self {
        Self { min, max }
    }

    pub const fn from_ranges([left, right]: [f64; 2], [bottom, top]: [f64; 2]) -> Self {
        Self::new(DVec2::new(left, bottom), DVec2::new(right, top))
    }

    pub fn is_empty(self) -> bool {
        self.min.cmpgt(self.max).any()
    }

    /// Whether it is more than a line or a point.
    pub fn has_area(self) -> bool {
        self.min.cmplt(self.max).all()
    }

    pub fn including(self, point: DVec2) -> Self {
        Self::new(self.min.min(point), self.max.max(point))
    }

    pub fn union(self, other: Self) -> Self {
        Self::new(self.min.min(other.min), self.max.max(other.max))
    }

    pub fn intersection(self, other: Self) -> Self {
        Self::new(self.min.max(other.min), self.max.min(other.max))
    }

    pub fn overlaps(self, other: Self) -> bool {
        !self.intersection(other).is_empty()
    }

    pub fn contains(self, point: DVec2) -> bool {
        self.min.cmple(point).all() && point.cmple(self.max).all()
    }

    pub fn expanded(self, margin: f64) -> Self {
        Self::new(self.min - margin, self.max + margin)
    }

    pub fn translated(self, offset: DVec2) -> Self {
        Self::new(self.min + offset, self.max + offset)
    }

    pub fn center(self) -> DVec2 {
        self.min.midpoint(self.max)
    }

    pub fn size(self) -> DVec2 {
        self.max - self.min
    }

    /// Returns the corners, anticlockwise from `min`.
    pub fn corners(self) -> [DVec2; 4] {
        [self.min, self.min.with_x(self.max.x), self.max, self.min.with_y(self.max.y)]
    }
}

impl FromIterator<DVec2> for Rect {
    fn from_iter<I: IntoIterator<Item = DVec2>>(points: I) -> Self {
        points.into_iter().fold(Self::EMPTY, Self::including)
    }
}
