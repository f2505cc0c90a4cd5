//! Every trait that a public type implements, the auto traits included.

use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

use kampyle::compare::{Diff, Image, MaxPixels, Region, Statistics, Tolerance};
use kampyle::curve::{
    BSpline, Bezier, Continuity, Curve, CurveError, EndTangents, Hermite, Knots, Lagrange, Newton,
    PiecewiseBezier, SplineEnds, Tangents,
};
use kampyle::suite::{Case, Found, Outcome, Shard, Status, Suite};
use kampyle::{
    Axis, DVec3, Diagnostic, Error, Export, Format, Loader, Look, Mode, ObjectInfo, RgbaImage,
    Scene, Size, Table, Timings, Value, View,
};

/// Requires each of the types on the left to meet the bounds on the right.
macro_rules! implements {
    ($($type:ty),+ => $($bounds:tt)+) => {
        const _: () = {
            const fn check<T: ?Sized + $($bounds)+>() {}
            $(check::<$type>();)+
        };
    };
}

/// Requires the bounds, and every auto trait.
macro_rules! plain_data {
    ($($type:ty),+ => $($bounds:tt)+) => {
        implements!($($type),+ => 'static + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + $($bounds)+);
    };
}

implements!(Scene => 'static + Send + Sync + Unpin + Debug + FromStr<Err = Error>);
plain_data!(Loader => Clone + Debug + Default);
implements!(Export<'static> => Copy + Send + Sync + Unpin);
plain_data!(Timings => Copy + Debug + Default + Eq);
plain_data!(ObjectInfo => Clone + Debug + PartialEq);
plain_data!(Format => Copy + Debug + Default + Eq + FromStr<Err = Diagnostic>);
plain_data!(Mode, Look => Copy + Debug + Eq + FromStr<Err = Diagnostic>);
plain_data!(Size, View, Axis => Copy + Debug + PartialEq + FromStr<Err = Diagnostic>);
plain_data!(Table => Clone + Debug + Default + Display + PartialEq);
plain_data!(Value => Clone + Debug + PartialEq);
implements!(Value => From<bool> + From<f32> + From<f64> + From<DVec3> + From<Table>);
implements!(Value => From<i32> + From<i64> + From<u32> + From<u64> + From<usize>);
implements!(Value => From<String> + for<'a> From<&'a str>);

const _: fn() = values_from_lists::<u32, 3>;
fn values_from_lists<T: Into<Value>, const N: usize>() {
    let _: fn([T; N]) -> Value = Value::from;
    let _: fn(Vec<T>) -> Value = Value::from;
    let _: fn(Option<T>) -> Value = Value::from_iter;
}

plain_data!(Error, Diagnostic, CurveError => Clone + PartialEq + std::error::Error);
implements!(Error => From<Diagnostic> + From<CurveError>);
implements!(Diagnostic => From<CurveError>);

implements!(dyn Curve => Debug + Send + Sync);
plain_data!(Bezier, BSpline, PiecewiseBezier => Clone + PartialEq + Curve);
plain_data!(Hermite, Lagrange, Newton => Clone + PartialEq + Curve);
implements!(PiecewiseBezier => From<Bezier>);
plain_data!(Continuity => Copy + Debug + Eq);
plain_data!(Knots => Clone + Debug + Default + PartialEq);
plain_data!(Tangents => Clone + Debug + PartialEq);
plain_data!(EndTangents, SplineEnds => Copy + Debug + PartialEq);

plain_data!(Image => Clone + Debug + From<RgbaImage>);
plain_data!(Diff<'static> => Debug);
plain_data!(Statistics => Copy + Debug + Display + PartialEq);
plain_data!(Tolerance => Clone + Debug + Default + PartialEq);
plain_data!(MaxPixels => Copy + Debug + Default + PartialEq + FromStr<Err = Diagnostic>);
plain_data!(Region, Shard => Copy + Debug + Eq + FromStr<Err = Diagnostic>);

plain_data!(Suite => Clone + Debug + Default);
plain_data!(Outcome, Case => Clone + Debug + Display);
plain_data!(Status => Clone + Debug + PartialEq);
plain_data!(Found => Clone + Debug + Eq);
