//! The kinds of value that keys hold.
//!
//! These types have no values. They appear in the signatures of builder methods, where
//! `impl ValueOf<Length, I>` stands for any Rust value that can be a length.

use std::marker::PhantomData;

use super::key::ValueKind;

/// A type that stands for a kind of value in the declaration of a key.
pub(crate) trait Kind {
    const KIND: ValueKind;

    /// Whether a second call of the key's builder method adds to the value instead of replacing it.
    const ACCUMULATES: bool = false;
}

macro_rules! kinds {
    ($($(#[$attribute:meta])* $name:ident = $kind:expr;)*) => {$(
        $(#[$attribute])*
        #[derive(Debug)]
        pub enum $name {}

        impl Kind for $name {
            const KIND: ValueKind = $kind;
        }
    )*};
}

kinds! {
    /// A `bool`.
    Flag = ValueKind::Flag;
    /// A float or an integer, or an expression in a string, such as `"2 * pi"`.
    Number = ValueKind::Number;
    /// An integer, or an expression in a string.
    Integer = ValueKind::Number;
    /// A number of CSS pixels, or a string with an expression or a unit, such as `"2mm"`.
    Length = ValueKind::Length;
    /// A string.
    Text = ValueKind::Text;
    /// A `&Path`, a `PathBuf` or a string.
    FilePath = ValueKind::Text;
    /// A CSS colour in a string, or sRGB bytes as `[r, g, b]` or `[r, g, b, a]`.
    Color = ValueKind::Color;
    /// A glam vector, an array or tuple of two or three numbers, or an expression in a string.
    Point = ValueKind::Point;
    /// A [`Number`] or a [`Point`].
    NumberOrPoint = ValueKind::Either(&[ValueKind::Number, ValueKind::Point]);
    /// A slice, `Vec` or iterator of [`Coordinates`](crate::builder::Coordinates) or of expressions
    /// such as `"[i, 0]"`, an [`Array`](crate::Array) with a row for each point, a
    /// [`DataFile`](crate::builder::DataFile), or the name of a variable.
    PointList = ValueKind::Points;
    /// A slice, `Vec` or iterator of floats, of integers or of expressions, or an
    /// [`Array`](crate::Array).
    Numbers = ValueKind::List(&ValueKind::Number);
    /// Lists of `u32` vertex indices, such as `&[[u32; 3]]`, or an [`Array`](crate::Array) with a
    /// row for each face.
    Faces = ValueKind::List(&Numbers::KIND);
    /// Rows of floats or integers, such as `&[Vec<f64>]`, or an [`Array`](crate::Array) with two
    /// axes.
    Rows = ValueKind::Rows;
    /// A `DMat4`, a `DMat3` for the plane, rows of numbers, or an [`Array`](crate::Array).
    Matrix = ValueKind::List(&Numbers::KIND);
    /// A column's heading, or its number from 1.
    Column = ValueKind::Either(&[ValueKind::Text, ValueKind::Number]);
    /// A tuple of a number and its label.
    LabelledTick = ValueKind::Pair(&ValueKind::Either(&[ValueKind::Number, ValueKind::Text]));
    /// A [`Length`], a [`Point`] or a [`PointList`].
    Variable = ValueKind::Either(&[ValueKind::Length, ValueKind::Point, ValueKind::Points]);
    /// The builder of any object, or a [`Table`](crate::Table).
    AnyObject = ValueKind::Object;
}

/// A value of either kind.
#[derive(Debug)]
pub struct Either<A, B>(PhantomData<(A, B)>);

/// An array or a tuple of two values.
#[derive(Debug)]
pub struct Pair<K>(PhantomData<K>);

/// An array, slice, `Vec` or iterator of values.
#[derive(Debug)]
pub struct List<K>(PhantomData<K>);

/// One value or a [`List`] of them. Each call adds to those that the key already holds.
#[derive(Debug)]
pub struct Many<K>(PhantomData<K>);

/// A tuple of a name and a value. Each call adds to those that the key already holds.
#[derive(Debug)]
pub struct Named<K>(PhantomData<K>);

/// The start and the end of an interval.
pub type Range = Pair<Number>;

/// One value for both directions, or one for each.
pub type OneOrTwo<K> = Either<K, Pair<K>>;

/// One value, or a list.
pub type OneOrList<K> = Either<K, List<K>>;

impl<A: Kind, B: Kind> Kind for Either<A, B> {
    const KIND: ValueKind = ValueKind::Either(&[A::KIND, B::KIND]);
}

impl<K: Kind> Kind for Pair<K> {
    const KIND: ValueKind = ValueKind::Pair(&K::KIND);
}

impl<K: Kind> Kind for List<K> {
    const KIND: ValueKind = ValueKind::List(&K::KIND);
}

impl<K: Kind> Kind for Many<K> {
    const KIND: ValueKind = ValueKind::List(&K::KIND);
    const ACCUMULATES: bool = true;
}

impl<K: Kind> Kind for Named<K> {
    const KIND: ValueKind = ValueKind::Map(&K::KIND);
    const ACCUMULATES: bool = true;
}
