//! The difference image: the expected image in pale grey, with the changes in colour.
//!
//! A single red pixel is easy to miss, so the area around each change is also tinted and outlined.
//! This highlight is made of square cells that grow with the image, so it stays visible when the
//! image is scaled down.

use std::io::{self, Write};
use std::ops::Range;

use super::classify::{ClassifiedRow, PixelClass};
use super::pixels::Image;
use super::tolerance::Tolerance;
use crate::export::image::{Compression, PngFormat, stream_png};

type Rgba8 = [u8; 4];

const DIFFERENT: Rgba8 = [230, 0, 30, 255];
const TOLERATED: Rgba8 = [255, 190, 0, 255];
const OUTLINE: Rgba8 = [140, 60, 220, 255];
const IN_ONE_IMAGE: Rgba8 = [255, 130, 140, 255];
/// Tints are subtracted from the grey background.
const HIGHLIGHT_TINT: Rgba8 = [10, 24, 0, 0];
const IGNORED_TINT: Rgba8 = [50, 20, 0, 0];

const CELLS_ACROSS: usize = 120;
const MIN_CELL_SIZE: usize = 6;

pub struct DiffImage<'a> {
    images: [&'a Image; 2],
    rows: &'a [ClassifiedRow],
    tolerance: &'a Tolerance,
    width: usize,
    height: usize,
    cell_size: usize,
    /// For each cell, by row and then column, whether it or an adjacent cell has a different pixel.
    highlighted_cells: Vec<Vec<bool>>,
}

impl<'a> DiffImage<'a> {
    pub fn new(
        images: [&'a Image; 2],
        rows: &'a [ClassifiedRow],
        tolerance: &'a Tolerance,
    ) -> Self {
        let [a, b] = images;
        let (width, height) = (a.width.max(b.width), a.height.max(b.height));
        let cell_size = (width.max(height) / CELLS_ACROSS).max(MIN_CELL_SIZE);
        let mut highlighted_cells =
            vec![vec![false; width.div_ceil(cell_size)]; height.div_ceil(cell_size)];
        for (y, row) in rows.iter().enumerate() {
            let cells = row.classes.chunks(cell_size).enumerate();
            for (column, _) in cells.filter(|(_, classes)| classes.contains(&PixelClass::Different))
            {
                for cells in with_neighbours(&mut highlighted_cells, y / cell_size) {
                    with_neighbours(cells, column).fill(true);
                }
            }
        }
        Self { images, rows, tolerance, width, height, cell_size, highlighted_cells }
    }

    pub fn write_png(&self, out: impl Write) -> io::Result<()> {
        let (width, height, compression) =
            (self.width as u32, self.height as u32, Compression::Fast);
        let format = PngFormat { width, height, dpi: 96.0, is_opaque: true, compression };
        let paint = |rows: Range<u32>, bytes: &mut [u8]| {
            let lines = bytes.as_chunks_mut().0.chunks_exact_mut(self.width);
            rows.zip(lines).for_each(|(y, line)| self.paint_row(y as usize, line));
        };
        stream_png(out, format, || paint).map(drop)
    }

    fn paint_row(&self, y: usize, line: &mut [Rgba8]) {
        let [a, b] = self.images.map(|image| if y < image.height { image.width } else { 0 });
        line[a.min(b)..a.max(b)].fill(IN_ONE_IMAGE);
        line[a.max(b)..].fill([255; 4]);
        let Some(row) = self.rows.get(y) else { return };
        let line = &mut line[..a.min(b)];

        for (color, &pixel) in line.iter_mut().zip(self.images[0].row_rgba8(y).as_chunks().0) {
            *color = faded(pixel);
        }
        for columns in self.tolerance.ignored_columns(y, line.len()) {
            tint(&mut line[columns], IGNORED_TINT);
        }
        self.paint_highlight(y, line);
        for (color, class) in line.iter_mut().zip(&row.classes) {
            match class {
                PixelClass::Same => {}
                PixelClass::Tolerated => *color = TOLERATED,
                PixelClass::Different => *color = DIFFERENT,
            }
        }
    }

    fn paint_highlight(&self, y: usize, line: &mut [Rgba8]) {
        let outline_width = self.cell_size.div_ceil(8);
        // Cells beyond the image count as highlighted, so that no outline runs along its border.
        let is_outside = |x: usize, y: usize| {
            let row = self.highlighted_cells.get(y / self.cell_size);
            row.and_then(|row| row.get(x / self.cell_size)) == Some(&false)
        };
        for (column, span) in line.chunks_mut(self.cell_size).enumerate() {
            let x = column * self.cell_size;
            if is_outside(x, y) {
                continue;
            }
            tint(span, HIGHLIGHT_TINT);
            if is_outside(x, y.wrapping_sub(outline_width)) || is_outside(x, y + outline_width) {
                span.fill(OUTLINE);
            }
            if is_outside(x.wrapping_sub(1), y) {
                span.iter_mut().take(outline_width).for_each(|color| *color = OUTLINE);
            }
            if is_outside(x + self.cell_size, y) {
                span.iter_mut().rev().take(outline_width).for_each(|color| *color = OUTLINE);
            }
        }
    }
}

/// The item at index `at` and the items on either side of it.
fn with_neighbours<T>(items: &mut [T], at: usize) -> &mut [T] {
    let end = items.len().min(at + 2);
    &mut items[at.saturating_sub(1)..end]
}

/// Maps a pixel to one of sixteen pale greys, which are enough to recognise the figure and compress
/// well.
fn faded(pixel: Rgba8) -> Rgba8 {
    let inverted = !u32::from_le_bytes(pixel);
    let darkness = ((inverted & 255) + 2 * (inverted >> 8 & 255) + (inverted >> 16 & 255)) >> 2;
    let shade = (darkness * (256 - (inverted >> 24))) >> 12;
    (!(shade * 0x05_0505)).to_le_bytes()
}

fn tint(span: &mut [Rgba8], tint: Rgba8) {
    for color in span {
        *color = std::array::from_fn(|channel| color[channel].saturating_sub(tint[channel]));
    }
}

#[cfg(test)]
mod tests {
    use image::{Rgba, RgbaImage};

    use super::super::classify::classify_rows;
    use super::*;

    fn picture(a: RgbaImage, b: RgbaImage, tolerance: &Tolerance) -> RgbaImage {
        let (images, mut bytes) = ([&a.into(), &b.into()], Vec::new());
        DiffImage::new(images, &classify_rows(images, tolerance), tolerance)
            .write_png(&mut bytes)
            .unwrap();
        image::load_from_memory(&bytes).unwrap().into_rgba8()
    }

    #[test]
    fn a_different_pixel_is_outlined_and_a_tolerated_one_is_not() {
        let white = RgbaImage::from_pixel(100, 80, Rgba([255; 4]));
        let mut changed = white.clone();
        changed.put_pixel(32, 20, Rgba([0, 0, 0, 255]));
        changed.put_pixel(80, 60, Rgba([254; 4]));
        let picture = picture(white, changed, &Tolerance { tolerance: 1, ..Tolerance::default() });
        let count = |color| picture.pixels().filter(|pixel| pixel.0 == color).count();
        assert_eq!((picture[(32, 20)].0, picture[(80, 60)].0), (DIFFERENT, TOLERATED));
        assert_eq!((count(DIFFERENT), count(OUTLINE)), (1, 18 * 18 - 16 * 16));
    }

    #[test]
    fn different_sizes_show_what_only_one_image_has() {
        let picture = picture(RgbaImage::new(9, 4), RgbaImage::new(5, 7), &Tolerance::default());
        assert_eq!(picture.dimensions(), (9, 7));
        let corners = [(0, 0), (8, 0), (0, 6), (8, 6)].map(|at| picture[at].0);
        assert_eq!(corners, [[255; 4], IN_ONE_IMAGE, IN_ONE_IMAGE, [255; 4]]);
    }
}
