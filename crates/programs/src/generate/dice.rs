//! Random choices, by SplitMix64. It is written out so that no update of a dependency changes what a seed means: a
//! teacher's seed must give next year's class the same programs.

/// A seeded source of choices.
#[derive(Debug)]
pub struct Dice(u64);

impl Dice {
    /// The same seed always gives the same choices.
    pub fn new(seed: u64) -> Dice {
        Dice(seed)
    }

    /// One of `0..n`, or 0 if there is none.
    pub fn below(&mut self, n: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((u128::from(z ^ (z >> 31)) * n as u128) >> 64) as usize
    }

    /// True so many times in a hundred.
    pub fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }

    /// One of `choices`, if there are any.
    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        choices.get(self.below(choices.len())).cloned()
    }

    /// One of `choices`, each as likely as its weight.
    pub fn weighted<T: Clone>(&mut self, choices: &[(usize, T)]) -> Option<T> {
        let mut left = self.below(choices.iter().map(|(weight, _)| weight).sum());
        for (weight, choice) in choices {
            if left < *weight {
                return Some(choice.clone());
            }
            left -= weight;
        }
        None
    }

    /// Shares the `size` of a node, less itself, between two subterms.
    pub(crate) fn split(&mut self, size: usize) -> (usize, usize) {
        let rest = size.saturating_sub(1);
        let first = (self.below(rest + 1) + self.below(rest + 1)) / 2;
        (first, rest - first)
    }
}
