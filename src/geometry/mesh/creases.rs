pub struct CreaseAngles;
