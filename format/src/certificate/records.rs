//! What a certificate is made of. The order of variants and fields is part of the format.

use crate::{Digest, Expr, Node, Nominal, Prop, Role};
use serde::{Deserialize, Serialize};

/// What a certificate sets out to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Claim {
    /// There is no model: some lemma has no assumptions.
    Refutation,
    /// There is a model: some record is one.
    Model,
    /// The subsumptions that it proves are all that hold.
    Hierarchy,
}

/// What a certificate is about.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Header {
    /// The digest of each input.
    pub inputs: Vec<Digest>,
    /// The digest of the question.
    pub question: Digest,
    /// What the records show.
    pub claim: Claim,
}

/// A lemma, by its position among the lemmas of a certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct LemmaId(pub u32);

/// One record. It may refer only to what earlier records define.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Record<'a> {
    /// The last record.
    End,
    /// The next proposition.
    Prop(&'a str),
    /// The next role.
    Role(&'a str),
    /// The next state name.
    Nominal(&'a str),
    /// The next row of expressions.
    Expr(Node<Vec<Expr>>),
    /// The next lemma: no state satisfies all of `assumed`.
    Lemma {
        /// What holds at [`State::ASSUMED`] on the initial branch.
        assumed: Vec<Expr>,
        /// A closed tableau, in preorder.
        steps: Vec<Step>,
    },
    /// The next lemma, whose tableau applies each hint at [`State::ASSUMED`] and then closes.
    Chain {
        /// What holds at [`State::ASSUMED`] on the initial branch.
        assumed: Vec<Expr>,
        /// The lemmas to apply.
        hints: Vec<LemmaId>,
    },
    /// Lemmas that no later record uses.
    Forget(Vec<LemmaId>),
    /// A finite model of the problem.
    Model(Model),
    /// A subsumption of the hierarchy, by a lemma that assumes no more than `sub` and `~sup`.
    Subsumption {
        /// A proposition, or `true`.
        sub: Expr,
        /// A proposition, or `false`.
        sup: Expr,
        /// The lemma.
        lemma: LemmaId,
    },
}

/// A state on a branch: the paper's nominal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum State {
    /// The fresh states of a branch are numbered from 0, in the order in which it gets them.
    Fresh(u32),
    /// A state that the problem names.
    Named(Nominal),
}

impl State {
    /// The state that every lemma starts with, and of which it makes its assumptions.
    pub const ASSUMED: Self = Self::Fresh(0);
}

/// What a branch can say about a state y.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Condition {
    /// The expression holds at y.
    Holds(Expr),
    /// The role leads from this state to y.
    Edge(Role, State),
    /// The role does not lead from this state to y.
    NoEdge(Role, State),
    /// y is this state.
    Equal(State),
    /// y is not this state.
    Distinct(State),
}

impl std::ops::Not for Condition {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Holds(expr) => Self::Holds(!expr),
            Self::Edge(role, from) => Self::NoEdge(role, from),
            Self::NoEdge(role, from) => Self::Edge(role, from),
            Self::Equal(other) => Self::Distinct(other),
            Self::Distinct(other) => Self::Equal(other),
        }
    }
}

/// A condition and the state that meets it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Formula(pub Condition, pub State);

/// A reason why at least, or at most, so many states meet some conditions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Bound {
    /// This diamond or box holds at this state.
    Modality(State, Expr),
    /// At least one state is this one.
    Exists(State),
    /// At most one state is this one.
    Unique(State),
    /// The side that the branch took at one of its splits, which are numbered from 0.
    Split(u32),
}

/// One application of a rule. `docs/rules.md` says why each is sound.
///
/// After a rule with alternatives come the steps for each alternative in turn. Every branch ends
/// with [`Step::Close`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Step {
    /// Ends a branch that has a clash, and moves to the next open alternative.
    Close,
    /// Adds an axiom of the problem at the state.
    Axiom(State, Expr),
    /// Adds an assertion of the problem.
    Assertion(Nominal, Expr),
    /// From the conjunction at the state, adds the given conjunct.
    And(State, Expr, Expr),
    /// From the disjunction at the state, branches on the listed disjuncts, in the order given.
    /// Every other disjunct is refuted there. An empty list is a clash.
    Or(State, Expr, Vec<Expr>),
    /// From the diamond at the state, adds this many fresh, distinct witnesses: at most its grade
    /// plus one.
    Diamond(State, Expr, u32),
    /// From the box at the state and its grade plus one successors, branches on the equality of
    /// each pair (1 = 2, 1 = 3, 2 = 3, 1 = 4, ...) and then on the body at each.
    Box(State, Expr, Vec<State>),
    /// From the box `[s]e` at the first state, adds the box `[t]e` at the second, which is a
    /// `t`-successor, for a transitive `t` below `s`.
    Transitive(State, Expr, State, Expr),
    /// From `{a}` or `~{a}` at the state, adds that it is `a`, or is not.
    Nominal(State, Expr),
    /// From `@a e` at the state, adds `e` at `a`.
    At(State, Expr),
    /// From `@a e` or a global modality at the first state, adds it at the second.
    Global(State, Expr, State),
    /// Branches on the formula, then on its complement.
    Cut(Formula),
    /// With all assumptions of the lemma but one at the state, adds the negation of the last. With
    /// all of them, it is a clash.
    Lemma(State, LemmaId),
    /// Branches on more than this many states meeting all the conditions, then on at most so many.
    Split(Vec<Condition>, u64),
    /// From weighted bounds whose lower ones outweigh the upper ones, adds a fresh state at which
    /// they do so too.
    Count(Vec<(u64, Bound)>),
    /// A clash: the branch makes the constraint of its latest count impossible.
    Outweighed,
}

impl Step {
    /// The name of the rule.
    pub fn rule(&self) -> &'static str {
        match self {
            Self::Close => "close",
            Self::Axiom(..) => "axiom",
            Self::Assertion(..) => "assertion",
            Self::And(..) => "and",
            Self::Or(..) => "or",
            Self::Diamond(..) => "diamond",
            Self::Box(..) => "box",
            Self::Transitive(..) => "transitive",
            Self::Nominal(..) => "nominal",
            Self::At(..) => "at",
            Self::Global(..) => "global",
            Self::Cut(..) => "cut",
            Self::Lemma(..) => "lemma",
            Self::Split(..) => "split",
            Self::Count(..) => "count",
            Self::Outweighed => "outweighed",
        }
    }
}

/// A finite model. Its rows are numbered from 0, and each stands for one or more states.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Model {
    /// For each row, the number of states that it stands for.
    pub copies: Vec<u64>,
    /// The row of every state name of the problem. Such a row stands for one state.
    pub names: Vec<(Nominal, u32)>,
    /// For a proposition, the rows where it is true, ascending. One that is not listed is false.
    pub props: Vec<(Prop, Vec<u32>)>,
    /// Each edge leads from all states of the first row to all states of the second. The checker
    /// adds what inclusion, reflexivity and transitivity demand.
    pub edges: Vec<(Role, u32, u32)>,
    /// Each leads from every state of the row to itself, and not to its copies.
    pub loops: Vec<(Role, u32)>,
    /// Each leads from every state of the row to all of its copies, and not to itself.
    pub cliques: Vec<(Role, u32)>,
}
