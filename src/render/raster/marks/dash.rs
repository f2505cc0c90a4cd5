//! Finds the intervals along a line that a dash pattern draws.

use std::ops::Range;

/// A dash pattern, as the interval that each dash occupies within one period.
#[derive(Default)]
pub struct DashIntervals {
    dashes: Vec<Range<f64>>,
    period: f64,
}

impl DashIntervals {
    /// Replaces the pattern. `lengths` alternates between dashes and gaps.
    pub fn set(&mut self, lengths: &[f64]) {
        self.dashes.clear();
        self.period = 0.0;
        for &[dash, gap] in lengths.as_chunks().0 {
            let end = self.period + dash;
            self.dashes.push(self.period..end);
            self.period = (end + gap).min(f64::MAX);
        }
    }

    /// Returns the dashes that overlap `offset..offset + length` along the line, measured from
    /// `offset`. A zero-length dash is included at the start of that range, but not at its end.
    ///
    /// The cost is proportional to `length`, however large `offset` is.
    pub fn dashes(&self, offset: f64, length: f64) -> impl Iterator<Item = Range<f64>> {
        let offset = offset % self.period;
        let is_past = |dash: &Range<f64>| dash.start < offset && dash.end <= offset;
        let first = self.dashes.partition_point(is_past);
        let periods = ((offset + length) / self.period) as usize + 1;
        (first..periods * self.dashes.len())
            .map(move |index| {
                let dash = &self.dashes[index % self.dashes.len()];
                let shift = (index / self.dashes.len()) as f64 * self.period - offset;
                dash.start + shift..dash.end + shift
            })
            .take_while(move |dash| dash.start < length)
    }
}
