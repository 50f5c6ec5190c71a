//! Writes a certificate: only the lemmas that are needed, and each name and expression at its first use.

use super::Log;
use shoq_format::certificate::{Claim, Header, LemmaId, Model, Record, Rename, Renamer, Writer};
use shoq_format::{Certificate, Expr, Exprs, Names, Nominal, Prop, Role, Signature, Task};

/// Lemmas between two lists of lemmas to forget.
const FORGET_INTERVAL: usize = 1 << 14;

const NONE: u32 = u32::MAX;

/// The certificate's numbers for one kind of thing, by the prover's.
struct Numbers {
    by_index: Vec<u32>,
    next: u32,
}

impl Numbers {
    fn new(size: usize) -> Self {
        Self { by_index: vec![NONE; size], next: 0 }
    }

    /// Starts on another table of the prover's. The certificate's numbers go on.
    fn restart(&mut self, size: usize) {
        self.by_index.clear();
        self.by_index.resize(size, NONE);
    }

    fn get(&self, index: usize) -> Option<u32> {
        Some(self.by_index[index]).filter(|&number| number != NONE)
    }

    fn assign(&mut self, index: usize) -> u32 {
        self.by_index[index] = self.next;
        self.next += 1;
        self.by_index[index]
    }
}

pub(crate) struct Emitter<'a> {
    signature: &'a Signature,
    writer: Writer,
    props: Numbers,
    roles: Numbers,
    nominals: Numbers,
    exprs: Numbers,
    lemmas: Numbers,
}

/// An emitter at work on records that are numbered by `table`.
struct Part<'a, 'b> {
    emitter: &'b mut Emitter<'a>,
    table: &'b Exprs,
}

impl<'a> Emitter<'a> {
    pub(crate) fn new(task: &'a Task, claim: Claim) -> Self {
        let signature = &task.problem().signature;
        Self {
            signature,
            writer: Writer::new(&Header {
                inputs: task.input_digests(),
                question: task.question_digest(),
                claim,
            }),
            props: Numbers::new(signature.props.len()),
            roles: Numbers::new(signature.roles.len()),
            nominals: Numbers::new(signature.nominals.len()),
            exprs: Numbers::new(0),
            lemmas: Numbers::new(0),
        }
    }

    pub(crate) fn model(&mut self, model: Model) {
        Part { emitter: self, table: &Exprs::default() }.write(Record::Model(model));
    }

    /// Writes the goals with all that they rest on, and then the records, which may refer to goals.
    pub(crate) fn lemmas(
        &mut self,
        table: &Exprs,
        log: &Log,
        goals: &[LemmaId],
        records: impl IntoIterator<Item = Record<'static>>,
    ) {
        // For each lemma that is needed, the last lemma that uses it.
        let mut last_use = vec![0; log.len()];
        goals.iter().for_each(|goal| last_use[goal.0 as usize] = NONE);
        for lemma in (0..log.len()).rev() {
            if last_use[lemma] != 0 {
                log.for_each_use(lemma, |used| {
                    last_use[used.0 as usize] = last_use[used.0 as usize].max(lemma as u32)
                });
            }
        }
        self.exprs.restart(table.rows());
        self.lemmas.restart(log.len());
        let mut part = Part { emitter: self, table };
        let mut remembered = Vec::new();
        for (written, lemma) in (0..log.len()).filter(|&lemma| last_use[lemma] != 0).enumerate() {
            part.write(log.record(table, lemma));
            part.emitter.lemmas.assign(lemma);
            remembered.push(LemmaId(lemma as u32));
            if (written + 1) % FORGET_INTERVAL == 0 {
                let spent =
                    remembered.extract_if(.., |old| last_use[old.0 as usize] as usize <= lemma);
                part.write(Record::Forget(spent.collect()));
            }
        }
        records.into_iter().for_each(|record| part.write(record));
    }

    pub(crate) fn finish(self) -> Certificate {
        self.writer.finish()
    }
}

impl Part<'_, '_> {
    fn write(&mut self, mut record: Record) {
        record.rename(self).expect("a lemma is written before those that use it");
        self.emitter.writer.write(&record);
    }

    /// Defines an expression after its parts, which are thus defined when it is renamed.
    fn define(&mut self, expr: Expr) {
        let mut pending = vec![expr];
        while let Some(&next) = pending.last() {
            let undefined = |expr: &Expr| self.emitter.exprs.get(expr.row()).is_none();
            let waiting = pending.len();
            pending.extend(self.table.parts(next).iter().copied().filter(undefined));
            if pending.len() == waiting && pending.pop().is_some_and(|next| undefined(&next)) {
                self.write(Record::Expr(self.table.owned_node(next)));
                self.emitter.exprs.assign(next.row());
            }
        }
    }
}

fn name<'a, K: Copy + From<u32> + Into<u32>>(
    name: K,
    (names, numbers): (&'a Names<K>, &mut Numbers),
    writer: &mut Writer,
    record: fn(&'a str) -> Record<'a>,
) -> Option<K> {
    let index = name.into() as usize;
    let number = numbers.get(index).unwrap_or_else(|| {
        writer.write(&record(names.name(name)));
        numbers.assign(index)
    });
    Some(number.into())
}

impl Renamer for Part<'_, '_> {
    fn prop(&mut self, prop: Prop) -> Option<Prop> {
        let Emitter { signature, writer, props, .. } = self.emitter;
        name(prop, (&signature.props, props), writer, Record::Prop)
    }

    fn role(&mut self, role: Role) -> Option<Role> {
        let Emitter { signature, writer, roles, .. } = self.emitter;
        name(role, (&signature.roles, roles), writer, Record::Role)
    }

    fn nominal(&mut self, nominal: Nominal) -> Option<Nominal> {
        let Emitter { signature, writer, nominals, .. } = self.emitter;
        name(nominal, (&signature.nominals, nominals), writer, Record::Nominal)
    }

    #[inline]
    fn expr(&mut self, expr: Expr) -> Option<Expr> {
        if self.emitter.exprs.get(expr.row()).is_none() {
            self.define(expr);
        }
        Some(
            Expr::from_row(self.emitter.exprs.get(expr.row())? as usize)
                .negated_if(expr.is_negated()),
        )
    }

    #[inline]
    fn lemma(&mut self, lemma: LemmaId) -> Option<LemmaId> {
        self.emitter.lemmas.get(lemma.0 as usize).map(LemmaId)
    }
}
