//! The public Rust API. `signatures` and `traits` check its shape when they are compiled, and the
//! other modules check its meaning when they are run.

mod compare;
mod curve;
mod scene;
mod signatures;
mod suite;
mod traits;
