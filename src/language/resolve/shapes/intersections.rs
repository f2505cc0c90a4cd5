//! The lines on which two surfaces meet.

use super::object_reader::ObjectReader;
use crate::language::resolve::value_reader::ResolveResult;
use crate::language::schema::KeySet;
use crate::language::schema::objects::IntersectionCurve;
use crate::scene::Outline;

impl ObjectReader<'_> {
    pub fn intersection_curve(&self) -> ResolveResult<Outline> {
        todo!("{}", IntersectionCurve::KEYS.of)
    }
}
