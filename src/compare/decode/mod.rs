//! Decoding of PNG, JPEG, WebP and GIF files. The content, not the name, decides the format.
//!
//! A file that cannot be decoded completely is an error, because the readable part could match
//! while the rest differs. For the same reason, all frames of an animation are decoded and stacked
//! into one tall image.

mod apng;
mod error;
mod file;
mod stack;
mod still;
#[cfg(test)]
mod tests;
mod webp;
