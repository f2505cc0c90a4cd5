//! The errors of decoding, and the checks of an image's size.

use image::ImageError;

use crate::base::error::Diagnostic;
use crate::base::limits;
use crate::base::memory::{self, Reservation};

pub fn corrupt_image(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(format!("cannot decode the image: {cause}"))
        .with_help("it may be damaged or cut short: make or copy it again")
}

pub fn truncated_image() -> Diagnostic {
    corrupt_image("the file ends too soon")
}

pub fn decode_error(cause: ImageError) -> Diagnostic {
    let ImageError::Limits(_) = cause else { return corrupt_image(cause) };
    let limits::Limit { max, help, .. } = limits::IMAGE_BYTES;
    Diagnostic::error(format!("decoding the image would go past the limit of {max} bytes"))
        .with_help(help)
}

/// Checks the dimensions in a header against the limits, before any pixels are allocated.
pub fn check_size((width, height): (u32, u32), pixel_bytes: usize) -> Result<(), Diagnostic> {
    if width == 0 || height == 0 {
        return Err(corrupt_image("it has no pixels"));
    }
    limits::IMAGE_SIDE.check(width.max(height).into())?;
    limits::IMAGE_BYTES.check(u64::from(width) * u64::from(height) * pixel_bytes as u64)
}

/// Fails if the system would refuse `bytes` for decoding, where an allocation would abort.
pub fn reserve_memory(bytes: usize) -> Result<Reservation, Diagnostic> {
    memory::reserve(bytes as u64).map_err(|_| out_of_memory())
}

pub fn out_of_memory() -> Diagnostic {
    Diagnostic::error("out of memory: the image is too large to decode")
        .with_help(limits::IMAGE_BYTES.help)
}
