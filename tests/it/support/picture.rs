//! Measuring pictures, with y upward as in a scene.

use std::collections::BTreeSet;

use glam::DVec2;
use kampyle::RgbaImage;

pub const WHITE: [u8; 3] = [255; 3];
pub const BLACK: [u8; 3] = [0; 3];
pub const RED: [u8; 3] = [255, 0, 0];
pub const BLUE: [u8; 3] = [0, 0, 255];

pub struct Picture(pub RgbaImage);

impl Picture {
    pub fn rgb(&self, x: i64, y: i64) -> [u8; 3] {
        let [red, green, blue, _] = self.0.get_pixel(x as u32, self.0.height() - 1 - y as u32).0;
        [red, green, blue]
    }

    /// How much black covers the pixel, on a white page, that holds `point`.
    pub fn ink(&self, point: DVec2) -> f64 {
        1.0 - self.rgb(point.x as i64, point.y as i64).map(f64::from).iter().sum::<f64>() / 765.0
    }

    /// The centre of each pixel, and its ink.
    pub fn inks(&self) -> impl Iterator<Item = (DVec2, f64)> {
        let centres = self.places().map(|(x, y)| DVec2::new(x as f64, y as f64) + 0.5);
        centres.map(|centre| (centre, self.ink(centre)))
    }

    pub fn area(&self) -> f64 {
        self.inks().map(|(_, ink)| ink).sum()
    }

    pub fn centroid(&self) -> DVec2 {
        self.inks().map(|(centre, ink)| centre * ink).sum::<DVec2>() / self.area()
    }

    pub fn pixels(&self, is_wanted: impl Fn([u8; 3]) -> bool) -> BTreeSet<(i64, i64)> {
        self.places().filter(|&(x, y)| is_wanted(self.rgb(x, y))).collect()
    }

    /// The corners of the box round the pixels that are wanted.
    #[track_caller]
    pub fn extent_of(&self, is_wanted: impl Fn([u8; 3]) -> bool) -> [DVec2; 2] {
        let pixels = self.pixels(is_wanted);
        let corners = pixels.iter().map(|&(x, y)| DVec2::new(x as f64, y as f64));
        let min = corners.clone().reduce(DVec2::min).expect("something is drawn");
        [min, corners.fold(min, DVec2::max) + 1.0]
    }

    #[track_caller]
    pub fn extent(&self) -> [DVec2; 2] {
        self.extent_of(|color| color != WHITE)
    }

    /// The largest difference in a channel.
    #[track_caller]
    pub fn distance(&self, other: &Self) -> u8 {
        assert_eq!(self.0.dimensions(), other.0.dimensions());
        self.0.iter().zip(other.0.iter()).map(|(a, b)| a.abs_diff(*b)).max().unwrap()
    }

    /// Asserts that the ink is a black stroke along points that are a fraction of a pixel apart.
    #[track_caller]
    pub fn assert_stroke(&self, path: impl IntoIterator<Item = DVec2>, width: f64) {
        let (columns, rows) = (i64::from(self.0.width()), i64::from(self.0.height()));
        let (mut gaps, reach) = (vec![f64::MAX; (columns * rows) as usize], width as i64 + 2);
        for point in path {
            let near = |at: f64, end: i64| (at as i64 - reach).max(0)..(at as i64 + reach).min(end);
            for y in near(point.y, rows) {
                for x in near(point.x, columns) {
                    let gap = &mut gaps[(y * columns + x) as usize];
                    *gap = gap.min(point.distance(DVec2::new(x as f64, y as f64) + 0.5));
                }
            }
        }
        // Half a pixel's diagonal, and the tolerance of flattening.
        let (inner, outer) = (width / 2.0 - 0.9, width / 2.0 + 0.9);
        assert!(gaps.iter().any(|&gap| gap < inner), "the path misses the page");
        for ((centre, ink), gap) in self.inks().zip(gaps) {
            assert!(gap > inner || ink > 0.95, "the stroke has a hole at {centre}");
            assert!(gap < outer || ink < 0.05, "there is stray ink at {centre}");
        }
    }

    fn places(&self) -> impl Iterator<Item = (i64, i64)> + use<> {
        let (width, height) = self.0.dimensions();
        (0..height.into()).flat_map(move |y| (0..width.into()).map(move |x| (x, y)))
    }
}
