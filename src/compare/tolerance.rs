//! The differences that a comparison accepts: by default none, since renders are reproducible.

use std::ops::Range;
use std::str::FromStr;

use crate::base::error::{Diagnostic, abbreviate};

/// How far two images may differ and still match.
///
/// A pixel counts as different only if none of the fields accepts it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Tolerance {
    /// Accepts a pixel whose channels each change by at most this much, out of 255.
    pub tolerance: u8,
    /// Accepts a pixel whose colour changes by at most this HyAB distance in OKLab. The distance
    /// from black to white is 1.
    pub perceptual: Option<f64>,
    /// Accepts a pixel that looks like anti-aliasing in either image.
    pub ignore_aa: bool,
    /// Areas that are not compared.
    pub ignore: Vec<Region>,
    /// How many pixels may be different.
    pub max_pixels: MaxPixels,
}

impl Tolerance {
    /// The ignored parts of row `y`, which is `width` pixels long.
    pub(super) fn ignored_columns(
        &self,
        y: usize,
        width: usize,
    ) -> impl Iterator<Item = Range<usize>> {
        let span = |start: u32, length| start as usize..start.saturating_add(length) as usize;
        let regions = self.ignore.iter().filter(move |r| span(r.y, r.height).contains(&y));
        regions
            .map(move |r| span(r.x, r.width))
            .map(move |xs| xs.start.min(width)..xs.end.min(width))
    }

    /// Takes the looser value of each field. `pixels` is the image's area, which is needed to
    /// compare a count with a percentage.
    pub(crate) fn union(&self, other: &Self, pixels: u64) -> Self {
        Self {
            tolerance: self.tolerance.max(other.tolerance),
            perceptual: self.perceptual.into_iter().chain(other.perceptual).reduce(f64::max),
            ignore_aa: self.ignore_aa || other.ignore_aa,
            ignore: [&self.ignore[..], &other.ignore].concat(),
            max_pixels: std::cmp::max_by_key(self.max_pixels, other.max_pixels, |m| {
                m.to_count(pixels)
            }),
        }
    }
}

/// A number of pixels. Parses from `10` or `0.5%`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum MaxPixels {
    /// A fixed number, whatever the image's size.
    Count(u64),
    /// A percentage of the image's area, from 0 to 100, rounded down to whole pixels.
    Percent(f64),
}

impl MaxPixels {
    pub(super) fn to_count(self, pixels: u64) -> u64 {
        match self {
            Self::Count(count) => count,
            // Without the 1e-6, rounding error would make 0.57% of 10,000 come out as 56.
            Self::Percent(percent) => (percent * pixels as f64 / 100.0 + 1e-6) as u64,
        }
    }
}

impl Default for MaxPixels {
    fn default() -> Self {
        Self::Count(0)
    }
}

impl FromStr for MaxPixels {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let parsed = match text.trim().strip_suffix('%') {
            Some(number) => {
                number.trim().parse().ok().filter(|p| (0.0..=100.0).contains(p)).map(Self::Percent)
            }
            None => text.trim().parse().ok().map(Self::Count),
        };
        parsed.ok_or_else(|| {
            Diagnostic::error(format!("`{}` is not a number of pixels", abbreviate(text)))
                .with_help(
                    "give a whole number such as 10, or a percentage up to 100% such as 0.5%",
                )
        })
    }
}

/// A rectangle of pixels, measured from the image's top left. Parses from `X,Y,W,H`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region {
    /// The leftmost column.
    pub x: u32,
    /// The top row.
    pub y: u32,
    /// The number of columns.
    pub width: u32,
    /// The number of rows.
    pub height: u32,
}

impl FromStr for Region {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let numbers: Option<Vec<u32>> = text.split(',').map(|n| n.trim().parse().ok()).collect();
        match numbers.as_deref() {
            Some(&[x, y, width @ 1..=u32::MAX, height @ 1..=u32::MAX]) => {
                Ok(Self { x, y, width, height })
            }
            _ => Err(Diagnostic::error(format!("`{}` is not a region", abbreviate(text)))
                .with_help("give X,Y,W,H in whole pixels from the top left, such as 0,0,200,30")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parses_counts_percentages_and_regions() {
        let of = |text: &str| text.parse::<MaxPixels>().ok().map(|max| max.to_count(10_000));
        assert_eq!(["12", "0.57%", "0.019%", "100%"].map(of), [12, 57, 1, 10_000].map(Some));
        assert_eq!(["-1", "1.5", "101%", "nan%", "%", ""].map(of), [None; 6]);
        assert_eq!("1, 2,3,4".parse(), Ok(Region { x: 1, y: 2, width: 3, height: 4 }));
        for text in ["1,2,3", "1,2,3,4,5", "1,2,0,4", "-1,2,3,4"] {
            assert!(text.parse::<Region>().is_err(), "{text}");
        }
    }

    #[test]
    fn the_looser_of_each_field_wins() {
        let a = Tolerance { tolerance: 3, max_pixels: MaxPixels::Count(5), ..Tolerance::default() };
        let max_pixels = MaxPixels::Percent(1.0);
        let b = Tolerance { perceptual: Some(0.1), max_pixels, ..Tolerance::default() };
        assert_eq!(a.union(&b, 1000), Tolerance { tolerance: 3, ..b.clone() });
        assert_eq!(a.union(&b, 100), Tolerance { perceptual: Some(0.1), ..a });
    }
}
