use crate::language::resolve::canvas::Theme;
use crate::language::resolve::style::Style;
use crate::language::resolve::table_reader::TableReader;
use crate::language::resolve::value_reader::ResolveResult;
use crate::language::schema::objects::{ObjectType, TYPES};
use crate::scene::Shape;

/// All that goes into one object.
#[derive(Clone, Copy)]
pub struct ObjectReader<'a> {
    pub table: &'a TableReader<'a>,
    pub kind: &'static ObjectType,
    pub style: &'a Style,
    pub theme: &'a Theme,
}

/// An object's own shape, and those that are drawn before and after it.
pub struct ObjectShapes {
    pub under: Vec<Shape>,
    pub main: Shape,
    pub over: Vec<Shape>,
}

impl From<Shape> for ObjectShapes {
    fn from(main: Shape) -> Self {
        Self { under: Vec::new(), main, over: Vec::new() }
    }
}

/// The `type` of an object. Keys that it does not take are reported.
pub fn checked_type(table: &TableReader) -> ResolveResult<&'static ObjectType> {
    let value = table.required("type")?;
    let name = value.node.as_text().unwrap_or("");
    let kind = TYPES.iter().find(|kind| kind.name.eq_ignore_ascii_case(name));
    let kind =
        kind.ok_or_else(|| value.unknown_name("type", TYPES.iter().map(|kind| kind.name)))?;
    table.check_keys(kind.all_keys());
    Ok(kind)
}

/// A frame should not turn thick and red because the curves in it are.
pub fn inherits_type_only(kind: &ObjectType) -> bool {
    kind.family.name == "frames"
}

/// Text and marks do not use up the colours that are meant for what they annotate.
pub fn takes_palette(kind: &ObjectType) -> bool {
    !["text", "measures", "frames"].contains(&kind.family.name)
}
