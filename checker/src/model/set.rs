//! Sets of rows: sparse, 64 rows to a word, or the complement of such a set.

use std::ops::Not;
use std::rc::Rc;

/// The number of a word, and its bits, which are not all zero.
type Block = (u32, u64);

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Set {
    /// Ascending. `None` is the empty list, which needs no allocation.
    blocks: Option<Rc<[Block]>>,
    /// Whether the set holds just the rows that are not listed.
    complement: bool,
}

impl Not for Set {
    type Output = Self;

    fn not(self) -> Self {
        Self { complement: !self.complement, ..self }
    }
}

fn block_of(row: u32) -> Block {
    (row / 64, 1 << (row % 64))
}

impl Set {
    pub(super) const EMPTY: Self = Self { blocks: None, complement: false };
    pub(super) const ALL: Self = Self { blocks: None, complement: true };

    pub(super) fn all_if(condition: bool) -> Self {
        Self { blocks: None, complement: condition }
    }

    /// The set of these rows, which ascend.
    pub(super) fn of(rows: impl IntoIterator<Item = u32>) -> Self {
        Self::of_blocks(rows.into_iter().map(block_of).collect())
    }

    /// Joins neighbours with one number, and drops empty blocks.
    fn of_blocks(mut blocks: Vec<Block>) -> Self {
        blocks.dedup_by(|next, kept| next.0 == kept.0 && (kept.1 |= next.1, true).1);
        blocks.retain(|block| block.1 != 0);
        Self { blocks: (!blocks.is_empty()).then(|| blocks.into()), complement: false }
    }

    fn blocks(&self) -> &[Block] {
        self.blocks.as_deref().unwrap_or_default()
    }

    /// The work of one pass over the set.
    pub(super) fn weight(&self) -> usize {
        1 + self.blocks().len()
    }

    /// The blocks that it shares with no other set.
    pub(super) fn own_blocks(&self) -> usize {
        self.blocks.as_ref().filter(|it| Rc::strong_count(it) == 1).map_or(0, |it| it.len())
    }

    pub(super) fn is_empty(&self) -> bool {
        *self == Self::EMPTY
    }

    pub(super) fn is_complement(&self) -> bool {
        self.complement
    }

    /// The rows that are listed: the members, or those of the complement.
    pub(super) fn listed(&self) -> impl Iterator<Item = u32> {
        let without_lowest = |bits: &u64| Some(bits & (bits - 1)).filter(|&rest| rest != 0);
        self.blocks().iter().flat_map(move |&(word, bits)| {
            let rests = std::iter::successors(Some(bits), without_lowest);
            rests.map(move |rest| word * 64 + rest.trailing_zeros())
        })
    }

    pub(super) fn contains(&self, row: u32) -> bool {
        let (word, bit) = block_of(row);
        self.bits(word, &mut self.blocks()) & bit != 0
    }

    /// The members in one word. Skips the blocks of `rest` that come before it.
    fn bits(&self, word: u32, rest: &mut &[Block]) -> u64 {
        let near =
            if rest.get(1).is_some_and(|block| block.0 >= word) { &rest[..1] } else { *rest };
        *rest = &rest[near.partition_point(|block| block.0 < word)..];
        let listed = rest.first().filter(|block| block.0 == word).map_or(0, |block| block.1);
        if self.complement { !listed } else { listed }
    }

    /// The intersection. It takes one pass over the result's side, and searches the other.
    pub(super) fn and(&self, other: &Self) -> Self {
        let size = |set: &Self| (set.complement, set.weight());
        let (small, large) = if size(self) <= size(other) { (self, other) } else { (other, self) };
        if *small == Self::ALL {
            large.clone()
        } else if *large == Self::ALL || small == large {
            small.clone()
        } else if small.complement {
            let mut blocks = [small.blocks(), large.blocks()].concat();
            blocks.sort_by_key(|block| block.0);
            !Self::of_blocks(blocks)
        } else {
            let mut rest = large.blocks();
            let common = |&(word, bits): &Block| (word, bits & large.bits(word, &mut rest));
            Self::of_blocks(small.blocks().iter().map(common).collect())
        }
    }

    pub(super) fn or(&self, other: &Self) -> Self {
        !(!self.clone()).and(&!other.clone())
    }
}

/// Gathers rows in any order, at a cost that does not depend on the size of the model.
pub(super) struct Collector {
    words: Vec<u64>,
    used: Vec<u32>,
}

impl Collector {
    pub(super) fn new(rows: usize) -> Self {
        Self { words: vec![0; rows.div_ceil(64)], used: Vec::new() }
    }

    /// Adds a row, and tells whether it is new.
    #[inline]
    pub(super) fn insert(&mut self, row: u32) -> bool {
        let (word, bit) = block_of(row);
        let before = self.words[word as usize];
        if before == 0 {
            self.used.push(word);
        }
        self.words[word as usize] |= bit;
        before & bit == 0
    }

    /// The rows gathered since the last call.
    pub(super) fn take(&mut self) -> Set {
        self.used.sort_unstable();
        let block = |word| (word, std::mem::take(&mut self.words[word as usize]));
        Set::of_blocks(self.used.drain(..).map(block).collect())
    }
}
