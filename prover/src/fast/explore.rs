//! The depth-first walk that takes each node from idle to done or dead.

use super::graph::{NodeId, Owner, Status};
use super::plan::Obligation;
use super::stamps::Stamps;
use super::{Engine, Halt};

struct Frame {
    node: NodeId,
    /// Where its obligations start on the stack. The next one is on top.
    obligations: usize,
    started: bool,
}

#[derive(Default)]
pub(super) struct Stack {
    frames: Vec<Frame>,
    pub(super) obligations: Vec<Obligation>,
    marked: Stamps,
}

/// What became of an obligation.
pub(super) enum Attempt {
    Met,
    /// This node must be walked first.
    Descend(NodeId),
    /// The node that has the obligation must start again.
    Again,
}

impl Engine<'_> {
    /// Works until every root is done, or is a dead query.
    pub(super) fn run(&mut self) -> Result<(), Halt> {
        loop {
            self.theory.budget.spend(8)?;
            if std::mem::take(&mut self.world.upheaval) {
                self.theory.budget.spend(self.graph.len())?;
                self.stack.frames.clear();
                self.stack.obligations.clear();
                self.cache.clear_shelves();
                self.graph.unlabel_all();
            }
            if let Some(frame) = self.stack.frames.last() {
                if frame.started { self.proceed(frame.node)? } else { self.start(frame.node)? }
            } else if self.restart_from_lifts()? {
                self.push(self.world.node);
            } else if let Some(root) = self.graph.next_root() {
                if !self.is_dead(root)
                    && self.graph[root].status == Status::Idle
                    && self.graph[root].owner != Owner::Anonymous
                {
                    self.push(root);
                }
            } else {
                return Ok(());
            }
        }
    }

    fn push(&mut self, node: NodeId) {
        self.graph[node].status = Status::Open;
        self.stack.frames.push(Frame {
            node,
            obligations: self.stack.obligations.len(),
            started: false,
        });
    }

    fn top(&mut self) -> &mut Frame {
        self.stack.frames.last_mut().expect("a node is open")
    }

    fn restart(&mut self) {
        let frame = self.top();
        frame.started = false;
        let start = frame.obligations;
        self.stack.obligations.truncate(start);
    }

    /// Labels the node, has its requests granted, and plans its successors.
    fn start(&mut self, id: NodeId) -> Result<(), Halt> {
        self.graph[id].disturbed = false;
        let Some(requests) = self.settle(id)? else {
            // A named state outlives its failure: the outer search has taken something back.
            if self.graph[id].status == Status::Open {
                self.graph[id].status = Status::Idle;
                self.graph.enqueue(id);
            }
            self.stack.frames.pop();
            return Ok(());
        };
        for request in requests {
            if !self.request(id, request)? {
                return Ok(());
            }
        }
        let node = &mut self.graph[id];
        node.edges.clear();
        if let Some(extra) = &mut node.extra {
            extra.shares.clear();
            extra.loops.clear();
        }
        self.top().started = true;
        if self.graph[id].alias.is_some() {
            self.link_to_names(id);
        } else {
            self.plan(id);
            if self.layers == 1 {
                self.shelve(id);
            }
        }
        Ok(())
    }

    /// A merged name relies only on the one that stands for it, so that these links form no cycle.
    fn link_to_names(&mut self, id: NodeId) {
        let is_named = matches!(self.graph[id].owner, Owner::Named(_));
        let names: Vec<_> = self
            .names_of(id)
            .filter(|&name| !is_named || self.graph[id].alias == Some(name))
            .collect();
        names.into_iter().for_each(|name| self.graph.link(id, self.names.node(name)));
    }

    fn proceed(&mut self, id: NodeId) -> Result<(), Halt> {
        let start = self.top().obligations;
        while self.stack.obligations.len() > start && !self.world.upheaval {
            let mut obligation = self.stack.obligations.pop().expect("the length is above 0");
            match self.attempt(id, &mut obligation)? {
                Attempt::Met => {}
                Attempt::Descend(successor) => {
                    self.stack.obligations.push(obligation);
                    self.push(successor);
                    return Ok(());
                }
                Attempt::Again => {
                    self.restart();
                    return Ok(());
                }
            }
        }
        self.finish(id);
        Ok(())
    }

    fn finish(&mut self, id: NodeId) {
        self.take_marks(id);
        if self.graph[id].disturbed || !self.graph[id].labelled {
            self.restart();
            if !matches!(self.graph[id].owner, Owner::Named(_)) {
                return;
            }
            // Other names may have more to add, so this one waits its turn.
            self.graph[id].status = Status::Idle;
            self.graph.enqueue(id);
        } else {
            self.graph[id].status = Status::Done;
            self.shelve(id);
        }
        self.stack.frames.pop();
        match self.graph[id].owner {
            Owner::World => self.publish_supply(),
            // Counts that took the name for a state of its own are wrong now.
            Owner::Named(_) if self.graph[id].alias.is_some() => self.graph.disturb_users(id),
            _ => {}
        }
    }

    /// Lifts the marks of the successors. If one is new, the node needs another label.
    fn take_marks(&mut self, id: NodeId) {
        let (node, triggers) = (&self.graph[id], &self.theory.triggers);
        if triggers.lifted.is_empty() || node.owner == Owner::World {
            return;
        }
        let mut marked = std::mem::take(&mut self.stack.marked);
        marked.clear();
        node.marked.iter().for_each(|mark| _ = marked.insert(mark.index()));
        let mut new = Vec::new();
        for (role, target) in node.targets().chain(node.loops().iter().map(|&role| (role, id))) {
            for &(above, lifted) in self.graph[self.resolve(target)]
                .marked
                .iter()
                .flat_map(|mark| triggers.lifted.of(mark.index()))
            {
                if self.theory.roles.includes(role, above) && marked.insert(lifted.index()) {
                    new.push(lifted);
                }
            }
        }
        self.stack.marked = marked;
        if !new.is_empty() {
            self.graph[id].extra().marks.extend(new);
            self.graph[id].labelled = false;
        }
    }
}
