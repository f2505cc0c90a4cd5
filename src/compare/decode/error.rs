//! The errors of decoding, and the check of an image's declared size.

use image::ImageError;

use crate::base::error::Diagnostic;
use crate::base::limits;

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
