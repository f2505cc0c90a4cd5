//! Builds a damped surface wave and a curve on it from computed data, with the typed builders.

use std::f64::consts::TAU;

use kampyle::builder::*;
use kampyle::{DVec2, DVec3};

fn wave(point: DVec2) -> f64 {
    libm::cos(2.0 * point.length()) * libm::exp(-0.3 * point.length())
}

fn main() -> kampyle::Result<()> {
    let coordinates = || (0..=80).map(|step| f64::from(step) / 10.0 - 4.0);
    let heights = coordinates().map(|y| coordinates().map(move |x| wave(DVec2::new(x, y))));
    let spiral = (0..=400).map(|step| {
        let turns = f64::from(step) / 200.0;
        let point = DVec2::from_angle(TAU * turns) * 1.8 * turns;
        DVec3::from((point, wave(point) + 0.02))
    });

    let surface = Surface::new().heights(heights).x([-4, 4]).y([-4, 4]);
    SceneBuilder::new()
        .canvas(Canvas::new().size(["14cm", "10cm"]).dpi(200))
        .camera(Camera::new().aspect(Aspect::Stretch).proportions([1.0, 1.0, 0.4]))
        .object(surface.colormap(Colormap::Viridis))
        .object(Line::new(spiral).stroke("white").arrow(ArrowEnds::End))
        .object(Axes::new().labels(["$x$", "$y$", r"$e^{-0.3r} \cos 2r$"]))
        .build()?
        .save("wave.png")
}
