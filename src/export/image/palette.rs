//! Colour quantization for GIF palettes.
//!
//! This is a variance-based variant of median cut (Heckbert, 1982). All colours start in one
//! cluster, and the cluster with the largest squared error is split at its mean until the palette
//! is full. There is no dithering, because its pattern would flicker from frame to frame.

use glam::{DVec3, IVec3};

/// A colour and the number of pixels that have it.
pub type ColorCount = ([u8; 3], u32);

/// Chooses a palette of at most `size` colours, reordering `histogram` in the process.
///
/// The palette is exact if the histogram has no more than `size` colours.
pub fn quantize(histogram: &mut [ColorCount], size: usize) -> Vec<[u8; 3]> {
    let mut clusters =
        Vec::from_iter((!histogram.is_empty()).then(|| ColorCluster::new(histogram)));
    while clusters.len() < size {
        let error = |index: &usize| clusters[*index].error.element_sum();
        let splittable = (0..clusters.len()).filter(|&index| clusters[index].histogram.len() > 1);
        let Some(worst) = splittable.max_by(|a, b| error(a).total_cmp(&error(b))) else { break };
        let halves = clusters.swap_remove(worst).split();
        clusters.extend(halves);
    }
    clusters.iter().map(ColorCluster::color).collect()
}

/// Returns the index of the palette entry nearest to `color`, by Euclidean distance in RGB.
pub fn nearest_index(palette: &[[u8; 3]], color: [u8; 3]) -> u8 {
    let point = |color: [u8; 3]| IVec3::from(color.map(i32::from));
    let distance = |&index: &usize| point(palette[index]).distance_squared(point(color));
    (0..palette.len()).min_by_key(distance).unwrap_or(0) as u8
}

/// The colours that one palette entry represents.
struct ColorCluster<'a> {
    histogram: &'a mut [ColorCount],
    pixel_count: f64,
    mean: DVec3,
    /// The sum over all pixels of the squared deviation from `mean`, per channel.
    error: DVec3,
}

impl<'a> ColorCluster<'a> {
    fn new(histogram: &'a mut [ColorCount]) -> Self {
        let weighted =
            histogram.iter().map(|&(c, n)| (DVec3::from(c.map(f64::from)), f64::from(n)));
        let pixel_count: f64 = weighted.clone().map(|(_, count)| count).sum();
        let mean =
            weighted.clone().map(|(color, count)| color * count).sum::<DVec3>() / pixel_count;
        let error = weighted.map(|(color, count)| (color - mean) * (color - mean) * count).sum();
        Self { histogram, pixel_count, mean, error }
    }

    /// Splits the cluster at the mean of the channel with the largest error.
    fn split(self) -> [Self; 2] {
        let channel = self.error.max_position();
        self.histogram.sort_by_key(|(color, _)| color[channel]);
        let is_low = |(color, _): &ColorCount| f64::from(color[channel]) < self.mean[channel];
        let (low, high) = self.histogram.split_at_mut(self.histogram.partition_point(is_low));
        [Self::new(low), Self::new(high)]
    }

    /// The cluster's palette entry: its mean, unless one colour has more than half of the pixels.
    /// Keeping that colour leaves a background exact.
    fn color(&self) -> [u8; 3] {
        match self.histogram.iter().find(|(_, count)| 2.0 * f64::from(*count) > self.pixel_count) {
            Some(&(color, _)) => color,
            None => self.mean.round().to_array().map(|channel| channel as u8),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ramp_is_quantized_evenly_and_a_dominant_colour_is_exact() {
        let mut greys: Vec<ColorCount> = (0..=255).map(|grey| ([grey; 3], 1)).collect();
        greys[255].1 = 40;
        let palette = quantize(&mut greys, 32);
        assert_eq!(palette.len(), 32);
        assert!(palette.contains(&[255; 3]));
        for grey in 0..=255 {
            assert!(
                palette[usize::from(nearest_index(&palette, [grey; 3]))][0].abs_diff(grey) <= 8
            );
        }
    }
}
