//! An explanation as printable text in a structure, from which every output format is made.

use serde::Serialize;

#[derive(Default, Serialize)]
pub struct Explanation {
    pub verdict: String,
    pub problem: String,
    /// What the verdict means here, in sentences.
    pub summary: Vec<String>,
    /// What was to be shown. With a model, the claim that fails in it.
    pub claims: Vec<Citation>,
    /// The statements that the proof uses.
    pub statements: Vec<Citation>,
    /// The proof in preorder, each lemma before its uses.
    pub lines: Vec<Line>,
    /// The model, nearest to the state of interest first.
    pub states: Vec<StateRow>,
    /// The short name and the text of each long expression.
    pub abbreviations: Vec<(String, String)>,
}

#[derive(Serialize)]
pub struct Citation {
    pub place: String,
    /// The statement as the user wrote it.
    pub text: String,
    /// The statement with labels, if it is OWL.
    pub reading: Option<String>,
}

impl Citation {
    pub fn plainest(&self) -> &str {
        self.reading.as_ref().unwrap_or(&self.text)
    }
}

#[derive(Serialize)]
pub struct Line {
    pub kind: Kind,
    /// A lemma or a case holds the deeper lines that follow it.
    pub depth: usize,
    pub label: String,
    pub text: String,
    pub rule: &'static str,
    pub premises: Vec<Premise>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Lemma,
    Case,
    Step,
    Clash,
}

/// A position in [`Explanation::statements`] or in [`Explanation::lines`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Premise {
    Statement(usize),
    Line(usize),
}

#[derive(Default, Serialize)]
pub struct StateRow {
    pub names: Vec<String>,
    /// As text, since a page's numbers are exact only to 2^53.
    #[serde(serialize_with = "as_text")]
    pub copies: u128,
    pub props: Vec<String>,
    /// Each role with the position of a state that it leads to.
    pub successors: Vec<(String, usize)>,
    /// Why this state is the one to look at.
    pub remark: Option<String>,
}

fn as_text<S: serde::Serializer>(number: &u128, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(number)
}

impl StateRow {
    pub fn multiplicity(&self) -> String {
        if self.copies == 1 { String::new() } else { format!(" ×{}", self.copies) }
    }
}

impl Explanation {
    /// Keeps only the conclusion, as following from all the statements.
    pub fn leave_out_steps(&mut self) {
        let conclusion = self.lines.drain(..).rfind(|line| line.kind == Kind::Lemma);
        let premises = (0..self.statements.len()).map(Premise::Statement).collect();
        self.lines.extend(conclusion.map(|line| Line {
            label: "So".into(),
            rule: "from",
            premises,
            ..line
        }));
    }

    pub fn claims_title(&self) -> &'static str {
        if self.states.is_empty() { "Claimed" } else { "Failing claim" }
    }

    pub fn label(&self, premise: Premise) -> String {
        match premise {
            Premise::Statement(position) => format!("S{}", position + 1),
            Premise::Line(position) => self.lines[position].label.clone(),
        }
    }

    /// The rule of a line, and its premises.
    pub fn reason(&self, line: &Line) -> String {
        let premises: Vec<_> = line.premises.iter().map(|&premise| self.label(premise)).collect();
        format!("{} {}", line.rule, premises.join(", ")).trim().into()
    }
}

/// At most `limit` characters of `text`.
pub fn shortened(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}
