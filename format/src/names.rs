//! The three kinds of name, each numbered in order of appearance.
//!
//! A name that starts with NUL is reserved: no reader accepts that character, so such a name is
//! fresh for every input.

use hashbrown::{DefaultHashBuilder, HashTable};
use serde::{Deserialize, Serialize};
use std::hash::BuildHasher;
use std::marker::PhantomData;

macro_rules! name_kind {
    ($(#[$doc:meta])* $kind:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub struct $kind(u32);

        impl $kind {
            /// Its position in its table.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl From<u32> for $kind {
            #[inline]
            fn from(index: u32) -> Self {
                Self(index)
            }
        }

        impl From<$kind> for u32 {
            #[inline]
            fn from(name: $kind) -> Self {
                name.0
            }
        }
    };
}

name_kind!(
    /// A proposition, or class.
    Prop
);
name_kind!(
    /// A role, or object property.
    Role
);
name_kind!(
    /// The name of a state, or individual.
    Nominal
);

impl Role {
    /// The role `*`, which leads from every state to every state.
    pub const UNIVERSAL: Self = Self(0);
}

/// The names of one kind.
#[derive(Clone, Debug)]
pub struct Names<K> {
    text: String,
    /// Name `i` is `text[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
    numbers: HashTable<(u32, u32)>,
    hasher: DefaultHashBuilder,
    kind: PhantomData<K>,
}

impl<K> Default for Names<K> {
    fn default() -> Self {
        let (text, numbers, hasher) = Default::default();
        Self { text, bounds: vec![0], numbers, hasher, kind: PhantomData }
    }
}

/// Spreads the 32 bits of hash that a table stores over the 64 that it probes with.
#[inline]
pub(crate) fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl<K: Copy + From<u32> + Into<u32>> Names<K> {
    /// The number of `name`, which is added if it is new.
    pub fn intern(&mut self, name: &str) -> K {
        let hash = self.hasher.hash_one(name) as u32;
        self.find_hashed(name, hash).unwrap_or_else(|| {
            let number = self.len() as u32;
            self.text.push_str(name);
            self.bounds.push(self.text.len());
            self.numbers.insert_unique(widen(hash), (hash, number), |entry| widen(entry.0));
            number.into()
        })
    }

    /// The number of `name`, if it has one.
    pub fn find(&self, name: &str) -> Option<K> {
        self.find_hashed(name, self.hasher.hash_one(name) as u32)
    }

    fn find_hashed(&self, name: &str, hash: u32) -> Option<K> {
        let same = |entry: &(u32, u32)| entry.0 == hash && self.name(entry.1.into()) == name;
        self.numbers.find(widen(hash), same).map(|entry| entry.1.into())
    }

    /// The text of a name.
    #[inline]
    pub fn name(&self, name: K) -> &str {
        let index = name.into() as usize;
        &self.text[self.bounds[index]..self.bounds[index + 1]]
    }

    /// Whether the name is one that no input can spell.
    pub fn is_reserved(&self, name: K) -> bool {
        self.name(name).starts_with('\0')
    }

    /// How many names there are.
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// Whether there are no names.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// All names, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = K> + use<K> {
        (0..self.len() as u32).map(K::from)
    }
}

/// The names of a problem.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Signature {
    /// The propositions.
    pub props: Names<Prop>,
    /// The roles, [`Role::UNIVERSAL`] first.
    pub roles: Names<Role>,
    /// The names of states.
    pub nominals: Names<Nominal>,
}

impl Signature {
    /// The name of [`Role::UNIVERSAL`].
    pub const UNIVERSAL_ROLE: &str = "\0*";
    /// The name of the role of `<>` and `[]`.
    pub const DEFAULT_ROLE: &str = "\0";
    /// The name of the state that bare expressions and a negated question speak of.
    pub const ROOT: &str = "\0root";
    /// The proposition that marks the counterexample to a claim about roles.
    pub const WITNESS: &str = "\0witness";
}

impl Default for Signature {
    fn default() -> Self {
        let mut roles = Names::default();
        roles.intern(Self::UNIVERSAL_ROLE);
        Self { props: Names::default(), roles, nominals: Names::default() }
    }
}
