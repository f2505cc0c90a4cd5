//! Benchmarks of curve evaluation and construction: `cargo bench --bench curves`.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Bencher, BenchmarkId, Criterion};
use kampyle::DVec3;
use kampyle::curve::{BSpline, Bezier, Curve, Hermite, Knots, SplineEnds};

fn helix(count: usize) -> Vec<DVec3> {
    (0..count).map(|i| i as f64).map(|t| DVec3::new(libm::cos(t), libm::sin(t), t)).collect()
}

/// Times one evaluation, at parameters that sweep over `0..1`.
fn time_eval(bencher: &mut Bencher, eval: impl Fn(f64) -> DVec3) {
    let mut steps = 0_u8;
    bencher.iter(|| {
        steps = steps.wrapping_add(1);
        eval(black_box(f64::from(steps) / 256.0))
    });
}

fn bezier_by_degree(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("bezier");
    for degree in [2, 3, 5, 9, 20, 50] {
        let curve = Bezier::new(&helix(degree + 1)).unwrap();
        group.bench_function(BenchmarkId::new("de Casteljau", degree), |bencher| {
            time_eval(bencher, |t| curve.eval(t));
        });
        group.bench_function(BenchmarkId::new("Bernstein", degree), |bencher| {
            time_eval(bencher, |t| curve.eval_bernstein(t));
        });
    }
}

fn ten_points(criterion: &mut Criterion) {
    let points = helix(10);
    let (bspline, bezier) = (BSpline::new(&points, 3).unwrap(), Bezier::new(&points).unwrap());
    let mut group = criterion.benchmark_group("ten points");
    group.bench_function("cubic B-spline", |bencher| time_eval(bencher, |t| bspline.eval(t)));
    group.bench_function("Bezier of degree 9", |bencher| time_eval(bencher, |t| bezier.eval(t)));
}

fn long_spline(criterion: &mut Criterion) {
    let points = helix(100_000);
    let mut group = criterion.benchmark_group("spline through 100,000 points");
    for (name, ends) in [("natural", SplineEnds::Natural), ("cyclic", SplineEnds::Cyclic)] {
        group.bench_function(name, |bencher| {
            bencher.iter(|| Hermite::spline(black_box(&points), &Knots::Chord, ends).unwrap());
        });
    }
}

fn main() {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_millis(600))
        .sample_size(10)
        .nresamples(2000)
        .configure_from_args();
    bezier_by_degree(&mut criterion);
    ten_points(&mut criterion);
    long_spline(&mut criterion);
    criterion.final_summary();
}
