//! Which Rust values a builder accepts for each kind of key.

use std::marker::PhantomData;
use std::path::{Path, PathBuf};

use glam::{DMat3, DMat4, DVec2, DVec3, Vec2, Vec3};

use super::kinds::*;
use crate::language::syntax::{Array, Table, Value};

/// A Rust value that a key of the [kind](crate::builder::kind) `K` can hold.
///
/// The compiler infers `I`. It tells apart implementations that would otherwise overlap, such as
/// those for the two sides of an [`Either`].
#[diagnostic::on_unimplemented(
    message = "this key cannot hold a `{Self}`",
    label = "expected a value of the kind `{K}`",
    note = "`kampyle::builder::kind` lists the Rust values that each kind accepts"
)]
pub trait ValueOf<K, I = ()> {
    /// Converts it to the value in the scene.
    fn into_value(self) -> Value;
}

/// The `I` of a value that matches the first of two alternatives.
pub struct First<I>(PhantomData<I>);

/// The `I` of a value that matches the second of two alternatives.
pub struct Second<I>(PhantomData<I>);

/// The `I` of an iterator.
pub struct Each<I>(PhantomData<I>);

/// A float or an integer, or a reference to one.
pub trait Scalar {
    /// The nearest `f64`.
    fn to_f64(&self) -> f64;
}

/// A point of a [`PointList`]: a glam vector, an array or tuple of two or three [`Scalar`]s, or a
/// reference to one of those.
pub trait Coordinates {
    /// The point in space. A point of the plane has z = 0.
    fn to_dvec3(&self) -> DVec3;
}

/// Implements [`ValueOf`] for every pair of a kind and a type from the two lists.
macro_rules! convert {
    ([$($kind:ty),+] from $types:tt with $convert:expr) => {
        $(convert!($kind, $types, $convert);)+
    };
    ($kind:ty, [$($type:ty),+], $convert:expr) => {$(
        impl ValueOf<$kind> for $type {
            fn into_value(self) -> Value {
                let convert: fn(Self) -> Value = $convert;
                convert(self)
            }
        }
    )+};
}

convert!([Flag] from [bool] with Value::from);
convert!([Number, Length, NumberOrPoint] from [f32, f64] with Value::from);
convert!([Number, Length] from [&f32, &f64] with |&number| number.into());
convert!(
    [Number, Integer, Length, NumberOrPoint, Column] from [i32, i64, u32, u64, usize]
    with Value::from
);
convert!(
    [Number, Integer, Length, Column] from [&i32, &i64, &u32, &u64, &usize]
    with |&number| number.into()
);
convert!(
    [Number, Integer, Length, Text, FilePath, Color, Point, PointList, Column]
    from [&str, &&str, String, &String] with |text| text.to_string().into()
);
convert!(
    [FilePath] from [&Path, PathBuf, &PathBuf] with |path| (&*path.to_string_lossy()).into()
);
convert!([Color] from [[u8; 3], &[u8; 3], [u8; 4], &[u8; 4]] with |bytes| hex_color(&bytes[..]));
convert!(
    [Point] from [DVec2, &DVec2, DVec3, &DVec3, Vec2, &Vec2, Vec3, &Vec3]
    with |vector| vector.to_array().into()
);
convert!([Matrix] from [DMat3, DMat4] with |matrix| matrix.transpose().to_cols_array_2d().into());
convert!(
    [Numbers, PointList, Faces, Rows, Variable, Matrix, List<Numbers>, List<PointList>]
    from [Array] with Value::from
);
convert!([AnyObject] from [Table] with Value::from);

fn hex_color(bytes: &[u8]) -> Value {
    bytes.iter().fold("#".to_owned(), |text, byte| format!("{text}{byte:02x}")).into()
}

/// Implements [`ValueOf`] for an array of a fixed length, and for a reference to one.
macro_rules! convert_array {
    ($(<$($parameter:ident),*> $kind:ty = [$item:ty; $length:literal];)*) => {$(
        impl<T: ValueOf<$item, I>, I $(, $parameter)*> ValueOf<$kind, [I; $length]>
            for [T; $length]
        {
            fn into_value(self) -> Value {
                self.map(T::into_value).into()
            }
        }

        impl<T: ValueOf<$item, I> + Clone, I $(, $parameter)*> ValueOf<$kind, [I; $length]>
            for &[T; $length]
        {
            fn into_value(self) -> Value {
                self.clone().map(T::into_value).into()
            }
        }
    )*};
}

convert_array! {
    <K> Pair<K> = [K; 2];
    <> Point = [Number; 2];
    <> Point = [Number; 3];
}

impl<A: ValueOf<K, I>, B: ValueOf<K, J>, K, I, J> ValueOf<Pair<K>, (I, J)> for (A, B) {
    fn into_value(self) -> Value {
        [self.0.into_value(), self.1.into_value()].into()
    }
}

impl<X: ValueOf<Number>, Y: ValueOf<Number>> ValueOf<Point> for (X, Y) {
    fn into_value(self) -> Value {
        [self.0.into_value(), self.1.into_value()].into()
    }
}

impl<X: ValueOf<Number>, Y: ValueOf<Number>, Z: ValueOf<Number>> ValueOf<Point> for (X, Y, Z) {
    fn into_value(self) -> Value {
        [self.0.into_value(), self.1.into_value(), self.2.into_value()].into()
    }
}

impl<N: ValueOf<Number>, T: ValueOf<Text>> ValueOf<LabelledTick> for (N, T) {
    fn into_value(self) -> Value {
        [self.0.into_value(), self.1.into_value()].into()
    }
}

impl<N: AsRef<str>, T: ValueOf<K, I>, K, I> ValueOf<Named<K>, I> for (N, T) {
    fn into_value(self) -> Value {
        Table::new().set(self.0.as_ref(), self.1.into_value()).into()
    }
}

/// Implements [`ValueOf`] of one kind for every value of another kind.
macro_rules! delegate {
    ($(<$($parameter:ident),*> $kind:ty, $tag:ty => $inner:ty, $inner_tag:ty;)*) => {$(
        impl<T: ValueOf<$inner, $inner_tag> $(, $parameter)*> ValueOf<$kind, $tag> for T {
            fn into_value(self) -> Value {
                <T as ValueOf<$inner, $inner_tag>>::into_value(self)
            }
        }
    )*};
}

delegate! {
    <A, B, I> Either<A, B>, First<I> => A, I;
    <A, B, I> Either<A, B>, Second<I> => B, I;
    <K, I> Many<K>, Each<I> => List<K>, I;
    <I> NumberOrPoint, First<I> => Point, I;
    <I> Variable, First<I> => NumberOrPoint, I;
    <> Variable, Second<()> => PointList, Each<()>;
    <> Numbers, Each<Text> => List<Text>, Each<()>;
    <> PointList, Each<Text> => List<Text>, Each<()>;
    <I> Matrix, Each<I> => List<List<Number>>, I;
}

impl<T: ValueOf<K, I>, K, I> ValueOf<Many<K>, First<I>> for T {
    fn into_value(self) -> Value {
        [<T as ValueOf<K, I>>::into_value(self)].into()
    }
}

impl<T: IntoIterator<Item: ValueOf<K, I>>, K, I> ValueOf<List<K>, Each<I>> for T {
    fn into_value(self) -> Value {
        self.into_iter().map(ValueOf::into_value).collect()
    }
}

// The kinds that can be long become arrays, which enter a scene without passing through text.

impl<T: IntoIterator<Item: Scalar>> ValueOf<Numbers, Each<()>> for T {
    fn into_value(self) -> Value {
        let numbers: Vec<f64> = self.into_iter().map(|number| number.to_f64()).collect();
        Array::with_shape(vec![numbers.len()], numbers).into()
    }
}

impl<T: IntoIterator<Item: Coordinates>> ValueOf<PointList, Each<()>> for T {
    fn into_value(self) -> Value {
        let points: Vec<_> = self.into_iter().map(|point| point.to_dvec3().to_array()).collect();
        Array::with_shape(vec![points.len(), 3], points.into_flattened()).into()
    }
}

impl<T: IntoIterator<Item: AsRef<[u32]>>> ValueOf<Faces, Each<()>> for T {
    fn into_value(self) -> Value {
        pack_rows(self, |face, numbers| numbers.extend(face.as_ref().iter().map(u32::to_f64)))
    }
}

impl<T: IntoIterator<Item: IntoIterator<Item: Scalar>>> ValueOf<Rows, Each<()>> for T {
    fn into_value(self) -> Value {
        pack_rows(self, |row, numbers| numbers.extend(row.into_iter().map(|it| it.to_f64())))
    }
}

/// Makes one array of rows that all have the same length, and otherwise a list of arrays.
/// `append` adds the numbers of one row to a buffer.
fn pack_rows<R>(rows: impl IntoIterator<Item = R>, append: impl Fn(R, &mut Vec<f64>)) -> Value {
    let (mut numbers, mut bounds) = (Vec::new(), vec![0]);
    for row in rows {
        append(row, &mut numbers);
        bounds.push(numbers.len());
    }
    let columns = bounds.get(1).copied().unwrap_or(0);
    if bounds.array_windows().all(|[start, end]| end - start == columns) {
        return Array::with_shape(vec![bounds.len() - 1, columns], numbers).into();
    }
    let row = |&[start, end]: &[usize; 2]| {
        Array::with_shape(vec![end - start], numbers[start..end].to_vec())
    };
    bounds.array_windows().map(row).collect()
}

macro_rules! scalars {
    ($($type:ty),+) => {$(
        impl Scalar for $type {
            fn to_f64(&self) -> f64 {
                *self as f64
            }
        }
    )+};
}

scalars!(f32, f64, u8, u16, u32, u64, usize, i8, i16, i32, i64);

impl<T: Scalar> Scalar for &T {
    fn to_f64(&self) -> f64 {
        T::to_f64(self)
    }
}

macro_rules! coordinates {
    ($(<$($parameter:ident),*> $type:ty: $pattern:pat => $x:ident, $y:ident, $z:expr;)*) => {$(
        impl<$($parameter: Scalar),*> Coordinates for $type {
            fn to_dvec3(&self) -> DVec3 {
                let $pattern = self;
                DVec3::new($x.to_f64(), $y.to_f64(), $z.to_f64())
            }
        }
    )*};
}

coordinates! {
    <> DVec2: DVec2 { x, y } => x, y, 0;
    <> DVec3: DVec3 { x, y, z } => x, y, z;
    <> Vec2: Vec2 { x, y } => x, y, 0;
    <> Vec3: Vec3 { x, y, z } => x, y, z;
    <T> [T; 2]: [x, y] => x, y, 0;
    <T> [T; 3]: [x, y, z] => x, y, z;
    <X, Y> (X, Y): (x, y) => x, y, 0;
    <X, Y, Z> (X, Y, Z): (x, y, z) => x, y, z;
}

impl<T: Coordinates> Coordinates for &T {
    fn to_dvec3(&self) -> DVec3 {
        T::to_dvec3(self)
    }
}
