//! Thins a chain of pixels to a line that is one pixel wide.

use super::clip::PixelCoord;

/// Removes repeated pixels and redundant corners from a chain of adjacent pixels.
///
/// Lines joined end to end can leave an L of three pixels where one diagonal step would do. The
/// result is still 8-connected, and an open chain keeps both its ends. A chain that ends where it
/// starts stays closed, but may start one pixel later. `pixel` gives the position of an element.
pub fn thin_chain<T: Copy>(
    chain: impl IntoIterator<Item = T>,
    pixel: impl Fn(T) -> PixelCoord,
) -> Vec<T> {
    let is_redundant_corner = |elements: [T; 3]| {
        let [before, corner, after] = elements.map(&pixel);
        (after - before).abs() == PixelCoord::ONE && corner.manhattan_distance(before) == 1
    };
    let mut kept: Vec<T> = Vec::new();
    for element in chain {
        match kept[..] {
            [.., last] if pixel(last) == pixel(element) => {}
            [.., before, ref mut corner] if is_redundant_corner([before, *corner, element]) => {
                *corner = element
            }
            _ => kept.push(element),
        }
    }
    // In a closed chain, the starting pixel may itself be a redundant corner.
    if let [first, second, .., before, ref mut last] = kept[..]
        && pixel(first) == pixel(*last)
        && is_redundant_corner([before, first, second])
    {
        *last = second;
        kept.remove(0);
    }
    kept
}
