//! The nodes, and what must be looked at again when one changes.
//!
//! A node is *done* on the assumption that the nodes it is linked to are done or open. When one of
//! those changes, the nodes that lead to it go back to idle, up to a root, which is queued. Their
//! labels stay, so most of them are only walked again.

use super::solver::{Core, Kind};
use super::triggers::Trigger;
use shoq_format::{Expr, Nominal, Role};
use std::collections::VecDeque;
use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(u32);

impl NodeId {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Status {
    #[default]
    Idle,
    /// On the stack.
    Open,
    Done,
    /// No state satisfies its seed, as long as the global expressions in its core are true.
    Dead,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Owner {
    /// It is there for the diamonds that ask for it.
    #[default]
    Anonymous,
    /// Anonymous, and asked for from outside too.
    Query,
    Named(Nominal),
    /// The node whose diamonds and caps are the global ones, and which is no state.
    World,
}

/// The needed expressions of a state that matter outside the solver, sorted by kind.
#[derive(Default)]
pub(super) struct Label {
    exprs: Box<[Expr]>,
    /// Where each kind before [`Kind::Other`] ends.
    ends: [u32; Kind::Other as usize],
}

impl Label {
    pub(super) fn new(entries: impl Iterator<Item = (Kind, Expr)> + Clone) -> Self {
        let mut next = [0u32; Kind::Other as usize + 2];
        entries.clone().for_each(|(kind, _)| next[kind as usize + 1] += 1);
        (1..next.len()).for_each(|kind| next[kind] += next[kind - 1]);
        let mut exprs = vec![Expr::TRUE; next[next.len() - 1] as usize].into_boxed_slice();
        for (kind, expr) in entries {
            exprs[next[kind as usize] as usize] = expr;
            next[kind as usize] += 1;
        }
        Self { exprs, ends: std::array::from_fn(|kind| next[kind]) }
    }

    pub(super) fn all(&self) -> &[Expr] {
        &self.exprs
    }

    pub(super) fn of(&self, kind: Kind) -> &[Expr] {
        let start = (kind as usize).checked_sub(1).map_or(0, |before| self.ends[before] as usize);
        &self.exprs
            [start..self.ends.get(kind as usize).map_or(self.exprs.len(), |&end| end as usize)]
    }
}

/// Edges to the copies `first..first + count` of a node.
#[derive(Clone, Copy)]
pub(super) struct Share {
    pub(super) role: Role,
    pub(super) target: NodeId,
    pub(super) first: u64,
    pub(super) count: u64,
    /// The copy that a state takes where it would take itself, if it counts itself apart.
    pub(super) spare: Option<u64>,
}

/// What few nodes have.
#[derive(Default)]
pub(super) struct Extra {
    /// True global expressions that a label of this node once contradicted.
    pub(super) given: Vec<Expr>,
    /// Expressions that the label must decide, because the state counts itself.
    pub(super) wishes: Vec<Expr>,
    /// Global caps that stand in the way of the successors that it would like.
    pub(super) limits: Vec<Expr>,
    /// What its successors have marked.
    pub(super) marks: Vec<Trigger>,
    /// Whether a diamond found a successor that cannot be copied at will.
    pub(super) must_count: bool,
    pub(super) shares: Vec<Share>,
    pub(super) loops: Vec<Role>,
    /// If it is dead: why, and the part of that which is not in its seed.
    pub(super) core: Option<(Core, Vec<Expr>)>,
}

#[derive(Default)]
pub(super) struct Node {
    pub(super) seed: Box<[Expr]>,
    pub(super) label: Label,
    /// The triggers that the label marks and that travel, sorted.
    pub(super) marked: Box<[Trigger]>,
    /// Edges to the first copy of a node.
    pub(super) edges: Vec<(Role, NodeId)>,
    pub(super) extra: Option<Box<Extra>>,
    pub(super) owner: Owner,
    /// The named state that this one is, if its label has a nominal less than its own name.
    pub(super) alias: Option<Nominal>,
    /// Its place among the labels that other seeds may borrow.
    pub(super) shelf: Option<u32>,
    pub(super) status: Status,
    pub(super) layer: u8,
    /// Whether the label is up to date.
    pub(super) labelled: bool,
    /// Whether some node relies on more of the label than the seed.
    pub(super) borrowed: bool,
    /// Whether something changed under it while it was open.
    pub(super) disturbed: bool,
    queued: bool,
    /// One more than the position of its latest link.
    links: u32,
}

impl Node {
    pub(super) fn extra(&mut self) -> &mut Extra {
        self.extra.get_or_insert_default()
    }

    fn queue(&self) -> Option<usize> {
        match self.owner {
            Owner::Anonymous => None,
            Owner::Named(_) => {
                Some(((self.seed.len() / 8 + 1).ilog2() as usize).div_ceil(2).min(QUEUES - 1))
            }
            Owner::World => Some(QUEUES),
            Owner::Query => Some(QUEUES + 1),
        }
    }

    pub(super) fn shares(&self) -> &[Share] {
        self.extra.as_ref().map_or(&[], |extra| &extra.shares)
    }

    pub(super) fn loops(&self) -> &[Role] {
        self.extra.as_ref().map_or(&[], |extra| &extra.loops)
    }

    /// The role and the target of each edge and share.
    pub(super) fn targets(&self) -> impl Iterator<Item = (Role, NodeId)> {
        self.edges
            .iter()
            .copied()
            .chain(self.shares().iter().map(|share| (share.role, share.target)))
    }
}

/// Named states with large seeds wait for the small ones, which may still add to them.
const QUEUES: usize = 8;

#[derive(Default)]
pub(super) struct Graph {
    nodes: Vec<Node>,
    /// Lists of the nodes that rely on a node: one of them, and the rest of the list.
    links: Vec<(NodeId, u32)>,
    free_links: u32,
    /// The named states by size, the world, and the queries.
    queues: [VecDeque<NodeId>; QUEUES + 2],
}

impl Index<NodeId> for Graph {
    type Output = Node;

    #[inline]
    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }
}

impl IndexMut<NodeId> for Graph {
    #[inline]
    fn index_mut(&mut self, node: NodeId) -> &mut Node {
        &mut self.nodes[node.index()]
    }
}

impl Graph {
    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn add(&mut self, seed: &[Expr], owner: Owner, layer: u8) -> NodeId {
        self.nodes.push(Node { seed: seed.into(), owner, layer, ..Node::default() });
        let node = NodeId(self.nodes.len() as u32 - 1);
        self.enqueue(node);
        node
    }

    /// Queues a root.
    pub(super) fn enqueue(&mut self, id: NodeId) {
        if let Some(queue) = self[id].queue().filter(|_| !self[id].queued) {
            self[id].queued = true;
            self.queues[queue].push_back(id);
        }
    }

    /// Queues a root ahead of its like, so that a chain of consequences is followed while it is fresh.
    pub(super) fn hurry(&mut self, id: NodeId) {
        if let Some(queue) =
            self[id].queue().filter(|&queue| self.queues[queue].front() != Some(&id))
        {
            self[id].queued = true;
            self.queues[queue].push_front(id);
        }
    }

    pub(super) fn next_root(&mut self) -> Option<NodeId> {
        let root = self.queues.iter_mut().find_map(VecDeque::pop_front)?;
        self[root].queued = false;
        Some(root)
    }

    /// Notes that `user` relies on `node`.
    pub(super) fn link(&mut self, user: NodeId, node: NodeId) {
        let latest = self[node].links;
        if latest != 0 && self.links[latest as usize - 1].0 == user {
            return;
        }
        self[node].links = if self.free_links == 0 {
            self.links.push((user, latest));
            self.links.len() as u32
        } else {
            let free = self.free_links;
            self.free_links =
                std::mem::replace(&mut self.links[free as usize - 1], (user, latest)).1;
            free
        };
    }

    /// Has the node walked again. Tells whether those that rely on it must be walked too.
    fn wake(&mut self, id: NodeId) -> bool {
        let node = &mut self[id];
        match node.status {
            Status::Open => node.disturbed = true,
            Status::Dead => {}
            Status::Idle | Status::Done => {
                // A root is reached from the queue, but a merged name only passes changes on.
                let is_root =
                    matches!(node.owner, Owner::Named(_) | Owner::World) && node.alias.is_none();
                let was_done = std::mem::take(&mut node.status) == Status::Done;
                self.enqueue(id);
                return was_done && !is_root;
            }
        }
        false
    }

    pub(super) fn disturb(&mut self, node: NodeId) {
        if self.wake(node) {
            self.disturb_users(node);
        }
    }

    pub(super) fn disturb_users(&mut self, node: NodeId) {
        let (mut pending, mut next) = (Vec::new(), Some(node));
        while let Some(node) = next {
            let mut link = std::mem::take(&mut self[node].links);
            while link != 0 {
                let (user, rest) = self.links[link as usize - 1];
                self.links[link as usize - 1].1 = std::mem::replace(&mut self.free_links, link);
                link = rest;
                if self.wake(user) {
                    pending.push(user);
                }
            }
            next = pending.pop();
        }
    }

    /// Has the node labelled again.
    pub(super) fn unlabel(&mut self, node: NodeId) {
        self[node].labelled = false;
        self.disturb(node);
    }

    /// Has every node labelled again.
    pub(super) fn unlabel_all(&mut self) {
        self.links.clear();
        self.free_links = 0;
        for id in (0..self.nodes.len() as u32).map(NodeId) {
            let node = &mut self[id];
            (node.labelled, node.links, node.shelf) = (false, 0, None);
            if node.status != Status::Dead {
                node.status = Status::Idle;
                self.enqueue(id);
            }
        }
    }
}
