//! Every function, field and variant, with its exact type.
//!
//! A function that takes `impl Trait` is coerced inside a generic function, which proves that it
//! accepts every type with that bound and needs no other.

#![allow(clippy::type_complexity, reason = "the types are spelled out on purpose")]

use std::io::{self, Read, Write};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::time::Duration;

use kampyle::compare::{Diff, Image, MaxPixels, Region, Statistics, Tolerance};
use kampyle::curve::{
    BSpline, Bezier, Continuity, Curve, CurveError, EndTangents, Hermite, Knots, Lagrange, Newton,
    PiecewiseBezier, SplineEnds, Tangents,
};
use kampyle::suite::{Case, Found, Outcome, Shard, Status, Suite, compare_folders, find_scenes};
use kampyle::{
    Axis, DVec3, Diagnostic, Error, Export, Format, Loader, Look, Mode, ObjectInfo, Result,
    RgbaImage, Scene, Size, Table, Timings, Value, View,
};

/// Requires each expression to have, or coerce to, the type beside it.
macro_rules! typed {
    ($($item:expr => $type:ty;)*) => { $(let _: $type = $item;)* };
}

/// Requires public fields of exactly these types.
macro_rules! fields {
    ($owner:ty { $($field:ident: $type:ty),* $(,)? }) => {
        $(const _: fn($owner) -> Option<$type> = |owner| [owner.$field].into_iter().next();)*
    };
}

// Aliases, and the types of other crates.
const _: fn() = || {
    typed! {
        |same| same => fn(DVec3) -> glam::DVec3;
        |same| same => fn(RgbaImage) -> image::RgbaImage;
        |same| same => fn(Result<u8>) -> std::result::Result<u8, Error>;
        |same| same => fn(Result<u8, i8>) -> std::result::Result<u8, i8>;
    }
};

const _: fn() = errors::<&str>;
fn errors<S: Into<String>>() {
    typed! {
        Error::diagnostics => fn(&Error) -> &[Diagnostic];
        Diagnostic::error => fn(S) -> Diagnostic;
        Diagnostic::with_help => fn(Diagnostic, S) -> Diagnostic;
        Diagnostic::message => fn(&Diagnostic) -> &str;
        Diagnostic::help => fn(&Diagnostic) -> Option<&str>;
        Diagnostic::file => fn(&Diagnostic) -> Option<&Path>;
        Diagnostic::position => fn(&Diagnostic) -> Option<(usize, usize)>;
    }
}

const _: fn() = loading::<&str, &str, &str, io::Empty, Value>;
fn loading<P: AsRef<Path>, B: Into<PathBuf>, S: ToString, R: Read, V: Into<Value>>() {
    typed! {
        kampyle::schema => fn() -> String;

        Loader::new => fn() -> Loader;
        Loader::size => fn(Loader, Size) -> Loader;
        Loader::dpi => fn(Loader, f64) -> Loader;
        Loader::mode => fn(Loader, Mode) -> Loader;
        Loader::look => fn(Loader, Look) -> Loader;
        Loader::view => fn(Loader, View) -> Loader;
        Loader::up => fn(Loader, Axis) -> Loader;
        Loader::set => fn(Loader, &str, S) -> Loader;
        Loader::root => fn(Loader, B) -> Loader;
        Loader::open => fn(&Loader, P) -> Result<Scene>;
        Loader::open_with_inputs => fn(&Loader, P) -> (Result<Scene>, Vec<PathBuf>);
        Loader::variables => fn(&Loader, P) -> Result<Vec<String>>;
        Loader::read => fn(&Loader, P, R) -> Result<Scene>;
        Loader::parse => fn(&Loader, &str) -> Result<Scene>;
        Loader::build => fn(&Loader, &Table) -> Result<Scene>;

        Size::new => fn(f64, f64) -> Size;
        [Mode::Smooth, Mode::Pixel] => [Mode; 2];
        [Look::Shaded, Look::LineArt] => [Look; 2];

        Table::new => fn() -> Table;
        Table::object => fn(&str) -> Table;
        Table::set => fn(Table, &str, V) -> Table;
        Table::push => fn(Table, &str, V) -> Table;
    }
}

const _: fn(&'static ()) = drawing::<&str, io::Sink>;
fn drawing<'a, P: AsRef<Path>, W: Write>(_: &'a ()) {
    typed! {
        Scene::open => fn(P) -> Result<Scene>;
        Scene::render => fn(&Scene) -> RgbaImage;
        Scene::render_frame => fn(&Scene, u32) -> Result<RgbaImage>;
        Scene::frame_count => fn(&Scene) -> u32;
        Scene::warnings => fn(&Scene) -> &[Diagnostic];
        Scene::objects => fn(&Scene) -> Vec<ObjectInfo>;
        Scene::curve => fn(&Scene, &str) -> Result<Box<dyn Curve>>;
        Scene::save => fn(&Scene, P) -> Result<()>;
        Scene::export => fn(&Scene, Format) -> Export<'_>;

        Export::compact => fn(Export<'a>, bool) -> Export<'a>;
        Export::frame => fn(Export<'a>, u32) -> Export<'a>;
        Export::on_progress => fn(Export<'a>, &'a (dyn Fn(f64) + Sync)) -> Export<'a>;
        Export::to_file => fn(Export<'a>, P) -> Result<Timings>;
        Export::to_writer => fn(Export<'a>, W) -> io::Result<Timings>;
        |covariant| covariant => fn(Export<'static>) -> Export<'a>;

        [Format::Png, Format::Svg, Format::Pdf, Format::Gif, Format::Jpeg, Format::WebP] => [Format; 6];
        Format::of_path => fn(P) -> Option<Format>;
        Format::extension => fn(Format) -> &'static str;
        Format::is_animated => fn(Format) -> bool;
    }
}

fields!(Timings { draw: Duration, encode: Duration });
fields!(ObjectInfo {
    id: Option<String>,
    kind: &'static str,
    bounds: Option<[DVec3; 2]>,
    triangles: Option<usize>,
    domain: Option<RangeInclusive<f64>>,
    control_points: Option<Vec<DVec3>>,
    knots: Option<Vec<f64>>,
});

type Checked<T> = Result<T, CurveError>;
type Domain = RangeInclusive<f64>;

const _: fn() = curve_trait::<dyn Curve>;
fn curve_trait<C: Curve + ?Sized>() {
    typed! {
        C::domain => fn(&C) -> Domain;
        C::derivative => fn(&C, f64, usize) -> DVec3;
        C::eval => fn(&C, f64) -> DVec3;
        C::breakpoints => fn(&C) -> Vec<f64>;
        C::check_parameter => fn(&C, f64) -> Checked<f64>;
        C::tangent => fn(&C, f64) -> Option<DVec3>;
        C::curvature => fn(&C, f64) -> Option<DVec3>;
    }
}

const _: fn() = || {
    typed! {
        Bezier::new => fn(&[DVec3]) -> Checked<Bezier>;
        Bezier::blend => fn(&dyn Curve, &dyn Curve, [usize; 2], Domain) -> Checked<Bezier>;
        Bezier::with_weights => fn(Bezier, &[f64]) -> Checked<Bezier>;
        Bezier::with_domain => fn(Bezier, Domain) -> Checked<Bezier>;
        Bezier::degree => fn(&Bezier) -> usize;
        Bezier::control_points => fn(&Bezier) -> Vec<DVec3>;
        Bezier::weights => fn(&Bezier) -> Vec<f64>;
        Bezier::eval_bernstein => fn(&Bezier, f64) -> DVec3;
        Bezier::levels => fn(&Bezier, f64) -> Vec<Vec<DVec3>>;
        Bezier::split => fn(&Bezier, f64) -> (Bezier, Bezier);
        Bezier::hodograph => fn(&Bezier) -> Bezier;
        Bezier::elevate => fn(&Bezier) -> Bezier;

        BSpline::new => fn(&[DVec3], usize) -> Checked<BSpline>;
        BSpline::closed => fn(&[DVec3], usize) -> Checked<BSpline>;
        BSpline::with_knots => fn(BSpline, &[f64]) -> Checked<BSpline>;
        BSpline::with_weights => fn(BSpline, &[f64]) -> Checked<BSpline>;
        BSpline::degree => fn(&BSpline) -> usize;
        BSpline::control_points => fn(&BSpline) -> Vec<DVec3>;
        BSpline::weights => fn(&BSpline) -> Vec<f64>;
        BSpline::knots => fn(&BSpline) -> &[f64];
        BSpline::levels => fn(&BSpline, f64) -> Vec<Vec<DVec3>>;
        BSpline::insert_knot => fn(&BSpline, f64) -> Checked<BSpline>;
        BSpline::to_bezier => fn(&BSpline) -> PiecewiseBezier;

        PiecewiseBezier::new => fn(&[DVec3], usize) -> Checked<PiecewiseBezier>;
        PiecewiseBezier::with_weights => fn(PiecewiseBezier, &[f64]) -> Checked<PiecewiseBezier>;
        PiecewiseBezier::with_domain => fn(PiecewiseBezier, Domain) -> Checked<PiecewiseBezier>;
        PiecewiseBezier::degree => fn(&PiecewiseBezier) -> usize;
        PiecewiseBezier::control_points => fn(&PiecewiseBezier) -> Vec<DVec3>;
        PiecewiseBezier::weights => fn(&PiecewiseBezier) -> Vec<f64>;
        PiecewiseBezier::piece_at => fn(&PiecewiseBezier, f64) -> Bezier;

        Hermite::new => fn(&[DVec3], &Knots, &Tangents) -> Checked<Hermite>;
        Hermite::spline => fn(&[DVec3], &Knots, SplineEnds) -> Checked<Hermite>;
        Hermite::with_end_tangents => fn(Hermite, EndTangents) -> Checked<Hermite>;
        Hermite::points => fn(&Hermite) -> &[DVec3];
        Hermite::tangents => fn(&Hermite) -> &[DVec3];
        Hermite::to_bezier => fn(&Hermite) -> PiecewiseBezier;

        Lagrange::new => fn(&[DVec3], &Knots) -> Checked<Lagrange>;
        Lagrange::points => fn(&Lagrange) -> &[DVec3];
        Lagrange::knots => fn(&Lagrange) -> &[f64];
        Newton::new => fn(&[DVec3], &Knots) -> Checked<Newton>;
        Newton::points => fn(&Newton) -> &[DVec3];
        Newton::knots => fn(&Newton) -> &[f64];

        Continuity::between => fn(&dyn Curve, &dyn Curve) -> Option<Continuity>;
        CurveError::message => fn(&CurveError) -> &str;
        CurveError::help => fn(&CurveError) -> &str;

        [Knots::Uniform, Knots::Chord, Knots::Centripetal, Knots::X] => [Knots; 4];
        Knots::Explicit => fn(Vec<f64>) -> Knots;
        [Tangents::Fmill, Tangents::Bessel, Tangents::CatmullRom, Tangents::Akima] => [Tangents; 4];
        Tangents::Given => fn(Vec<DVec3>) -> Tangents;
        [EndTangents::Bessel, EndTangents::Chord] => [EndTangents; 2];
        EndTangents::Given => fn([DVec3; 2]) -> EndTangents;
        [SplineEnds::Natural, SplineEnds::NotAKnot] => [SplineEnds; 2];
        [SplineEnds::Cyclic, SplineEnds::Anticyclic] => [SplineEnds; 2];
        SplineEnds::Clamped => fn(EndTangents) -> SplineEnds;
    }
};

fields!(Continuity { parametric: usize, geometric: usize });

const _: fn(&'static ()) = comparing::<&str>;
fn comparing<'a, P: AsRef<Path>>(_: &'a ()) {
    typed! {
        Image::open => fn(P) -> Result<Image>;
        Image::size => fn(&Image) -> [u32; 2];

        Diff::new => fn(&'a Image, &'a Image, &Tolerance) -> Diff<'a>;
        Diff::is_match => fn(&Diff<'a>) -> bool;
        Diff::statistics => fn(&Diff<'a>) -> Statistics;
        Diff::save_picture => fn(&Diff<'a>, P) -> Result<()>;
        |covariant| covariant => fn(Diff<'static>) -> Diff<'a>;

        Statistics::is_match => fn(&Statistics) -> bool;
        Statistics::to_json => fn(&Statistics) -> serde_json::Value;

        MaxPixels::Count => fn(u64) -> MaxPixels;
        MaxPixels::Percent => fn(f64) -> MaxPixels;

        // The only struct that is not `non_exhaustive` and has public fields, so it gains none.
        |x, y, width, height| Region { x, y, width, height } => fn(u32, u32, u32, u32) -> Region;
        |Region { x, y, width, height }| [x, y, width, height] => fn(Region) -> [u32; 4];
    }
}

fields!(Statistics {
    sizes: [[u32; 2]; 2],
    different_pixels: u64,
    allowed_pixels: u64,
    max_delta: u8,
    psnr: Option<f64>,
    ssim: Option<f64>,
    bounds: Option<Region>,
});
fields!(Tolerance {
    tolerance: u8,
    perceptual: Option<f64>,
    ignore_aa: bool,
    ignore: Vec<Region>,
    max_pixels: MaxPixels,
});

const _: fn() = testing::<&str, &str, fn(usize, usize)>;
fn testing<P: AsRef<Path>, Q: AsRef<Path>, F: Fn(usize, usize) + Sync>() {
    typed! {
        find_scenes => fn(P) -> Result<Vec<Found>>;
        compare_folders => fn(P, Q, &Tolerance, bool) -> Result<Outcome>;

        Suite::run => fn(&Suite) -> Result<Outcome>;
        Suite::run_with_progress => fn(&Suite, F) -> Result<Outcome>;

        Outcome::cases => fn(&Outcome) -> &[Case];
        Outcome::is_success => fn(&Outcome) -> bool;
        Outcome::summary => fn(&Outcome) -> String;
        Outcome::to_json => fn(&Outcome) -> serde_json::Value;
        Outcome::save_report => fn(&Outcome, P) -> Result<()>;
        Outcome::save_junit => fn(&Outcome, P) -> Result<()>;
        Outcome::save_pictures => fn(&Outcome, P) -> Result<()>;

        Status::Error => fn(Error) -> Status;
        [Status::Changed, Status::New, Status::Missing, Status::Orphaned] => [Status; 4];
        [Status::Updated, Status::Pruned, Status::Passed] => [Status; 3];
        Status::label => fn(&Status) -> &'static str;
        Status::is_failure => fn(&Status) -> bool;
    }
}

fields!(Found { path: PathBuf, relative: PathBuf });
fields!(Case {
    name: String,
    status: Status,
    statistics: Option<Statistics>,
    warnings: Vec<Diagnostic>,
});
fields!(Suite {
    paths: Vec<PathBuf>,
    scenes: Option<PathBuf>,
    baseline: PathBuf,
    root: Option<PathBuf>,
    tolerance: Tolerance,
    shard: Option<Shard>,
    update: bool,
    prune: bool,
    keep_pictures: bool,
});

#[test]
fn fieldless_enums_keep_their_discriminants() {
    let formats = [Format::Png, Format::Svg, Format::Pdf, Format::Gif, Format::Jpeg, Format::WebP];
    assert_eq!(formats.map(|format| format as u8), [0, 1, 2, 3, 4, 5]);
    assert_eq!([Mode::Smooth as u8, Mode::Pixel as u8], [0, 1]);
    assert_eq!([Look::Shaded as u8, Look::LineArt as u8], [0, 1]);
}
