//! Where surfaces and curves meet.
