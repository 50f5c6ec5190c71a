//! What inclusion, reflexivity and transitivity statements say about the roles.

use crate::{Problem, Role, Statement, TaskError, limits};

/// The reflexive and transitive closure of role inclusion: the paper's `⊆*`.
#[derive(Clone, Debug)]
pub struct RoleOrder {
    /// For each role, the roles that include it, sorted.
    above: Vec<Vec<Role>>,
    transitive: Vec<bool>,
    reflexive: Vec<bool>,
    universal: Vec<bool>,
    simple: Vec<bool>,
}

impl RoleOrder {
    pub(crate) fn new(problem: &Problem) -> Result<Self, TaskError> {
        let roles = &problem.signature.roles;
        let mut direct = vec![Vec::new(); roles.len()];
        let mut transitive = vec![false; roles.len()];
        let mut stated_reflexive = vec![false; roles.len()];
        for entry in &problem.entries {
            match entry.statement {
                Statement::Inclusion(sub, sup) => direct[sub.index()].push(sup),
                Statement::Transitive(role) => transitive[role.index()] = true,
                Statement::Reflexive(role) => stated_reflexive[role.index()] = true,
                Statement::Formula(_) | Statement::Axiom(_) | Statement::Assertion(..) => {}
            }
        }
        let above = closure(&direct)?;
        let upward = |holds: &dyn Fn(Role) -> bool| {
            let mut flags = vec![false; roles.len()];
            for sup in
                roles.iter().filter(|&role| holds(role)).flat_map(|role| &above[role.index()])
            {
                flags[sup.index()] = true;
            }
            flags
        };
        let universal = upward(&|role| role == Role::UNIVERSAL);
        let reflexive = upward(&|role| role == Role::UNIVERSAL || stated_reflexive[role.index()]);
        let simple =
            upward(&|role| transitive[role.index()]).iter().map(|complex| !complex).collect();
        Ok(Self { above, transitive, reflexive, universal, simple })
    }

    /// The roles that stated inclusions lead to from `role`, itself among them, sorted.
    #[inline]
    pub fn above(&self, role: Role) -> &[Role] {
        &self.above[role.index()]
    }

    /// Whether every edge of `sub` is an edge of `sup`.
    #[inline]
    pub fn includes(&self, sub: Role, sup: Role) -> bool {
        sub == sup || self.is_universal(sup) || self.above(sub).binary_search(&sup).is_ok()
    }

    /// Whether the role is stated to be transitive.
    #[inline]
    pub fn is_transitive(&self, role: Role) -> bool {
        self.transitive[role.index()]
    }

    /// Whether the role includes a reflexive role.
    #[inline]
    pub fn is_reflexive(&self, role: Role) -> bool {
        self.reflexive[role.index()]
    }

    /// Whether the role includes `*`, and so leads everywhere.
    #[inline]
    pub fn is_universal(&self, role: Role) -> bool {
        self.universal[role.index()]
    }

    /// Whether the role includes no transitive role.
    #[inline]
    pub fn is_simple(&self, role: Role) -> bool {
        self.simple[role.index()]
    }
}

fn closure(direct: &[Vec<Role>]) -> Result<Vec<Vec<Role>>, TaskError> {
    let mut reached_from = vec![usize::MAX; direct.len()];
    let mut pairs = 0;
    let mut closure = Vec::new();
    for start in 0..direct.len() {
        let mut above = Vec::new();
        let mut pending = vec![Role::from(start as u32)];
        while let Some(role) = pending.pop() {
            pairs += 1;
            if pairs > limits::ROLE_PAIRS {
                return Err(TaskError::TooManyInclusions);
            }
            if std::mem::replace(&mut reached_from[role.index()], start) != start {
                above.push(role);
                pending.extend(&direct[role.index()]);
            }
        }
        above.sort_unstable();
        closure.push(above);
    }
    Ok(closure)
}
