//! The colours that some programs store in the two attribute bytes of a binary STL facet.
//!
//! All use five bits a channel, but they disagree on the order and on the meaning of the top bit:
//!
//! | Writer | Header | Lowest bits | Top bit set |
//! |---|---|---|---|
//! | Materialise Magics | `COLOR=` and the part's colour | Red | Use the part's colour |
//! | MeshLab, by default | [`MESHLAB_HEADER`] | Red | Always |
//! | VisCAM, SolidView, and MeshLab on request | Anything | Blue | The colour is valid |

use crate::base::color::Color;
use crate::import::model::content::Rgb;

/// MeshLab imitates the header of Magics, always with this grey, and with no alpha after it.
const MESHLAB_HEADER: &[u8] = b"COLOR=\x7f\x7f\x7f MATERIAL=";

/// Words in a header that name a writer of VisCAM's colours. VCG is the library behind MeshLab.
const VISCAM_WRITERS: [&str; 3] = ["vcg", "viscam", "solidview"];

const TOP_BIT: u16 = 1 << 15;

/// Returns the colours at the corners of `count` facets, or nothing if the file has none.
///
/// `attributes` has a word for each facet, but may omit trailing zeros.
pub fn facet_colors(header: &[u8], mut attributes: Vec<u16>, count: usize) -> Vec<[Rgb; 3]> {
    let part_color = part_color(header);
    // Zeros are unset bytes, and all ones are the white that MeshLab gives an uncoloured mesh.
    let is_uniformly = |word| attributes.len() == count && attributes.iter().all(|&it| it == word);
    if attributes.iter().all(|&word| word == 0) || is_uniformly(u16::MAX) {
        return part_color.map_or_else(Vec::new, |color| vec![[color; 3]; count]);
    }
    attributes.resize(count, 0);
    if part_color.is_none() && !has_viscam_colors(header, &attributes) {
        return Vec::new();
    }
    let is_meshlab = header.starts_with(MESHLAB_HEADER);
    let color = |word: u16| match (part_color, word & TOP_BIT != 0) {
        (Some(color), true) if !is_meshlab => color,
        (Some(_), _) => channels(word, [0, 5, 10]),
        (None, true) => channels(word, [10, 5, 0]),
        (None, false) => Color::DEFAULT_SOLID.to_bytes(),
    };
    attributes.into_iter().map(|word| [color(word); 3]).collect()
}

fn part_color(header: &[u8]) -> Option<Rgb> {
    header.windows(9).find_map(|window| window.strip_prefix(b"COLOR=")?.try_into().ok())
}

/// Other writers leave padding or stray memory in these bytes. Padding is the same in every facet,
/// and stray memory does not keep to the top bit.
fn has_viscam_colors(header: &[u8], attributes: &[u16]) -> bool {
    let header = String::from_utf8_lossy(header).to_ascii_lowercase();
    let is_announced = VISCAM_WRITERS.iter().any(|writer| header.contains(writer));
    attributes.iter().all(|&word| word == 0 || word & TOP_BIT != 0)
        && (is_announced || attributes.iter().any(|&word| word != attributes[0]))
}

fn channels(word: u16, shifts: [u16; 3]) -> Rgb {
    shifts.map(|shift| ((word >> shift & 31) * 255 / 31) as u8)
}
