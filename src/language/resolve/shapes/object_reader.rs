//! The input and the output of the function that reads an object.

use std::sync::Arc;

use crate::language::resolve::canvas::Theme;
use crate::language::resolve::style::Style;
use crate::language::resolve::table_reader::TableReader;
use crate::language::resolve::value_reader::ResolveResult;
use crate::language::schema::KeySet;
use crate::language::schema::families::{CurveKeys, FamilyRole, SolidKeys, TYPE_KEY};
use crate::language::schema::objects::{ObjectType, Points, TYPES};
use crate::scene::Shape;
use crate::text::TextBlock;

/// One object's table, with its type and the style that applies to it.
#[derive(Clone, Copy)]
pub struct ObjectReader<'a> {
    pub table: &'a TableReader<'a>,
    pub object_type: &'static ObjectType,
    pub style: &'a Style,
    pub theme: &'a Theme,
}

impl ObjectReader<'_> {
    /// The object's name in the legend, if it is given one.
    pub fn legend_entry(&self) -> ResolveResult<Option<Arc<TextBlock>>> {
        let key = match self.object_type.family.role {
            FamilyRole::Curve => CurveKeys::KEYS.legend,
            FamilyRole::Solid => SolidKeys::KEYS.legend,
            FamilyRole::Markers => Points::KEYS.legend,
            FamilyRole::Group | FamilyRole::Annotation | FamilyRole::Guide => return Ok(None),
        };
        self.table.read(key, |name| name.text_block(&self.style.text))
    }
}

/// An object's own shape, and those that are drawn before and after it, such as its labels.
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

/// Reads an object's `type`, and reports the keys that this type does not take.
pub fn checked_type(table: &TableReader) -> ResolveResult<&'static ObjectType> {
    let value = table.required(TYPE_KEY.name)?;
    let object_type = value.node.as_text().and_then(ObjectType::named);
    let object_type =
        object_type.ok_or_else(|| value.unknown_name("type", TYPES.iter().map(|it| it.name)))?;
    table.check_keys(&object_type.all_keys());
    Ok(object_type)
}
