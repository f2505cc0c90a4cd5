//! Detection of anti-aliased pixels, by the intensity slope test of Vysniauskas (2009).
//!
//! An anti-aliased pixel lies on a brightness slope: few of its neighbours are equally bright, some
//! are darker and some brighter, and the darkest or the brightest belongs to a flat area in both
//! images.

use super::pixels::{Image, Rgba16, composite_over, max_channel_delta};

/// A pixel with more equal neighbours than this is in a flat area. The image's border counts as one
/// equal neighbour.
const MAX_EQUAL_NEIGHBOURS: usize = 2;

/// Whether the pixel is anti-aliasing in either image.
pub fn is_antialiased(images: [&Image; 2], x: usize, y: usize) -> bool {
    let size = (images[0].width.min(images[1].width), images[0].height.min(images[1].height));
    let is_flat_in_both = |at: PixelPosition| images.iter().all(|image| at.is_flat(image));
    let mut slopes =
        images.iter().filter_map(|image| PixelPosition { x, y, size }.slope_ends(image));
    slopes.any(|ends| ends.into_iter().any(is_flat_in_both))
}

/// A position within the area that both images cover.
#[derive(Clone, Copy)]
struct PixelPosition {
    x: usize,
    y: usize,
    size: (usize, usize),
}

impl PixelPosition {
    /// The darkest and the brightest neighbour, if this pixel is on a slope between them.
    fn slope_ends(self, image: &Image) -> Option<[Self; 2]> {
        if self.has_identical_neighbours(image) {
            return None;
        }
        let centre = self.pixel(image);
        let mut equal = usize::from(self.is_on_border());
        let (mut darkest, mut brightest) = ((0.0, None), (0.0, None));
        for neighbour in self.neighbours() {
            let delta = luma_delta(centre, neighbour.pixel(image));
            equal += usize::from(delta == 0.0);
            if equal > MAX_EQUAL_NEIGHBOURS {
                return None;
            } else if delta < darkest.0 {
                darkest = (delta, Some(neighbour));
            } else if delta > brightest.0 {
                brightest = (delta, Some(neighbour));
            }
        }
        Some([darkest.1?, brightest.1?])
    }

    /// A fast, sufficient test for a flat area, which decides most pixels of a figure.
    #[inline]
    fn has_identical_neighbours(self, image: &Image) -> bool {
        !self.is_on_border()
            && image.count_identical_neighbours(self.x, self.y) > MAX_EQUAL_NEIGHBOURS
    }

    fn is_flat(self, image: &Image) -> bool {
        let centre = self.pixel(image);
        let equal = self.neighbours().filter(|at| max_channel_delta(centre, at.pixel(image)) == 0);
        self.has_identical_neighbours(image)
            || equal.count() + usize::from(self.is_on_border()) > MAX_EQUAL_NEIGHBOURS
    }

    /// The neighbours within the image, column by column. The order breaks ties in `slope_ends`.
    fn neighbours(self) -> impl Iterator<Item = Self> {
        [(-1, -1), (-1, 0), (-1, 1), (0, -1), (0, 1), (1, -1), (1, 0), (1, 1)]
            .into_iter()
            .filter_map(move |(dx, dy)| {
                let (x, y) = (self.x.wrapping_add_signed(dx), self.y.wrapping_add_signed(dy));
                (x < self.size.0 && y < self.size.1).then_some(Self { x, y, ..self })
            })
    }

    fn is_on_border(self) -> bool {
        self.x == 0 || self.y == 0 || self.x + 1 == self.size.0 || self.y + 1 == self.size.1
    }

    fn pixel(self, image: &Image) -> Rgba16 {
        image.pixel(self.x, self.y)
    }
}

/// The change in luma from `from` to `to`, composited over white, or over black if they look the
/// same over white.
fn luma_delta(from: Rgba16, to: Rgba16) -> f64 {
    if from == to {
        return 0.0;
    }
    let delta_over = |backdrop| {
        let (from, to) = (composite_over(from, backdrop), composite_over(to, backdrop));
        let [r, g, b] = [0, 1, 2].map(|channel| to[channel] - from[channel]);
        0.298_895_31 * r + 0.586_622_47 * g + 0.114_482_23 * b
    };
    Some(delta_over(1.0)).filter(|delta| delta.abs() > 1e-12).unwrap_or_else(|| delta_over(0.0))
}

#[cfg(test)]
mod tests {
    use image::{Rgba, RgbaImage};

    use super::*;

    fn columns(pixels: [[u8; 4]; 7]) -> Image {
        RgbaImage::from_fn(7, 7, |x, _| Rgba(pixels[x as usize])).into()
    }

    #[test]
    fn a_blended_edge_is_anti_aliasing_and_a_new_line_is_not() {
        let (black, grey, white) = ([0, 0, 0, 255], [99, 99, 99, 255], [255; 4]);
        let hard = columns([black, black, black, white, white, white, white]);
        let soft = columns([black, black, black, grey, white, white, white]);
        let lined = columns([black, black, black, white, white, grey, white]);
        assert!(is_antialiased([&hard, &soft], 3, 3) && is_antialiased([&soft, &hard], 3, 3));
        assert!(!is_antialiased([&hard, &lined], 5, 3));
    }

    #[test]
    fn an_edge_between_white_and_transparent_is_detected() {
        let edge = |alpha| columns([255, 255, 255, alpha, 0, 0, 0].map(|a| [255, 255, 255, a]));
        assert!(is_antialiased([&edge(0), &edge(100)], 3, 3));
    }
}
