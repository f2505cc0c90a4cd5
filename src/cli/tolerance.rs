//! The flags that `diff` and `test` share.

use kampyle::compare::{MaxPixels, Region, Tolerance};

use crate::console::parse_flag;

#[derive(clap::Args)]
#[command(next_help_heading = "Tolerance for images (none by default)")]
pub struct ToleranceFlags {
    /// Accept a pixel whose channels each change by at most N, from 0 to 255
    #[arg(long, value_name = "N")]
    tolerance: Option<u8>,
    /// Accept a pixel whose perceptual colour difference is at most T; black to white is 1
    #[arg(long, value_name = "T", value_parser = parse_distance)]
    perceptual: Option<f64>,
    /// Accept a pixel that looks like anti-aliasing
    #[arg(long)]
    ignore_aa: bool,
    /// Ignore a rectangle, measured from the top left; may be repeated
    #[arg(long, value_name = "X,Y,W,H", value_parser = parse_flag::<Region>)]
    ignore: Vec<Region>,
    /// Allow this many different pixels, or this percentage of the image
    #[arg(long, value_name = "N|P%", value_parser = parse_flag::<MaxPixels>)]
    max_pixels: Option<MaxPixels>,
}

impl ToleranceFlags {
    /// The name of a flag that was given, if any was.
    pub fn first_given(&self) -> Option<&'static str> {
        let flags = [
            ("--tolerance", self.tolerance.is_some()),
            ("--perceptual", self.perceptual.is_some()),
            ("--ignore-aa", self.ignore_aa),
            ("--ignore", !self.ignore.is_empty()),
            ("--max-pixels", self.max_pixels.is_some()),
        ];
        flags.into_iter().find_map(|(name, is_given)| is_given.then_some(name))
    }

    pub fn to_tolerance(&self) -> Tolerance {
        let mut tolerance = Tolerance::default();
        tolerance.tolerance = self.tolerance.unwrap_or_default();
        tolerance.perceptual = self.perceptual;
        tolerance.ignore_aa = self.ignore_aa;
        tolerance.ignore.clone_from(&self.ignore);
        tolerance.max_pixels = self.max_pixels.unwrap_or_default();
        tolerance
    }
}

fn parse_distance(text: &str) -> Result<f64, &'static str> {
    let distance = text.parse().ok().filter(|distance| (0.0..=1.0).contains(distance));
    distance.ok_or("give a number from 0 to 1, such as 0.05")
}
