//! Splitting a suite across machines without coordination between them.

use std::str::FromStr;

use crate::base::error::{Diagnostic, abbreviate};

/// One of several parts of a suite. Parses from `I/N`, with `I` from 1 to `N`.
///
/// A scene's shard depends only on the CRC-32 of its baseline's name, so adding or removing a scene
/// moves no other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: u32,
    count: u32,
}

impl Shard {
    pub(super) fn contains(self, name: &str) -> bool {
        zlib_rs::crc32::crc32(0, name.as_bytes()) % self.count + 1 == self.index
    }
}

impl FromStr for Shard {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let numbers = text.split_once('/').map(|(index, count)| (index.parse(), count.parse()));
        match numbers {
            Some((Ok(index), Ok(count))) if (1..=count).contains(&index) => {
                Ok(Self { index, count })
            }
            _ => Err(Diagnostic::error(format!("`{}` is not a shard", abbreviate(text)))
                .with_help("give I/N with I from 1 to N, such as 2/4")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_name_has_one_shard_and_the_sizes_are_even() {
        for count in [1, 2, 3, 4, 7] {
            let mut sizes = vec![0; count as usize];
            for name in (0..700).map(|number| format!("figure-{number}")) {
                let contains = |&index: &u32| Shard { index, count }.contains(&name);
                let [index] = (1..=count).filter(contains).collect::<Vec<_>>()[..] else {
                    panic!()
                };
                sizes[index as usize - 1] += count;
            }
            assert!(sizes.iter().all(|size| (500..900).contains(size)), "{sizes:?}");
        }
    }

    #[test]
    fn the_shard_is_chosen_by_crc32() {
        // The check value of CRC-32 is 0xcbf43926, or 3,421,780,262.
        assert!("263/1000".parse::<Shard>().unwrap().contains("123456789"));
    }

    #[test]
    fn counts_from_one() {
        for text in ["0/2", "3/2", "1/0", "1", "a/b", "1/2/3"] {
            assert!(text.parse::<Shard>().is_err(), "{text}");
        }
    }
}
