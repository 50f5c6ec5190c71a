//! How the names of a problem are shown: an OWL entity by its label, where that is unambiguous.

use hashbrown::HashMap;
use shoq_check::command::terminal::printable;
use shoq_format::{Names, Problem, Signature};

/// The shown form of each name, by its index.
pub struct Shown {
    pub props: Vec<String>,
    pub roles: Vec<String>,
    pub nominals: Vec<String>,
}

impl Shown {
    pub fn new(problem: &Problem, owl: bool) -> Self {
        let Signature { props, roles, nominals, .. } = &problem.signature;
        Self {
            props: show_all(problem, props, owl),
            roles: show_all(problem, roles, owl),
            nominals: show_all(problem, nominals, owl),
        }
    }
}

/// Whether the problem's names are IRIs, as OWL's are.
pub fn is_owl(problem: &Problem) -> bool {
    fn are_iris<K: Copy + From<u32> + Into<u32>>(names: &Names<K>) -> impl Iterator<Item = bool> {
        let own = names.iter().filter(|&name| !names.is_reserved(name));
        own.map(|name| names.name(name).contains(':'))
    }
    let Signature { props, roles, nominals, .. } = &problem.signature;
    are_iris(props).chain(are_iris(roles)).chain(are_iris(nominals)).min() == Some(true)
}

/// What follows the last `#` or `/` of an IRI.
pub fn local_name(iri: &str) -> &str {
    iri.rsplit(['#', '/']).next().filter(|name| !name.is_empty()).unwrap_or(iri)
}

fn show_all<K>(problem: &Problem, names: &Names<K>, owl: bool) -> Vec<String>
where
    K: Copy + From<u32> + Into<u32>,
{
    let names = || names.iter().map(|name| names.name(name));
    let short = |name| problem.labels.get(name).map_or(local_name(name), String::as_str);
    let mut bearers = HashMap::<_, usize>::new();
    names().for_each(|name| *bearers.entry(short(name)).or_default() += 1);
    let show = |name| match name {
        Signature::UNIVERSAL_ROLE => if owl { "topObjectProperty" } else { "*" }.into(),
        Signature::DEFAULT_ROLE => String::new(),
        _ if name.starts_with('\0') => format!("?{}", printable(&name[1..])),
        _ if !owl => quoted(name, '"'),
        _ if bearers[short(name)] == 1 && !["Thing", "Nothing"].contains(&short(name)) => {
            quoted(short(name), '\'')
        }
        _ => format!("<{}>", printable(name)),
    };
    names().map(show).collect()
}

fn quoted(name: &str, quote: char) -> String {
    let is_word = name.starts_with(char::is_alphabetic)
        && name.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '\'')
        && !["true", "false", "not", "and", "or", "some", "only"].contains(&name);
    if is_word {
        return name.into();
    }
    let escaped = name.replace('\\', "\\\\").replace(quote, &format!("\\{quote}"));
    format!("{quote}{}{quote}", printable(&escaped))
}
