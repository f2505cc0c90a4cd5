//! Measurements of rendered images. The y axis points up, as in a scene.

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

    /// The coverage of the pixel that contains `point`, assuming black paint on a white page.
    pub fn coverage(&self, point: DVec2) -> f64 {
        1.0 - self.rgb(point.x as i64, point.y as i64).map(f64::from).iter().sum::<f64>() / 765.0
    }

    /// The centre and the coverage of every pixel.
    pub fn coverages(&self) -> impl Iterator<Item = (DVec2, f64)> {
        let centers = self.coordinates().map(|(x, y)| DVec2::new(x as f64, y as f64) + 0.5);
        centers.map(|center| (center, self.coverage(center)))
    }

    /// The covered area, in square pixels.
    pub fn area(&self) -> f64 {
        self.coverages().map(|(_, coverage)| coverage).sum()
    }

    pub fn centroid(&self) -> DVec2 {
        self.coverages().map(|(center, coverage)| center * coverage).sum::<DVec2>() / self.area()
    }

    pub fn pixels(&self, predicate: impl Fn([u8; 3]) -> bool) -> BTreeSet<(i64, i64)> {
        self.coordinates().filter(|&(x, y)| predicate(self.rgb(x, y))).collect()
    }

    /// The minimum and maximum corners of the bounding box of the matching pixels.
    #[track_caller]
    pub fn extent_of(&self, predicate: impl Fn([u8; 3]) -> bool) -> [DVec2; 2] {
        let pixels = self.pixels(predicate);
        let corners = pixels.iter().map(|&(x, y)| DVec2::new(x as f64, y as f64));
        let min = corners.clone().reduce(DVec2::min).expect("something is drawn");
        [min, corners.fold(min, DVec2::max) + 1.0]
    }

    /// The bounding box of all pixels that are not white.
    #[track_caller]
    pub fn extent(&self) -> [DVec2; 2] {
        self.extent_of(|color| color != WHITE)
    }

    /// The largest difference in any channel of any pixel.
    #[track_caller]
    pub fn distance(&self, other: &Self) -> u8 {
        assert_eq!(self.0.dimensions(), other.0.dimensions());
        self.0.iter().zip(other.0.iter()).map(|(a, b)| a.abs_diff(*b)).max().unwrap()
    }

    /// Asserts that the image shows a black stroke along `path` and nothing else. Consecutive
    /// points must be less than a pixel apart.
    #[track_caller]
    pub fn assert_stroke(&self, path: impl IntoIterator<Item = DVec2>, width: f64) {
        let (columns, rows) = (i64::from(self.0.width()), i64::from(self.0.height()));
        let (mut distances, radius) = (vec![f64::MAX; (columns * rows) as usize], width as i64 + 2);
        for point in path {
            let near =
                |at: f64, end: i64| (at as i64 - radius).max(0)..(at as i64 + radius).min(end);
            for y in near(point.y, rows) {
                for x in near(point.x, columns) {
                    let distance = &mut distances[(y * columns + x) as usize];
                    *distance = distance.min(point.distance(DVec2::new(x as f64, y as f64) + 0.5));
                }
            }
        }
        // The margin is half a pixel's diagonal plus the flattening tolerance.
        let (inner, outer) = (width / 2.0 - 0.9, width / 2.0 + 0.9);
        assert!(distances.iter().any(|&distance| distance < inner), "the path misses the page");
        for ((center, coverage), distance) in self.coverages().zip(distances) {
            assert!(distance > inner || coverage > 0.95, "the stroke has a hole at {center}");
            assert!(distance < outer || coverage < 0.05, "there is stray paint at {center}");
        }
    }

    fn coordinates(&self) -> impl Iterator<Item = (i64, i64)> + use<> {
        let (width, height) = self.0.dimensions();
        (0..height.into()).flat_map(move |y| (0..width.into()).map(move |x| (x, y)))
    }
}
