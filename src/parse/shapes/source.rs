use crate::format::objects::{TYPES, Type};
use crate::parse::canvas::Theme;
use crate::parse::dress::Dress;
use crate::parse::field::Reading;
use crate::parse::fields::Fields;
use crate::scene::Shape;

/// All that goes into one object.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub fields: &'a Fields<'a>,
    pub kind: &'static Type,
    pub dress: &'a Dress,
    pub theme: &'a Theme,
}

/// An object's own shape, and those that are drawn before and after it.
pub struct Parts {
    pub under: Vec<Shape>,
    pub main: Shape,
    pub over: Vec<Shape>,
}

impl From<Shape> for Parts {
    fn from(main: Shape) -> Self {
        Self { under: Vec::new(), main, over: Vec::new() }
    }
}

/// The `type` of an object. Keys that it does not take are reported.
pub fn checked_type(fields: &Fields) -> Reading<&'static Type> {
    let field = fields.need("type")?;
    let name = field.node.as_text().unwrap_or("");
    let kind = TYPES.iter().find(|kind| kind.name.eq_ignore_ascii_case(name));
    let kind = kind.ok_or_else(|| field.not_among("type", TYPES.iter().map(|kind| kind.name)))?;
    fields.check(kind.all_keys());
    Ok(kind)
}

/// A frame should not turn thick and red because the curves in it are.
pub fn inherits_type_only(kind: &Type) -> bool {
    kind.family.name == "frames"
}

/// Text and marks do not use up the colours that are meant for what they annotate.
pub fn takes_palette(kind: &Type) -> bool {
    !["text", "measures", "frames"].contains(&kind.family.name)
}
