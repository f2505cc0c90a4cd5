//! The flags that `diff` and `test` share.

use std::str::FromStr;

use kampyle::Diagnostic;
use kampyle::compare::{MaxPixels, Region, Tolerance};

#[derive(clap::Args)]
#[command(next_help_heading = "Tolerance (none by default)")]
pub struct ToleranceFlags {
    /// Forgive a pixel whose channels each change by at most N, from 0 to 255
    #[arg(long, value_name = "N")]
    tolerance: Option<u8>,
    /// Forgive a pixel whose colour looks at most T different; black against white is 1
    #[arg(long, value_name = "T", value_parser = parse_distance)]
    perceptual: Option<f64>,
    /// Forgive a pixel that looks like anti-aliasing
    #[arg(long)]
    ignore_aa: bool,
    /// Leave out a rectangle, measured from the top left; may be repeated
    #[arg(long, value_name = "X,Y,W,H", value_parser = parse_flag::<Region>)]
    ignore: Vec<Region>,
    /// Allow this many different pixels, or this share of the image
    #[arg(long, value_name = "N|P%", value_parser = parse_flag::<MaxPixels>)]
    max_pixels: Option<MaxPixels>,
}

impl ToleranceFlags {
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

/// Gives clap only the remedy, since it quotes the faulty value itself.
pub fn parse_flag<T: FromStr<Err = Diagnostic>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|diagnostic: Diagnostic| {
        diagnostic.help().unwrap_or(diagnostic.message()).to_owned()
    })
}

fn parse_distance(text: &str) -> Result<f64, &'static str> {
    let parse_distance =
        text.parse().ok().filter(|parse_distance| (0.0..=1.0).contains(parse_distance));
    parse_distance.ok_or("give a number from 0 to 1, such as 0.05")
}
