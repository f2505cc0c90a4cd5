//! PNG's row filters, which store each byte as its difference from a prediction.
//!
//! Predictions come from the unfiltered rows, so no byte waits for another and the loops become
//! vector instructions.

/// The discriminant is the byte that starts a filtered row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Filter {
    None = 0,
    Sub = 1,
    Up = 2,
    Paeth = 4,
}

/// Filters RGBA rows, keeping `CHANNELS` of the four. `above` is the row before the first.
pub fn filter_rows<const CHANNELS: usize>(filter: Filter, above: &[u8], rows: &[u8]) -> Vec<u8> {
    let length = above.len() / 4 * CHANNELS;
    let mut filtered = vec![0; rows.len() / above.len() * (1 + length)];
    // A pixel of zeros stands to the left of each row.
    let (mut upper, mut lower) = (vec![0; CHANNELS + length], vec![0; CHANNELS + length]);
    pack::<CHANNELS>(above, &mut upper[CHANNELS..]);
    let mut previous = above;
    for (row, line) in rows.chunks_exact(above.len()).zip(filtered.chunks_exact_mut(1 + length)) {
        if filter != Filter::None && row == previous {
            line[0] = Filter::Up as u8;
            continue;
        }
        pack::<CHANNELS>(row, &mut lower[CHANNELS..]);
        line[0] = filter as u8;
        let line = &mut line[1..];
        match filter {
            Filter::None => subtract(&upper, &lower, line, |_, _, _| 0),
            Filter::Sub => subtract(&upper, &lower, line, |left, _, _| left),
            Filter::Up => subtract(&upper, &lower, line, |_, up, _| up),
            Filter::Paeth => subtract(&upper, &lower, line, paeth),
        }
        std::mem::swap(&mut upper, &mut lower);
        previous = row;
    }
    filtered
}

fn pack<const CHANNELS: usize>(rgba: &[u8], packed: &mut [u8]) {
    for (to, from) in packed.as_chunks_mut::<CHANNELS>().0.iter_mut().zip(rgba.as_chunks::<4>().0) {
        to.copy_from_slice(&from[..CHANNELS]);
    }
}

/// `predict` is given the bytes to the left, above, and above to the left.
fn subtract(upper: &[u8], lower: &[u8], line: &mut [u8], predict: impl Fn(u8, u8, u8) -> u8) {
    let pixel = lower.len() - line.len();
    let bytes = lower[pixel..].iter().zip(lower).zip(upper[pixel..].iter().zip(upper));
    for (to, ((byte, &left), (&up, &corner))) in line.iter_mut().zip(bytes) {
        *to = byte.wrapping_sub(predict(left, up, corner));
    }
}

/// The neighbour nearest to `left + up - corner`, found without leaving the range of a byte.
fn paeth(left: u8, up: u8, corner: u8) -> u8 {
    let (from_left, from_up) = (up.abs_diff(corner), left.abs_diff(corner));
    let is_between = (left < corner) != (up < corner);
    let from_corner = if is_between { from_left.abs_diff(from_up) } else { u8::MAX };
    let (nearer, distance) = if from_left <= from_up { (left, from_left) } else { (up, from_up) };
    if distance <= from_corner { nearer } else { corner }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paeth_is_that_of_the_specification() {
        for bits in (0..1_u32 << 24).step_by(7) {
            let [left, up, corner, _] = bits.to_le_bytes();
            let estimate = i32::from(left) + i32::from(up) - i32::from(corner);
            let distance = |byte: &u8| estimate.abs_diff(i32::from(*byte));
            let nearest = [left, up, corner].into_iter().min_by_key(distance);
            assert_eq!(Some(paeth(left, up, corner)), nearest);
        }
    }
}
