use super::clip::PixelCoord;

/// Removes repeated pixels and doubled corners from a chain of neighbouring pixels.
///
/// Lines joined end to end leave an L of three pixels where one diagonal step would do. The chain
/// stays 8-connected, and an open one keeps both ends. One that ends where it starts is closed and
/// stays so, though it may then start a pixel later. `pixel` tells where a link of the chain is.
pub fn thin_chain<T: Copy>(
    chain: impl IntoIterator<Item = T>,
    pixel: impl Fn(T) -> PixelCoord,
) -> Vec<T> {
    let is_redundant_corner = |links: [T; 3]| {
        let [before, corner, after] = links.map(&pixel);
        (after - before).abs() == PixelCoord::ONE && corner.manhattan_distance(before) == 1
    };
    let mut kept: Vec<T> = Vec::new();
    for link in chain {
        match kept[..] {
            [.., last] if pixel(last) == pixel(link) => {}
            [.., before, ref mut corner] if is_redundant_corner([before, *corner, link]) => {
                *corner = link
            }
            _ => kept.push(link),
        }
    }
    if let [first, second, .., before, ref mut last] = kept[..]
        && pixel(first) == pixel(*last)
        && is_redundant_corner([before, first, second])
    {
        *last = second;
        kept.remove(0);
    }
    kept
}
