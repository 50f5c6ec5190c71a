//! A set of small numbers that is emptied in constant time.

#[derive(Default)]
pub(crate) struct Stamps {
    /// A number is in the set if its stamp is `now + 1`.
    stamps: Vec<u32>,
    now: u32,
}

impl Stamps {
    pub(crate) fn clear(&mut self) {
        self.now += 1;
        if self.now == u32::MAX {
            *self = Self::default();
        }
    }

    /// Adds a number, and tells whether it is new.
    #[inline]
    pub(crate) fn insert(&mut self, number: usize) -> bool {
        if number >= self.stamps.len() {
            self.stamps.resize(number + 1, 0);
        }
        std::mem::replace(&mut self.stamps[number], self.now + 1) != self.now + 1
    }

    #[inline]
    pub(crate) fn contains(&self, number: usize) -> bool {
        self.stamps.get(number) == Some(&(self.now + 1))
    }
}
