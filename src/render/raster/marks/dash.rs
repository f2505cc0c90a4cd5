//! Where along a line a dash pattern draws.

use std::ops::Range;

/// Where each dash starts and ends within a period.
#[derive(Default)]
pub struct DashIntervals {
    dashes: Vec<Range<f64>>,
    period: f64,
}

impl DashIntervals {
    /// Takes lengths that are drawn and skipped in turn.
    pub fn set(&mut self, lengths: &[f64]) {
        self.dashes.clear();
        self.period = 0.0;
        for &[dash, gap] in lengths.as_chunks().0 {
            let end = self.period + dash;
            self.dashes.push(self.period..end);
            self.period = (end + gap).min(f64::MAX);
        }
    }

    /// The dashes that meet a stretch of `length` from `phase` on, with distances from its start.
    /// A dash of no length belongs to the stretch that starts there.
    ///
    /// The work follows the length of the stretch, however far along the line it is.
    pub fn dashes(&self, phase: f64, length: f64) -> impl Iterator<Item = Range<f64>> {
        let phase = phase % self.period;
        let is_past = |dash: &Range<f64>| dash.start < phase && dash.end <= phase;
        let first = self.dashes.partition_point(is_past);
        let periods = ((phase + length) / self.period) as usize + 1;
        (first..periods * self.dashes.len())
            .map(move |index| {
                let dash = &self.dashes[index % self.dashes.len()];
                let shift = (index / self.dashes.len()) as f64 * self.period - phase;
                dash.start + shift..dash.end + shift
            })
            .take_while(move |dash| dash.start < length)
    }
}
