//! Angle marks, dimensions and centre marks.

use super::object_reader::{ObjectReader, ObjectShapes};
use crate::language::resolve::value_reader::ResolveResult;
use crate::language::schema::KeySet;
use crate::language::schema::objects::CenterMark;

impl ObjectReader<'_> {
    pub fn center_mark(&self) -> ResolveResult<ObjectShapes> {
        todo!("{}", CenterMark::KEYS.center)
    }
}
