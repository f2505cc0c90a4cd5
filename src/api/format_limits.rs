//! What a file format, or the programs that read it, cannot do with a picture.

use glam::DVec2;

use super::format::Format;
use crate::base::error::Diagnostic;
use crate::export::image::MAX_GIF_FPS;

/// Browsers show a frame for 100 ms if its delay, in whole milliseconds, is 10 or less.
const MAX_BROWSER_FPS: f64 = 90.0;

/// The sides of a page in points, from annex C of the PDF 1.7 specification.
const PDF_SIDES: [f64; 2] = [3.0, 14_400.0];

const POINTS_PER_INCH: f64 = 72.0;

/// The warning for an animation that will not play at `fps` frames a second.
pub fn frame_rate_warning(format: Format, fps: f64) -> Option<Diagnostic> {
    let (message, max) = match format {
        Format::Gif if fps > MAX_GIF_FPS => (
            format!("a GIF cannot play {fps} frames a second, so it is slowed to {MAX_GIF_FPS}"),
            MAX_GIF_FPS,
        ),
        Format::Png if fps > MAX_BROWSER_FPS => (
            format!("browsers play an animated PNG of {fps} frames a second at only 10"),
            MAX_BROWSER_FPS,
        ),
        _ => return None,
    };
    let help = format!("use fps = {max} or less, with fewer frames to keep the duration");
    Some(Diagnostic::warning(message).with_help(help))
}

/// The warning for a page of these `inches` that viewers will show at another size.
pub fn page_size_warning(format: Format, inches: DVec2) -> Option<Diagnostic> {
    // Rounding keeps a page of exactly 200 inches within the limit.
    let points = (inches * POINTS_PER_INCH * 100.0).round() / 100.0;
    let [min, max] = PDF_SIDES;
    let (limit, help) = match format {
        Format::Pdf if points.max_element() > max => (
            format!("at most {max} pt (200 in)"),
            "use a smaller `size`, which loses no detail in a PDF, or write an SVG",
        ),
        Format::Pdf if points.min_element() < min => {
            (format!("at least {min} pt"), "use a larger `size`, or write an SVG")
        }
        _ => return None,
    };
    let DVec2 { x, y } = points;
    let message =
        format!("the page is {x} by {y} pt, and some PDF viewers need {limit} on each side");
    Some(Diagnostic::warning(message).with_help(help))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_rate_past_the_limit_of_its_format_warns() {
        let warns = |format| [30.0, 50.0, 50.5, 100.0].map(|fps| frame_rate_warning(format, fps));
        assert_eq!(warns(Format::Gif).map(|it| it.is_some()), [false, false, true, true]);
        assert_eq!(warns(Format::Png).map(|it| it.is_some()), [false, false, false, true]);
        assert_eq!(warns(Format::Pdf).map(|it| it.is_some()), [false; 4]);
    }

    #[test]
    fn only_a_pdf_side_outside_3_to_14400_points_warns() {
        let warns = |format, x, y| page_size_warning(format, DVec2::new(x, y) / 96.0).is_some();
        assert!(!warns(Format::Pdf, 19_200.0, 4.0));
        assert!(warns(Format::Pdf, 100.0, 19_201.0) && warns(Format::Pdf, 3.0, 100.0));
        assert!(!warns(Format::Svg, 30_000.0, 1.0));
    }
}
