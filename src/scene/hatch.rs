//! Lines across a fill or a cut face.

#[derive(Clone, Debug, PartialEq)]
pub struct Hatch {}
