//! Where files come from: the [`Resolver`] trait, and its implementations for the disk and memory.

mod disk;
mod interface;
mod memory;

pub use disk::DiskResolver;
pub use interface::{Resolver, SharedResolver};
pub use memory::MemoryResolver;
