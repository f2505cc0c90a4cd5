//! The values with which a [`Loader`](crate::Loader) overrides a scene's settings. Each can be
//! parsed from the spelling that a scene file uses.

use std::str::FromStr;

use glam::{DVec2, DVec3};

use crate::base::error::{Diagnostic, abbreviate};
use crate::geometry::camera::Viewpoint;
use crate::language::schema::keywords::{AXIS_DIRECTIONS, LOOKS, Look, MODES, VIEWS};
use crate::language::schema::units;
use crate::scene::Mode;

/// The size of a canvas. It can be parsed from text such as `800x600` or `12cmx9cm`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Size(pub(super) DVec2);

/// A direction to look from. It can be parsed from a name such as `front`, or from
/// `AZIMUTH,ELEVATION`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View(pub(super) Viewpoint);

/// A direction along a coordinate axis. It can be parsed from `x`, `y`, `z`, `-x`, `-y` or `-z`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Axis(pub(super) DVec3);

impl Size {
    /// Creates a size in CSS pixels, of which there are 96 to the inch.
    pub fn new(width: f64, height: f64) -> Self {
        Self(DVec2::new(width, height))
    }
}

/// Looks up `text` in `keywords`, ignoring letter case. `noun` names the setting in the error.
pub(super) fn parse_keyword<T: Copy>(
    text: &str,
    noun: &str,
    keywords: &[(&str, T)],
) -> Result<T, Diagnostic> {
    let found = keywords.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
    found.map(|&(_, value)| value).ok_or_else(|| {
        let names: Vec<_> = keywords.iter().map(|&(name, _)| name).collect();
        let message = format!("unknown {noun} `{}`", abbreviate(text));
        Diagnostic::error(message).with_help(format!("use one of: {}", names.join(", ")))
    })
}

fn parse_finite(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

impl FromStr for Size {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let length = |text: &str| {
            let (amount, pixels) = units::split(text).unwrap_or((text, 1.0));
            parse_finite(amount).filter(|&amount| amount > 0.0).map(|amount| amount * pixels)
        };
        // Every `x` is tried as the separator, because the unit `px` contains one too.
        let sides = |(at, x): (usize, &str)| {
            Some(Self::new(length(&text[..at])?, length(&text[at + x.len()..])?))
        };
        text.match_indices(['x', 'X', '×']).find_map(sides).ok_or_else(|| {
            let message = format!("`{}` is not a size", abbreviate(text));
            Diagnostic::error(message).with_help("write WIDTHxHEIGHT, as in 800x600 or 12cmx9cm")
        })
    }
}

impl FromStr for View {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        match text
            .split_once(',')
            .and_then(|(first, second)| parse_finite(first).zip(parse_finite(second)))
        {
            Some((azimuth, elevation)) => Ok(Self(Viewpoint::Angles { azimuth, elevation })),
            None => parse_keyword(text, "view", &VIEWS).map(Self),
        }
    }
}

impl FromStr for Axis {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        parse_keyword(text.trim_start_matches('+'), "axis", &AXIS_DIRECTIONS).map(Self)
    }
}

impl FromStr for Mode {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        parse_keyword(text, "mode", &MODES)
    }
}

impl FromStr for Look {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        parse_keyword(text, "look", &LOOKS)
    }
}
