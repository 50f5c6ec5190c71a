//! Which local file holds an imported ontology. Nothing is ever fetched.

use super::fault::{Fault, Parsed};
use super::iris::is_absolute;
use super::xml::{Tag, Xml, local_name};
use crate::{Cause, ReadError, Reader, Source};
use hashbrown::HashMap;
use std::path::{Path, PathBuf};

/// The catalog that Protégé keeps beside an ontology.
const BESIDE: &str = "catalog-v001.xml";

/// A `uri` or `rewriteURI` element of an XML catalog.
struct Entry {
    name: String,
    /// Whether `name` is only the start of the IRIs that it stands for.
    is_prefix: bool,
    folder: PathBuf,
    target: String,
}

pub(super) struct Locator<'r> {
    reader: &'r Reader,
    catalogs: HashMap<PathBuf, Vec<Entry>>,
}

impl<'r> Locator<'r> {
    pub fn new(reader: &'r Reader) -> Self {
        Self { reader, catalogs: HashMap::new() }
    }

    /// The file for `iri`, given the paths of the problem and of the file that imports it.
    pub fn locate(
        &mut self,
        iri: &str,
        files: [Option<&Path>; 2],
    ) -> Result<Option<PathBuf>, ReadError> {
        if let Some((_, file)) = self.reader.imports.iter().find(|(name, _)| name == iri) {
            return Ok(Some(file.clone()));
        }
        let beside = files.iter().flatten().map(|file| file.with_file_name(BESIDE));
        let catalogs = match &self.reader.catalog {
            Some(chosen) => vec![chosen.clone()],
            None => beside.filter(|catalog| catalog.exists()).collect(),
        };
        for catalog in catalogs {
            if !self.catalogs.contains_key(&catalog) {
                self.catalogs.insert(catalog.clone(), load(&catalog)?);
            }
            if let Some(file) = look_up(&self.catalogs[&catalog], iri) {
                return Ok(Some(file));
            }
        }
        let folder = files[1].and_then(Path::parent).unwrap_or(Path::new(""));
        Ok(local_path(folder, iri).filter(|file| file.is_file()))
    }
}

/// Opens a file that an input names. A device or a pipe could keep the reader waiting for ever.
pub(super) fn open(path: &Path) -> Result<Source, ReadError> {
    if path.exists() && !path.is_file() {
        let cause = Cause::Malformed("an import or a catalog must be a regular file".into());
        return Err(ReadError::new(&path.to_string_lossy(), cause));
    }
    Source::open(path)
}

fn look_up(entries: &[Entry], iri: &str) -> Option<PathBuf> {
    let matches = entries.iter().filter_map(|entry| {
        let rest =
            iri.strip_prefix(&entry.name).filter(|rest| entry.is_prefix || rest.is_empty())?;
        Some((rest.len(), local_path(&entry.folder, &[&entry.target, rest].concat())?))
    });
    matches.min_by_key(|&(unmatched, _)| unmatched).map(|(_, file)| file)
}

fn load(path: &Path) -> Result<Vec<Entry>, ReadError> {
    let source = open(path)?;
    let folder = path.parent().unwrap_or(Path::new(""));
    entries(source.text(), folder)
        .map_err(|fault| ReadError::at(&source, fault.offset.unwrap_or(0), *fault.cause))
}

fn entries(text: &str, folder: &Path) -> Parsed<Vec<Entry>> {
    const DEEPEST: usize = 16;
    let (mut xml, mut entries) = (Xml::new(text), Vec::new());
    // The base of each open element, or `None` where it is not local.
    let mut bases = vec![Some(folder.to_path_buf())];
    loop {
        let element = match xml.next()? {
            Tag::Open(_) if bases.len() > DEEPEST => {
                return Err(Fault::limit(DEEPEST, "levels in a catalog").at(xml.place.start));
            }
            Tag::Open(name) => local_name(name),
            Tag::Close => {
                bases.pop();
                continue;
            }
            Tag::End => return Ok(entries),
        };
        let outer = bases.last().and_then(Option::as_deref);
        let base = outer.and_then(|it| local_path(it, xml.attribute("xml:base").unwrap_or("")));
        let is_prefix = element == "rewriteURI";
        let keys = if is_prefix { ["uriStartString", "rewritePrefix"] } else { ["name", "uri"] };
        if let ([Some(name), Some(target)], Some(folder)) = (keys.map(|k| xml.attribute(k)), &base)
        {
            let (name, target) = (name.to_owned(), target.to_owned());
            entries.push(Entry { name, is_prefix, folder: folder.clone(), target });
        }
        bases.push(base);
    }
}

/// The path of a relative reference or of a `file:` IRI without a host.
fn local_path(folder: &Path, reference: &str) -> Option<PathBuf> {
    let path = match reference.strip_prefix("file:") {
        Some(rest) => ["//localhost/", "///"]
            .iter()
            .find_map(|start| rest.starts_with(start).then(|| &rest[start.len() - 1..]))
            .unwrap_or(rest),
        None if is_absolute(reference) => return None,
        None => reference,
    };
    let path = percent_encoding::percent_decode_str(path).decode_utf8().ok()?;
    // Two leading separators name another machine on Windows.
    let is_remote = path.chars().take_while(|c| matches!(c, '/' | '\\')).count() > 1;
    let has_drive = cfg!(windows) && path.starts_with('/') && path.get(2..3) == Some(":");
    (!is_remote).then(|| folder.join(&path[usize::from(has_drive)..]))
}
