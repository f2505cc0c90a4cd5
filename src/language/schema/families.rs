//! What object types have in common: the keys of every object, and those of families of types.

use super::key::{Key, KeyName, KeySet};
use super::keywords::public::*;
use super::kinds::*;
use super::macros::shared_keys;
use super::style::StyleGroup::{
    self, Area, Arrow, Backing, Depth, Fill, Font, Halo, Paint, Pen, Solid,
};
use super::style::Styled;
use super::subtables::{Clips, Direction, ShowOptions, Transform};
use super::value_of::ValueOf;
use crate::language::syntax::Value;

/// The key that selects an object's type. It has no builder method, since each builder is a type.
pub(crate) const TYPE_KEY: Key =
    Key { name: KeyName("type"), kind: Text::KIND, doc: "The kind of object.", cost: None };

shared_keys! {
    /// The keys that every object takes.
    trait SceneObject: Styled, keys ObjectKeys {
        /// A name for `info`, `eval` and other objects to use.
        id: Text,
        /// Steps that are applied first to last.
        transform: Many<Transform>,
        /// Keeps only what is behind a plane, or where a condition such as `"x^2 + y^2 < 1"` holds.
        /// A list keeps what all keep. The coordinates are those before `transform`.
        clip: Clips,
        /// Draws the object once for each whole number of each range, both ends included.
        repeat: Named<Pair<Integer>>,
        /// With `"pixel"`, coordinates skip the camera and `[0, 0]` is the centre of the
        /// bottom-left pixel.
        space: CoordinateSpace,
        /// Draws it smoothly, over the finished pixels of a pixel-mode or zoomed canvas.
        overlay: Flag,
        /// Named styles, which the object's own style keys override.
        style: OneOrList<Text>,
    }
}

impl<T: SceneObject + Into<Value>> ValueOf<AnyObject> for T {
    fn into_value(self) -> Value {
        self.into()
    }
}

shared_keys! {
    /// The keys that all lines and curves take.
    trait CurveObject: SceneObject, keys CurveKeys {
        /// Outlines all that a `fill` would cover: the sector of an arc, the area under a `function`,
        /// or else the curve and its chord. It makes a `bspline` periodic.
        closed: Flag,
        /// Constructions to draw with it.
        show: OneOrList<Either<ShowWithCurve, ShowOptions>>,
        /// Labels for its points, placed clear of whatever else is drawn: a list, or a letter such
        /// as `"P"` for P₀, P₁, ...
        #[cost(PointLabels)]
        labels: OneOrList<Text>,
        /// Its name in the legend.
        legend: Text,
        /// Which areas are inside.
        fill_rule: FillRule,
    }
}

shared_keys! {
    /// The keys that all solids and surfaces take.
    trait SolidObject: SceneObject, keys SolidKeys {
        /// Colours it by height, instead of `fill`.
        colormap: Either<Colormap, List<Color>>,
        /// The direction in which `colormap` runs. Default `"z"`.
        color_by: Direction,
        /// The heights at the two ends of `colormap`. Default: the lowest and highest that are
        /// shown.
        color_range: Range,
        /// Cuts a curved surface into this many strips of u and of v, by lines of half the `width`.
        isolines: OneOrTwo<Integer>,
        /// Its name in the legend.
        legend: Text,
    }
}

/// Object types that share keys and treat style in the same way.
pub(crate) struct TypeFamily {
    /// Its heading in the manual.
    #[cfg_attr(not(test), expect(dead_code, reason = "a test generates the manual"))]
    pub name: &'static str,
    pub role: FamilyRole,
    pub keys: &'static [Key],
    /// The groups of style keys that have an effect on it.
    pub styles: &'static [StyleGroup],
}

/// What the objects of a family are, which decides the style that they inherit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum FamilyRole {
    Group,
    Curve,
    Solid,
    Markers,
    /// Text or a measurement. It takes no colour from the palette, which is left for the content.
    Annotation,
    /// Axes, a legend or a colour bar. It takes no colour from the palette and inherits only the
    /// font, so that axes do not turn thick and red because the curves in them are.
    Guide,
}

const fn family(name: &'static str, role: FamilyRole, styles: &'static [StyleGroup]) -> TypeFamily {
    TypeFamily { name, role, keys: &[], styles }
}

pub(crate) const GROUPS: TypeFamily = family(
    "groups",
    FamilyRole::Group,
    &[Paint, Fill, Area, Pen, Depth, Halo, Arrow, Solid, Font, Backing],
);
pub(crate) const CURVES: TypeFamily = TypeFamily {
    name: "lines and curves",
    role: FamilyRole::Curve,
    keys: CurveKeys::KEY_LIST,
    styles: &[Paint, Fill, Area, Pen, Depth, Halo, Arrow, Font, Backing],
};
pub(crate) const SOLIDS: TypeFamily = TypeFamily {
    name: "solids and surfaces",
    role: FamilyRole::Solid,
    keys: SolidKeys::KEY_LIST,
    styles: &[Paint, Fill, Area, Pen, Depth, Halo, Solid],
};
pub(crate) const MARKERS: TypeFamily =
    family("markers", FamilyRole::Markers, &[Paint, Fill, Pen, Depth, Font, Backing]);
pub(crate) const LABELS: TypeFamily =
    family("text", FamilyRole::Annotation, &[Paint, Fill, Pen, Depth, Arrow, Font, Backing]);
pub(crate) const MEASUREMENTS: TypeFamily =
    family("measurements", FamilyRole::Annotation, &[Paint, Pen, Arrow, Font]);
pub(crate) const COLOR_BARS: TypeFamily = family("guides", FamilyRole::Guide, &[Paint, Pen, Font]);
pub(crate) const AXES: TypeFamily =
    TypeFamily { styles: &[Paint, Pen, Depth, Arrow, Font], ..COLOR_BARS };
pub(crate) const LEGENDS: TypeFamily =
    TypeFamily { styles: &[Paint, Fill, Pen, Font], ..COLOR_BARS };

/// Gives the builder of an object type the methods for its family's keys.
macro_rules! impl_family_trait {
    (CURVES for $builder:ident) => {
        impl $crate::language::schema::families::CurveObject for $builder {}
    };
    (SOLIDS for $builder:ident) => {
        impl $crate::language::schema::families::SolidObject for $builder {}
    };
    ($family:ident for $builder:ident) => {
        const _: () = assert!($crate::language::schema::families::$family.keys.is_empty());
    };
}

/// Declares object types: `"name" Builder(required keys) in FAMILY { optional keys }`.
macro_rules! object_types {
    ($(
        $(#[doc = $doc:literal])+
        $spelling:literal $name:ident $(($($required:tt)*))? in $family:ident { $($optional:tt)* }
    )*) => {
        $(
            $crate::language::schema::macros::builder! {
                $(#[doc = $doc])+
                #[doc = concat!("\n\nIn a scene file, `type = \"", $spelling, "\"`.")]
                $name from $crate::language::syntax::Table::object($spelling),
                ($($($required)*)?) { $($optional)* }
            }

            $crate::language::schema::macros::key_set!($name { $($($required)*)? $($optional)* });

            // "Never used" here means that the type is missing from `object_kinds!`.
            #[deny(dead_code)]
            impl $name {
                pub(super) const TYPE_NAME: &str = $spelling;
                pub(super) const DOC: &str = concat!($($doc),+).trim_ascii();
                pub(super) const FAMILY: &$crate::language::schema::families::TypeFamily =
                    &$crate::language::schema::families::$family;
            }

            impl $crate::language::schema::style::Styled for $name {}
            impl $crate::language::schema::families::SceneObject for $name {}
            $crate::language::schema::families::impl_family_trait!($family for $name);
        )*
    };
}

pub(super) use impl_family_trait;
pub(super) use object_types;
