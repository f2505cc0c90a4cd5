// The mathematics of curves, with no scene and no renderer.

use kampyle::DVec3;
use kampyle::curve::{Bezier, Continuity, Curve, CurveError, Hermite, Knots, SplineEnds};

fn main() -> Result<(), CurveError> {
    let points =
        [[0.0, 0.0], [2.0, 2.0], [6.0, 4.0], [8.0, 2.0]].map(|[x, y]| DVec3::new(x, y, 0.0));

    let bezier = Bezier::new(&points)?;
    println!("P(1/4) = {}, P'(1/4) = {}", bezier.eval(0.25), bezier.derivative(0.25, 1));
    let (left, right) = bezier.split(0.25);
    if let Some(join) = Continuity::between(&left, &right) {
        println!("its two parts join C{} and G{}", join.parametric, join.geometric);
    }

    let spline = Hermite::spline(&points, &Knots::Chord, SplineEnds::Natural)?;
    for t in spline.breakpoints() {
        println!("the spline passes {:.1} at t = {t:.3}", spline.eval(t));
    }
    Ok(())
}
