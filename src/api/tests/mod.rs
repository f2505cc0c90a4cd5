//! Tests that load whole scenes and also need private items. The other API tests are in `tests/`.

mod determinism;
mod language;
