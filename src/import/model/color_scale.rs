//! Infers whether colours are written out of 1, 255 or 65,535, which OBJ, MTL and PLY files do not
//! say.
//!
//! The brightest channel cannot decide alone: lamps and baked lighting exceed full scale, and one
//! such colour would turn all the others nearly black.

use glam::Vec3;

/// A channel up to this multiple of full scale fits that scale, as slightly over-bright.
const OVER_BRIGHT: f32 = 2.0;

/// If no channel reaches this multiple of full scale, the whole model would be black on the next
/// larger scale.
const MIN_VISIBLE: f32 = 8.0;

/// Returns the channel value that means full intensity: the smallest scale that at least half of
/// the colours fit. Black fits any scale, so it does not count. Nor do colours that are not finite.
pub fn full_scale(colors: &[Vec3]) -> f32 {
    let colors = || colors.iter().filter(|color| color.is_finite() && color.max_element() > 0.0);
    let peaks = || colors().map(|color| color.max_element());
    let brightest = peaks().fold(0.0, f32::max);
    // Integers that reach the upper half of a scale are on it, however many of them are dark.
    let is_reached = |full: &f32| {
        (full / 2.0..=*full).contains(&brightest) && colors().all(|color| is_whole(*color))
    };
    let fits = |full: &f32| {
        brightest < MIN_VISIBLE * full
            || 2 * peaks().filter(|&peak| peak <= OVER_BRIGHT * full).count() >= peaks().count()
    };
    let reached = [255.0, 65_535.0].into_iter().find(is_reached);
    reached.or_else(|| [1.0, 255.0].into_iter().find(fits)).unwrap_or(65_535.0)
}

/// Scales the diffuse colours of one MTL file to between 0 and 1.
///
/// The format calls for fractions, so a colour that looks like one is always read as one. The others
/// are either bytes, or lamps that are clamped.
pub fn scale_diffuse_colors(colors: &mut [Vec3]) {
    let is_fraction = |color: &Vec3| {
        color.max_element() <= 1.0 || color.max_element() <= OVER_BRIGHT && !is_whole(*color)
    };
    let is_grey = |color: &Vec3| color.min_element() == color.max_element();
    let (fractions, bright): (Vec<_>, Vec<_>) =
        colors.iter().copied().filter(|&color| color != Vec3::ZERO).partition(is_fraction);
    // A file of bytes often keeps an exporter's grey default material, but no coloured fraction.
    let is_like_bytes =
        |color: &Vec3| color.max_element() >= if is_grey(color) { 128.0 } else { 32.0 };
    let has_bytes = full_scale(&bright) == 255.0
        && (fractions.is_empty()
            || fractions.iter().all(is_grey) && bright.iter().any(is_like_bytes));
    for color in colors {
        let full = if has_bytes && !is_fraction(color) { 255.0 } else { 1.0 };
        *color = (*color / full).min(Vec3::ONE);
    }
}

fn is_whole(color: Vec3) -> bool {
    color == color.trunc()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn greys(levels: &[f32]) -> Vec<Vec3> {
        levels.iter().copied().map(Vec3::splat).collect()
    }

    #[test]
    fn a_few_bright_colours_do_not_change_the_scale() {
        for (levels, full) in [
            (&[][..], 1.0),
            (&[3.0], 1.0),
            (&[1.0, 100.0], 1.0),
            (&[0.5, 0.2, 255.0], 1.0),
            (&[0.5, 1e6, f32::NAN], 1.0),
            (&[0.0, 0.0, 0.0, 20.0], 255.0),
            (&[1.0, 1.0, 2.0, 200.0], 255.0),
            (&[0.5, 60.5, 90.0], 255.0),
            (&[40.0, 200.0, 9000.0], 255.0),
            (&[100.0, 300.0, 65_535.0], 65_535.0),
            (&[100.0, 3000.0, 9000.0], 65_535.0),
        ] {
            assert_eq!(full_scale(&greys(levels)), full, "{levels:?}");
        }
    }

    #[test]
    fn diffuse_colours_are_fractions_unless_they_look_like_bytes() {
        for (written, scaled) in [
            (&[0.2, 10.0, 50.0][..], &[0.2, 1.0, 1.0][..]),
            (&[1000.0, 5000.0], &[1.0, 1.0]),
            (&[51.0, 102.0], &[0.2, 0.4]),
            (&[0.8, 51.0, 204.0], &[0.8, 0.2, 0.8]),
        ] {
            let mut colors = greys(written);
            scale_diffuse_colors(&mut colors);
            assert_eq!(colors, greys(scaled), "{written:?}");
        }
    }

    #[test]
    fn a_coloured_fraction_shows_that_bright_colours_are_lamps() {
        for lamps in [&[10.0, 20.0][..], &[200.0]] {
            let mut colors = [vec![Vec3::X], greys(lamps)].concat();
            scale_diffuse_colors(&mut colors);
            assert_eq!(colors, [vec![Vec3::X], vec![Vec3::ONE; lamps.len()]].concat());
        }
        let mut colors = [Vec3::splat(0.8), Vec3::new(102.0, 51.0, 0.0)];
        scale_diffuse_colors(&mut colors);
        assert_eq!(colors, [Vec3::splat(0.8), Vec3::new(0.4, 0.2, 0.0)]);
    }
}
